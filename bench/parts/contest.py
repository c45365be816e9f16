"""The reference cases, and the ways to get a checked answer to one."""
import csv
import json
import math
import os
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Sequence

from bench.common.files import QUALITY, BenchError, output_of


@dataclass(frozen=True)
class Case:
    polygon: str
    k: int
    link_ratio: float = 1
    best_known: float = math.nan

    @property
    def name(self) -> str:
        return f"{self.polygon}/{self.k}"

    @property
    def wkt(self) -> str:
        return (QUALITY / f"polygons/{self.polygon}.wkt").read_text()


def read_cases(file: str, column: str, link_ratio: float) -> list[Case]:
    with (QUALITY / file).open(encoding="utf-8", newline="") as lines:
        return [Case(row["polygon"], int(row["k"]), link_ratio, float(row[column]))
                for row in csv.DictReader(lines)]


def reference_cases() -> list[Case]:
    return read_cases("reference.csv", "best_known", 1)


def published_cases() -> list[Case]:
    return read_cases("published.csv", "radius", 2)


@dataclass(frozen=True)
class Contender:
    name: str
    baseline: bool
    needs_convex: bool
    uses_effort: bool
    default: bool


@dataclass
class Answer:
    fault: str = ""  # why the answer does not count
    k: int = 0
    radius: float = math.nan
    lower_bound: float = math.nan
    seconds: float = math.nan
    centers: list[list[float]] = field(default_factory=list)
    svg: str = ""


@dataclass(frozen=True)
class Contest:
    """Talks to cdcp_contest, whose requests are described in its source."""
    programs: Path

    def contenders(self) -> list[Contender]:
        listing = output_of(self.programs / "cdcp_contest", "--list")
        return [Contender(**entry) for entry in json.loads(listing)]

    def default_method(self) -> str:
        return next(contender.name for contender in self.contenders() if contender.default)

    def ask(self, **request: Any) -> Any:
        done = subprocess.run([self.programs / "cdcp_contest"], input=json.dumps(request),
                              capture_output=True, text=True, errors="replace")
        if done.returncode != 0:
            return {"fault": done.stderr.strip() or f"ended with status {done.returncode}"}
        return json.loads(done.stdout)

    def is_convex(self, case: Case) -> bool:
        reply = self.ask(wkt=case.wkt)
        if "fault" in reply:
            raise BenchError(f"{case.polygon}: {reply['fault']}")
        return bool(reply["convex"])

    def solve(self, case: Case, contender: str, **options: Any) -> Answer:
        request = {"wkt": case.wkt, "k": case.k, "link_ratio": case.link_ratio, **options}
        return Answer(**self.ask(contender=contender, **request))

    def judge(self, case: Case, radius: Any, centers: Any) -> Answer:
        return Answer(**self.ask(wkt=case.wkt, k=case.k, link_ratio=case.link_ratio,
                                 radius=radius, centers=centers))

    def solve_outside(self, case: Case, command: Sequence[str], timeout: float) -> Answer:
        """Runs `COMMAND REGION.wkt K`, and has the oracle judge the JSON that it prints."""
        with tempfile.TemporaryDirectory(prefix="cdcp-solver-") as folder:
            region, output = Path(folder, "region.wkt"), Path(folder, "output")
            region.write_text(case.wkt)
            start = time.perf_counter()
            fault = run_solver([*command, str(region), str(case.k)], output, timeout)
            seconds = time.perf_counter() - start
            if fault:
                return Answer(fault)
            try:
                reply = json.loads(output.read_bytes())
                radius, centers = reply["radius"], reply["centers"]
                json.dumps([radius, centers], allow_nan=False)
            except (ValueError, KeyError, TypeError, RecursionError):
                return Answer("its output is not JSON with a finite radius and centers")
        answer = self.judge(case, radius, centers)
        answer.seconds = seconds
        return answer


def run_solver(command: list[str], output: Path, timeout: float) -> str:
    with output.open("wb") as file:
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file,
                                       start_new_session=True)
        except OSError as error:
            raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        status = process.wait(timeout)
        return f"it ended with status {status}" if status else ""
    except subprocess.TimeoutExpired:
        return f"it gave no answer in {timeout:g} s"
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # with whatever it started
        process.wait()
