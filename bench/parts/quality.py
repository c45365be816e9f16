"""Radii of every method, the baselines and outside solvers, on the reference cases or one's own."""
from bench.common.tables import Table, target, targets
from bench.parts.comparisons import conditions, each_case, mean_ratio, radii, result_of, summary
from bench.parts.contest import Contest, reference_cases
from bench.parts.entries import Entry, collect
from bench.parts.own_cases import own_cases
from bench.parts.part import Result, Settings

QUICK_KS = (5, 20, 100)


def target_table(entries: list[Entry], method: str) -> Table:
    table = targets(f"Quality targets of {method}")
    for convex, kind in [(True, "convex"), (False, "non-convex")]:
        own = [entry for entry in entries if entry.convex == convex and entry.contender == method]
        if not own or not all(entry.accepted for entry in own):
            continue
        mean = mean_ratio(entry.over(entry.best) for entry in own)
        table.rows.append(target(f"radius / best known, geometric mean of {len(own)} {kind} cases",
                                 "≤ 1.000", f"{mean:.4f}", mean <= 1))
        if convex:
            worst, name = max((entry.over(entry.best), entry.case.name) for entry in own)
            table.rows.append(target("the worst of them", "≤ 1.015", f"{worst:.4f} ({name})",
                                     worst <= 1.015))
    return table


def run(settings: Settings) -> Result:
    effort = settings.effort_or(1, quick=0.05)
    contest = Contest(settings.programs)
    cases = (own_cases(settings.cases, contest) if settings.cases else
             [case for case in reference_cases() if not settings.quick or case.k in QUICK_KS])
    entries = collect(settings, cases, contest.contenders(), effort)
    note = (f"Geometric means, {conditions(settings, effort)}. The oracle checked every answer. "
            "All are held to one lower bound: the best that cdcp proved for the case.")
    if settings.cases:
        note += " Where no best known radius is given, it is the least that any run reached."
    tables = [summary("Quality on convex regions", [e for e in entries if e.convex], note),
              summary("Quality on other cases" if settings.cases else
                      "Quality on non-convex regions", [e for e in entries if not e.convex],
                      note * (not any(e.convex for e in entries))),
              each_case("Quality of each case", entries,
                        "Each cell is radius / lower bound · radius / best known.",
                        [], lambda _: [],
                        lambda runs: f"{mean_ratio(e.over(e.bound) for e in runs):.3f} · "
                                     f"{mean_ratio(e.over(e.best) for e in runs):.4f}"),
              radii(entries)]
    if effort == 1 and settings.is_own_run:
        tables.append(target_table(entries, contest.default_method()))
    return result_of(entries, tables)
