"""The reference cases, and the ways to get a checked answer to one."""
import csv
import json
import math
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.common.files import QUALITY, BenchError, output_of
from bench.common.tables import cell


@dataclass(frozen=True)
class Case:
    polygon: str
    k: int
    link_ratio: float = 1
    best_known: float = math.nan
    path: str = ""  # of a user's own region: a WKT file, or the folder of a saved case

    @property
    def name(self) -> str:
        own_ratio = self.path and self.link_ratio != 1
        return f"{self.polygon}/{self.k}" + (f"/r{self.link_ratio:g}" if own_ratio else "")

    @property
    def wkt(self) -> str:
        return Path(self.path or QUALITY / f"polygons/{self.polygon}.wkt").read_text(
            encoding="utf-8-sig", errors="replace")

    @property
    def region(self) -> dict[str, Any]:
        """As cdcp_contest takes it."""
        saved = self.path and Path(self.path).is_dir()
        return {"folder": self.path} if saved else {"wkt": self.wkt}

    @property
    def request(self) -> dict[str, Any]:
        return {**self.region, "k": self.k, "link_ratio": self.link_ratio}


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
    supports_siting: bool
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
    bound: str = ""  # the argument that proves lower_bound
    cpu_seconds: float = math.nan  # these two only from an outside solver
    peak_bytes: float = math.nan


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
        with subprocess.Popen([self.programs / "cdcp_contest"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                              errors="replace") as child:
            try:
                output, errors = child.communicate(json.dumps(request))
            finally:
                child.terminate()  # unlike a kill, this lets it end an outside solver
        if child.returncode != 0:
            return {"fault": errors.strip() or f"ended with status {child.returncode}"}
        return json.loads(output)

    def survey(self, case: Case) -> dict[str, Any]:
        """Whether it is `convex` and `plain`, which is planar with no siting. With a K of 0, also
        the `k` and `link_ratio` that a saved case holds."""
        reply: dict[str, Any] = self.ask(**(case.request if case.k else case.region))
        if "fault" in reply:
            raise BenchError(f"{cell(case.polygon)}: {reply['fault']}")
        return reply

    def is_convex(self, case: Case) -> bool:
        return bool(self.survey(case)["convex"])

    def answer(self, case: Case, **request: Any) -> Answer:
        reply = self.ask(**{**case.request, **request})
        if not reply.pop("started", True):
            raise BenchError(f"cannot run {cell(request['solver'])}: {cell(reply['fault'])}")
        return Answer(**reply)

    def solve(self, case: Case, contender: str, **options: Any) -> Answer:
        return self.answer(case, contender=contender, **options)

    def judge(self, case: Case, radius: Any, centers: Any) -> Answer:
        return self.answer(case, radius=radius, centers=centers)

    def solve_outside(self, case: Case, command: str, seed: int, timeout: float,
                      **options: Any) -> Answer:
        """Runs `COMMAND REGION.wkt K`, and has the oracle judge the JSON that it prints."""
        return self.answer(case, solver=command, seed=seed, timeout=timeout, **options)
