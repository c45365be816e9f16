"""Runs cases through cdcp_sited, where the oracle judges every answer."""
import csv
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.common.files import QUALITY, BenchError, say
from bench.common.tables import Table, duration, targets
from bench.parts.part import Result, Settings


@dataclass
class Plan:
    radius: float
    lower_bound: float
    min_disks: int  # 0 unless the count was sought
    centers: list[list[float]]  # the new ones
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    better: bool  # whether trying every choice, if that was asked for, does better


class Planner:
    """Runs one part's cases through cdcp_sited, and keeps the faults and what was not found."""

    def __init__(self, settings: Settings, effort: float, title: str, header: list[str]) -> None:
        self.settings, self.effort = settings, effort
        self.each = Table(f"Each case: {title}", header, [], detail=True)
        self.summary = targets(f"{title[0].upper()}{title[1:]}, at effort {effort:g}")
        self.result = Result([self.each, self.summary])
        self.missing: set[str] = set()

    def solve(self, name: str, **request: Any) -> Plan | None:
        request = {"effort": self.effort, "seed": self.settings.seed, **request}
        done = subprocess.run([self.settings.programs / "cdcp_sited"], input=json.dumps(request),
                              capture_output=True, text=True, errors="replace")
        reply = json.loads(done.stdout) if done.returncode == 0 else {
            "fault": done.stderr.strip() or f"ended with status {done.returncode}"}
        if "fault" in reply:
            self.result.failures.append(f"{name}: {reply['fault']}")
            return None
        plan = Plan(**reply)
        say(f"  {name}: {len(plan.centers)} new centers, radius {plan.radius:.9g}, "
            f"in {duration(plan.seconds)}")
        return plan

    def wkt(self, name: str) -> str:
        path = self.settings.polygon(name)
        if path is None:
            self.missing.add(f"{name}.wkt (--polygons)")
        return path.read_text() if path else ""

    def table(self, name: str) -> list[dict[str, str]]:
        for folder in (QUALITY / "sites", *self.settings.points):
            if (folder / f"{name}.csv").exists():
                return rows_of(folder / f"{name}.csv")
        self.missing.add(f"{name}.csv (--points)")
        return []

    def points(self, name: str) -> list[list[float]]:
        try:
            return [[float(row["x"]), float(row["y"])] for row in self.table(name)]
        except (KeyError, TypeError, ValueError) as error:
            raise BenchError(f"{name}.csv needs numbers in the columns x and y") from error

    def finish(self) -> Result:
        if self.missing:
            self.summary.note = f"Not found, so left out: {', '.join(sorted(self.missing))}."
            say(f"  {self.summary.note}")
        return self.result


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))
