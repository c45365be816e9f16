"""Files, de-duplicates, minimises and retires findings.

A finding is a folder: finding.json, `log`, the smallest failing `input`, and inputs/TARGET.SHA1 for
every input that failed in this way.
"""
import dataclasses
import re
import shlex
import shutil
import threading
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import write_atomically
from fuzz.campaign.engine import LEAK, Engine, read_log
from fuzz.campaign.project import Lane, say
from fuzz.campaign.state import VERSION, State, digest, files_in, read_json, write_json
from fuzz.campaign.symptom import symptom_of

ARTIFACT = re.compile(r"(crash|leak|timeout|oom)-[0-9a-f]{40}")
LOG_TAIL_CHARACTERS = 50_000
# A fault that shows one time in four passes this many replays in a row one time in 10,000.
PASSES_TO_RETIRE = 32
# A rarer one must pass this many times as long as it has been seen to.
RARITY_MARGIN = 10
MOST_PASSES_TO_RETIRE = 1000


@dataclass
class Finding:
    id: str
    target: str
    kind: str
    title: str
    case: str = ""  # the input in words
    reproducible: bool | None = None  # None until it has been replayed
    minimised: bool = False
    passes_between: int = 0  # the most replays in a row that passed while it was not fixed
    plain: bool = False  # found without the sanitizers, and so replayed without them

    @property
    def lane(self) -> Lane:
        return Lane(self.target, self.plain)

    @property
    def passes_to_retire(self) -> int:
        return min(max(PASSES_TO_RETIRE, RARITY_MARGIN * self.passes_between),
                   MOST_PASSES_TO_RETIRE)


def load_findings(state: State) -> list[Finding]:
    return [Finding(**read_json(path)) for path in sorted(state.findings.glob("*/finding.json"))]


class Findings:
    def __init__(self, state: State, engine: Engine) -> None:
        self.state = state
        self.engine = engine
        self.lock = threading.Lock()

    def folder(self, finding: Finding) -> Path:
        return self.state.findings / finding.id

    def save(self, finding: Finding) -> None:
        write_json(self.folder(finding) / "finding.json",
                   {"version": VERSION, **dataclasses.asdict(finding)})

    def add(self, finding: Finding, data: bytes | None, log: str) -> None:
        folder = self.folder(finding)
        with self.lock:
            if data is not None:
                write_atomically(folder / "inputs" / f"{finding.target}.{digest(data)}", data)
                # Left in the corpus, it would stop every later fuzzer as it starts.
                (self.state.corpus(finding.target) / digest(data)).unlink(missing_ok=True)
            if (folder / "finding.json").exists():
                return
            if data is not None:
                write_atomically(folder / "input", data)
            write_atomically(folder / "log", log[-LOG_TAIL_CHARACTERS:].encode())
            self.save(finding)
        say(f"FINDING in {finding.target}: {finding.title}")

    def add_failure(self, lane: Lane, data: bytes | None, log: str) -> None:
        symptom = symptom_of(lane.target, log)
        self.add(Finding(symptom.id, lane.target, symptom.kind, symptom.title, plain=lane.plain),
                 data, log)

    def file_job(self, job: Path, failed: bool = False) -> bool:
        """Files what a fuzzer left in its folder. Returns whether there was a failing input."""
        lane = Lane(job.name.partition(".")[0], (job / "plain").exists())
        artifacts = [path for path in files_in(job) if ARTIFACT.fullmatch(path.name)]
        log = read_log(job / "log")
        for artifact in artifacts:
            # Minimising a corpus goes on after a failure, so its log may hold several reports.
            reports = [part for part in log.split("MERGE-OUTER") if artifact.name in part]
            data, report = artifact.read_bytes(), reports[0] if reports else log
            if data or LEAK not in report:
                self.add_failure(lane, data, report)
                continue
            # A leak that shows only at exit, as in a merge, is blamed on an input that is empty.
            culprit = self.engine.find_leak(lane, files_in(self.state.corpus(lane.target)))
            self.add_failure(lane, *(culprit or (None, report)))
        if failed and not artifacts:
            self.add_failure(lane, None, log)
        return bool(artifacts)

    def close_job(self, job: Path, failed: bool = False) -> bool:
        found = self.file_job(job, failed)
        shutil.rmtree(job)
        return found

    def take_from(self, other: State) -> None:
        """Adds the findings of another campaign, and what a kill left unfiled there."""
        for finding in load_findings(other):
            source = other.findings / finding.id
            for path in files_in(source / "inputs"):
                write_atomically(self.folder(finding) / "inputs" / path.name, path.read_bytes())
            data = (source / "input").read_bytes() if (source / "input").exists() else None
            self.add(finding, data, read_log(source / "log"))
        for job in other.jobs.glob("*"):
            self.file_job(job)

    def replay_until_it_fails(self, finding: Finding, tries: int) -> tuple[int | None, str]:
        """The last replay. Each has a new process, since a fault may depend on its addresses."""
        data = (self.folder(finding) / "input").read_bytes()
        for passes in range(tries):
            status, log = self.engine.replay(finding.lane, data)
            if status and passes > finding.passes_between:
                finding.passes_between = passes
                self.save(finding)
            if status != 0:
                break
        return status, log

    def retire_fixed(self, targets: list[str]) -> None:
        """Returns the inputs of findings that now pass to the corpus, where all are tried again."""
        for finding in load_findings(self.state):
            folder = self.folder(finding)
            if finding.target not in targets:
                continue
            if (folder / "input").exists() and self.replay_until_it_fails(
                    finding, finding.passes_to_retire)[0] != 0:
                continue
            for path in files_in(folder / "inputs"):
                self.state.add(path.name.partition(".")[0], path.read_bytes())
            shutil.copytree(folder, self.state.fixed / finding.id, dirs_exist_ok=True)
            (folder / "finding.json").unlink()
            shutil.rmtree(folder)
            say(f"no longer fails, so moved to fixed/{finding.id}: {finding.title}")

    def examine(self, finding: Finding, seconds: int) -> None:
        """Replays a finding to put it in words, after minimising it for at most that long."""
        path = self.folder(finding) / "input"
        if finding.minimised or not path.exists():
            return
        status, log = self.replay_until_it_fails(finding, PASSES_TO_RETIRE)
        if status is None:
            return
        finding.reproducible = status != 0
        if not finding.reproducible:
            finding.passes_between = max(finding.passes_between, PASSES_TO_RETIRE)
        # Each step on a timeout would take the whole limit, and a rare fault could get rarer.
        if not finding.passes_between and finding.kind != "timeout":
            for data in self.engine.minimise_input(finding.lane, path.read_bytes(), seconds):
                status, its_log = self.engine.replay(finding.lane, data)
                if status and symptom_of(finding.target, its_log).id == finding.id:
                    write_atomically(path, data)
                    log, finding.minimised = its_log, True
                elif status:
                    self.add_failure(finding.lane, data, its_log)
        if finding.reproducible:
            write_atomically(path.with_name("log"), log[-LOG_TAIL_CHARACTERS:].encode())
        finding.case = "\n".join(re.findall(r"^case: (.*)", log, re.MULTILINE))
        self.save(finding)

    def summary(self) -> list[dict[str, object]]:
        shown = self.engine.project.shown
        entries: list[dict[str, object]] = []
        with self.lock:
            for finding in load_findings(self.state):
                folder = self.folder(finding)
                replay = ["./run", "fuzz", finding.target] + ["--plain"] * finding.plain
                if (folder / "input").exists():
                    replay += ["--replay", shown(folder / "input")]
                entries.append(dataclasses.asdict(finding) | {
                    "inputs": len(files_in(folder / "inputs")), "log": shown(folder / "log"),
                    "replay": shlex.join(replay)})
        return entries
