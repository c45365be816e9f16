"""The default method against its other targets: published radii, large K and fewest_disks."""
from statistics import geometric_mean

from bench.common.files import say
from bench.common.tables import Table, duration, target, targets
from bench.parts import records
from bench.parts.comparisons import conditions, each_case, mean_ratio, radii, result_of, summary
from bench.parts.contest import Answer, Case, Contest, published_cases, reference_cases
from bench.parts.entries import collect
from bench.parts.part import Result, Settings

HIGH_EFFORT = 10
MATCH = 1e-6
ABOUT = 1.2  # how far a time may pass a target that says "about"


def solve_all(settings: Settings, cases: list[Case], effort: float,
              result: Result) -> dict[Case, Answer]:
    """The answers that hold. Those that do not become the result's failures."""
    contest = Contest(settings.programs)
    method = contest.default_method()
    answers = {}
    for case in cases:
        if not settings.selects(case.name):
            continue
        answer = contest.solve(case, method, effort=effort, seed=settings.seed)
        if answer.fault:
            result.failures.append(f"{case.name}: {answer.fault}")
            continue
        say(f"  {case.name}: radius {answer.radius:.9g} in {duration(answer.seconds)}")
        records.offer(settings, case, answer, method, effort)
        answers[case] = answer
    return answers


def against_published(settings: Settings, effort: float) -> tuple[Result, list[float]]:
    """Also the default method's ratios, unless the run is about other solvers."""
    contest = Contest(settings.programs)
    method = [contender for contender in contest.contenders() if contender.default]
    entries = collect(settings, published_cases(), method, effort)
    tables = [each_case(f"Each published radius, {conditions(settings, effort)}", entries,
                        "Each cell is radius / published.", ["published"],
                        lambda entry: [f"{entry.best:.9f}"],
                        lambda runs: f"{mean_ratio(e.over(e.best) for e in runs):.7f}"),
              radii(entries),
              summary("Link ratio 2 against published radii", entries,
                      f"Geometric means, {conditions(settings, effort)}.", "published")]
    return result_of(entries, tables), [entry.over(entry.best) for entry in entries
                                        if entry.accepted and settings.is_own_run]


def published(settings: Settings) -> Result:
    effort = settings.effort_or(1, quick=0.05)
    result, ratios = against_published(settings, effort)
    if ratios:
        table = targets(f"Targets of the search at link ratio 2, at effort {effort:g}")
        mean, worst = geometric_mean(ratios), max(ratios)
        table.rows = [target(f"radius / published, geometric mean of {len(ratios)}", "≤ 1.002",
                             f"{mean:.5f}", mean <= 1.002),
                      target("the worst of them", "≤ 1.01", f"{worst:.5f}", worst <= 1.01)]
        result.tables.append(table)
    return result


def published_high(settings: Settings) -> Result:
    effort = settings.effort_or(HIGH_EFFORT, quick=0.5)
    result, ratios = against_published(settings, effort)
    if ratios:
        table = targets(f"Targets of the search at link ratio 2, at effort {effort:g}")
        matched = sum(ratio <= 1 + MATCH for ratio in ratios)
        table.rows = [target("within 1e-6 of the published radius, or better", "≥ 27 of 30",
                             f"{matched} of {len(ratios)}", matched * 30 >= 27 * len(ratios))]
        result.tables.append(table)
    return result


def sizes(settings: Settings) -> Result:
    # K: the target in seconds, whether that is approximate, and the target over the lower bound.
    goals = {10: (0.3, True, None), 100: (3, True, None), 1000: (3, True, None),
             10**4: (10, False, 1.025), 10**5: (10, False, None), 10**6: (10, False, 1.015)}
    effort = settings.effort_or(1, quick=0.05)
    table = targets(f"The unit square from K = 10 to 10⁶, at effort {effort:g}",
                    f"Wall times on all cores. \"About\" allows {ABOUT} times as long.")
    result = Result([table])
    cases = [Case("square", k) for k in goals]
    for case, answer in solve_all(settings, cases, effort, result).items():
        seconds, about, limit = goals[case.k]
        table.rows.append(target(
            f"time at K = {case.k:,}", f"{'about' if about else '≤'} {seconds:g} s",
            duration(answer.seconds), answer.seconds <= seconds * (ABOUT if about else 1)))
        if limit:
            ratio = answer.radius / answer.lower_bound
            table.rows.append(target(f"radius / lower bound at K = {case.k:,}", f"≤ {limit}",
                                     f"{ratio:.4f}", ratio <= limit))
    return result


def fewest(settings: Settings) -> Result:
    cases = reference_cases()
    if not settings.filter:  # each K once, going round the polygons
        polygons = sorted({case.polygon for case in cases})
        ks = sorted({case.k for case in cases})
        cases = [c for c in cases if c.polygon == polygons[ks.index(c.k) % len(polygons)]]
    effort = settings.effort_or(1, quick=0.05)
    contest = Contest(settings.programs)
    each = Table("Each case of fewest_disks", ["polygon/K", "disks", "time", "plain solve"], [],
                 detail=True)
    result = Result([each])
    enough, slowdowns = [], []
    for case, plain in solve_all(settings, cases, effort, result).items():
        answer = contest.solve(case, contest.default_method(), effort=effort, seed=settings.seed,
                               max_radius=1.02 * case.best_known)
        if answer.fault:
            result.failures.append(f"{case.name}: {answer.fault}")
            continue
        say(f"  {case.name}: {answer.k} disks in {duration(answer.seconds)}")
        each.rows.append([case.name, str(answer.k), duration(answer.seconds),
                          duration(plain.seconds)])
        enough.append(answer.k <= case.k)
        slowdowns.append((answer.seconds / plain.seconds, case.name))
    if enough:
        table = targets(f"fewest_disks at 1.02 × the best known radius, at effort {effort:g}")
        slowdown, name = max(slowdowns)
        table.rows = [target("cases with at most their own K", "all",
                             f"{sum(enough)} of {len(enough)}", all(enough)),
                      target("time / that of a plain solve, the worst", "≤ 4",
                             f"{slowdown:.2f} ({name})", slowdown <= 4)]
        result.tables.append(table)
    return result
