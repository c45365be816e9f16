"""The steps that a short fuzz, a nightly run and a merge are made of."""
import hashlib
import math
import os
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from fuzz.campaign import coverage
from fuzz.campaign.engine import Engine, read_log
from fuzz.campaign.findings import Findings, load_findings
from fuzz.campaign.project import Lane, say
from fuzz.campaign.properties import Properties
from fuzz.campaign.results import Effort, Results
from fuzz.campaign.state import State, files_in, read_json

# Each turn reloads the corpus, so turns are long; the results are saved after each.
LONGEST_TURN_SECONDS = 300
SHORTEST_RUN_SECONDS = 1

T = TypeVar("T")


def derive_seed(*parts: object) -> int:
    """From 1 to 2³¹ - 1: libFuzzer takes 0 to mean a seed of its own choosing."""
    return int.from_bytes(hashlib.sha1(repr(parts).encode()).digest()[:4], "big") % (2**31 - 1) + 1


def schedule(targets: list[T], jobs: int, seconds: float) -> list[list[T]]:
    """For each worker, the targets of its equal turns. Every target gets the same time."""
    turns = len(targets) // math.gcd(len(targets), jobs)
    if seconds / turns < 2 * SHORTEST_RUN_SECONDS:
        return [targets[worker::jobs] for worker in range(min(jobs, len(targets)))]
    turns *= math.ceil(seconds / turns / LONGEST_TURN_SECONDS)
    return [[targets[(turn * jobs + worker) % len(targets)] for turn in range(turns)]
            for worker in range(jobs)]


class Campaign:
    def __init__(self, mode: str, state: State, engine: Engine, targets: list[str],
                 jobs: int) -> None:
        self.state = state
        self.engine = engine
        self.project = engine.project
        self.targets = targets
        self.jobs = jobs
        self.findings = Findings(state, engine)
        self.properties = Properties(state, engine)
        self.results = Results(mode, self.findings, self.properties,
                               {target: Effort() for target in targets})

    def resume(self) -> None:
        """Takes up the committed corpus, and whatever the last run left, however it ended."""
        for target in self.targets:
            self.state.add_folder(target, self.project.corpus(target))
        self.findings.retire_fixed(self.targets)
        for job in self.state.jobs.glob("*"):
            self.findings.close_job(job)
        if self.results.mode != "fuzz":
            self.properties.retire_fixed()

    def take_turn(self, lane: Lane, deadline: float, seed: int) -> None:
        corpus = self.state.corpus(lane.target)
        while not self.engine.stopping.is_set():
            job, start = self.state.new_job(lane.target), time.monotonic()
            status = self.engine.fuzz(lane, corpus, job, deadline - start, seed)
            self.results.add_log(lane, time.monotonic() - start, read_log(job / "log"))
            found = self.findings.close_job(job, failed=bool(status))
            self.results.write()
            # A finding ends the fuzzer but not the turn: other faults may lie behind it.
            if not found or deadline - time.monotonic() < SHORTEST_RUN_SECONDS:
                break
            seed = derive_seed(seed)
        say(f"{lane}: {self.results.effort(lane).runs:,} runs so far")

    def fuzz(self, lanes: list[Lane], seconds: float, seed: int) -> None:
        start = time.monotonic()

        def work(worker: int, turns: list[Lane]) -> None:
            for turn, lane in enumerate(turns):
                if not self.engine.stopping.is_set():
                    self.take_turn(lane, start + seconds * (turn + 1) / len(turns),
                                   derive_seed(seed, worker, turn))

        say(f"fuzzing {', '.join(map(str, lanes))} for {seconds:g} s, {self.jobs} at a time")
        with ThreadPoolExecutor(self.jobs) as pool:
            list(pool.map(work, range(self.jobs), schedule(lanes, self.jobs, seconds)))

    def check_properties(self, seconds: float, seed: int) -> None:
        if entry := self.properties.check(seconds, seed):
            self.results.properties.append(entry)
            self.results.write()

    def take_from(self, other: State) -> None:
        for target in self.targets:
            self.state.add_folder(target, other.corpus(target))
        self.findings.take_from(other)
        self.properties.take_from(other)
        if other.results.exists():
            document = read_json(other.results)
            self.results.add_results(document)
            if not document["complete"]:
                say(f"the run in {other.folder} was cut short")

    def minimise_corpora(self) -> None:
        def minimise(target: str) -> None:
            corpus, job = self.state.corpus(target), self.state.new_job(target)
            kept = self.engine.distil(target, corpus, job)
            self.findings.file_job(job)
            for path in kept:
                if (corpus / path.name).exists():  # or else it has just been filed as a finding
                    os.replace(path, corpus / path.name)
            if kept:
                for name in {path.name for path in files_in(corpus)} - {path.name for path in kept}:
                    (corpus / name).unlink()
            shutil.rmtree(job)

        say("minimising the corpus")
        with ThreadPoolExecutor(self.jobs) as pool:
            list(pool.map(minimise, self.targets))

    def examine_findings(self, seconds_each: int) -> None:
        findings = [one for one in load_findings(self.state) if one.target in self.targets]
        with ThreadPoolExecutor(self.jobs) as pool:
            list(pool.map(lambda one: self.findings.examine(one, seconds_each), findings))

    def measure_coverage(self) -> None:
        if self.engine.stopping.is_set():
            return
        self.results.write()
        say("measuring coverage")
        self.results.coverage = coverage.measure(
            self.engine, {target: self.state.corpus(target) for target in self.targets})


def replay(engine: Engine, lane: Lane, paths: list[Path]) -> int:
    """Runs inputs in the foreground, each after the case that it decodes to."""
    failed = False
    for path in paths:
        status, log = engine.replay(lane, path.read_bytes())
        print(f"{log}{path}: {'passed' if status == 0 else 'FAILED'}")
        failed |= status != 0
    return int(failed)


def check_threads(engine: Engine) -> int:
    engine.project.build("tsan", "cdcp_threads")
    return int(subprocess.run([engine.project.program("tsan", "cdcp_threads")]).returncode != 0)
