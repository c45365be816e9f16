"""Runs cases through the command, which checks each answer before it writes it."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.common.files import say
from bench.common.tables import duration
from bench.parts.planner import Planner


@dataclass
class Reply:
    answer: dict[str, Any]
    seconds: float
    cpu_seconds: float
    peak_bytes: int

    @property
    def new_sites(self) -> int:
        return int(self.answer["k"] - self.answer.get("existing", 0))

    @property
    def weight(self) -> float:
        return float(self.answer["covered_weight"])


class Commander(Planner):
    """For cases that are files."""

    def command(self, name: str, *words: object) -> Reply | None:
        line = [str(word) for word in (
            self.settings.programs / "cdcp", "solve", *words, "--effort", self.effort,
            "--seed", self.settings.seed, "--format", "json", "--quiet")]
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            with subprocess.Popen(line, stdout=output, stderr=errors) as child:
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
            seconds = time.perf_counter() - start
            output.seek(0)
            errors.seek(0)
            if child.returncode != 0:
                fault = errors.read().decode(errors="replace").strip()
                self.result.failures.append(f"{name}: {fault or f'status {child.returncode}'}")
                return None
            reply = Reply(json.load(output), seconds, usage.ru_utime + usage.ru_stime,
                          1024 * usage.ru_maxrss)
        say(f"  {name}: {reply.new_sites} new sites, in {duration(seconds)}")
        return reply

    def file(self, name: str) -> Path | None:
        for folder in self.settings.points:
            if (folder / name).exists():
                return folder / name
        self.missing.add(f"{name} (--points)")
        return None
