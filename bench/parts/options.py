"""What siting options cost, where they should cost little."""
import math
import random
from typing import Any

from bench.common.tables import duration, megabytes, target
from bench.parts.part import Result, Settings
from bench.parts.planner import Plan, Planner

HEADER = ["case", "radius", "time", "CPU time", "peak memory"]


def listed(planner: Planner, name: str, **request: Any) -> Plan | None:
    if plan := planner.solve(name, **request):
        planner.each.rows.append([name, f"{plan.radius:.6g}", duration(plan.seconds),
                                  duration(plan.cpu_seconds), megabytes(plan.peak_bytes)])
    return plan


def at_most(measure: str, limit: float, value: float) -> list[str]:
    return target(measure, f"≤ {limit:g}", f"{value:.4g}", value <= limit)


def scattered(count: int, seed: int) -> list[list[float]]:
    draw = random.Random(seed).random
    return [[draw(), draw()] for _ in range(count)]


def circles(count: int, radius: float) -> str:
    rings = (", ".join(f"{x + radius * math.cos(i % 16 * math.pi / 8)} "
                       f"{y + radius * math.sin(i % 16 * math.pi / 8)}" for i in range(17))
             for x, y in scattered(count, 1))
    return "MULTIPOLYGON (" + ", ".join(f"(({ring}))" for ring in rings) + ")"


def far_ground(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(1, quick=0.02),
                      "forbidden ground far outside the region", HEADER)
    far = "POLYGON ((1e5 1e5, 2e5 1e5, 1e5 2e5, 1e5 1e5))"
    pairs = []
    for polygon, k in (("square", 300), ("parcel", 1000)):
        name, wkt = f"{polygon}/{k}", planner.wkt(polygon)
        if (settings.selects(name) and (plain := listed(planner, name, wkt=wkt, k=k))
                and (sited := listed(planner, f"{name}/avoid", wkt=wkt, k=k, avoid=far))):
            pairs.append((sited.radius / plain.radius, sited.cpu_seconds / plain.cpu_seconds))
    if pairs:
        planner.summary.rows = [
            at_most("radius / that without it, the worst", 1.005, max(r for r, _ in pairs)),
            at_most("CPU time / that without it, the worst", 1.3, max(t for _, t in pairs))]
    return planner.finish()


def few_points(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(1, quick=0.1),
                      "up to 20 allowed points in 2 to 4 networks", HEADER)
    optimal = []
    for case in range(8 if settings.quick else 100):
        draw = random.Random(f"{case}/{settings.seed}")
        if settings.selects(str(case)) and (plan := listed(
                planner, str(case), points=scattered(draw.randint(3, 30), draw.getrandbits(32)),
                allowed=scattered(draw.randint(12, 20), draw.getrandbits(32)), by_trial=True,
                k=draw.randint(2, 8), networks=draw.randint(2, 4),
                link_ratio=draw.choice([0.5, 1, 1, 2]))):
            optimal.append(not plan.better)
    if optimal:
        planner.summary.rows = [target("cases that no choice of points beats", "all",
                                       f"{sum(optimal)} of {len(optimal)}", all(optimal))]
    return planner.finish()


def crowds(settings: Settings) -> Result:
    planner = Planner(settings, settings.effort_or(0.05, quick=0.01),
                      "many sites, many polygons and many disks", HEADER)
    rows, square = planner.summary.rows, planner.wkt("square")
    scale = 20 if settings.quick else 1

    def pair(name: str, first: dict[str, Any], second: dict[str, Any]) -> tuple[Plan, Plan] | None:
        if (settings.selects(name) and (one := listed(planner, f"{name}/1", **first))
                and (other := listed(planner, f"{name}/2", **second))):
            return one, other
        return None

    def clusters(count: int) -> dict[str, Any]:
        gauss = random.Random(1).gauss
        return {"wkt": square, "k": 50, "existing": [
            [gauss(x, 0.01), gauss(y, 0.01)] for x, y in scattered(12, 2) * (count // 12 // scale)]}

    if plans := pair("clusters", clusters(12_000), clusters(48_000)):
        rows += [at_most("48,000 existing sites in 12 clusters: MB", 150,
                         plans[1].peak_bytes / 1e6),
                 at_most("their CPU time / that of 12,000", 5,
                         plans[1].cpu_seconds / plans[0].cpu_seconds)]
    strips = {"wkt": square, "k": 50, "method": "strips"}
    for name, radius in (("apart", 0.001), ("overlapping", 0.03)):
        if plans := pair(name, {**strips, "avoid": circles(200 // scale, radius)},
                         {**strips, "avoid": circles(2000 // scale, radius)}):
            rows.append(at_most(f"ten times the avoided polygons, {name}: CPU time", 13,
                                plans[1].cpu_seconds / plans[0].cpu_seconds))
    large = {"wkt": planner.wkt("ell"), "k": 100_000 // scale, "method": "strips"}
    if plans := pair("networks", large, {**large, "networks": 2}):
        rows += [at_most("strips, K = 10⁵, two networks / one: CPU time", 3,
                         plans[1].cpu_seconds / plans[0].cpu_seconds),
                 at_most("the same: memory", 3, plans[1].peak_bytes / plans[0].peak_bytes)]
    return planner.finish()


def stopping(settings: Settings) -> Result:
    planner = Planner(settings, 100, "how late a time limit is met", HEADER)
    square, parcel = planner.wkt("square"), planner.wkt("parcel")
    many = scattered(2000 if settings.quick else 100_000, 1)
    requests: dict[str, dict[str, Any]] = {
        "plain": {"wkt": parcel, "k": 20_000},
        "count": {"wkt": square, "max_radius": 0.01},
        "existing": {"wkt": square, "max_radius": 0.02, "existing": many[:500]},
        "avoid": {"wkt": square, "k": 1000, "avoid": circles(500, 0.01)},
        "allowed": {"wkt": square, "k": 1000, "allowed": many},
        "allowed-count": {"wkt": square, "max_radius": 0.03, "allowed": many},
        "cover": {"points": many, "k": 1000},
        "cover-count": {"points": many, "max_radius": 0.03, "any_networks": True}}
    late = [plan.seconds - limit for name in filter(settings.selects, requests)
            for limit in ((0.2,) if settings.quick else (0.5, 3))
            if (plan := listed(planner, f"{name}/{limit}", time_limit=limit, **requests[name]))]
    if late:
        planner.summary.rows = [at_most("seconds past the limit, the worst", 1, max(late))]
    return planner.finish()
