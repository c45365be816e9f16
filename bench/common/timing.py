"""Runs a Google Benchmark program, and keeps its JSON for compare.py."""
import json
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Mapping, Sequence

from bench.common.files import BenchError, write_atomically

PATIENCE = 600  # seconds for one process; past that it counts as hung

# Left alone, glibc moves from one way of getting large blocks to the other as a program runs.
# Fresh pages are what a single call gets, and their faults can cost more than the work itself.
FRESH_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.mmap_threshold=0x20000"}
RECYCLED_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.mmap_max=0:"
                                    "glibc.malloc.trim_threshold=0x7fffffff"}


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float  # of the calling thread
    peak_bytes: int
    result: float
    fingerprint: str


@dataclass
class Timer:
    program: Path
    raw: dict[str, Any] = field(default_factory=lambda: {"context": {}, "benchmarks": []})

    def run(self, names: Sequence[str], min_time: float, repetitions: int = 1,
            environment: Mapping[str, str] | None = None) -> dict[str, Timing]:
        """The fastest repetition of each: other work on the machine only ever adds time."""
        command = [str(self.program), f"--benchmark_filter=^({'|'.join(names)})$",
                   f"--benchmark_min_time={min_time}", f"--benchmark_repetitions={repetitions}",
                   "--benchmark_format=json"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                                  timeout=PATIENCE, env={**os.environ, **(environment or {})})
        except subprocess.TimeoutExpired as error:
            raise BenchError(f"no answer in {PATIENCE} s") from error
        if done.returncode != 0 or not done.stdout:
            raise BenchError(f"ended with status {done.returncode} {done.stderr[-300:]}".strip())
        report = json.loads(done.stdout)
        timings: dict[str, Timing] = {}
        for row in sorted(report["benchmarks"], key=lambda row: -float(row.get("real_time", 0))):
            if row.get("error_occurred"):
                raise BenchError(row["error_message"])
            if row["run_type"] == "iteration":
                timings[row["name"]] = Timing(row["real_time"] / 1e3, row["cpu_time"] / 1e3,
                                              int(row["peak_bytes"]), row["result"], row["label"])
        if missing := set(names) - set(timings):
            raise BenchError(f"no benchmark is called {min(missing)}")
        self.raw["context"] = report["context"]
        self.raw["benchmarks"].extend(report["benchmarks"])
        return timings

    def save(self, path: Path) -> None:
        if self.raw["benchmarks"]:
            write_atomically(path, json.dumps(self.raw, indent=1) + "\n")
