"""Runs the properties for a campaign, and keeps each failure in its state until it is fixed.

    properties/failures/NAME/   a case as `./run props` saves it, and the `log` of its run
    properties/SEED.log         a run that has not ended, or one that failed and saved no case
"""
import json
import math
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from bench.common.files import write_atomically
from fuzz.campaign.engine import Engine, read_log
from fuzz.campaign.findings import PASSES_TO_RETIRE
from fuzz.campaign.project import say
from fuzz.campaign.state import State, files_in

FAILED_RUN = "the campaign saw this fail: "


def saved_cases(state: State) -> list[Path]:
    return sorted(path.parent for path in state.properties.glob("failures/*/case.json"))


def unsaved_runs(state: State) -> dict[Path, list[str]]:
    """The log of each run that failed and saved no case, and the arguments that repeat it."""
    runs = {}
    for log in sorted(state.properties.glob("*.log")):
        if case := re.search(r"^case (\d+) fails( \(fuzzed)?", read_log(log), re.MULTILINE):
            runs[log] = ["--seed", log.stem, "--cases", str(int(case[1]) + 1)]
            if case[2]:
                runs[log] += ["--fuzz", str(state.corpus("solver"))]
        elif run := re.search(f"^{FAILED_RUN}(.*)", read_log(log), re.MULTILINE):
            runs[log] = shlex.split(run[1])
    return runs


def message_of(case: Path) -> str:
    try:
        return str(json.loads((case / "case.json").read_bytes())["message"])
    except (ValueError, KeyError, TypeError):
        return "its case.json gives no message"


class Properties:
    def __init__(self, state: State, engine: Engine) -> None:
        self.state = state
        self.engine = engine
        self.failures = state.properties / "failures"

    def replay_line(self, arguments: list[str]) -> str:
        return self.engine.project.props_line(arguments)

    def props(self, arguments: list[str], log: Path) -> int | None:
        return self.engine.run([self.engine.project.root / "run", "props", *arguments], log)

    def run(self, arguments: list[str], log: Path) -> tuple[int | None, Path]:
        """Returns the status, and where the log is if the run failed."""
        log.parent.mkdir(exist_ok=True)
        before = saved_cases(self.state)
        status = self.props([*arguments, "--failures", str(self.failures)], log)
        if status == 0:
            log.unlink()
        elif status:
            say(f"the properties failed:\n{read_log(log)[-4000:]}")
            for case in saved_cases(self.state):
                if case not in before or case.name in read_log(log):
                    return status, log.replace(case / "log")
            with log.open("a") as file:
                file.write(f"\n{FAILED_RUN}{shlex.join(arguments)}\n")
        return status, log

    def check(self, seconds: float, seed: int) -> dict[str, object] | None:
        """An entry for the `properties` of fuzz.json, unless the campaign was stopped."""
        arguments = ["--seed", str(seed), "--seconds", str(math.ceil(seconds))]
        replay = self.replay_line(arguments)
        say(f"checking the properties: {replay}")
        status, log = self.run(arguments, self.state.properties / f"{seed}.log")
        return None if status is None else {"seed": seed, "ok": status == 0, "replay": replay,
                                            "log": self.engine.project.shown(log)}

    def retire_fixed(self) -> None:
        for case in saved_cases(self.state):
            with tempfile.TemporaryDirectory() as folder:
                if any(self.props(["--replay", str(case)], Path(folder, "log")) != 0
                       for _ in range(PASSES_TO_RETIRE)):
                    continue
            shutil.copytree(case, self.state.fixed / case.name, dirs_exist_ok=True)
            (case / "case.json").unlink()
            shutil.rmtree(case)
            say(f"no longer fails, so moved to fixed/{case.name}")
        for log, arguments in unsaved_runs(self.state).items():
            say(f"repeating a run of the properties that failed: {' '.join(arguments)}")
            self.run(arguments, log)

    def take_from(self, other: State) -> None:
        files = [path for case in saved_cases(other) for path in files_in(case)]
        # A case counts once it has its case.json.
        for path in sorted([*files, *unsaved_runs(other)], key=lambda one: one.name == "case.json"):
            copy = self.state.properties / path.relative_to(other.properties)
            write_atomically(copy, path.read_bytes())
            shutil.copymode(path, copy)

    def summary(self) -> list[dict[str, str]]:
        shown = self.engine.project.shown
        kept = [(case.name, message_of(case), ["--replay", shown(case)])
                for case in saved_cases(self.state)]
        kept += [(f"seed {log.stem}", f"no case was saved; see {shown(log)}", arguments)
                 for log, arguments in unsaved_runs(self.state).items()]
        return [{"name": name, "message": message, "replay": self.replay_line(arguments)}
                for name, message, arguments in kept]
