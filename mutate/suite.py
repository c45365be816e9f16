"""The tests that ctest knows, run one at a time on a variant of the programs."""
import contextlib
import hashlib
import json
import math
import os
import re
import resource
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bench.common.files import output_of
from mutate.scratch import Scratch, digest

# These test the harness and the packaging, and not the library.
LEFT_OUT = (r"(bench|generators|oracle|mutate|install|python|props\.outside)\.|fuzz\.(?!corpus)|"
            r"compat\.(harness|stored|siting$|python)")
DATA = "solver/tests/data"
MEMORY_BYTES = 4 << 30
FILE_BYTES = 1 << 30


@dataclass(frozen=True)
class Test:
    name: str
    command: list[str]
    folder: str
    variables: list[str]
    programs: list[str]  # those that it may run
    key: str  # changes with the library, and with the test's own code and data
    guessed_seconds: float


@dataclass(frozen=True)
class Run:
    passed: bool
    cpu_seconds: float
    wall_seconds: float


def list_tests(scratch: Scratch, pattern: str) -> list[Test]:
    programs = scratch.build / "bin"

    @cache
    def version_of(word: str) -> str:
        path = Path(word.rpartition("=")[2])
        if path.parent == programs and path.is_file():
            return hashlib.sha256(path.read_bytes()).hexdigest()
        if not path.is_relative_to(scratch.source):
            return word
        return scratch.digest_of(name for name in scratch.files
                                 if (scratch.source / name).is_relative_to(path))

    tests = []
    for entry in json.loads(output_of("ctest", "--show-only=json-v1", cwd=scratch.build))["tests"]:
        name, command = entry["name"], entry.get("command")
        properties = {item["name"]: item["value"] for item in entry.get("properties", [])}
        if (not command or re.match(LEFT_OUT, name) or not re.search(pattern, name)
                or properties.get("WILL_FAIL") or properties.get("DISABLED")):
            continue
        folder, variables = properties["WORKING_DIRECTORY"], properties.get("ENVIRONMENT", [])
        compiled = Path(command[0]).parent == programs
        words = [*command, folder, *variables]
        named = [one for one in scratch.programs()
                 if any(word.endswith(f"{programs}/{one}") for word in words)]
        in_process = any(word.startswith("--gtest_filter") for word in command)
        tests.append(Test(
            name, command, folder, variables, named or scratch.programs(),
            digest(scratch.library, name, words, version_of(str(scratch.source / DATA)),
                   [version_of(word) for word in words]),
            0.05 if in_process else 2 if compiled else 10))
    return tests


def run(scratch: Scratch, test: Test, variant: Path, usual: Run | None = None,
        **variables: str) -> Run:
    """A test that takes far longer than its `usual` run fails. CPU time decides that, but for a
    deadlock, so that a busy machine kills no mutant."""
    def moved(word: str) -> str:
        return re.sub(re.escape(str(scratch.build)) + "(?=/bin|$)", lambda _: str(variant), word)

    def limit() -> None:
        cpu = math.ceil(10 * usual.cpu_seconds + 2) if usual else 3600
        for kind, most in [(resource.RLIMIT_CPU, cpu), (resource.RLIMIT_DATA, MEMORY_BYTES),
                           (resource.RLIMIT_FSIZE, FILE_BYTES), (resource.RLIMIT_CORE, 0)]:
            with contextlib.suppress(ValueError):  # it is lower already
                resource.setrlimit(kind, (most, most))

    def cpu_so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    own = dict(moved(variable).split("=", 1) for variable in test.variables)
    cpu, start = cpu_so_far(), time.monotonic()
    with tempfile.TemporaryDirectory() as temporary, subprocess.Popen(
            list(map(moved, test.command)), cwd=test.folder, preexec_fn=limit,
            env={**os.environ, "TMPDIR": temporary, **own, **variables}, start_new_session=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL) as child:
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(20 * usual.wall_seconds + 120 if usual else None)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
    return Run(child.returncode == 0, cpu_so_far() - cpu, time.monotonic() - start)
