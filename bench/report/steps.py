"""Runs one step of ./run check, and keeps only what that very run produced."""
import json
import select
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Sequence

from bench.common.files import BenchError, say
from bench.parts.part import Saved

HEARTBEAT = 10  # seconds of silence before a step says that it is still at work
KEPT_LINES = 40


@dataclass
class Step:
    name: str
    seconds: float = 0
    failures: list[str] = field(default_factory=list)
    summary: str = ""
    log: str = ""
    document: Any = None       # the JSON that a command wrote
    saved: Saved | None = None  # or the result of a benchmark


def relay(command: Sequence[str | Path]) -> tuple[int, str]:
    """Runs a command, showing its output as it comes. Returns its status and its last lines."""
    start, output = time.monotonic(), b""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, bufsize=0) as process:
        assert process.stdout
        try:
            while True:
                if not select.select([process.stdout], [], [], HEARTBEAT)[0]:
                    say(f"  {time.monotonic() - start:.0f} s")
                    continue
                if not (chunk := process.stdout.read(65536)):
                    break
                output += chunk
                print(chunk.decode(errors="replace"), end="", file=sys.stderr, flush=True)
        except KeyboardInterrupt:
            process.terminate()
            raise
    return process.returncode, "\n".join(output.decode(errors="replace").splitlines()[-KEPT_LINES:])


def identity(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def command_step(name: str, command: Sequence[str | Path], writes: Path | None = None,
                 summarise: Callable[[Any], str] = str) -> Step:
    """A file that the command did not write again is an earlier run's, and is not read."""
    step, start = Step(name), time.monotonic()
    before = identity(writes) if writes else None
    try:
        status, step.log = relay(command)
        if status != 0:
            step.failures.append(f"it ended with status {status}")
        if writes and identity(writes) in (before, None):
            step.failures.append(f"it wrote no {writes.name}")
        elif writes:
            document = json.loads(writes.read_bytes())
            if document["version"] != 1:
                raise ValueError(f"{writes.name} has the unknown version {document['version']}")
            step.summary, step.document = summarise(document), document
    except (OSError, ValueError, KeyError, TypeError) as error:
        step.failures.append(f"{type(error).__name__}: {error}")
    step.seconds = time.monotonic() - start
    return step


def bench_step(name: str, run: Callable[[], Saved], summarise: Callable[[Saved], str]) -> Step:
    step, start = Step(name), time.monotonic()
    try:
        step.saved = run()
        step.failures = list(step.saved.result.failures)
        if step.saved.result.empty():
            step.failures.append("it measured nothing")
        step.summary = summarise(step.saved)
    except (BenchError, OSError) as error:
        step.failures.append(str(error))
    step.seconds = time.monotonic() - start
    return step
