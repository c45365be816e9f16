"""./run track --solver-base A --solver-head B: two commands, run in turns on the same seeds."""
import argparse
import hashlib
import json
import math
import re
import time
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from statistics import fmean

from bench.common.files import BenchError, machine, now, say
from bench.common.tables import Table, cell, duration, markdown
from bench.parts.contest import Case, Contest
from bench.parts.own_cases import own_cases
from bench.tracking import history
from bench.tracking.builds import Commit, resolve
from bench.tracking.compare import LIMITS, Comparison
from bench.tracking.measure import Measurement
from bench.tracking.noise import Estimate
from bench.tracking.verdict import CANNOT_TELL, accepted_by_commits, verdict

CONVEX = [Case("square", 5), Case("triangle", 12), Case("hexagon", 20), Case("parcel", 30),
          Case("wedge", 50), Case("rectangle-10x1", 70), Case("disk-48", 100),
          Case("ellipse-3x1", 300)]
DENTED = [Case("ell", 30), Case("river", 40), Case("towns", 100)]
METRICS = {"radius": "radius", "cpu": "cpu_seconds", "wall": "seconds", "memory": "peak_bytes"}
LOOKS = (1, 4, 16)  # times --seeds; the first may raise a doubt, but proves no regression
# A pass vouches that the cases together did not get this much worse.
GROSS = {"radius": 0.015, "cpu": 0.5}
ALL = "solver/all"
SETUP = "an outside solver"  # stands for the compiler, so that its history is a series of its own

Logs = dict[str, float]  # of one run, by metric


@dataclass
class Series:
    name: str
    input: str
    accepted: bool
    runs: list[list[Logs]] = field(default_factory=lambda: [[], []])  # base and head
    errors: list[str] = field(default_factory=lambda: ["", ""])

    def estimates(self) -> dict[str, Estimate]:
        if any(self.errors):
            return {}
        return {metric: Estimate.of([head[metric] - base[metric] for base, head in zip(*self.runs)])
                for metric in METRICS}

    def side(self, side: int, seeds: int | None = None) -> Measurement:
        runs = self.runs[side][:seeds]
        if self.errors[side] or not runs:
            return Measurement(error=self.errors[side])
        return Measurement(self.input, {metric: math.exp(fmean(run[metric] for run in runs))
                                        for metric in METRICS}, draws=len(runs))

    def comparison(self, first_look: int) -> Comparison:
        noisy = frozenset(metric for metric, one in self.estimates().items()
                          if not one.is_real or (one.mean > 0 and one.count <= first_look))
        return Comparison(self.name, self.side(0), self.side(1), self.accepted, noisy=noisy)

    def in_doubt(self, first_look: int) -> bool:
        return not self.accepted and not self.comparison(first_look).worse() and any(
            one.hints_at(LIMITS[metric]) for metric, one in self.estimates().items())

    def blind_to(self) -> list[str]:
        """The gross regressions that its noise could hide."""
        return [f"{GROSS[metric]:+.1%} in {metric}" for metric, one in self.estimates().items()
                if metric in GROSS and not self.accepted and one.allows(GROSS[metric])]


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def cases_of(options: argparse.Namespace) -> dict[str, Case]:
    cases = (own_cases(options.cases, Contest(options.programs)) if options.cases
             else CONVEX + DENTED * options.non_convex)
    named = {name: case for case in cases
             if re.search(options.filter, name := f"solver/{case.name}")}
    if not named:
        raise BenchError(f"nothing matches --filter '{options.filter}'")
    return named


def fingerprint(case: Case, seeds: int) -> str:
    saved = case.region.get("wkt") or [Path(case.path, name).read_text(errors="replace")
                                       for name in ("region.wkt", "case.json")]
    return digest([saved, case.k, case.link_ratio, seeds])


def extend(series: Series, case: Case, seeds: int, options: argparse.Namespace) -> None:
    commands = (options.solver_base, options.solver_head)
    for seed in range(len(series.runs[0]), seeds):
        if any(series.errors):
            return
        for side in (seed % 2, 1 - seed % 2):  # whichever runs second finds the caches warm
            answer = Contest(options.programs).solve_outside(case, commands[side], seed,
                                                             options.timeout)
            if answer.fault:
                series.errors[side] = f"seed {seed}: {answer.fault}"
            else:
                series.runs[side].append({metric: math.log(max(getattr(answer, name), 1e-300))
                                          for metric, name in METRICS.items()})


def together(each: list[Series], accept: list[str]) -> list[Series]:
    """The mean over the cases at each seed, which shows a change that noise hides in any one."""
    parts = [one for one in each if not one.accepted and not any(one.errors)]
    if not parts:
        return []
    base, head = ([{metric: fmean(run[metric] for run in runs) for metric in METRICS}
                   for runs in zip(*(one.runs[side] for one in parts))] for side in (0, 1))
    return [Series(ALL, digest([one.input for one in parts]),
                   any(fnmatchcase(ALL, glob) for glob in accept), [base, head])]


def measure(cases: dict[str, Case], accept: list[str], options: argparse.Namespace) -> list[Series]:
    each = [Series(name, fingerprint(case, options.seeds),
                   any(fnmatchcase(name, glob) for glob in accept)) for name, case in cases.items()]
    wanting = each
    for look in LOOKS:
        if wanting:
            say(f"running {len(wanting)} of {len(each)} cases with {look * options.seeds} seeds")
        for one in wanting:
            extend(one, cases[one.name], look * options.seeds, options)
        pooled = together(each, accept)
        if any(one.comparison(options.seeds).regressed() for one in each + pooled):
            break
        unsure = any(one.in_doubt(options.seeds) or one.blind_to() for one in pooled)
        wanting = [one for one in each
                   if one.in_doubt(options.seeds) or unsure and not one.accepted]
    return each + pooled


def tables(found: list[Series], first_look: int) -> list[Table]:
    changes = Table("Changes", ["benchmark", "seeds", "radius", "change", "CPU time", "change",
                                "wall time", "memory", "outcome"], [],
                    "Geometric means over the seeds, and each change with its margin at 98%. "
                    "Limits: {radius:+.1%} radius, {cpu:+.0%} CPU time, {wall:+.0%} wall time and "
                    "{memory:+.0%} memory. A change fails if it passes its limit and is too large "
                    "to be noise.".format(**LIMITS))
    others = Table("Not compared", ["benchmark", "why", "outcome"], [])
    for one in found:
        item = one.comparison(first_look)
        if not item.pairs():
            others.rows.append([one.name, item.obstacle(), item.outcome()])
            continue
        words = {metric: f"{math.expm1(e.mean):+z.{digits}%} ± "
                         f"{e.margin * math.exp(e.mean):.{digits}%}"
                 for metric, e in one.estimates().items() for digits in [2 * (metric == "radius")]}
        head = one.side(1)
        changes.rows.append([one.name, str(head.draws), f"{head.values['radius']:.6g}",
                             words["radius"], duration(head.values["cpu"]), words["cpu"],
                             words["wall"], words["memory"], item.outcome()])
    return [table for table in (changes, others) if table.rows]


def versions(options: argparse.Namespace) -> tuple[list[Commit], bool]:
    """How the history names the two, and whether those are commits of the current repository."""
    names = [options.base, options.head] if options.base else ["", ""]
    try:
        if options.base:
            return [resolve(Path.cwd(), name) for name in names], True
    except BenchError:
        pass
    seconds, nanoseconds = divmod(time.time_ns(), 10**9)
    return [Commit(name or digest([seconds, nanoseconds, side]), command, seconds,
                   nanoseconds + side)
            for side, (name, command) in enumerate(
                zip(names, (options.solver_base, options.solver_head)))], False


def track(cases: dict[str, Case], options: argparse.Namespace) -> int:
    if not options.no_report:
        options.report.unlink(missing_ok=True)  # a run that is cut short must leave no old verdict
    (base, head), in_commits = versions(options)
    accept = options.accept + (accepted_by_commits(Path.cwd(), base, head) if in_commits else [])
    found = measure(cases, accept, options)
    for side, version in enumerate((base, head)):
        # Only the first seeds, so that every entry is of the same runs.
        measured = {one.name: one.side(side, options.seeds) for one in found
                    if one.name != ALL and len(one.runs[side]) >= options.seeds
                    and not one.errors[side]}
        if measured:
            history.append(options.history,
                           history.Entry(version, now(), SETUP, machine(), measured))
    status, words = verdict([one.comparison(options.seeds) for one in found], in_commits)
    if status == 0 and found[-1].name == ALL and (blind := found[-1].blind_to()):
        status, words = CANNOT_TELL, (f"Cannot tell: the noise could hide {' and '.join(blind)}. "
                                      "Raise --seeds, or add cases.")
    title = f"{options.solver_head} against {options.solver_base}"
    print(f"## {cell(title)}\n\n{machine()}\n")
    shown = tables(found, options.seeds)
    print(*map(markdown, shown), words, sep="\n", flush=True)
    if not options.no_report:
        try:
            from bench.report.page import write_track_page  # Matplotlib takes a second to load
            write_track_page(options.report, title, status, words, shown, options.history)
            say(f"report: {options.report}")
        except (ModuleNotFoundError, OSError) as error:
            say(f"no report is written: {error}")
    return status
