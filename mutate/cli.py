"""./run mutate"""
import argparse
import fcntl
import math
import os
import re
import shlex
import subprocess
import time
from pathlib import Path

from bench.common.files import BenchError, say, sources_digest
from bench.tracking.builds import Files
from fuzz.campaign.cli import count, duration
from mutate.mutants import Mutant, mutants_of, read_equivalent, shuffled
from mutate.reach import Reach
from mutate.score import EQUIVALENT, Score
from mutate.scratch import Scratch, working_files
from mutate.stages import check_stages
from mutate.suite import list_tests
from mutate.trials import Trials

SOURCES = "solver/src"


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run mutate", description="Plants one-line mutants in a scratch copy, runs the "
        "quickest tests that reach each, and lists the survivors as diffs. The same command "
        "carries on where it stopped.",
        epilog="Exit status: 0 no survivor, 1 a survivor, 2 bad usage or set-up, 130 interrupted.")
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH",
        help=f"files or folders of {SOURCES} (default: all of it)")
    add("--minutes", type=duration, default=math.inf, metavar="M",
        help="start no test after this long, the first build aside (default: no limit)")
    add("--count", type=count, default=150, metavar="N", help="mutants to score (default 150)")
    add("--seed", type=int, default=0, metavar="S", help="chooses the mutants (default 0)")
    add("--only", action="append", metavar="ID", help="try just this mutant of the PATHs")
    add("--tests", default="", metavar="REGEX", help="only the tests whose names match")
    add("--stages", nargs="*", metavar="NAME",
        help="instead, check that ./run track catches stages of the search being switched off")
    options = parser.parse_intermixed_args(arguments)
    try:
        re.compile(options.tests)
    except re.error as error:
        parser.error(f"--tests: {error}")
    return options


def mutants_under(root: Path, files: Files, paths: list[str]) -> list[Mutant]:
    chosen = set()
    for path in paths:
        places = [os.path.relpath(base / path, root) for base in (Path.cwd(), root, root / SOURCES)]
        found = {name for name in files if re.fullmatch(rf"{SOURCES}/.*\.[ch]pp", name)
                 and any(Path(name).is_relative_to(place) for place in places)}
        if not found:
            raise BenchError(f"{path} holds no source file of {SOURCES}")
        chosen |= found
    return [one for name in sorted(chosen) for one in mutants_of(name, files[name].decode())]


def campaign(root: Path, options: argparse.Namespace, score: Score) -> None:
    files = working_files(root)
    mutants = mutants_under(root, files, options.paths or [SOURCES])
    if unknown := set(options.only or []) - {one.id for one in mutants}:
        raise BenchError(f"those paths have no mutant {min(unknown)}")
    equivalent = read_equivalent(root / "mutate/equivalent.toml")
    for one in equivalent:
        if one not in mutants_of(one.file, files.get(one.file, b"").decode()):
            say(f"equivalent.toml lists a mutant that {one.file} does not have: {one.becomes}")

    folder = root / "build/mutate"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise BenchError(f"another run is using {folder}") from error
        scratch = Scratch(root, files, folder)
        if not (tests := list_tests(scratch, options.tests)):
            raise BenchError(f"no test of the library matches '{options.tests}'")
        built = {name for unit in scratch.units for name in unit.reads}
        reach = Reach(scratch, {one.file for one in mutants}, tests, folder / "reach")
        trials = Trials(scratch, tests, reach, folder)
        deadline = time.monotonic() + 60 * options.minutes
        for mutant in shuffled(mutants, options.seed):
            if score.scored == options.count:
                break
            if mutant.file not in built or (options.only and mutant.id not in options.only):
                continue
            verdict = ((EQUIVALENT, equivalent[mutant]) if mutant in equivalent
                       else trials.judge(mutant, deadline))
            if not verdict:
                return
            score.failing_tests = [test.name for test in tests
                                   if (run := reach.known_run(test)) and not run.passed]
            score.mutants.append({"id": mutant.id, "file": mutant.file, "line": mutant.number,
                                  "outcome": verdict[0], "by": verdict[1],
                                  "diff": mutant.diff(files[mutant.file].decode())})
            score.write(root / "build/results/mutation.json")
            say(f"[{score.scored}] {mutant.id} {mutant.file}:{mutant.number} "
                + ": ".join(filter(None, verdict)))
    score.complete = True
    score.write(root / "build/results/mutation.json")


def main(root: Path, arguments: list[str]) -> int:
    options = parse(arguments)
    score = Score(shlex.join(["./run", "mutate", *arguments]), sources_digest(root))
    try:
        if options.stages is not None:
            return check_stages(root, options.stages)
        campaign(root, options, score)
    except (BenchError, OSError, subprocess.CalledProcessError) as error:
        say(f"mutate: {error}")
        return 2
    except KeyboardInterrupt:
        print(score.describe())
        return 130
    print(score.describe())
    if not score.scored and not score.complete:
        say("mutate: the time ran out before any mutant was judged; run it again to carry on")
        return 2
    return 1 if score.survivors else 0
