"""Measures the tracked workloads of one build."""
import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

from bench.common.callgrind import Profile, counting
from bench.common.files import BenchError, cores, output_of
from bench.common.timing import Timer

KINDS = ("cost", "radius", "disks")
REDRAWS = 5


@dataclass
class Measurement:
    input: str = ""  # the fingerprint
    values: dict[str, float] = field(default_factory=dict)
    error: str = ""
    profile: Profile = field(default_factory=Counter)
    result: float = 0  # differs between two builds if their answers do
    draws: int = 1


Measurements = dict[str, Measurement]


def names_of(timer: Timer) -> list[str]:
    return output_of(timer.program, "--benchmark_list_tests",
                     f"--benchmark_filter=^({'|'.join(KINDS)})/").split()


def measure_one(timer: Timer, name: str, draw: int = 0) -> Measurement:
    """Each workload gets its own processes, so that none inherits another's heap or crash."""
    kind = name.split("/")[0]
    environment = {"CDCP_DRAW": str(draw)}
    try:
        timing = timer.run([name], 0.05 if kind == "cost" else 1e-9, 1, environment)[name]
        if not 0 < timing.result < math.inf:
            raise BenchError(f"its result is {timing.result}")
        if kind != "cost":
            return Measurement(timing.fingerprint, {kind: timing.result}, result=timing.result)
        with counting(timer.program, environment) as count:
            profile = count(name)
    except BenchError as error:
        return Measurement(error=str(error))
    values = {"instructions": profile.total(), "memory": timing.peak_bytes,
              "seconds": timing.cpu_seconds}
    return Measurement(timing.fingerprint, values, profile=profile, result=timing.result)


def measure(timer: Timer, names: list[str]) -> Measurements:
    with ThreadPoolExecutor(cores()) as pool:
        return dict(zip(names, pool.map(lambda name: measure_one(timer, name), names)))


def mean_of(draws: list[Measurement]) -> Measurement:
    if failed := [draw for draw in draws if draw.error]:
        return failed[0]
    values = {metric: fmean(draw.values[metric] for draw in draws) for metric in draws[0].values}
    return Measurement(draws[0].input, values, "", sum((d.profile for d in draws), Counter()),
                       fmean(draw.result for draw in draws), len(draws))


def redraw(probe: Path, name: str) -> Measurement:
    """The mean over other seeds. The draw that raised the doubt would bias it, and is left out."""
    with ThreadPoolExecutor(cores()) as pool:
        return mean_of(list(pool.map(lambda draw: measure_one(Timer(probe), name, draw),
                                     range(1, REDRAWS + 1))))
