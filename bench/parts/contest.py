"""The reference cases, and the ways to get a checked answer to one."""
import csv
import json
import math
import subprocess
from dataclasses import asdict, dataclass, field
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
    bound: str = ""  # the argument that proves lower_bound


def row_of(case: Case, contender: str, answer: Answer, outside: bool = False) -> dict[str, Any]:
    """For a part's data. A rejected answer has no figures."""
    figures = {} if answer.fault else {"radius": answer.radius, "lower_bound": answer.lower_bound,
                                       "seconds": answer.seconds}
    return {**asdict(case), "contender": contender, "outside": outside, **figures}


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

    def solve_outside(self, case: Case, command: str, seed: int, timeout: float) -> Answer:
        """Runs `COMMAND REGION.wkt K`, and has the oracle judge the JSON that it prints."""
        reply = self.ask(solver=command, wkt=case.wkt, k=case.k, link_ratio=case.link_ratio,
                         seed=seed, timeout=timeout)
        if not reply.pop("started", True):
            raise BenchError(f"cannot run {cell(command)}: {cell(reply['fault'])}")
        return Answer(**reply)
