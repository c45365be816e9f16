"""The calls to libFuzzer."""
import base64
import contextlib
import math
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from fuzz.campaign.project import Lane, Project

MAX_INPUT_BYTES = 4096
MEMORY_LIMIT_MB = 2048
LEAK = "ERROR: LeakSanitizer"
# A rationed fuzzer runs its corpus in full for this share of its turn, and at most this long.
FREE_SHARE, MOST_FREE_SECONDS = 0.15, 30
SANITIZER_OPTIONS = {
    # Recording 30 frames at each allocation halves the speed, and a replay can ask for them.
    "ASAN_OPTIONS": "dedup_token_length=3:malloc_context_size=8:quarantine_size_mb=32",
    "UBSAN_OPTIONS": "dedup_token_length=3:print_stacktrace=1",
}
# Makes the kernel end a fuzzer whose campaign was killed outright.
TETHER = ["setpriv", "--pdeathsig", "KILL"] if shutil.which("setpriv") else []


def read_log(path: Path) -> str:
    return path.read_text(errors="replace") if path.exists() else ""


def last_number(pattern: str, log: str) -> int:
    found = re.findall(pattern, log, re.MULTILINE)
    return int(found[-1]) if found else 0


class Engine:
    def __init__(self, project: Project, timeout: int) -> None:
        self.project = project
        self.timeout = timeout
        self.stopping = threading.Event()

    def stop_on_signals(self) -> None:
        """Any thread may get the signal, and a handler would wait until the main one wakes."""
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        signal.set_wakeup_fd(writer)

        def wait() -> None:
            os.read(reader, 1)
            self.stopping.set()

        threading.Thread(target=wait, daemon=True).start()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, lambda *_: self.stopping.set())

    def run(self, command: Sequence[str | Path], log: Path,
            overdue: Callable[[], bool] = lambda: False, /, **variables: str) -> int | None:
        """Runs in the log's folder, unless it is for an outside solver, whose paths start here.
        Returns None if overdue, or if the campaign stops."""
        outside = bool(self.project.solver)
        environment = ({} if outside else SANITIZER_OPTIONS) | dict(os.environ) | variables
        with log.open("ab") as output, subprocess.Popen(
                [*TETHER, *command], stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                cwd=None if outside else log.parent, env=environment,
                start_new_session=True) as child:
            while not self.stopping.is_set() and not overdue():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    return child.wait(0.1)
            # SIGINT lets libFuzzer print its counts; SIGKILL is for whatever ignores it.
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(child.pid, signal.SIGINT)
                child.wait(2)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
        return None

    def command(self, lane: Lane, job: Path) -> list[str | Path]:
        # libFuzzer passes its arguments to a shell unquoted, so it only gets names within `job`.
        name = f"fuzz_{lane.target}"
        (job / name).symlink_to(self.project.program(lane.preset, name))
        if lane.plain:
            (job / "plain").touch()
        return [f"./{name}", f"-timeout={self.timeout}", f"-rss_limit_mb={MEMORY_LIMIT_MB}"]

    def fuzz(self, lane: Lane, corpus: Path, job: Path, seconds: float, seed: int) -> int | None:
        # libFuzzer stops only once the count of whole seconds is past max_total_time.
        whole_seconds = max(1, math.floor(seconds - 0.5))
        command = self.command(lane, job) + [
            f"-max_total_time={whole_seconds}", f"-seed={seed}", f"-max_len={MAX_INPUT_BYTES}",
            # The default, which libFuzzer drops when it sees that a target may suggest inputs.
            "-len_control=100",
            "-entropic_scale_per_exec_time=1", "-print_final_stats=1", "-print_funcs=0", corpus]
        if self.project.dictionary(lane.target).exists():
            command.append(f"-dict={self.project.dictionary(lane.target)}")
        variables = {}
        if self.project.is_costly(lane.target):
            # With so many features to an input, that schedule's books take 60% of the time. It
            # would also shun the slow inputs that the plain lane is for.
            command.append("-entropic=0")
            if not lane.plain:
                variables["CDCP_FUZZ_RATION"] = str(min(FREE_SHARE * seconds, MOST_FREE_SECONDS))
                variables["CDCP_FUZZ_IN_FULL"] = str(self.project.corpus(lane.target))
        # libFuzzer ignores the clock while it loads the corpus, and is let finish: cut short, it
        # would have checked only some inputs, and not yet have reported one that hangs.
        return self.run(command, job / "log", **variables)

    def replay(self, lane: Lane, data: bytes) -> tuple[int | None, str]:
        """Runs one input; the log starts with the case that it decodes to."""
        with tempfile.TemporaryDirectory() as name:
            job = Path(name)
            (job / "input").write_bytes(data)
            command = self.command(lane, job) + ["input"]
            status = self.run(command, job / "log", CDCP_FUZZ_SHOW="1")
            return status, read_log(job / "log")

    def find_leak(self, lane: Lane, inputs: list[Path]) -> tuple[bytes, str] | None:
        """One of the inputs that leaks by itself, with its log, by bisection."""
        with tempfile.TemporaryDirectory() as name:
            job = Path(name)
            (job / "inputs").mkdir()
            for path in inputs:
                shutil.copy(path, job / "inputs")
            self.run(self.command(lane, job) + ["-runs=0", "inputs"], job / "log")
            log = read_log(job / "log")
        if LEAK not in log or not inputs:
            return None
        if len(inputs) == 1:
            return inputs[0].read_bytes(), log
        half = len(inputs) // 2
        return self.find_leak(lane, inputs[:half]) or self.find_leak(lane, inputs[half:])

    def minimise_input(self, lane: Lane, data: bytes, seconds: int) -> list[bytes]:
        """The shortest input found that fails alike, then any shorter one that fails otherwise."""
        with tempfile.TemporaryDirectory() as name:
            job = Path(name)
            (job / "input").write_bytes(data)
            deadline = time.monotonic() + seconds
            # On meeting another bug, libFuzzer puts the last good input back at the exact path.
            self.run(self.command(lane, job) + [
                "-minimize_crash=1", "-exact_artifact_path=shortest",
                f"-max_total_time={max(1, seconds // 4)}", "input"],
                job / "log", lambda: time.monotonic() > deadline)
            found = [(job / "shortest").read_bytes() if (job / "shortest").exists() else data]
            # The other bug's input is then only in the log, which shows up to 256 bytes.
            last_step = read_log(job / "log").rpartition("CRASH_MIN: executing")[2]
            if "mismatch in dedup tokens" in last_step:
                found += map(base64.b64decode, re.findall(r"^Base64: (\S*)$", last_step, re.M))
            return found

    def distil(self, target: str, corpus: Path, job: Path) -> list[Path]:
        """Copies in `job` of inputs that reach all that the corpus reaches; none on a failure."""
        kept = job / "kept"
        kept.mkdir()
        (job / "corpus").symlink_to(corpus)
        status = self.run(self.command(Lane(target), job) + [
            "-merge=1", "-merge_control_file=control", "kept", "corpus/"], job / "log")
        return sorted(kept.iterdir()) if status == 0 else []
