"""A copy of the checkout with a release build, which is never changed by a mutant.

A variant of the programs, mutated or counting lines, is made by compiling a few units again and
linking them ahead of the library, into a folder of its own.
"""
import hashlib
import json
import os
import shlex
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bench.common.files import BenchError, cores, output_of, say
from bench.tracking.builds import Files, export
from mutate.mutants import Mutant

LIBRARY = ("solver/src/", "solver/include/")
TARGETS = ("solver/all", "cdcp_props", "cdcp_fuzz", "compat/all", "cdcp_probe")
LINKER = [f"-fuse-ld={name}" for name in ("mold", "lld", "gold") if shutil.which(f"ld.{name}")][:1]


@dataclass(frozen=True)
class Unit:
    object: str  # from the build folder
    command: tuple[str, ...]
    reads: frozenset[str]  # the files of the checkout that it is made from


def working_files(root: Path) -> Files:
    names = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard",
                      cwd=root).split("\0")
    return {name: (root / name).read_bytes() for name in names if (root / name).is_file()}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def jobs() -> int:
    return int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or cores())


class Scratch:
    def __init__(self, root: Path, files: Files, folder: Path) -> None:
        self.files = files
        self.hashes = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        self.library = self.digest_of(name for name in files if name.startswith(LIBRARY))
        self.source = (folder / "source").resolve()
        self.build = self.source / "build/release"
        self.link_command = cache(self.find_link_command)
        export(files, self.source, spare=self.source / "build")
        for name in files:
            shutil.copymode(root / name, self.source / name)
        self.make()
        self.units = self.read_units()

    def digest_of(self, names: Iterable[str]) -> str:
        return digest([(name, self.hashes[name]) for name in sorted(names)])

    def ninja(self, *arguments: str) -> str:
        return output_of("ninja", *arguments, cwd=self.build)

    def make(self) -> None:
        say(f"building {self.build}")
        output_of("cmake", "--preset", "release", "-DCDCP_UNITY=OFF", cwd=self.source)
        known = {line.partition(":")[0] for line in self.ninja("-t", "targets", "all").splitlines()}
        self.ninja("-j", str(jobs()), *[target for target in TARGETS if target in known])

    def read_units(self) -> list[Unit]:
        """Those that are built, of the library, the command and the unit tests."""
        reads = {}
        name_of = cache(lambda path: os.path.relpath(self.build / path, self.source))
        for record in self.ninja("-t", "deps").split("\n\n"):
            head, *paths = record.splitlines()
            names = {name_of(path.strip()) for path in paths}
            reads[head.partition(": #deps")[0]] = frozenset(names & self.files.keys())
        units = []
        for entry in json.loads((self.build / "compile_commands.json").read_text()):
            command = shlex.split(entry["command"])
            made = command[command.index("-o") + 1]
            if made.startswith("solver/") and made in reads:
                units.append(Unit(made, tuple(command), reads[made]))
        return units

    def compile(self, unit: Unit, output: Path, *flags: str) -> None:
        command = ["-O1" if word in ("-O2", "-O3") else word for word in unit.command]
        command[command.index("-o") + 1] = str(output)
        output.parent.mkdir(parents=True, exist_ok=True)
        output_of(*command, "-Wno-error", "-Werror=return-type", *flags, cwd=self.build)

    def compile_mutant(self, mutant: Mutant, unit: Unit, output: Path) -> bool:
        """Whether it compiles. If a kill leaves it planted, the next copy takes it out."""
        path = self.source / mutant.file
        before = path.stat()
        try:
            path.write_text(mutant.planted_in(self.files[mutant.file].decode()))
            self.compile(unit, output)
        except BenchError as error:
            if " error: " not in str(error) and " note: " not in str(error):
                raise
            return False
        finally:
            path.write_bytes(self.files[mutant.file])
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        return True

    def programs(self) -> list[str]:
        return sorted(path.name for path in (self.build / "bin").iterdir())

    def find_link_command(self, program: str) -> list[str]:
        steps = self.ninja("-t", "commands", "-s", f"bin/{program}").split(" && ")
        return next(shlex.split(step) for step in steps if f" -o bin/{program} " in f"{step} ")

    def link(self, program: str, objects: Mapping[Unit, Path], folder: Path,
             *extra: str | Path) -> None:
        """Leaves folder/bin/PROGRAM, in which those objects stand for their units."""
        built, output = self.build / "bin" / program, folder / "bin" / program
        if output.exists():
            return
        output.parent.mkdir(parents=True, exist_ok=True)
        if built.is_symlink():
            self.link(built.resolve().name, objects, folder, *extra)
            output.symlink_to(built.resolve().name)
            return
        command = list(self.link_command(program))
        command[command.index("-o") + 1] = str(output)
        # An object that comes first keeps its namesake in the archive out.
        first = [path for unit, path in objects.items()
                 if unit.object in command or unit.object.startswith("solver/CMakeFiles/cdcp")]
        replaced = {unit.object for unit in objects}
        rest = [word for word in command[1:] if word not in replaced]
        done = subprocess.run([command[0], *LINKER, *first, *extra, *rest], cwd=self.build,
                              capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise BenchError(f"cannot link {program}:\n{done.stderr[-2000:]}")
