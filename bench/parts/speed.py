"""The speed targets. Each is a ratio of two times from this run, and none can fail it."""
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import QUALITY, BenchError, output_of, say, stamp
from bench.common.tables import duration, megabytes, target, targets
from bench.common.timing import FRESH_PAGES, RECYCLED_PAGES, Timer
from bench.parts.part import Result, Settings

# An awkward layout counts as near (K + n) log if it costs about what a random one does.
AWKWARD_LIMIT = 3

# The twin of verified/1000000 in suites/speed.cpp. It prints the radius and the least time.
PYTHON_SOLVE = """
import cdcp, timeit
solve = lambda: cdcp.solve([(0, 0), (9, 1), (2, 7)], 10**6, method="paper").radius
print(solve(), min(timeit.repeat(solve, number=1, repeat=3)))
"""


@dataclass(frozen=True)
class Ratio:
    name: str
    measure: str
    over: str
    under: str
    limit: float
    at_least: bool = False
    repetitions: int = 3
    environment: dict[str, str] | None = None


def ratios(program: Path) -> list[Ratio]:
    names = output_of(program, "--benchmark_list_tests").split()
    awkward = [name for name in names if name.startswith("awkward/")]
    return [
        *[Ratio(f"fill/{kind}", f"paper / filling the output, K = 10⁶, n = 1,000, {kind} memory",
                "paper/1000000", "fill/1000000", 5, repetitions=5, environment=pages)
          for kind, pages in [("fresh", FRESH_PAGES), ("recycled", RECYCLED_PAGES)]],
        Ratio("plain", "paper-plain / paper, K = 10⁵, n = 1,000",
              "paper-plain/100000", "paper/100000", 20, at_least=True),
        Ratio("strips", "strips / paper, K = 10⁶, n = 1,000",
              "strips/1000000", "paper/1000000", 10),
        *[Ratio(f"voronoi/{kind}", f"Boost.Polygon's Voronoi diagram / verify, K = 10⁶, {label}",
                f"voronoi/{kind}", f"verify/{kind}", 3, at_least=True, repetitions=2)
          for kind, label in [("paper", "paper's layout"), ("random", "random centers")]],
        *[Ratio(name, f"verify, n = K = 10⁵, {name.removeprefix('awkward/')} / random centers",
                name, "ordinary/random", AWKWARD_LIMIT) for name in awkward],
        Ratio("coast", "search, K = 100, a coast of 100,000 / 1,000 vertices",
              "coast/100000", "coast/1000", 3, repetitions=1),
    ]


def ratio_row(ratio: Ratio, over: float, under: float) -> list[str]:
    value = over / under
    return target(ratio.measure, f"{'≥' if ratio.at_least else '≤'} {ratio.limit:g}",
                  f"{value:.1f} ({duration(over)} / {duration(under)})",
                  value >= ratio.limit if ratio.at_least else value <= ratio.limit)


def run_command(programs: Path, k: int) -> tuple[float, int]:
    """The wall time and the peak resident bytes of one `cdcp solve`."""
    command = [str(programs / "cdcp"), "solve", str(QUALITY / "polygons/parcel.wkt"), "-k", str(k),
               "--method", "paper"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise BenchError(f"cdcp solve ended with status {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss * 1024


def command_rows(programs: Path) -> list[list[str]]:
    small, large = zip(*[(run_command(programs, 10**5), run_command(programs, 10**6))
                         for _ in range(3)])
    memory = max(resident for _, resident in large)
    ratio = Ratio("command", "cdcp solve --method paper, K = 10⁶ / 10⁵", "", "", 12)
    return [ratio_row(ratio, min(large)[0], min(small)[0]),
            target("its resident memory at K = 10⁶", "< 300 MB", megabytes(memory), memory < 300e6)]


def python_row(timer: Timer, rounds: int) -> list[str]:
    """The difference is smaller than a machine's drift, so the two take turns, and the round with
    the median ratio counts."""
    name = "verified/1000000"
    package = {"PYTHONPATH": str(timer.program.resolve().parents[1] / "python")}
    pairs = []
    for _ in range(rounds):
        library = timer.run([name], 0.05, 3, FRESH_PAGES)[name]
        done = subprocess.run([sys.executable, "-B", "-c", PYTHON_SOLVE], capture_output=True,
                              text=True, env={**os.environ, **FRESH_PAGES, **package})
        if done.returncode != 0:
            raise BenchError(f"the Python package failed: {done.stderr[-300:]}")
        radius, seconds = map(float, done.stdout.split())
        if radius != library.result:
            raise BenchError(f"Python gave the radius {radius}, and the library {library.result}")
        pairs.append((seconds, library.seconds))
    over, under = sorted(pairs, key=lambda pair: pair[0] / pair[1])[rounds // 2]
    added = over / under - 1
    return target("what Python adds to the library's verified paper, K = 10⁶", "< 5%",
                  f"{added:.1%} ({duration(over)} / {duration(under)})", added < 0.05)


def run(settings: Settings) -> Result:
    timer = Timer(settings.programs / "cdcp_speed")
    table = targets("Speed", "Wall times on all cores; the fastest of a few repetitions.")
    failures = []
    for ratio in ratios(timer.program):
        if not settings.selects(ratio.name):
            continue
        try:
            timings = timer.run([ratio.over, ratio.under], 0.05,
                                1 if settings.quick else ratio.repetitions, ratio.environment)
        except BenchError as error:
            failures.append(f"{ratio.name}: {error}")
            continue
        table.rows.append(
            ratio_row(ratio, timings[ratio.over].seconds, timings[ratio.under].seconds))
        say(f"  {ratio.name}: {table.rows[-1][2]}")
    if settings.selects("command"):
        table.rows += command_rows(settings.programs)
    if settings.selects("python"):
        try:
            table.rows.append(python_row(timer, 1 if settings.quick else 41))
        except BenchError as error:
            failures.append(f"python: {error}")
    timer.save(settings.results / f"raw/speed-{stamp(settings.programs).commit}.json")
    return Result([table], failures)
