"""The proven ratios, and the lower bounds against every radius that is known to be reached."""
from collections import Counter
from statistics import geometric_mean

from bench.common.files import QUALITY, say
from bench.common.tables import Table, target, targets
from bench.parts import records
from bench.parts.contest import (Answer, Case, Contest, published_cases, read_cases,
                                 reference_cases)
from bench.parts.part import Result, Settings

PRINTED = 1e-6  # radii in the CSV files are rounded by less than this share


def solve_all(settings: Settings, cases: list[Case], effort: float,
              result: Result) -> dict[Case, Answer]:
    """Leaves out the cases whose polygon is not at hand. The oracle checks each certificate."""
    contest = Contest(settings.programs)
    method = contest.default_method()
    answers = {}
    for case in cases:
        path = settings.polygon(case.polygon)
        if path is None or not settings.selects(case.name):
            continue
        answer = Answer(**contest.ask(contender=method, wkt=path.read_text(), k=case.k,
                                      link_ratio=case.link_ratio, effort=effort,
                                      seed=settings.seed))
        if answer.fault:
            result.failures.append(f"{case.name}: {answer.fault}")
            continue
        if answer.lower_bound > case.best_known * (1 + PRINTED):
            result.failures.append(f"{case.name}: the lower bound by {answer.bound} is "
                                   f"{answer.lower_bound}, and {case.best_known} has been reached")
        say(f"  {case.name}: {answer.radius / answer.lower_bound:.3f} by {answer.bound}")
        answers[case] = answer
    return answers


def ratios(settings: Settings) -> Result:
    folders = [QUALITY / "polygons", *([settings.polygons] if settings.polygons else [])]
    names = sorted({path.stem for folder in folders for path in folder.glob("*.wkt")})
    hard = read_cases("hard.csv", "effort_10", 1)
    plain = [Case(name, k, 2) for name in names for k in (10, 30)]
    if settings.quick:
        hard, plain = [case for case in hard if case.k <= 40], plain[::6]
    summary = targets("Proven ratios", "Geometric means of radius / lower bound.")
    each = Table("Each proven ratio", ["polygon/K", "link ratio", "ratio", "bound"], [],
                 detail=True)
    result = Result([summary, each])
    for title, cases, goal in (("hard.csv", hard, 1.15),
                               ("link ratio 2, K = 10 and 30", plain, 1.15)):
        answers = solve_all(settings, cases, settings.effort_or(1, quick=0.2), result)
        if not answers:
            continue
        mean = geometric_mean(answer.radius / answer.lower_bound for answer in answers.values())
        summary.rows.append(target(f"{title} ({len(answers)} of {len(cases)} cases)", f"≤ {goal}",
                                   f"{mean:.3f}", mean <= goal))
        each.rows += [[case.name, f"{case.link_ratio:g}", f"{one.radius / one.lower_bound:.3f}",
                       one.bound] for case, one in answers.items()]
    return result


def soundness(settings: Settings) -> Result:
    cases = []
    for case in reference_cases() + published_cases():
        held = records.read(settings.records / f"{case.polygon}.jsonl")
        record = held.get((case.link_ratio, case.k), {}).get("radius", case.best_known)
        cases.append(Case(case.polygon, case.k, case.link_ratio, min(record, case.best_known)))
    result = Result()
    answers = solve_all(settings, cases[::12] if settings.quick else cases,
                        settings.effort_or(0.2, quick=0.06), result)
    rows = []
    for bound, count in Counter(answer.bound for answer in answers.values()).most_common():
        share, name = max((answer.lower_bound / case.best_known, case.name)
                          for case, answer in answers.items() if answer.bound == bound)
        rows.append([bound, str(count), f"{share:.6f}", name])
    result.tables.append(Table("Lower bounds against the best radii known",
                               ["bound", "cases won", "highest bound / radius", "at"], rows))
    return result
