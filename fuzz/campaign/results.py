"""What a run did, as fuzz.json and as a summary for the terminal."""
import dataclasses
import json
import re
import threading
from dataclasses import dataclass, field
from typing import Any

from fuzz.campaign.engine import last_number
from fuzz.campaign.findings import Findings
from fuzz.campaign.project import Lane
from fuzz.campaign.properties import Properties
from fuzz.campaign.state import VERSION, files_in, write_json


@dataclass
class Effort:
    seconds: float = 0
    runs: int = 0
    edges: int = 0

    def add(self, seconds: float, runs: int, edges: int) -> None:
        self.seconds = round(self.seconds + seconds, 1)
        self.runs += runs
        self.edges = max(self.edges, edges)


def records_in(log: str) -> list[dict[str, Any]]:
    """The ratio target prints a line of JSON whenever it beats its worst ratio."""
    return [json.loads(line) for line in re.findall(r"^record: (\{.*\})$", log, re.MULTILINE)]


@dataclass
class Results:
    mode: str
    findings: Findings
    kept: Properties
    efforts: dict[str, Effort]
    plain_efforts: dict[str, Effort] = field(default_factory=dict)
    campaigns: list[dict[str, Any]] = field(default_factory=list)
    properties: list[dict[str, Any]] = field(default_factory=list)
    worst_ratio: dict[str, Any] | None = None
    coverage: dict[str, Any] | None = None
    complete: bool = False
    lock: threading.Lock = field(default_factory=threading.Lock)

    def effort(self, lane: Lane) -> Effort:
        efforts = self.plain_efforts if lane.plain else self.efforts
        return efforts.setdefault(lane.target, Effort())

    def add_record(self, record: dict[str, Any] | None) -> None:
        if record and (not self.worst_ratio or record["ratio"] > self.worst_ratio["ratio"]):
            self.worst_ratio = record

    def add_log(self, lane: Lane, seconds: float, log: str) -> None:
        runs = last_number(r"^stat::number_of_executed_units: (\d+)", log)
        with self.lock:
            self.effort(lane).add(seconds, runs, last_number(r"^#\d+\s.* cov: (\d+)", log))
            for record in records_in(log):
                self.add_record(record)

    def add_results(self, other: dict[str, Any]) -> None:
        """Adds the fuzz.json of a shard, unless it is counted already."""
        if any(campaign in self.campaigns for campaign in other["campaigns"]):
            return
        self.campaigns += other["campaigns"]
        self.properties += other["properties"]
        self.add_record(other["worst_ratio"])
        for row in other["targets"]:
            if row["name"] in self.efforts:
                self.efforts[row["name"]].add(row["seconds"], row["runs"], row["edges"])
                if row.get("plain"):
                    self.effort(Lane(row["name"], plain=True)).add(**row["plain"])

    def write(self) -> dict[str, Any]:
        state = self.findings.state
        with self.lock:
            findings = self.findings.summary()
            outside = bool(self.findings.engine.project.solver)
            failed = self.kept.summary() if outside or self.mode != "fuzz" else []
            document = {
                "version": VERSION, "mode": self.mode, "complete": self.complete,
                "ok": not findings and not failed and all(run["ok"] for run in self.properties),
                "campaigns": self.campaigns,
                "targets": [{"name": name, **dataclasses.asdict(effort),
                             "plain": (plain := self.plain_efforts.get(name)) and vars(plain),
                             "corpus": len(files_in(state.corpus(name))),
                             "findings": len(failed) if outside
                             else sum(entry["target"] == name for entry in findings)}
                            for name, effort in self.efforts.items()],
                "findings": findings, "worst_ratio": self.worst_ratio, "coverage": self.coverage,
                "properties": self.properties, "failed_properties": failed}
            write_json(state.results, document)
            write_json(self.findings.engine.project.results / "fuzz.json", document)
        return document


def describe(document: dict[str, Any]) -> str:
    row = "{name:<17}{seconds:>9}{runs:>12}{edges:>8}{corpus:>8}{findings:>10}"
    lines = [row.format(name="target", seconds="seconds", runs="runs", edges="edges",
                        corpus="corpus", findings="findings")]
    for target in document["targets"]:
        lines.append(row.format(**target))
        if target["plain"]:
            lines.append(row.format(name=str(Lane(target["name"], plain=True)), corpus="",
                                    findings="", **target["plain"]).rstrip())
    if worst := document["worst_ratio"]:
        lines.append("worst ratio: {ratio:.4f} by {method} at K = {k} on {wkt}".format(**worst))
    if coverage := document["coverage"]:
        lines.append("coverage: {percent}% of the {lines} lines of solver/src; see {html}"
                     .format(**coverage))
    for run in document["properties"]:
        lines.append(f"properties with seed {run['seed']}: " + (
            "passed" if run["ok"] else f"FAILED\n  log: {run['log']}\n  replay: {run['replay']}"))
    for kept in document["failed_properties"]:
        lines.append("FAILED PROPERTY {name}: {message}\n  replay: {replay}".format(**kept))
    for finding in document["findings"]:
        lines.append("FINDING {id} in {target}: {title}".format(**finding))
        lines += [f"  {line[:300]}" for line in finding["case"].splitlines()]
        if finding["reproducible"] is False:
            lines.append("  it passed when it was replayed")
        elif finding["passes_between"]:
            lines.append("  it fails only now and then")
        lines.append("  log: {log}\n  replay: {replay}".format(**finding))
    verdict = "nothing found" if document["ok"] else "FAILED"
    lines.append(verdict if document["complete"] else f"{verdict}; the run was cut short")
    return "\n".join(lines)
