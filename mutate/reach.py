"""Which tests reach a line, by gcov. A test is measured when a mutant first gets as far as it."""
import dataclasses
import json
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from bench.common.files import output_of, say, write_atomically
from mutate import suite
from mutate.mutants import Mutant
from mutate.scratch import Scratch, Unit, digest, jobs
from mutate.suite import Run, Test

# The workers of the properties end by _exit, which would lose their counts.
EXIT_HOOK = """extern "C" {
void __gcov_dump();
void __real__exit(int);
void __wrap__exit(int status) { __gcov_dump(); __real__exit(status); }
}
"""


class Reach:
    def __init__(self, scratch: Scratch, files: set[str], tests: list[Test], folder: Path) -> None:
        self.scratch = scratch
        self.folder = folder
        self.objects = {
            unit: folder / f"objects/{digest(unit.command, scratch.digest_of(unit.reads))}/unit.o"
            for unit in scratch.units if unit.reads & files}
        counted = sorted(unit.object for unit in self.objects)
        self.counts = {test.name: folder / "counts" / digest(test.key, counted) for test in tests}
        self.lines = cache(self.read_lines)
        self.instrument = cache(self.compile_counting)
        wanted = {*self.counts.values(), *[path.parent for path in self.objects.values()]}
        for old in {*folder.glob("counts/*"), *folder.glob("objects/*")} - wanted:
            shutil.rmtree(old)
        for test in tests:
            if (run := self.known_run(test)) and not run.passed:  # the cause may have gone
                shutil.rmtree(self.counts[test.name])
        shutil.rmtree(folder / "bin", ignore_errors=True)

    def compile_counting(self) -> None:
        def compile_one(unit: Unit) -> None:
            self.scratch.compile(unit, self.objects[unit], "--coverage",
                                 "-fprofile-filter-files=solver/")
            self.objects[unit].with_name("done").touch()

        if missing := [unit for unit, path in self.objects.items()
                       if not path.with_name("done").exists()]:
            say(f"compiling {len(missing)} files to count their lines")
            with ThreadPoolExecutor(jobs()) as pool:
                list(pool.map(compile_one, missing))
        (self.folder / "hook.cpp").write_text(EXIT_HOOK)
        output_of(self.scratch.units[0].command[0], "-c", "hook.cpp", cwd=self.folder)

    def known_run(self, test: Test) -> Run | None:
        path = self.counts[test.name] / "run.json"
        return Run(**json.loads(path.read_text())) if path.exists() else None

    def seconds(self, test: Test) -> float:
        known = self.known_run(test)
        return known.cpu_seconds if known else test.guessed_seconds

    def usual_run(self, test: Test) -> Run:
        """With no mutant."""
        if known := self.known_run(test):
            return known
        self.instrument()
        for program in test.programs:
            self.scratch.link(program, self.objects, self.folder, "--coverage", "-Wl,--wrap=_exit",
                              self.folder / "hook.o")
        counts = self.counts[test.name]
        shutil.rmtree(counts, ignore_errors=True)
        run = suite.run(self.scratch, test, self.folder, GCOV_PREFIX=str(counts))
        if not run.passed:
            say(f"{test.name} fails with no mutant, so it is left out")
        write_atomically(counts / "run.json", json.dumps(dataclasses.asdict(run)))
        return run

    def read_lines(self, test: str, unit: Unit) -> dict[tuple[str, int], bool]:
        """Whether each line that has code in the unit was run."""
        notes = self.objects[unit].with_suffix(".gcno")
        data = next(self.counts[test].rglob(f"{notes.parent.name}/unit.gcda"), None)
        if not data:
            return {}
        data.with_suffix(".gcno").unlink(missing_ok=True)
        data.with_suffix(".gcno").symlink_to(notes)
        report = subprocess.run(["gcov", "--json-format", "--stdout", data.name], cwd=data.parent,
                                capture_output=True, check=True).stdout
        lines: dict[tuple[str, int], bool] = {}
        for file in json.loads(report)["files"]:
            path = (self.scratch.build / file["file"]).resolve()
            if path.is_relative_to(self.scratch.source):
                for line in file["lines"]:
                    place = (str(path.relative_to(self.scratch.source)), line["line_number"])
                    lines[place] = lines.get(place, False) or line["count"] != 0
        return lines

    def units(self, test: Test, mutant: Mutant) -> list[Unit]:
        """Those in which the test runs the mutant's line. A line with no code of its own, such as
        a constant, counts as run wherever anything is."""
        if not self.usual_run(test).passed:
            return []
        place = (mutant.file, mutant.number)
        counted = {unit: self.lines(test.name, unit) for unit in self.objects
                   if mutant.file in unit.reads}
        if any(place in lines for lines in counted.values()):
            running = [unit for unit, lines in counted.items() if lines.get(place)]
            # A test's calls of an inline function count in the unit whose copy the linker kept.
            calling = [unit for unit, lines in counted.items()
                       if lines.get(place) is False and unit.object.startswith("solver/tests/")]
            return running and running + calling
        return [unit for unit, lines in counted.items() if any(lines.values())]
