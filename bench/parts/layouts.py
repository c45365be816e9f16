"""Thin shapes and large counts, through the command, which verifies each answer itself."""
import json
import math
import os
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from bench.common.files import QUALITY, BenchError, say
from bench.common.tables import Table, duration, megabytes, target, targets
from bench.parts.contest import Case, read_cases, reference_cases
from bench.parts.million import RELEASE, released_command
from bench.parts.part import Result, Settings

NOT_CONVEX = {"ell"}  # among the reference cases


@dataclass(frozen=True)
class Outcome:
    radius: float
    cpu: float
    resident: int


def solve(program: Path, region: Path, k: int, *flags: str) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="cdcp-layout-") as folder:
        answer = Path(folder, "answer.json")
        with subprocess.Popen([str(program), "solve", str(region), "-k", str(k), "-q",
                               "-o", str(answer), *flags]) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise BenchError(f"{region.stem}/{k}: cdcp ended with status {process.returncode}")
        # The centers are not read, since a child's peak memory starts at its parent's.
        with answer.open(encoding="utf-8") as text:
            head = text.read(4096).partition('"radius":')[2]
    return Outcome(json.JSONDecoder().raw_decode(head.lstrip())[0],
                   usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024)


def hard_cases() -> list[Case]:
    return read_cases("hard.csv", "effort_10", 1)


def search_flags(settings: Settings) -> list[str]:
    return ["--effort", str(settings.effort_or(1, quick=0.02)), "--seed", str(settings.seed)]


def beside_release(settings: Settings, cases: list[Case],
                   yardstick: str) -> tuple[Table, float, float, float]:
    """Each case; the mean of radius / yardstick, now and as released; and the ratio of times."""
    each = Table("Each case", ["polygon/K", f"radius / {yardstick}", RELEASE, "CPU time",
                               f"that of {RELEASE}"], [], detail=True)
    runs = []
    for case in cases:
        region = settings.polygon(case.polygon)
        if region is None or not settings.selects(case.name):
            continue
        new, old = (solve(program, region, case.k, *search_flags(settings)) for program in
                    (settings.programs / "cdcp", settings.released or released_command()))
        runs.append((new.radius / case.best_known, old.radius / case.best_known, new.cpu, old.cpu))
        each.rows.append([case.name, f"{runs[-1][0]:.4f}", f"{runs[-1][1]:.4f}",
                          duration(new.cpu), duration(old.cpu)])
        say("  " + "  ".join(each.rows[-1]))
    if not runs:
        return each, math.nan, math.nan, math.nan
    now, before, cpu, old_cpu = zip(*runs)
    return each, geometric_mean(now), geometric_mean(before), sum(cpu) / sum(old_cpu)


def hard(settings: Settings) -> Result:
    each, now, before, time = beside_release(settings, hard_cases(), "effort_10")
    table = targets(f"Thin shapes beside {RELEASE}")
    if each.rows:
        table.rows = [target(f"radius / effort_10, geometric mean of {len(each.rows)}", "≤ 1.000",
                             f"{now:.4f} ({RELEASE}: {before:.4f})", now <= 1),
                      target(f"CPU time / that of {RELEASE}", "≤ 1", f"{time:.2f}", time <= 1)]
    return Result([table, each])


def convex(settings: Settings) -> Result:
    cases = [case for case in reference_cases() if case.polygon not in NOT_CONVEX]
    each, now, before, time = beside_release(settings, cases, "best known")
    table = targets(f"Convex regions beside {RELEASE}")
    if each.rows:
        table.rows = [target(f"radius / that of {RELEASE}, geometric mean of {len(each.rows)}",
                             "≤ 1", f"{now / before:.4f}", now <= before),
                      target(f"CPU time / that of {RELEASE}", "≤ 0.5", f"{time:.2f}", time <= 0.5)]
    return Result([table, each])


def steady(settings: Settings) -> Result:
    last = 12 if settings.quick else 50
    table = targets(f"strips: the worst radius at K + 1 / at K, for K < {last}")
    for name in dict.fromkeys(case.polygon for case in hard_cases()):
        region = settings.polygon(name)
        if region is None or not settings.selects(name):
            continue
        radii = [solve(settings.programs / "cdcp", region, k, "--method", "strips").radius
                 for k in range(1, last + 1)]
        worst = max(after / before for before, after in zip(radii, radii[1:]))
        table.rows.append(target(name, "≤ 1.03", f"{worst:.4f}", worst <= 1.03))
    return Result([table])


def star_wkt(vertices: int) -> str:
    draw = random.Random(1)
    points = []
    for i in range(vertices):
        reach = draw.uniform(0.056, 0.08) if i % 2 else draw.uniform(0.35, 0.5)
        angle = math.tau * (i + draw.uniform(0, 0.2)) / vertices
        points.append(f"{reach * math.cos(angle)} {reach * math.sin(angle)}")
    return f"POLYGON (({', '.join([*points, points[0]])}))"


def large(settings: Settings) -> Result:
    program, scale = settings.programs / "cdcp", 10 if settings.quick else 1
    table = targets("Large counts and outlines")
    if settings.selects("river"):
        region, k = QUALITY / "polygons/river.wkt", 30_000 // scale
        ratio = (solve(program, region, k, *search_flags(settings)).radius
                 / solve(program, region, k, "--method", "strips").radius)
        table.rows.append(target(f"river, K = {k:,}: search / strips", "≤ 0.97", f"{ratio:.4f}",
                                 ratio <= 0.97))
    for name in filter(settings.selects, ("belle-isle", "towns")):
        if path := settings.polygon(name):
            k = 10**6 // scale
            dented, plain = (solve(program, region, k, "--method", "strips")
                             for region in (path, QUALITY / "polygons/parcel.wkt"))
            table.rows += [
                target(f"strips, K = {k:,}: CPU time on {name} / on parcel", "≤ 3",
                       f"{dented.cpu / plain.cpu:.1f} ({duration(dented.cpu)} / "
                       f"{duration(plain.cpu)})", dented.cpu <= 3 * plain.cpu),
                target(f"its resident memory on {name}", "< 300 MB", megabytes(dented.resident),
                       dented.resident < 300e6)]
    if settings.selects("crowded"):
        with tempfile.TemporaryDirectory(prefix="cdcp-star-") as folder:
            star, vertices = Path(folder, "star.wkt"), 100_000 // scale
            star.write_text(star_wkt(vertices), encoding="utf-8")
            new, old = (solve(command, star, 100, "--method", "strips")
                        for command in (program, settings.released or released_command()))
        table.rows.append(target(
            f"strips, K = 100, a star of {vertices:,} vertices: CPU time / that of {RELEASE}",
            "≤ 0.5", f"{new.cpu / old.cpu:.2f} ({duration(new.cpu)} / {duration(old.cpu)})",
            2 * new.cpu <= old.cpu))
    return Result([table])
