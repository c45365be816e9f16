"""./run track"""
import argparse
import re
import traceback
from functools import partial
from pathlib import Path

from bench.common.files import RESULTS, ROOT, BenchError, machine, now, output_of, say
from bench.common.tables import cell, markdown
from bench.common.timing import Timer
from bench.tracking import history
from bench.tracking.builds import Build, Commit, build, resolve
from bench.tracking.compare import Comparison, compare, settle, tables
from bench.tracking.drift import with_drift
from bench.tracking.measure import Measurement, Measurements, measure, names_of, redraw

TRAILER = "Accept-Regression"
DRIFT_COMMITS = 500
CANNOT_TELL = 125  # git bisect skips the commit


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run track",
        description="Builds two commits apart from the working tree, and compares instruction "
        "counts, peak memory and radii.",
        epilog="Exit status: 0 no regression; 1 a regression; 2 bad usage; 125 a commit could not "
        "be built, or a benchmark not compared, which git bisect skips.")
    add = parser.add_argument
    add("base", metavar="BASE", help="the commit to compare against")
    add("head", metavar="HEAD", nargs="?", default="HEAD", help="default: the current commit")
    add("--filter", default="", metavar="REGEX", help="only the benchmarks whose names match")
    add("--accept", action="append", default=[], metavar="GLOB",
        help=f"let these benchmarks get worse, as the commit trailer '{TRAILER}: GLOB' does")
    add("--history", type=Path, default=RESULTS / "history.jsonl", metavar="FILE",
        help="default: build/results/history.jsonl")
    options = parser.parse_intermixed_args(arguments)
    try:
        re.compile(options.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    return options


def accepted_by_commits(repository: Path, base: Commit, head: Commit) -> list[str]:
    messages = output_of("git", "log", "--format=%B", f"{base.id}..{head.id}", "--", cwd=repository)
    return re.findall(rf"^{TRAILER}:[ \t]*(\S+)", messages, re.MULTILINE | re.IGNORECASE)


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


def verdict(comparisons: list[Comparison]) -> tuple[int, str]:
    if regressed := sum(item.regressed() for item in comparisons):
        return 1, (f"{regressed} of {len(comparisons)} benchmarks regressed. If that is intended, "
                   f"add `{TRAILER}: GLOB reason` to a commit message.")
    compared = sum(bool(item.pairs()) for item in comparisons)
    if broken := sum(item.fails_in_both() for item in comparisons):
        return CANNOT_TELL, f"Cannot tell: {broken} benchmarks fail on both sides."
    if unknown := sum(item.undecided() for item in comparisons):
        return CANNOT_TELL, (f"Cannot tell: {unknown} of {len(comparisons)} benchmarks could not "
                             "be compared.")
    if not compared and not any(item.worse() for item in comparisons):
        return CANNOT_TELL, "Cannot tell: no benchmark could be compared."
    accepted = sum(bool(item.worse()) for item in comparisons)
    new = sum(item.is_new() for item in comparisons)
    return 0, (f"No regression in {compared} benchmarks"
               + (f", apart from {accepted} accepted." if accepted else ".")
               + (f" New: {new}." if new else ""))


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
        base, head = resolve(ROOT, options.base), resolve(ROOT, options.head)
    except BenchError as error:
        say(f"track: {error}")
        return 2
    try:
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
