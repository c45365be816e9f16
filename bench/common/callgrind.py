"""Counts the instructions of cdcp_probe's benchmarks under Callgrind."""
import os
import select
import subprocess
import tempfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, Mapping

from bench.common.files import BenchError

Profile = Counter[str]  # instructions executed in each function itself

PATIENCE = 300  # seconds for one benchmark; past that it counts as hung

ENVIRONMENT = {
    # Otherwise the first call of a shared library's function pays for finding it.
    "LD_BIND_NOW": "1",
    # Callgrind counts `rep movsb` once a byte, which would make long copies look 30 times dearer.
    "GLIBC_TUNABLES": "glibc.cpu.x86_rep_movsb_threshold=0x7fffffff:"
                      "glibc.cpu.x86_rep_stosb_threshold=0x7fffffff",
}


def parse(text: str) -> Profile:
    """Reads a dump made with --compress-strings=no and --compress-pos=no."""
    profile: Profile = Counter()
    function, after_call = "", False
    for line in text.splitlines():
        if line.startswith("fn="):
            function = line[3:].split("'")[0]  # 'N marks the depth of a recursion
        elif line[:1].isdigit() and not after_call:  # a call's line holds the callee's cost
            profile[function] += sum(map(int, line.split()[1:2]))
        after_call = line.startswith("calls=")
    return profile


@contextmanager
def counting(probe: Path,
             environment: Mapping[str, str] | None = None) -> Iterator[Callable[[str], Profile]]:
    """Yields a function that profiles one benchmark. All calls share one process."""
    with tempfile.TemporaryDirectory(prefix="cdcp-count-") as name:
        folder = Path(name)
        command = ["valgrind", "--quiet", "--tool=callgrind", "--instr-atstart=no", "--vgdb=no",
                   "--compress-strings=no", "--compress-pos=no", "--callgrind-out-file=dump",
                   "--log-file=log", str(probe.resolve()), "--count"]
        try:
            process = subprocess.Popen(command, cwd=folder, bufsize=0,
                                       env={**os.environ, **ENVIRONMENT, **(environment or {})},
                                       stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise BenchError(f"cannot run valgrind: {error.strerror}") from error

        def count(benchmark: str) -> Profile:
            assert process.stdin and process.stdout
            try:
                process.stdin.write(benchmark.encode() + b"\n")
            except BrokenPipeError:
                pass  # reported below, with Valgrind's own words
            if not select.select([process.stdout], [], [], PATIENCE)[0]:
                raise BenchError(f"no answer in {PATIENCE} s")
            answer = process.stdout.readline().decode(errors="replace").strip()
            if answer != "ok":
                log = " ".join(path.read_text()[:300] for path in folder.glob("log"))
                raise BenchError(answer or f"ended with status {process.wait()} {log}".strip())
            profile: Profile = Counter()
            for dump in folder.glob("dump.*"):
                profile += parse(dump.read_text(errors="replace"))
                dump.unlink()
            if not profile:
                raise BenchError("Callgrind counted nothing")
            return profile

        with process:
            try:
                yield count
            finally:
                process.kill()
