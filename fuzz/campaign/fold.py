"""Rewrites the committed corpus as few, quick inputs that reach all that a campaign reached."""
import re
import shutil
from collections.abc import Hashable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from fuzz.campaign import coverage
from fuzz.campaign.engine import Engine, last_number
from fuzz.campaign.project import CampaignError, say
from fuzz.campaign.results import records_in
from fuzz.campaign.state import State, digest, files_in, write_atomically

# Only files named like this are ever removed. A file that was given a name stays.
DIGEST_LENGTH = 12
FOLDED_NAME = re.compile(f"[0-9a-f]{{{DIGEST_LENGTH}}}")
# One more file in the tree weighs as much as this many milliseconds of replay.
FILE_COST_MS = 20


@dataclass(frozen=True)
class Candidate:
    target: str
    data: bytes
    lines: frozenset[Hashable]
    milliseconds: int = 0
    ratio: float = 0


def choose(candidates: Iterable[Candidate], reached: set[Hashable]) -> list[Candidate]:
    """A greedy set cover, weighted by replay time, of the lines that are not yet reached."""
    chosen = []
    left = {candidate: candidate.lines - reached for candidate in candidates}
    while left := {candidate: lines for candidate, lines in left.items() if lines}:
        best = max(left, key=lambda one: (len(left[one]) / (FILE_COST_MS + one.milliseconds),
                                          -len(one.data)))
        chosen.append(best)
        left = {candidate: lines - best.lines for candidate, lines in left.items()}
    return chosen


def fold(state: State, engine: Engine, jobs: int) -> None:
    project = engine.project

    def shortlist(target: str) -> list[tuple[str, Path]]:
        # Measuring lines takes three processes an input, so libFuzzer thins them by edges first.
        state.add_folder(target, project.corpus(target))
        job = state.new_job(target)
        kept = engine.distil(target, state.corpus(target), job, "-use_counters=0")
        if not kept:
            raise CampaignError(f"could not minimise the corpus of {target}; see {job}/log")
        return [(target, path) for path in kept]

    def measure(entry: tuple[str, Path]) -> Candidate:
        target, path = entry
        with coverage.profile_of(engine, {target: path}) as (profile, log):
            return Candidate(target, path.read_bytes(), coverage.lines_reached(project, profile),
                             last_number(r"inputs in (\d+) ms", log),
                             max((record["ratio"] for record in records_in(log)), default=0))

    committed = [(target, path) for target in project.targets
                 for path in files_in(project.corpus(target))]
    folded = [entry for entry in committed if FOLDED_NAME.fullmatch(entry[1].name)]
    with ThreadPoolExecutor(jobs) as pool:
        entries = [entry for found in pool.map(shortlist, project.targets) for entry in found]
        say(f"measuring the lines that each of {len(entries) + len(committed)} inputs reaches")
        named = list(pool.map(measure, [entry for entry in committed if entry not in folded]))
        candidates = list(pool.map(measure, folded + entries))

    # Each target keeps its widest input, so that none is left without a corpus.
    chosen = [max((one for one in candidates if one.target == target),
                  key=lambda one: len(one.lines) / (FILE_COST_MS + one.milliseconds))
              for target in project.targets]
    chosen.append(max(candidates, key=lambda one: one.ratio))
    chosen += choose(candidates, {line for one in named + chosen for line in one.lines})
    known = {(one.target, one.data) for one in named}
    wanted = {project.corpus(one.target) / digest(one.data)[:DIGEST_LENGTH]: one.data
              for one in chosen if (one.target, one.data) not in known}
    for path, data in wanted.items():
        write_atomically(path, data)
    for _, path in folded:
        if path not in wanted:
            path.unlink()
    for kept in {path.parent for _, path in entries}:
        shutil.rmtree(kept.parent)
    say(f"fuzz/corpus now has {len(named) + len(wanted)} inputs")
