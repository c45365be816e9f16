"""Where things are, how they are written, and what a measurement was taken on."""
import hashlib
import os
import platform
import subprocess
import sys
import threading
from dataclasses import dataclass
from datetime import datetime, timezone
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INSTALLED = (ROOT / "bin/cdcp_props").exists()  # as part of cdcp-harness, with no checkout
LAUNCHER = "cdcp-harness" if INSTALLED else "./run"
WORK = Path.cwd() if INSTALLED else ROOT  # where build/ is
BIN = ROOT / ("bin" if INSTALLED else "build/release/bin")
RESULTS = WORK / "build/results"
QUALITY = ROOT / "bench/quality"


class BenchError(Exception):
    """Something could not be measured. The message is for the user."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def write_atomically(path: Path, content: str | bytes) -> None:
    """A kill at any moment leaves the old file or the new one, and at most a hidden draft."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{threading.get_native_id()}")
    try:
        with draft.open("wb") as file:
            file.write(content.encode(errors="replace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def output_of(*command: str | Path, cwd: Path = WORK) -> str:
    try:
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, errors="replace",
                              stdin=subprocess.DEVNULL)
    except OSError as error:
        raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        said = (done.stdout + done.stderr).strip().splitlines()[-30:]
        raise BenchError("\n".join([f"{command[0]} ended with status {done.returncode}", *said]))
    return done.stdout.strip()


def now() -> str:
    return datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{models[0] if models else platform.system()}, {platform.machine()}, {cores()} cores"


def compiler_of(build: Path) -> str:
    """The compiler that CMake chose for a build folder, such as "GNU 12.2.0"."""
    found = {}
    for path in build.glob("CMakeFiles/*/CMakeCXXCompiler.cmake"):
        for line in path.read_text().splitlines():
            if line.startswith("set(CMAKE_CXX_COMPILER_") and '"' in line:
                found[line.split()[0].removeprefix("set(CMAKE_CXX_COMPILER_")] = line.split('"')[1]
    return f"{found.get('ID', 'unknown')} {found.get('VERSION', 'compiler')}"


@dataclass(frozen=True)
class Stamp:
    time: str
    commit: str
    sources: str  # a hash of the library's sources, committed or not
    compiler: str
    machine: str


def sources_digest(root: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted((root / "solver").rglob("*.[ch]pp")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def stamp(programs: Path) -> Stamp:
    try:
        commit = output_of("git", "rev-parse", "--short=10", "HEAD")
        if output_of("git", "--no-optional-locks", "status", "--porcelain", "-uno"):
            commit += "+changes"
    except BenchError:
        commit = "unversioned"
    return Stamp(now(), commit, sources_digest(ROOT),
                 LAUNCHER if INSTALLED else compiler_of(programs.parent), machine())
