"""The search under siting options, against its targets. The oracle judges every answer."""
import random
from statistics import fmean
from typing import Any

from bench.common.files import QUALITY
from bench.common.tables import duration, megabytes, target
from bench.parts.part import Result, Settings
from bench.parts.planner import Plan, Planner, rows_of

HIGH_EFFORT = 10
PUBLISHED_STEP = 0.01  # the least radii among points are published to this
HALVED = ("square", "ell", "parcel", "river")


def half(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(1, quick=0.05), "half of a layout is built",
                      ["polygon/K/link ratio", "radius / the whole layout's", "time"])
    ratios = []
    for polygon in HALVED:
        for k, link_ratio in ((14, 1), (20, 1), (20, 2), (60, 1), (60, 2), (120, 1)):
            name = f"{polygon}/{k}/{link_ratio}"
            if not settings.selects(name):
                continue
            shared: dict[str, Any] = {"wkt": planner.wkt(polygon), "link_ratio": link_ratio}
            if not (whole := planner.solve(name, k=k, **shared)):
                continue
            built = random.Random(f"{name}/{settings.seed}").sample(whole.centers, k // 2)
            if rest := planner.solve(name, k=k - len(built), existing=built, **shared):
                ratios.append(rest.radius / whole.radius)
                planner.each.rows.append([name, f"{ratios[-1]:.4f}", duration(rest.seconds)])
    if ratios:
        planner.summary.rows = [target(f"radius / the whole layout's, mean of {len(ratios)}",
                                       "≤ 1.005", f"{fmean(ratios):.4f}", fmean(ratios) <= 1.005),
                                target("the worst of them", "≤ 1.02", f"{max(ratios):.4f}",
                                       max(ratios) <= 1.02)]
    return planner.finish()


def candidates(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(1, quick=0.05), "the fewest allowed points",
                      ["polygon/link ratio", "proven fewest", "found", "min_disks", "time"])
    matches, proven = [], []
    for row in rows_of(QUALITY / "candidates.csv"):
        name = f"{row['polygon']}/{row['link_ratio']}"
        if not settings.selects(name):
            continue
        wkt, allowed = planner.wkt(row["polygon"]), planner.points(row["polygon"])
        if wkt and allowed and (plan := planner.solve(name, wkt=wkt, allowed=allowed,
                                                      max_radius=float(row["radius"]),
                                                      link_ratio=float(row["link_ratio"]))):
            matches.append(len(plan.centers) <= int(row["fewest"]))
            planner.each.rows.append([name, row["fewest"], str(len(plan.centers)),
                                      str(plan.min_disks), duration(plan.seconds)])
            if float(row["link_ratio"]) < 2:
                proven.append(plan.min_disks / int(row["fewest"]))
            if plan.min_disks > int(row["fewest"]):
                planner.result.failures.append(f"{name}: min_disks is above the optimum")
    if matches:
        planner.summary.rows = [target("rows with the proven fewest", "all",
                                       f"{sum(matches)} of {len(matches)}", all(matches))]
    if proven:
        planner.summary.rows.append(target(
            f"min_disks / the fewest at link ratios below 2, mean of {len(proven)}", "≥ 0.85",
            f"{fmean(proven):.3f}", fmean(proven) >= 0.85))
    return planner.finish()


def against_optima(settings: Settings, effort: float, high: bool) -> Result:
    planner = Planner(settings, effort, "points to cover, against published radii",
                      ["points/K", "published", "status", "found", "ratio", "time"])
    ratios, matches = [], []
    for row in planner.table("optima"):
        name, proven = f"{row['points']}/{row['k']}", row["status"] == "optimal"
        if not settings.selects(name) or (high and not proven):
            continue
        places = planner.points(row["points"])
        if places and (plan := planner.solve(name, points=places, k=int(row["k"]),
                                             any_networks=True)):
            ratios.append(plan.radius / float(row["radius"]))
            matches.append(plan.radius <= float(row["radius"]) + PUBLISHED_STEP)
            planner.each.rows.append([name, row["radius"], row["status"], f"{plan.radius:.3f}",
                                      f"{ratios[-1]:.4f}", duration(plan.seconds)])
            if proven and plan.lower_bound > float(row["radius"]) + PUBLISHED_STEP:
                planner.result.failures.append(f"{name}: the lower bound is above the optimum")
    if ratios and high:
        planner.summary.rows = [target("proven optima that are reached", "all",
                                       f"{sum(matches)} of {len(matches)}", all(matches))]
    elif ratios:
        planner.summary.rows = [target(f"radius / published, mean of {len(ratios)}", "≤ 1.003",
                                       f"{fmean(ratios):.4f}", fmean(ratios) <= 1.003)]
    return planner.finish()


def points(settings: Settings) -> Result:
    return against_optima(settings, settings.effort_or(1, quick=0.05), high=False)


def points_high(settings: Settings) -> Result:
    return against_optima(settings, settings.effort_or(HIGH_EFFORT, quick=0.5), high=True)


def dented(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(1, quick=0.05),
                      "plain covering from anywhere, against published radii",
                      ["polygon/K", "published", "found", "ratio", "time"])
    ratios = []
    for row in rows_of(QUALITY / "dented.csv"):
        name = f"{row['polygon']}/{row['k']}"
        wkt = planner.wkt(row["polygon"]) if settings.selects(name) else ""
        if wkt and (plan := planner.solve(name, wkt=wkt, k=int(row["k"]), anywhere=True,
                                          any_networks=True)):
            ratios.append(plan.radius / float(row["radius"]))
            planner.each.rows.append([name, row["radius"], f"{plan.radius:.10f}",
                                      f"{ratios[-1]:.4f}", duration(plan.seconds)])
    if ratios:
        planner.summary.rows = [
            target(f"radius / published, mean of {len(ratios)}", "≤ 0.996", f"{fmean(ratios):.4f}",
                   fmean(ratios) <= 0.996),
            target("the worst of them", "≤ 1.002", f"{max(ratios):.4f}", max(ratios) <= 1.002)]
    return planner.finish()


def many_points(settings: Settings) -> Result:
    count, k = (3_000, 30) if settings.quick else (100_000, 1_000)
    planner = Planner(settings, settings.effort_or(1, quick=0.05),
                      f"{count:,} random points in the unit square, K = {k:,}",
                      ["case", "radius", "time", "CPU time", "peak memory"])
    draw = random.Random(1).random
    places = [[draw(), draw()] for _ in range(count)]
    square = planner.wkt("square")
    requests: dict[str, dict[str, Any]] = {
        "allowed": {"wkt": square, "allowed": places}, "cover": {"points": places},
        "cover-any": {"points": places, "any_networks": True}}

    def measured(name: str, **request: Any) -> Plan | None:
        if plan := planner.solve(name, k=k, **request):
            planner.each.rows.append([name, f"{plan.radius:.6f}", duration(plan.seconds),
                                      duration(plan.cpu_seconds), megabytes(plan.peak_bytes)])
        return plan

    names = list(filter(settings.selects, requests))
    if names and (plain := measured("plain", wkt=square)):
        for name in names:
            if plan := measured(name, **requests[name]):
                slowdown = plan.seconds / plain.seconds
                planner.summary.rows += [
                    target(f"{name}: time / that of a plain solve", "≤ 3", f"{slowdown:.2f}",
                           slowdown <= 3),
                    target(f"{name}: peak memory", "≤ 1 GB", megabytes(plan.peak_bytes),
                           plan.peak_bytes <= 1e9)]
    return planner.finish()
