"""Radii of every method, the baselines and an outside solver on the reference cases."""
from dataclasses import dataclass
from statistics import geometric_mean

from bench.common.files import say
from bench.common.tables import Table, cell, duration, target, targets
from bench.parts import profiles, records
from bench.parts.contest import Answer, Case, Contest, reference_cases, row_of
from bench.parts.part import Result, Settings

QUICK_KS = (5, 20, 100)


@dataclass(frozen=True)
class Entry:
    case: Case
    convex: bool
    contender: str
    answer: Answer

    @property
    def over_best(self) -> float:
        return self.answer.radius / self.case.best_known

    @property
    def over_bound(self) -> float:
        return self.answer.radius / self.answer.lower_bound


def collect(settings: Settings, effort: float) -> list[Entry]:
    contest = Contest(settings.programs)
    contenders = contest.contenders()
    entries = []
    for case in reference_cases():
        if not settings.selects(case.name) or (settings.quick and case.k not in QUICK_KS):
            continue
        convex = contest.is_convex(case)
        for contender in contenders:
            if convex or not contender.needs_convex:
                answer = contest.solve(case, contender.name, effort=effort, seed=settings.seed)
                entries.append(Entry(case, convex, contender.name, answer))
                records.offer(settings, case, answer, contender.name, effort)
                if contender.default:
                    say(f"  {case.name}: " + (cell(answer.fault) or
                        f"{entries[-1].over_best:.5f} × best known in {duration(answer.seconds)}"))
        if convex or settings.solver_non_convex:
            for name, command in settings.solvers.items():
                answer = contest.solve_outside(case, command, settings.seed,
                                               settings.solver_timeout)
                entries.append(Entry(case, convex, name, answer))
    return entries


def summary(title: str, entries: list[Entry], note: str) -> Table:
    table = Table(title, ["method", "cases", "radius / lower bound", "radius / best known",
                          "worst", "time in all"], [], note)
    for name in dict.fromkeys(entry.contender for entry in entries):
        own = [entry for entry in entries if entry.contender == name]
        if rejected := sum(bool(entry.answer.fault) for entry in own):
            table.rows.append([name, str(len(own)), f"{rejected} REJECTED", "–", "–", "–"])
            continue
        table.rows.append([name, str(len(own)), f"{geometric_mean(e.over_bound for e in own):.4f}",
                           f"{geometric_mean(e.over_best for e in own):.4f}",
                           f"{max(e.over_best for e in own):.4f}",
                           duration(sum(e.answer.seconds for e in own))])
    return table


def each_case(entries: list[Entry]) -> Table:
    names = list(dict.fromkeys(entry.contender for entry in entries))
    cells = {(e.case, e.contender): "REJECTED" if e.answer.fault
             else f"{e.over_bound:.3f} · {e.over_best:.4f}" for e in entries}
    rows = [[case.name, *[cells.get((case, name), "–") for name in names]]
            for case in dict.fromkeys(entry.case for entry in entries)]
    return Table("Quality of each case", ["polygon/K", *names], rows,
                 "Each cell is radius / lower bound · radius / best known.", detail=True)


def target_table(entries: list[Entry]) -> Table:
    table = targets("Quality targets")
    for convex, kind in [(True, "convex"), (False, "non-convex")]:
        own = [entry for entry in entries if entry.convex == convex]
        if not own or any(entry.answer.fault for entry in own):
            continue
        mean = geometric_mean(entry.over_best for entry in own)
        table.rows.append(target(f"radius / best known, geometric mean of {len(own)} {kind} cases",
                                 "≤ 1.000", f"{mean:.4f}", mean <= 1))
        if convex:
            worst = max(own, key=lambda entry: entry.over_best)
            table.rows.append(target("the worst of them", "≤ 1.015",
                                     f"{worst.over_best:.4f} ({worst.case.name})",
                                     worst.over_best <= 1.015))
    return table


def run(settings: Settings) -> Result:
    effort = settings.effort_or(1, quick=0.05)
    entries = collect(settings, effort)
    note = f"Geometric means, at effort {effort:g}. The oracle checked every answer."
    tables = [summary("Quality on convex regions", [e for e in entries if e.convex], note),
              summary("Quality on non-convex regions", [e for e in entries if not e.convex], ""),
              each_case(entries)]
    if effort == 1:
        default = Contest(settings.programs).default_method()
        tables.append(target_table([entry for entry in entries if entry.contender == default]))
    rows = [row_of(e.case, e.contender, e.answer, e.contender in settings.solvers) for e in entries]
    return Result(
        tables + profiles.rankings(rows),
        [f"{e.case.name}, {e.contender}: {e.answer.fault}" for e in entries if e.answer.fault],
        rows)
