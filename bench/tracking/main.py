"""./run track"""
import argparse
import re
import traceback
from functools import partial
from pathlib import Path

from bench.common.arguments import count, positive
from bench.common.files import (BIN, INSTALLED, LAUNCHER, RESULTS, ROOT, BenchError, machine, now,
                                output_of, say)
from bench.common.tables import cell, markdown
from bench.common.timing import Timer
from bench.tracking import history, solvers
from bench.tracking.builds import Build, Commit, build, resolve
from bench.tracking.compare import compare, settle, tables
from bench.tracking.drift import with_drift
from bench.tracking.measure import Measurement, Measurements, measure, names_of, redraw
from bench.tracking.verdict import CANNOT_TELL, TRAILER, accepted_by_commits, verdict

DRIFT_COMMITS = 500


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=f"{LAUNCHER} track",
        description="Builds two commits apart from the working tree, and compares instruction "
        "counts, peak memory and radii. Or compares the time, memory and radii of two solvers.",
        epilog="Exit status: 0 no regression; 1 a regression; 2 bad usage; 125 a commit could not "
        "be built, or a benchmark not compared, which git bisect skips.")
    add = parser.add_argument
    add("base", metavar="BASE", nargs="?",
        help="the commit to compare against; with solvers, the two only name them in the history")
    add("head", metavar="HEAD", nargs="?", default="HEAD", help="default: the current commit")
    add("--filter", default="", metavar="REGEX", help="only the benchmarks whose names match")
    add("--accept", action="append", default=[], metavar="GLOB",
        help=f"let these benchmarks get worse, as the commit trailer '{TRAILER}: GLOB' does")
    add("--history", type=Path, default=RESULTS / "history.jsonl", metavar="FILE",
        help="default: build/results/history.jsonl")
    add = parser.add_argument_group("outside solvers").add_argument
    add("--solver-base", metavar="CMD", help="the command `CMD REGION.wkt K` to compare against")
    add("--solver-head", metavar="CMD", help="the one to judge")
    further = [
        add("--cases", type=Path, metavar="FILE", help="your own, as for bench"),
        add("--non-convex", action="store_true", help="add non-convex cases to the built-in ones"),
        add("--seeds", type=count, default=5, metavar="N",
            help="for each case at first; a doubt gets 4 and then 16 times as many (default: 5)"),
        add("--timeout", type=positive, default=60, metavar="SECONDS",
            help="for one answer (default: 60)"),
        add("--report", type=Path, default=RESULTS / "track.html", metavar="FILE",
            help="default: build/results/track.html"),
        add("--no-report", action="store_true", help="write no page"),
        add("--programs", type=Path, default=BIN, help=argparse.SUPPRESS)]
    options = parser.parse_intermixed_args(arguments)
    commands = (options.solver_base, options.solver_head)
    if INSTALLED or commands != (None, None):
        if not all(command and command.strip() for command in commands):
            parser.error("give both --solver-base and --solver-head a command")
        if options.seeds < 3:
            parser.error("--seeds must be at least 3, to show the noise")
    elif options.base is None:
        parser.error("give the commit BASE, or --solver-base and --solver-head")
    else:
        for action in further:
            if getattr(options, action.dest) != action.default:
                parser.error(f"{action.option_strings[0]} needs --solver-base and --solver-head")
    try:
        re.compile(options.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    return options


def measure_side(commit: Commit, built: Build, options: argparse.Namespace) -> Measurements:
    timer = Timer(built.probe)
    names = [name for name in names_of(timer) if re.search(options.filter, name)]
    say(f"measuring {len(names)} benchmarks of {commit.id[:10]}")
    measurements = measure(timer, names)
    timer.save(RESULTS / f"track/{commit.id[:10]}.json")
    if any(not one.error for one in measurements.values()):
        history.append(options.history,
                       history.Entry(commit, now(), built.compiler, machine(), measurements))
    return measurements


def past_of(repository: Path, base: Commit, compiler: str, file: Path) -> list[history.Entry]:
    """What this set-up has measured of the base and its latest ancestors."""
    ancestors = set(output_of("git", "rev-list", base.id, "--", cwd=repository).split())
    entries = [entry for entry in history.read(file) if entry.commit.id in ancestors
               and (entry.compiler, entry.machine) == (compiler, machine())]
    return sorted((entry for series in history.series(entries).values() for entry in series),
                  key=lambda entry: entry.commit.depth)[-DRIFT_COMMITS:]


def track(base: Commit, head: Commit, options: argparse.Namespace) -> int:
    builds = {}
    for commit in (head, base):
        try:
            builds[commit] = build(ROOT, commit, head, ROOT / "build/track")
        except BenchError as error:
            raise BenchError(f"cannot build {commit.id[:10]}: {error}") from error
    comparisons = compare(measure_side(base, builds[base], options),
                          measure_side(head, builds[head], options),
                          options.accept + accepted_by_commits(ROOT, base, head))
    comparisons = with_drift(comparisons,
                             past_of(ROOT, base, builds[base].compiler, options.history),
                             partial(accepted_by_commits, ROOT))

    def again(name: str) -> tuple[Measurement, Measurement]:
        say(f"{name} got worse and its answers changed; measuring it with other seeds")
        return redraw(builds[base].probe, name), redraw(builds[head].probe, name)

    comparisons = settle(comparisons, again)
    if options.filter and not comparisons:
        say(f"track: nothing matches --filter '{options.filter}'")
        return 2
    print(f"## {head.id[:10]} against {base.id[:10]}\n")
    print(f"{cell(builds[head].compiler)}; {machine()}\n")
    for table in tables(comparisons):
        print(markdown(table))
    status, words = verdict(comparisons)
    print(words)
    return status


def main(arguments: list[str]) -> int:
    options = parse(arguments)
    try:
        if options.solver_base:
            cases = solvers.cases_of(options)
        else:
            base, head = resolve(ROOT, options.base), resolve(ROOT, options.head)
    except (BenchError, OSError) as error:
        say(f"track: {error}")
        return 2
    try:
        if options.solver_base:
            return solvers.track(cases, options)
        if options.head == "HEAD" and output_of("git", "--no-optional-locks", "status",
                                                "--porcelain", "--", "solver"):
            say("note: uncommitted changes are not measured; commit them, or name them with "
                "./run track BASE $(git stash create)")
        return track(base, head, options)
    except (BenchError, OSError) as error:
        say(f"track: {error}")
    except Exception:  # Python's own status would be 1, which blames the commit
        traceback.print_exc()
    return CANNOT_TELL
