"""./run bench"""
import argparse
import re
import secrets
import shlex
from dataclasses import replace
from pathlib import Path
from typing import Callable

from bench.common.arguments import count, positive
from bench.common.files import INSTALLED, LAUNCHER, BenchError, say, stamp
from bench.common.tables import cell
from bench.parts import (budget, effort, exact, exponents, layouts, million, networks,
                         options as costs, pictures, proofs, quality, records, scaling, siting,
                         speed, survival, targets)
from bench.parts.contest import Contest
from bench.parts.part import Result, Saved, Settings, save

# In the order in which they run.
PARTS: dict[str, tuple[Callable[[Settings], Result], str]] = {
    "scaling": (scaling.run, "exponents in K and n, counted and timed, and peak memory"),
    "speed": (speed.run, "the speed targets, as ratios"),
    "quality": (quality.run, "radii of every method and baseline on the reference cases"),
    "exponents": (exponents.run, "of time, for outside solvers (only when named, or with --out)"),
    "published": (targets.published, "link ratio 2 against published radii"),
    "published-high": (targets.published_high, "the same at high effort"),
    "sizes": (targets.sizes, "time and radius from K = 10 to 1,000,000"),
    "fewest": (targets.fewest, "fewest_disks at 1.02 times the best known radius"),
    "proofs": (proofs.ratios, "proven ratios on thin shapes, and at link ratio 2"),
    "bounds": (proofs.soundness, "lower bounds against every record and published radius"),
    "hard": (layouts.hard, "radii and time on thin shapes, beside release d56b804"),
    "convex": (layouts.convex, "the same on the convex reference cases"),
    "steady": (layouts.steady, "how much one more disk can raise the radius of strips"),
    "large": (layouts.large, "30,000 disks on a river, a million by a shore, and a crowded star"),
    "million": (million.run, "the command on a million disks, beside release d56b804"),
    "half": (siting.half, "half of a layout is built, and the rest is asked for"),
    "candidates": (siting.candidates, "the fewest allowed points, against the proven fewest"),
    "points": (siting.points, "points to cover, against published radii (needs --points)"),
    "points-high": (siting.points_high, "the proven optima among them, at high effort"),
    "dented": (siting.dented, "centers anywhere, against published radii (needs --polygons)"),
    "many-points": (siting.many_points, "time and memory on 100,000 points"),
    "survival": (survival.run, "what survival, backup and hop limits cost in an area"),
    "networks": (networks.run, "backup, survival, hop limits and budgets, against proven optima"),
    "exact": (exact.run, "the exact method against proven optima, and with no incumbent"),
    "budget": (budget.run, "the most people for a budget, beside greedy (needs --points)"),
    "far-ground": (costs.far_ground, "what forbidden ground far away costs"),
    "few-points": (costs.few_points, "up to 20 allowed points, against trying every choice"),
    "crowds": (costs.crowds, "clustered sites, many avoided polygons, and two networks at K = 10⁵"),
    "stopping": (costs.stopping, "how late a time limit is met"),
    "effort": (effort.run, "radius against time"),
    "pictures": (pictures.run, "sample layouts, drawn in the page"),
    "improve": (records.improve, "try to beat the best layouts found (only when named)"),
    "records": (records.run, "check and list the best layouts found"),
}
CONTESTS = ("quality", "published", "published-high")  # the parts that compare radii
FOR_SOLVERS = (*CONTESTS, "exponents")  # all that cdcp-harness has


def named_solvers(commands: list[str], names: list[str]) -> dict[str, str]:
    for command in commands:
        if not shlex.split(command):
            raise ValueError("the command is empty")
    if not names:
        names = (["your solver"] if len(commands) == 1
                 else [f"solver {number}" for number in range(1, len(commands) + 1)])
    if len(names) != len(commands) or len(set(names) - {""}) != len(names):
        raise ValueError("give each solver a --name of its own, or none")
    return dict(zip(names, commands))


def parts_of(options: argparse.Namespace) -> list[str]:
    """Raises ValueError if an option belongs to none of them."""
    owners = {"solver": FOR_SOLVERS, "against": FOR_SOLVERS, "cases": ("quality",),
              "seeds": CONTESTS, "seconds": CONTESTS, "answers": CONTESTS}
    given = [flag for flag in owners if getattr(options, flag) not in (None, [])]
    parts = list(options.parts)
    if not parts and (given or INSTALLED):
        whole = options.out and options.solver and not options.filter and not options.cases
        parts = ["quality", *["exponents"] * bool(whole)]
    for flag in given:
        if not set(parts) & set(owners[flag]):
            raise ValueError(f"--{flag} belongs to the parts {', '.join(owners[flag])}")
    return parts or [name for name in PARTS if name not in ("improve", "exponents")]


def parse(arguments: list[str]) -> tuple[list[str], Settings, argparse.Namespace]:
    offered = {name: PARTS[name][1] for name in (FOR_SOLVERS if INSTALLED else PARTS)}
    parser = argparse.ArgumentParser(
        prog=f"{LAUNCHER} bench", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Runs benchmarks and prints Markdown tables. Exit status 1 means that a counted"
        "\nexponent passed its bound or that an answer was wrong; times never fail a run.",
        epilog="parts:\n" + "\n".join(f"  {name:16}{about}" for name, about in offered.items()))
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART",
        help="the parts to run (default: quality with a solver, and else all)")
    add("--filter", default="", metavar="REGEX", help="only the sweeps, ratios or cases (such as "
        "square/100) whose names match")
    add("--quick", action="store_true", help="smaller sizes, fewer cases and low effort")
    add("--details", action="store_true", help="also print the tables of single cases")
    add("--effort", type=positive, metavar="E", help="of the search (default: the part's own)")
    add("--seed", type=int, metavar="S", help="of the search (default: 0, and fresh for improve)")
    add("--solver", action="append", default=[], metavar="CMD",
        help="enter the shell command `CMD REGION.wkt K` in the tables; repeatable")
    add("--name", action="append", default=[], help="of each solver, in the same order")
    add("--non-convex", action="store_true", help="give CMD the non-convex cases too")
    add("--timeout", type=positive, default=Settings.solver_timeout, metavar="SECONDS",
        help="for one answer of CMD (default: %(default)s)")
    add("--cases", type=Path, metavar="FILE", help="your own, for quality: a CSV file with the "
        "columns region and k, or a folder of saved cases")
    add("--seeds", type=count, metavar="N", help="run each case with N seeds, and show the spread")
    add("--seconds", type=positive, metavar="S",
        help="give every contender this time for an answer")
    add("--against", metavar="LIST", help="the built-in contenders, with commas between, or `none`")
    add("--answers", type=Path, action="append", default=[], metavar="FOLDER",
        help="enter answers computed elsewhere, such as FOLDER/square-20.json; repeatable")
    add("--out", type=Path, metavar="FOLDER",
        help="also write each table as CSV and LaTeX, and each plot as SVG and PDF")
    add("--update-records", action="store_true", help="store layouts that beat the records")
    add("--records", type=Path, default=Settings.records, metavar="DIR",
        help="default: bench/quality/records")
    add("--results", type=Path, default=Settings.results, metavar="DIR",
        help="default: build/results/bench")
    add("--programs", type=Path, default=Settings.programs, metavar="DIR",
        help="default: build/release/bin")
    add("--polygons", type=Path, metavar="DIR", help="further NAME.wkt files, such as belle-isle")
    add("--points", type=Path, action="append", default=[], metavar="DIR",
        help="further NAME.csv files of points, and optima.csv; repeatable")
    add("--released", type=Path, metavar="FILE",
        help="the command of release d56b804 (default: built in build/released)")
    options = parser.parse_intermixed_args(arguments)
    for name in options.parts:
        if name not in offered:
            parser.error(f"unknown part '{name}'; choose from {', '.join(offered)}")
    for folder in [options.polygons, *options.points, *options.answers]:
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    try:
        re.compile(options.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    try:
        solvers = named_solvers(options.solver, options.name)
    except ValueError as error:
        parser.error(f"--solver: {error}")
    try:
        parts = parts_of(options)
    except ValueError as error:
        parser.error(str(error))
    answers = {folder.resolve().name: folder for folder in options.answers}
    if len(answers.keys() - solvers.keys()) < len(options.answers):
        parser.error("--answers: each folder needs a name that no other folder or solver has")
    against = None if options.against is None else tuple(
        name.strip() for name in options.against.split(",") if name.strip() != "none")
    if options.seed is None:
        options.seed = secrets.randbelow(10**9) if "improve" in parts else 0
    if not 0 <= options.seed <= 2**64 - (options.seeds or 1):
        parser.error("--seed must be from 0 to 2^64 - 1")
    return parts, Settings(
        options.quick, options.filter, options.effort, options.seed, solvers, options.non_convex,
        options.timeout, options.update_records, options.programs.resolve(), options.results,
        options.records, options.polygons, options.released, tuple(options.points), options.cases,
        options.seeds or 1, options.seconds, against, answers), options


def run_part(name: str, settings: Settings, command: str) -> Saved:
    """Runs a part and stores what it found, unless the filter left it nothing to do."""
    started = stamp(settings.programs)
    result = PARTS[name][0](replace(settings, update_records=True) if name == "improve"
                            else settings)
    saved = Saved(name, command, started, result)
    if not result.empty():
        save(saved, settings.results)
    return saved


def check_names(settings: Settings) -> None:
    built_in = [contender.name for contender in Contest(settings.programs).contenders()]
    for name in [*settings.solvers, *settings.answers]:
        if name in built_in:
            raise BenchError(f"{name} is one of the built-in contenders; choose another name")
    for name in settings.against or ():
        if name not in built_in:
            raise BenchError(f"--against: '{cell(name)}' is not one of {', '.join(built_in)}, none")


def note_unread_polygons(settings: Settings) -> None:
    files = sorted(settings.polygons.iterdir()) if settings.polygons else []
    if unread := [path.name for path in files if path.is_file() and (
            path.stem not in settings.polygons_read or path != settings.polygon(path.stem))]:
        say(f"note: --polygons only supplies regions that a part asks for, and none read "
            f"{cell(', '.join(unread))}. To measure regions of your own, list them with --cases.")


def main(arguments: list[str]) -> int:
    parts, settings, options = parse(arguments)
    flags = [argument for argument in arguments if argument not in parts]
    done = []
    try:
        if not settings.is_own_run:
            check_names(settings)
        for number, name in enumerate(parts, 1):
            say(f"[{number}/{len(parts)}] {name}: {PARTS[name][1]}")
            saved = run_part(name, settings, shlex.join([LAUNCHER, "bench", name, *flags]))
            if not saved.result.empty():
                print(saved.markdown(options.details
                                     or all(t.detail for t in saved.result.tables)), flush=True)
                done.append(saved)
        note_unread_polygons(settings)
        if not done:
            raise BenchError(f"nothing matches --filter '{settings.filter}'" if settings.filter
                             else "there is nothing to measure")
        if options.out:
            from bench.report.export import export
            say(f"wrote {export(done, options.out)} files to {options.out}")
        if settings.solvers or settings.answers or any(
                one.part in ("scaling", "exponents", "effort", "pictures") for one in done):
            from bench.report.page import write_bench_page  # Matplotlib takes a second to load
            say(f"plots: {write_bench_page(done, settings.results)}")
    except (BenchError, OSError, ModuleNotFoundError) as error:
        say(f"bench: {error}")
        return 2
    failures = [failure for saved in done for failure in saved.result.failures]
    for failure in failures:
        say(f"FAILED: {cell(failure)}")
    return 1 if failures else 0
