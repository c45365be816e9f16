"""Fits exponents to sweeps over K and n. Only the counted exponent can fail a run."""
import math
import statistics
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Callable

from bench.common.callgrind import counting
from bench.common.files import BenchError, cores, output_of, say, stamp
from bench.common.tables import Table, duration, megabytes
from bench.common.timing import RECYCLED_PAGES, Timer
from bench.parts.part import Result, Settings

# Room for a logarithm: from 10³ to 10⁵, x log x has the exponent 1.11.
MARGIN = 0.15
# Fits use the sizes within this factor of the largest; below that, fixed costs flatten the slope.
FITTED_RANGE = 100
FEWEST_POINTS = 4

Points = list[tuple[int, float]]


@dataclass(frozen=True)
class Budget:
    largest: int
    instructions: float  # for one size; Callgrind counts some hundred million a second
    min_time: float


FULL = Budget(1_000_000, 1.5e9, 0.02)
QUICK = Budget(100_000, 4e8, 0.004)


@dataclass
class Sweep:
    name: str
    bound: float
    sizes: list[int]
    instructions: Points = field(default_factory=list)
    seconds: Points = field(default_factory=list)
    peak_bytes: Points = field(default_factory=list)
    error: str = ""

    def failure(self) -> str:
        if self.error:
            return f"{self.name}: {self.error}"
        counted = exponent(self.instructions)
        if counted > self.bound + MARGIN:
            return f"{self.name}: instructions grow with exponent {counted:.2f}, not {self.bound:g}"
        return ""


def fitted(points: Points) -> Points:
    return [(size, cost) for size, cost in points if size * FITTED_RANGE >= points[-1][0]]


def exponent(points: Points) -> float:
    sizes, costs = zip(*[(math.log(x), math.log(max(y, 1e-12))) for x, y in fitted(points)])
    return statistics.linear_regression(sizes, costs).slope


def climb(sizes: list[int], cost_of: Callable[[int], float], budget: float) -> Points:
    """Counts ever larger sizes until the next would pass the budget. Counts, not time, decide."""
    points: Points = []
    for size in sizes:
        if len(points) >= FEWEST_POINTS and points[-1][1] ** 2 / points[-2][1] > budget:
            break
        points.append((size, cost_of(size)))
    return points


def listed(probe: Path, settings: Settings, budget: Budget) -> list[Sweep]:
    sweeps = []
    for line in output_of(probe, "--sweeps").splitlines():
        name, bound, quick, *sizes = line.split("\t")
        if name.startswith("control/") and "control" not in settings.filter:
            continue
        if settings.selects(name) and (quick == "1" or not settings.quick or settings.filter):
            sweeps.append(Sweep(name, float(bound),
                                [size for size in map(int, sizes) if size <= budget.largest]))
    return sweeps


def count(probe: Path, sweep: Sweep, budget: Budget) -> None:
    try:
        with counting(probe) as profile:
            profile(f"{sweep.name}/{sweep.sizes[0]}")  # the first call builds the library's tables
            sweep.instructions = climb(
                sweep.sizes, lambda size: profile(f"{sweep.name}/{size}").total(),
                budget.instructions)
        say(f"  counted {sweep.name}: exponent {exponent(sweep.instructions):.2f}")
    except BenchError as error:
        sweep.error = str(error)


def clock(timer: Timer, sweep: Sweep, budget: Budget) -> None:
    # A sweep that grows too fast might never finish its largest sizes.
    sizes = [size for size, _ in sweep.instructions] if sweep.failure() else sweep.sizes
    # The first run pays for its pages. That shows only in a sweep cheap enough to count in full.
    repetitions = 2 if len(sweep.instructions) == len(sizes) else 1
    try:
        timings = timer.run([f"{sweep.name}/{size}" for size in sizes], budget.min_time,
                            repetitions, RECYCLED_PAGES)
    except BenchError as error:
        sweep.error = str(error)
        return
    for size in sizes:
        timing = timings[f"{sweep.name}/{size}"]
        sweep.seconds.append((size, timing.cpu_seconds))
        sweep.peak_bytes.append((size, timing.peak_bytes))
    say(f"  timed {sweep.name}: {duration(sweep.seconds[-1][1])} at {sizes[-1]:,}")


def row(sweep: Sweep) -> list[str]:
    if sweep.error:
        return [sweep.name, f"{sweep.bound:g}", *["–"] * 6, "FAILED"]
    counted, timed = (f"{slope:z.2f}" + " (falls)" * (round(slope, 2) < 0)
                      for slope in map(exponent, (sweep.instructions, sweep.seconds)))
    return [sweep.name, f"{sweep.bound:g}", counted, f"{sweep.instructions[-1][0]:,}", timed,
            f"{sweep.seconds[-1][0]:,}", duration(sweep.seconds[-1][1]),
            megabytes(sweep.peak_bytes[-1][1]), "FAILED" if sweep.failure() else "within"]


def run(settings: Settings) -> Result:
    budget = QUICK if settings.quick else FULL
    timer = Timer(settings.programs / "cdcp_probe")
    sweeps = listed(timer.program, settings, budget)
    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(lambda sweep: count(timer.program, sweep, budget), sweeps))
    for sweep in sweeps:
        if not sweep.error:
            clock(timer, sweep, budget)
    timer.save(settings.results / f"raw/scaling-{stamp(settings.programs).commit}.json")
    table = Table(
        "Fitted exponents",
        ["sweep", "stated", "counted", "up to", "timed", "up to", "time there", "peak heap",
         "outcome"], [row(sweep) for sweep in sweeps],
        "Exponents are fitted over the last two decades of a sweep, on one thread. The size that "
        f"is not swept is 100. A counted exponent may pass the stated one by {MARGIN}. "
        "One below 1 means that fixed costs still count. One that falls is no fault: the work of "
        "search is capped by its effort, so a large case may get less of it than a small one.")
    return Result([table], [sweep.failure() for sweep in sweeps if sweep.failure()],
                  [asdict(sweep) for sweep in sweeps])
