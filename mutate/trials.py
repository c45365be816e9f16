"""Tries mutants, and remembers each test that one has passed, so that a kill loses one test."""
import dataclasses
import json
import shutil
import time
from dataclasses import dataclass, field
from pathlib import Path

from bench.common.files import write_atomically
from mutate import suite
from mutate.mutants import Mutant
from mutate.radii import has_radii, worse_benchmark
from mutate.reach import Reach
from mutate.scratch import Scratch, Unit
from mutate.suite import Test

KILLED, SURVIVED, UNREACHED, INVALID = "killed", "survived", "not reached", "does not compile"
WORSE = "worsens radii"


@dataclass
class Record:
    library: str  # the digest of the sources in which it was planted
    invalid: bool = False
    killer: str = ""
    passed: list[str] = field(default_factory=list)  # the keys of tests
    worsens: str | None = None  # a tracked benchmark, or ""; None until they have been run


class Trials:
    def __init__(self, scratch: Scratch, tests: list[Test], reach: Reach, folder: Path) -> None:
        self.scratch = scratch
        self.tests = tests
        self.reach = reach
        self.records = folder / "records"
        self.variant = folder / "mutant"

    def load(self, mutant: Mutant) -> Record:
        path = self.records / f"{mutant.id}.json"
        return Record(**json.loads(path.read_text())) if path.exists() else Record("")

    def save(self, mutant: Mutant, record: Record) -> None:
        write_atomically(self.records / f"{mutant.id}.json", json.dumps(dataclasses.asdict(record)))

    def judge(self, mutant: Mutant, deadline: float) -> tuple[str, str] | None:
        """The outcome, and the test that killed it. None if the time ran out first."""
        record = self.load(mutant)
        last_killer = record.killer
        if record.library != self.scratch.library:
            record = Record(self.scratch.library)
        shutil.rmtree(self.variant, ignore_errors=True)
        objects: dict[Unit, Path] = {}
        for test in sorted(self.tests,
                           key=lambda one: (one.name != last_killer, self.reach.seconds(one))):
            if record.killer or record.invalid:
                break
            if test.key in record.passed:
                continue
            if time.monotonic() > deadline:
                return None
            if units := self.reach.units(test, mutant):
                if not self.prepare(mutant, test, units, objects):
                    record.invalid = True
                elif suite.run(self.scratch, test, self.variant, self.reach.usual_run(test)).passed:
                    record.passed.append(test.key)
                else:
                    record.killer = test.name
                self.save(mutant, record)
        if record.killer:
            return KILLED, record.killer
        if record.invalid or not (record.passed or self.compiles(mutant)):
            self.save(mutant, Record(record.library, invalid=True))
            return INVALID, ""
        if not record.passed:
            return UNREACHED, ""
        if record.worsens is None and has_radii(self.scratch, mutant):
            for unit in self.scratch.units:
                if mutant.file in unit.reads and unit not in objects and "/src/" in unit.object:
                    objects[unit] = self.variant / f"{len(objects)}.o"
                    self.scratch.compile_mutant(mutant, unit, objects[unit])
            record.worsens = worse_benchmark(self.scratch, objects, self.variant)
            self.save(mutant, record)
        return (WORSE, record.worsens) if record.worsens else (SURVIVED, "")

    def compiles(self, mutant: Mutant) -> bool:
        unit = next(unit for unit in self.scratch.units if mutant.file in unit.reads)
        return self.scratch.compile_mutant(mutant, unit, self.variant / "unreached.o")

    def prepare(self, mutant: Mutant, test: Test, units: list[Unit],
                objects: dict[Unit, Path]) -> bool:
        """Builds what the test needs and earlier ones did not. False if it does not compile."""
        for unit in units:
            if unit not in objects:
                objects[unit] = self.variant / f"{len(objects)}.o"
                shutil.rmtree(self.variant / "bin", ignore_errors=True)
                if not self.scratch.compile_mutant(mutant, unit, objects[unit]):
                    return False
        for program in test.programs:
            self.scratch.link(program, objects, self.variant)
        return True
