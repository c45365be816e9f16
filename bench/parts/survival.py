"""What survival, backup and a limit on hops cost in an area, beside the plain answer."""
import math
import tempfile
from pathlib import Path
from statistics import geometric_mean

from bench.common.files import QUALITY
from bench.common.tables import duration, target
from bench.parts.commands import Commander
from bench.parts.part import Result, Settings
from bench.parts.scaling import exponent

CONVEX = ("disk-48", "ellipse-3x1", "hexagon", "parcel", "rectangle-10x1", "rectangle-2x1",
          "square", "triangle", "wedge")
RATIOS = {("survive", 100): 1.03, ("survive", 1000): 1.015,
          ("backup", 100): 1.26, ("backup", 1000): 1.23}
TIMED_K, SLOWDOWN = 1000, 3
SWEPT = ("survive=1", "backup=1", "backup=2", "survive=1/backup=1", "max-hops")
GATEWAY = "x,y\n0.4,0.45\n"
HOPS = 1.15  # times √K; about 5% more than the plain radius needs to the farthest corner
EXPONENT = 1.15


def radii(planner: Commander, k: int) -> None:
    ratios: dict[str, list[float]] = {"survive": [], "backup": []}
    slowdowns: dict[str, list[float]] = {"survive": [], "backup": []}
    for polygon in CONVEX:
        case = (QUALITY / f"polygons/{polygon}.wkt", "-k", k)
        options = [one for one in ratios if planner.settings.selects(f"{polygon}/{k}/{one}=1")]
        if not options or not (plain := planner.command(f"{polygon}/{k}", *case)):
            continue
        for option in options:
            name = f"{polygon}/{k}/{option}=1"
            if reply := planner.command(name, *case, f"--{option}", 1):
                ratios[option].append(reply.answer["radius"] / plain.answer["radius"])
                slowdowns[option].append(reply.cpu_seconds / plain.cpu_seconds)
                planner.each.rows.append([name, f"{ratios[option][-1]:.4f}",
                                          duration(reply.cpu_seconds)])
    for option in filter(ratios.get, ratios):
        mean, most = geometric_mean(ratios[option]), RATIOS[option, k]
        planner.summary.rows.append(target(
            f"--{option} 1, K = {k:,}: radius / plain, geometric mean of {len(ratios[option])}",
            f"≤ {most}", f"{mean:.4f}", mean <= most))
        if k == TIMED_K:
            worst = max(slowdowns[option])
            planner.summary.rows.append(target(f"--{option} 1, K = {k:,}: CPU time / plain, worst",
                                               f"≤ {SLOWDOWN}", f"{worst:.2f}", worst <= SLOWDOWN))


def sweep(planner: Commander, options: str, sizes: list[int]) -> None:
    times = []
    for k in sizes:
        name = f"strips/{options}/{k}"
        with tempfile.TemporaryDirectory() as folder:
            words: list[object] = [f"--{one}" for one in options.split("/")]
            if options == "max-hops":
                (Path(folder) / "gateway.csv").write_text(GATEWAY)
                words += [round(HOPS * math.sqrt(k)), "--gateways", Path(folder) / "gateway.csv"]
            reply = planner.command(name, QUALITY / "polygons/square.wkt", "-k", k,
                                    "--method", "strips", *words)
        if not reply:
            return
        times.append((k, reply.cpu_seconds))
        planner.each.rows.append([name, "", duration(reply.cpu_seconds)])
    slope = exponent(times)
    planner.summary.rows.append(target(
        f"strips, {options}: exponent of CPU time, K = {sizes[0]:,} to {sizes[-1]:,}",
        f"≤ {EXPONENT}", f"{slope:.2f} (last step {exponent(times[-2:]):.2f})", slope <= EXPONENT))


def run(settings: Settings) -> Result:
    planner = Commander(settings, settings.effort_or(1, quick=0.05), "what a failure costs",
                        ["case", "radius / plain", "CPU time"])
    for k in (100,) if settings.quick else (100, 1000):
        radii(planner, k)
    sizes = [round(1000 * math.sqrt(10) ** step) for step in range(3 if settings.quick else 5)]
    for options in SWEPT:
        if settings.selects(f"strips/{options}"):
            sweep(planner, options, sizes)
    return planner.finish()
