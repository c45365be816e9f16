"""Runs clang-tidy on C++ files. With --alone, those that the build batches must compile alone too.

    tidy.py BUILD [--alone] FILE...

Most of the time of both goes to the system headers. So clang-tidy takes several units of the build
at once, and a file that is compiled alone starts from a precompiled set of its own headers.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
INCLUDE = re.compile(r'^#include [<"](.+)[>"]', re.M)
# Flags that only steer the making of code, and would keep files from sharing precompiled headers.
CODE_FLAG = re.compile(r"-O.|-fPIC|-fno-math-errno|-fno-semantic-interposition|--param=.*")
BATCH_FLAGS = {"-Wno-shadow", "-Wno-subobject-linkage"}
COSTLY_HEADERS = {"algorithm", "cmath", "functional", "memory", "string", "vector", "fmt/format.h",
                  "gtest/gtest.h", "nlohmann/json.hpp"}
FILES_WORTH_PRECOMPILING = 6
MOST_FILES = 32
# What a line that starts in the first column defines, near enough.
DEFINITION = re.compile(r"^(?:(?:enum )?class|struct|enum|using(?! namespace)) (\w+)"
                        r"|^(?!namespace|using|TEST|RC_)[\w\[][^(={;\n]*?[ &*](\w+) ?[(={]", re.M)
PRECOMPILING_FLAGS = ["-std=c++20", "-Wpedantic", "-DNDEBUG", "-DFMT_SHARED",
                      "-DGTEST_HAS_PTHREAD=1", "-Winvalid-pch"]


@dataclass
class Unit:
    files: list[Path]
    flags: list[str]
    is_batch: bool


def units_of(build: Path, files: list[Path]) -> list[Unit]:
    """What the build compiles, cut down to the given files. Each file is in one unit."""
    units, left = [], set(files)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source, words = Path(entry["file"]), shlex.split(entry["command"])
        is_batch = source.parent.name == "Unity"
        names = INCLUDE.findall(source.read_text()) if is_batch else [source]
        own = [path for name in names if (path := Path(name).resolve()) in left]
        left.difference_update(own)
        flags = [word for word in words[1:words.index("-o")]
                 if not CODE_FLAG.fullmatch(word) and word not in BATCH_FLAGS]
        if own:
            units.append(Unit(own, flags, is_batch))
    # Only other presets build these. They take the flags of a neighbour.
    units += [Unit([file], [], False) for file in sorted(left)]
    return sorted(units, key=lambda unit: -len(unit.files))


def complaints(*command: str | Path) -> str:
    """Empty if the command succeeds."""
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode == 0:
        return ""
    return result.stdout or f"{shlex.join(map(str, command))} failed\n"


def groups_of(units: list[Unit]) -> list[list[Unit]]:
    """Units share a group if they are compiled alike and seem to define no name in common."""
    groups: list[tuple[list[Unit], set[str]]] = []
    for unit in units:
        text = "".join(file.read_text() for file in unit.files)
        names = {a or b for a, b in DEFINITION.findall(text)}
        names.update(re.findall(r"^using namespace \w*(tuning)", text, re.M))
        for group, taken in groups:
            if (unit.flags and unit.flags == group[0].flags and not names & taken
                    and sum(len(one.files) for one in [*group, unit]) <= MOST_FILES):
                group.append(unit)
                taken |= names
                break
        else:
            groups.append(([unit], names))
    return [group for group, _ in groups]


def findings(build: Path, group: list[Unit]) -> str:
    """A group only ever passes its units. If it reports anything, they are tried one by one."""
    unit = group[0]
    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
            "--extra-arg=-Wno-unknown-warning-option"]
    if not unit.flags:
        return complaints(*tidy, "-p", build, *unit.files)
    if len(group) == 1 and not unit.is_batch:
        return complaints(*tidy, *unit.files, "--", *unit.flags)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as batch:
        batch.writelines(f'#include "{file}"\n' for one in group for file in one.files)
        batch.flush()
        found = complaints(*tidy, batch.name, "--", *unit.flags, *BATCH_FLAGS)
    return "".join(findings(build, [one]) for one in group) if found and group[1:] else found


def costly_headers(file: Path, flags: list[str]) -> frozenset[str]:
    """Those that the file names, itself or in a header of ours."""
    folders = [Path(flag[2:]) for flag in flags if flag.startswith("-I")]
    names, seen, waiting = set(), {file}, [file]
    while waiting:
        path = waiting.pop()
        for name in INCLUDE.findall(path.read_text()):
            names.add(name)
            found = [(folder / name).resolve() for folder in (path.parent, *folders)
                     if (folder / name).is_file()]
            if found and found[0] not in seen:
                seen.add(found[0])
                waiting.append(found[0])
    return frozenset(names & COSTLY_HEADERS)


def errors_alone(units: list[Unit], folder: Path, pool: ThreadPoolExecutor) -> str:
    """In a batch a file may lean on another's includes, and names that shadow others go unseen."""
    flags = {file: unit.flags for unit in units if unit.is_batch for file in unit.files}
    headers = {file: costly_headers(file, flags[file]) for file in flags}
    preludes = {names: folder / f"{index}.hpp"
                for index, (names, count) in enumerate(Counter(headers.values()).items())
                if count >= FILES_WORTH_PRECOMPILING}

    def precompile(names: frozenset[str]) -> str:
        preludes[names].write_text("".join(f"#include <{name}>\n" for name in sorted(names)))
        return complaints("c++", *PRECOMPILING_FLAGS, "-x", "c++-header", preludes[names])

    def check(file: Path) -> str:
        best = max((names for names in preludes if names <= headers[file]), key=len, default=None)
        prelude = [*PRECOMPILING_FLAGS, "-include", str(preludes[best])] if best else []
        return complaints("c++", *flags[file], *prelude, "-fsyntax-only", file)

    return "".join(pool.map(precompile, preludes)) + "".join(pool.map(check, flags))


def main(build: Path, files: list[Path], alone: bool) -> int:
    units = units_of(build, files)
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)
    with ThreadPoolExecutor(jobs) as pool, tempfile.TemporaryDirectory() as folder:
        report = errors_alone(units, Path(folder), pool) if alone else ""
        report += "".join(pool.map(lambda group: findings(build, group), groups_of(units)))
    sys.stdout.write(re.sub(r"^\d+ warnings? generated\.\n", "", report, flags=re.M))
    return 1 if report else 0


if __name__ == "__main__":
    paths = [Path(name).resolve() for name in sys.argv[1:] if name != "--alone"]
    sys.exit(main(paths[0], paths[1:], "--alone" in sys.argv))
