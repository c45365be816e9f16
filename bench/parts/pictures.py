"""Sample layouts to look at, on convex regions and on every kind of dent, hole and island."""
from bench.common.tables import Table
from bench.parts.contest import Answer, Case, Contest
from bench.parts.part import Result, Settings

SIDE_BY_SIDE = Case("parcel", 30)
FAMILIES = {"coast": 1000, "archipelago": 80, "holes": 50, "star": 14, "comb": 20, "spiral": 120,
            "corridor": 30, "tiles": 60, "spikes": 20}  # with their numbers of vertices
K = 50


def run(settings: Settings) -> Result:
    contest = Contest(settings.programs)
    effort = settings.effort_or(0.3, quick=0.05)
    options = {"effort": effort, "seed": settings.seed, "picture": True}
    answers = {}
    for contender in contest.contenders():
        if settings.selects(title := f"{contender.name} on {SIDE_BY_SIDE.polygon}"):
            answers[title] = contest.solve(SIDE_BY_SIDE, contender.name, **options)
    method = contest.default_method()
    for family, n in FAMILIES.items():
        if settings.selects(title := f"{method} on {family}"):
            answers[title] = Answer(**contest.ask(family=family, n=n, k=K, contender=method,
                                                  **options))
    table = Table("Pictures", ["picture", "K", "radius / lower bound"], [], detail=True)
    result = Result([table])
    for title, answer in answers.items():
        if answer.fault:
            result.failures.append(f"{title}: {answer.fault}")
            continue
        ratio = f"{answer.radius / answer.lower_bound:.3f}"
        table.rows.append([title, str(answer.k), ratio])
        result.data.append({"title": title, "k": answer.k, "ratio": ratio, "svg": answer.svg})
    return result
