"""The exact method, against proven optima, and with and without the search's answer to beat."""
from statistics import geometric_mean
from typing import Any, Iterator

from bench.common.files import QUALITY
from bench.common.tables import duration, target
from bench.parts.commands import Commander
from bench.parts.greedy import places_in
from bench.parts.networks import RADIUS, figures, towns
from bench.parts.part import Result, Settings
from bench.parts.planner import rows_of


def plain_cases(planner: Commander) -> Iterator[tuple[str, int, dict[str, Any]]]:
    for row in rows_of(QUALITY / "candidates.csv"):
        name = f"{row['polygon']}/{row['link_ratio']}"
        if not planner.settings.selects(name):
            continue
        wkt, allowed = planner.wkt(row["polygon"]), planner.points(row["polygon"])
        if wkt and allowed:
            yield name, int(row["fewest"]), {
                "wkt": wkt, "allowed": allowed, "max_radius": float(row["radius"]),
                "link_ratio": float(row["link_ratio"])}
    for town in towns(planner.settings):
        if not town.options and not town.has_gateways:
            yield town.name, town.optimum, {
                "points": places_in(town.file("homes")), "allowed": places_in(town.file("sites")),
                "max_radius": RADIUS, "link_ratio": float(town.row["link_ratio"])}


def tally(measure: str, outcomes: list[bool], share: float) -> list[list[str]]:
    return [target(measure, "all" if share == 1 else f"≥ {share:.0%}",
                   f"{sum(outcomes)} of {len(outcomes)}",
                   sum(outcomes) >= share * len(outcomes))] if outcomes else []


def run(settings: Settings) -> Result:
    limit = 15 if settings.quick else 120
    planner = Commander(settings, settings.effort_or(1, quick=0.05),
                        f"the exact method, with {limit} s for a case",
                        ["case", "optimum", "found", "bound", "CPU time", "with no incumbent"])
    reached, proven, proven_with_options, times = [], [], [], []
    for name, optimum, request in plain_cases(planner):
        plan, alone = (planner.solve(name, method="exact", time_limit=limit,
                                     starts_from_search=start, **request)
                       for start in (True, False))
        if not plan or not alone:
            continue
        if not all(one.min_disks <= optimum <= len(one.centers) for one in (plan, alone)):
            planner.result.failures.append(f"{name}: an answer or a bound passes the optimum")
        reached.append(len(plan.centers) == optimum)
        proven.append(plan.min_disks == len(plan.centers))
        times.append((plan.cpu_seconds, alone.cpu_seconds))
        planner.each.rows.append([name, str(optimum), str(len(plan.centers)), str(plan.min_disks),
                                  *map(duration, times[-1])])
    for town in towns(settings):
        if (town.options or town.has_gateways) and (reply := planner.command(
                town.name, *town.words(), "--method", "exact", "--time-limit", limit)):
            found, bound = figures(planner, town.name, reply, town.optimum)
            reached.append(found == town.optimum)
            proven_with_options.append(reply.answer["optimal"])
            planner.each.rows.append([town.name, str(town.optimum), f"{found:.0f}", f"{bound:.0f}",
                                      duration(reply.cpu_seconds), ""])
    planner.summary.rows = [*tally("optima reached", reached, 1),
                            *tally("optima proven, with links alone", proven, 0.8),
                            *tally("optima proven, with further options", proven_with_options, 0.8)]
    if times:
        ratio = sum(time for time, _ in times) / sum(alone for _, alone in times)
        mean = geometric_mean(time / alone for time, alone in times)
        planner.summary.rows.append(target(
            "CPU time with the search / that with no incumbent, in all", "≤ 0.5",
            f"{ratio:.2f} (geometric mean {mean:.2f})", ratio <= 0.5))
    return planner.finish()
