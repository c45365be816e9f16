"""Measures the tracked workloads of one build."""
import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from bench.common.callgrind import Profile, counting
from bench.common.files import BenchError, cores, output_of
from bench.common.timing import Timer

KINDS = ("cost", "radius", "disks")


@dataclass
class Measurement:
    input: str = ""  # the fingerprint
    values: dict[str, float] = field(default_factory=dict)
    error: str = ""
    profile: Profile = field(default_factory=Counter)


Measurements = dict[str, Measurement]


def names_of(timer: Timer) -> list[str]:
    return output_of(timer.program, "--benchmark_list_tests",
                     f"--benchmark_filter=^({'|'.join(KINDS)})/").split()


def measure_one(timer: Timer, name: str) -> Measurement:
    """Each workload gets its own processes, so that none inherits another's heap or crash."""
    kind = name.split("/")[0]
    try:
        timing = timer.run([name], 0.05 if kind == "cost" else 1e-9)[name]
        if not 0 < timing.result < math.inf:
            raise BenchError(f"its result is {timing.result}")
        if kind != "cost":
            return Measurement(timing.fingerprint, {kind: timing.result})
        with counting(timer.program) as count:
            profile = count(name)
    except BenchError as error:
        return Measurement(error=str(error))
    values = {"instructions": profile.total(), "memory": timing.peak_bytes,
              "seconds": timing.cpu_seconds}
    return Measurement(timing.fingerprint, values, profile=profile)


def measure(timer: Timer, names: list[str]) -> Measurements:
    with ThreadPoolExecutor(cores()) as pool:
        return dict(zip(names, pool.map(lambda name: measure_one(timer, name), names)))
