"""Checks that each C++ file compiles alone, and runs clang-tidy on several at a time.

    tidy.py BUILD FILE...

Most of clang-tidy's time goes to the system headers, which a batch reads once. A batch only ever
passes files: if it reports anything, as when two of them clash, its halves are tried on their own.
So each finding that is printed comes from a file by itself.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_FILES = 12
# What a line that starts in the first column defines, near enough.
DEFINITION = re.compile(r"^(?:(?:enum )?class|struct|enum|using(?! namespace)) (\w+)"
                        r"|^(?!namespace|using|TEST|RC_)[\w\[][^(={;\n]*?[ &*](\w+) ?[(={]", re.M)


@dataclass
class Batch:
    kind: tuple[str, ...]  # the compiler's flags, and the namespaces that the files open
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_by_file(build: Path) -> dict[Path, list[str]]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = words[1:words.index("-o")]
    return flags


def batches_of(files: list[Path], flags: dict[Path, list[str]]) -> list[Batch]:
    """Files share a batch if they are compiled alike and define no name in common."""
    batches: list[Batch] = []
    for file in files:
        text = file.read_text()
        names = {a or b for a, b in DEFINITION.findall(text)}
        own = flags.get(file, [])
        opened = sorted(set(re.findall(r"^using namespace \w*tuning", text, re.M)))
        kind = (*own, *opened) if own else (str(file),)
        batch = next((one for one in batches if one.kind == kind and len(one.files) < MOST_FILES
                      and not one.names & names), None)
        if batch is None:
            batch = Batch(kind, own)
            batches.append(batch)
        batch.files.append(file)
        batch.names |= names
    return batches


def clang_tidy(build: Path, *words: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
         "--extra-arg=-Wno-unknown-warning-option", *words],
        cwd=build, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def findings(build: Path, files: list[Path], flags: list[str]) -> str:
    """Empty if the files pass."""
    if len(files) == 1:
        result = clang_tidy(build, "-p", str(build), str(files[0]))
        return "" if result.returncode == 0 else result.stdout or f"{files[0]} failed\n"
    with tempfile.TemporaryDirectory() as folder:
        unit = Path(folder) / "batch.cpp"
        unit.write_text("".join(f'#include "{file}"\n' for file in files))
        if clang_tidy(build, str(unit), "--", *flags, "-Wno-shadow").returncode == 0:
            return ""
    half = len(files) // 2
    return findings(build, files[:half], flags) + findings(build, files[half:], flags)


def errors_alone(build: Path, file: Path, flags: list[str]) -> str:
    """The build compiles a folder as one, where a file may lean on another's includes, and cannot
    warn of names that shadow others."""
    result = subprocess.run(["c++", *flags, "-fsyntax-only", str(file)], cwd=build,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return result.stdout if result.returncode else ""


def main(build: Path, files: list[Path]) -> int:
    flags = flags_by_file(build)
    batches = batches_of(files, flags)
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)
    with ThreadPoolExecutor(jobs) as pool:
        report = "".join(pool.map(lambda file: errors_alone(build, file, flags[file]),
                                  [file for file in files if file in flags]))
        report += "".join(pool.map(lambda one: findings(build, one.files, one.flags), batches))
    sys.stdout.write(re.sub(r"^\d+ warnings? generated\.\n", "", report, flags=re.M))
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), [Path(name).resolve() for name in sys.argv[2:]]))
