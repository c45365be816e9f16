"""Radius against time: the search at growing effort, with every other contender beside it."""
from bench.common.files import say
from bench.common.tables import Table, duration
from bench.parts.contest import Contest, reference_cases
from bench.parts.part import Result, Settings

CASES = ("square/100", "parcel/50", "ell/30")
EFFORTS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def run(settings: Settings) -> Result:
    contest = Contest(settings.programs)
    efforts = [effort for effort in EFFORTS if effort <= settings.effort_or(1, quick=0.3)]
    table = Table("Radius against time", ["polygon/K", "method", "effort", "time",
                                          "radius / lower bound"], [], detail=True)
    result = Result([table])
    named = {case.name: case for case in reference_cases()}
    for name in filter(settings.selects, named) if settings.filter else CASES:
        case = named[name]
        say(f"  {case.name}")
        answers = []
        for contender in contest.contenders():
            if contender.needs_convex and not contest.is_convex(case):
                continue
            for effort in efforts if contender.uses_effort else [1]:
                answer = contest.solve(case, contender.name, effort=effort, seed=settings.seed)
                if answer.fault:
                    result.failures.append(f"{case.name}, {contender.name}: {answer.fault}")
                else:
                    answers.append((contender, effort, answer))
        for contender, effort, answer in answers:
            bound = max(other.lower_bound for _, _, other in answers)
            table.rows.append([case.name, contender.name,
                               f"{effort:g}" if contender.uses_effort else "–",
                               duration(answer.seconds), f"{answer.radius / bound:.4f}"])
            result.data.append({"case": case.name, "contender": contender.name,
                                "baseline": contender.baseline, "seconds": answer.seconds,
                                "ratio": answer.radius / bound,
                                "best_known": case.best_known / bound})
    return result
