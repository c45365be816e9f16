"""Tells whether a mutant that passes every test gives worse answers.

Most of a search decides how good an answer is, and not whether it is right. Such a fault is for
./run track to catch, so it is counted apart from those that the tests miss.
"""
from functools import cache
from pathlib import Path

from bench.common.timing import Timer
from bench.tracking.compare import moved
from bench.tracking.measure import Measurements, measure, names_of
from mutate.mutants import Mutant
from mutate.scratch import Scratch, Unit

PROBE = "cdcp_probe"
METHODS = "solver/src/methods/"


@cache
def radii_of(probe: Path) -> Measurements:
    timer = Timer(probe)
    return measure(timer, [name for name in names_of(timer) if not name.startswith("cost/")])


def has_radii(scratch: Scratch, mutant: Mutant) -> bool:
    return mutant.file.startswith(METHODS) and PROBE in scratch.programs()


def worse_benchmark(scratch: Scratch, objects: dict[Unit, Path], folder: Path) -> str:
    """The first tracked radius or count that those objects take past its limit, if any."""
    scratch.link(PROBE, objects, folder)
    before = radii_of(scratch.build / "bin" / PROBE)
    for name, after in measure(Timer(folder / "bin" / PROBE), list(before)).items():
        for metric, value in after.values.items():
            usual = before[name].values.get(metric, value)
            if value > usual and moved(metric, usual, value):
                return name
    return ""
