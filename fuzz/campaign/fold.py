"""Rewrites the committed corpus as few, quick inputs that reach all that a campaign reached."""
import re
import tempfile
from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import write_atomically
from fuzz.campaign import coverage
from fuzz.campaign.engine import Engine, last_number
from fuzz.campaign.project import say
from fuzz.campaign.results import records_in
from fuzz.campaign.state import State, digest, files_in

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


def measure(engine: Engine, target: str, paths: Sequence[Path]) -> Candidate:
    """What these inputs reach together. The data is that of the first."""
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            (Path(folder) / path.name).symlink_to(path.resolve())
        with coverage.profile_of(engine, {target: Path(folder)}) as (profile, log):
            return Candidate(target, paths[0].read_bytes(),
                             coverage.lines_reached(engine.project, profile),
                             last_number(r"inputs in (\d+) ms", log),
                             max((record["ratio"] for record in records_in(log)), default=0))


def newcomers(engine: Engine, target: str, paths: Sequence[Path],
              known: Sequence[Candidate]) -> list[Candidate]:
    """Small inputs that add lines or a worse ratio. Few do, so they are found by halving."""
    reached = {line for one in known for line in one.lines}
    found: list[Candidate] = []

    def search(batch: Sequence[Path]) -> None:
        whole = measure(engine, target, batch)
        if whole.lines <= reached and whole.ratio <= max(one.ratio for one in [*known, *found]):
            return
        if len(batch) == 1:
            reached.update(whole.lines)
            found.append(whole)
            return
        search(batch[:len(batch) // 2])
        search(batch[len(batch) // 2:])

    if paths:
        search(sorted(paths, key=lambda path: path.stat().st_size))
    say(f"{target}: {len(found)} of {len(paths)} inputs reach something new")
    return found


def fold(state: State, engine: Engine, jobs: int) -> None:
    project = engine.project
    committed = [(target, path) for target in project.targets
                 for path in files_in(project.corpus(target))]
    folded = [entry for entry in committed if FOLDED_NAME.fullmatch(entry[1].name)]
    with ThreadPoolExecutor(jobs) as pool:
        say(f"measuring the lines that each of the {len(committed)} committed inputs reaches")
        old = dict(zip(committed, pool.map(lambda one: measure(engine, one[0], [one[1]]),
                                           committed)))
        new = pool.map(lambda target: newcomers(engine, target, files_in(state.corpus(target)),
                                                list(old.values())), project.targets)
        named = [old[entry] for entry in committed if entry not in folded]
        candidates = [old[entry] for entry in folded] + [one for found in new for one in found]

    # Each target keeps its widest input, so that none is left without a corpus.
    chosen = [max((one for one in named + candidates if one.target == target),
                  key=lambda one: len(one.lines) / (FILE_COST_MS + one.milliseconds))
              for target in project.targets]
    chosen.append(max(named + candidates, key=lambda one: one.ratio))
    chosen += choose(candidates, {line for one in named + chosen for line in one.lines})
    known = {(one.target, one.data) for one in named}
    wanted = {project.corpus(one.target) / digest(one.data)[:DIGEST_LENGTH]: one.data
              for one in chosen if (one.target, one.data) not in known}
    for path, data in wanted.items():
        write_atomically(path, data)
    for _, path in folded:
        if path not in wanted:
            path.unlink()
    say(f"fuzz/corpus now has {len(named) + len(wanted)} inputs")
