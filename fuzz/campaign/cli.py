"""./run fuzz and ./run nightly."""
import argparse
import math
import os
import re
import secrets
from dataclasses import replace
from datetime import datetime, timezone
from pathlib import Path

from bench.common.files import INSTALLED, LAUNCHER
from fuzz.campaign import coverage
from fuzz.campaign.campaign import Campaign, check_threads, derive_seed, replay
from fuzz.campaign.engine import Engine
from fuzz.campaign.findings import load_findings
from fuzz.campaign.fold import fold
from fuzz.campaign.outside import OutsideCampaign
from fuzz.campaign.project import CampaignError, Lane, Project, say
from fuzz.campaign.results import describe
from fuzz.campaign.state import State, files_in

PROPERTY_SHARE = 0.2  # of a nightly run's time
MINIMISING_SECONDS = {"fuzz": 4, "nightly": 40, "merge": 40}  # for each finding
SOLVER_OPTIONS = {"--max-k": "N", "--link-ratio": "R", "--bound": "B", "--non-convex": "",
                  "--fewest": "", "--open-rings": ""}
EXIT_STATUS = "Exit status: 0 nothing found, 1 a finding, 2 bad usage or set-up, 130 interrupted."


def duration(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1")
    return int(text)


def shard(text: str) -> str:
    parts = re.fullmatch(r"(\d+)/(\d+)", text)
    if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
        raise argparse.ArgumentTypeError(f"{text} is not I/N with I from 1 to N, such as 1/4")
    return f"{int(parts[1])}/{int(parts[2])}"


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("an outside solver, with the options of props").add_argument
    add("--solver", metavar="CMD", required=INSTALLED,
        help="test `CMD REGION.wkt K` instead of cdcp, without coverage guidance")
    for flag, value in SOLVER_OPTIONS.items():
        if value:
            add(flag, metavar=value)
        else:
            add(flag, action="store_const", const="")


def solver_words(parser: argparse.ArgumentParser, options: argparse.Namespace) -> tuple[str, ...]:
    """As cdcp_props takes them, which checks their values."""
    given = {flag: value for flag in SOLVER_OPTIONS
             if (value := getattr(options, flag[2:].replace("-", "_"))) is not None}
    if options.solver is None:
        if given:
            parser.error(f"{next(iter(given))} needs --solver")
        return ()
    if not options.solver.strip():
        parser.error("--solver needs a command")
    if options.replay:
        parser.error(f"a solver's finding is replayed by {LAUNCHER} props --replay FOLDER")
    for name in ("target", "coverage", "tsan", "plain", "fold"):
        if getattr(options, name):
            parser.error(f"{'TARGET' if name == 'target' else '--' + name} is not for --solver")
    return ("--solver", options.solver,
            *[f"{flag}={value}" if SOLVER_OPTIONS[flag] else flag for flag, value in given.items()])


def parse(project: Project, mode: str, arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=f"{LAUNCHER} {mode}", epilog=EXIT_STATUS)
    parser.set_defaults(target=None, replay=None, coverage=False, tsan=False, shard="1/1",
                        merge=None, fold=False, plain=False)
    action = parser.add_mutually_exclusive_group()
    if mode == "fuzz":
        parser.description = "Fuzzes under ASan and UBSan, starting from the committed corpus."
        parser.add_argument("target", nargs="?", choices=project.targets, metavar="TARGET",
                            help=f"one of {', '.join(project.targets)}; all, if left out")
        parser.add_argument("--plain", action="store_true",
                            help="without the sanitizers, and with no costly step skipped")
        action.add_argument("--seconds", type=duration, default=60, metavar="S",
                            help="wall time, shared by the targets (default 60)")
        action.add_argument("--replay", type=Path, nargs="+", metavar="FILE",
                            help="show and run these inputs of TARGET")
        action.add_argument("--coverage", action="store_true",
                            help="measure the lines that the committed corpus reaches")
        action.add_argument("--tsan", action="store_true",
                            help="run threaded solves and verification under ThreadSanitizer")
    else:
        parser.description = ("Fuzzes every target, checks the properties, minimises the corpus "
                              "and the findings, and measures coverage.")
        action.add_argument("--minutes", type=duration, default=30, metavar="M",
                            help="wall time for the fuzzers and the properties (default 30)")
        parser.add_argument("--shard", type=shard, default="1/1", metavar="I/N",
                            help="run as machine I of N, with seeds of its own")
        action.add_argument("--merge", type=Path, nargs="+", metavar="FOLDER",
                            help="add these shards' state folders to this one, and report on all")
        action.add_argument("--fold", action="store_true",
                            help="fold the state's corpus into the committed one, fuzz/corpus")
    parser.add_argument("--seed", type=int, default=secrets.randbelow(2**31), metavar="S",
                        help="default: a fresh one")
    parser.add_argument("--jobs", type=count, default=len(os.sched_getaffinity(0)), metavar="J",
                        help="fuzzers at a time (default: one for each core)")
    parser.add_argument("--timeout", type=count, default=25, metavar="S",
                        help="an input that takes more seconds is a finding (default 25)")
    parser.add_argument("--state", type=Path, metavar="FOLDER",
                        help=f"keeps the corpus and the findings (default build/campaigns/{mode})")
    add_solver_options(parser)
    options = parser.parse_args(arguments)
    options.solver = solver_words(parser, options)
    if options.replay and not options.target:
        parser.error("--replay needs the TARGET that the inputs are for")
    for path in options.replay or []:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if options.state is None:
        suffix = "" if options.shard == "1/1" else "-" + options.shard.replace("/", "-of-")
        options.state = project.work / "build/campaigns" / (
            mode + "-solver" * bool(options.solver) + suffix)
    return options


def report_coverage(engine: Engine, targets: list[str]) -> int:
    project = engine.project
    project.build("coverage")
    found = coverage.measure(engine, {target: project.corpus(target) for target in targets})
    for entry in [*found["files"], found | {"name": "solver/src"}]:
        print("{percent:6.2f}%{covered:>6} of{lines:>6}  {name}".format(**entry))
    print(f"see {found['html']}")
    return 0


def run_campaign(campaign: Campaign, options: argparse.Namespace) -> None:
    results = campaign.results
    campaign.resume()
    if results.mode == "merge":
        for folder in options.merge:
            campaign.take_from(State(folder))
    else:
        say(f"seed {options.seed}, shard {options.shard}")
        results.campaigns.append({"seed": options.seed, "shard": options.shard,
                                  "started": datetime.now(timezone.utc).isoformat()})
        results.write()
    seed = derive_seed(options.seed, options.shard)
    if results.mode == "fuzz":
        campaign.fuzz([Lane(name, options.plain) for name in campaign.targets], options.seconds,
                      seed)
    elif results.mode == "nightly":
        lanes = [Lane(name) for name in campaign.targets]
        lanes += [Lane(name, True) for name in campaign.targets
                  if not options.solver and campaign.project.is_costly(name)]
        campaign.fuzz(lanes, 60 * options.minutes * (1 - PROPERTY_SHARE), seed)
        if not campaign.engine.stopping.is_set():
            campaign.check_properties(60 * options.minutes * PROPERTY_SHARE, seed)
    if options.solver:
        return  # its findings are shrunk already, and its lines cannot be counted
    if results.mode != "fuzz":
        campaign.minimise_corpora()
    campaign.examine_findings(MINIMISING_SECONDS[results.mode])
    if results.mode != "fuzz":
        campaign.measure_coverage()


def run(project: Project, mode: str, options: argparse.Namespace) -> int:
    engine = Engine(project, options.timeout)
    targets = [options.target] if options.target else project.targets
    if options.tsan:
        return check_threads(engine)
    if options.coverage:
        return report_coverage(engine, targets)
    if options.replay:
        lane = Lane(options.target, options.plain)
        project.build(lane.preset)
        return replay(engine, lane, options.replay)

    for target in [] if options.solver else targets:
        if not files_in(project.corpus(target)):
            raise CampaignError(f"{project.shown(project.corpus(target))} is empty")
    state = State(options.state)
    for folder in options.merge or []:
        State(folder).check(bool(options.solver))
    if options.fold and not any(files_in(state.corpus(target)) for target in targets):
        raise CampaignError(f"{state.folder} has no corpus to fold; see --state")
    state.claim(bool(options.solver))
    kind = "merge" if options.merge else mode
    if options.solver:
        project.build("release", "cdcp_props")
        campaign: Campaign = OutsideCampaign(kind, state, engine, options.jobs)
    else:
        presets = {finding.lane.preset for finding in load_findings(state)}
        presets |= {"fuzz", "plain"} if mode == "nightly" else {Lane("", options.plain).preset}
        for preset in sorted(presets) + ["coverage"] * (mode == "nightly"):
            project.build(preset)
        campaign = Campaign(kind, state, engine, targets, options.jobs)
    engine.stop_on_signals()
    try:
        if options.fold:
            fold(state, engine, options.jobs)
            return report_coverage(engine, targets)
        run_campaign(campaign, options)
    except CampaignError:
        # An interrupt also ends the tools that were running.
        if not engine.stopping.is_set():
            raise
        if options.fold:
            return 130
    campaign.results.complete = not engine.stopping.is_set()
    document = campaign.results.write()
    print(describe(document))
    return 1 if not document["ok"] else 0 if document["complete"] else 130


def main(arguments: list[str]) -> int:
    project, mode = Project.checkout(), arguments[0]
    try:
        options = parse(project, mode, arguments[1:])
        return run(replace(project, solver=options.solver), mode, options)
    except (CampaignError, OSError) as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
