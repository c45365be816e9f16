"""Measurements over time, as JSON Lines that are only ever appended to."""
import fcntl
import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path

from bench.common.files import say
from bench.tracking.builds import Commit
from bench.tracking.compare import Comparison, compare
from bench.tracking.measure import Measurement, Measurements

VERSION = 1


@dataclass(frozen=True)
class Entry:
    commit: Commit
    measured: str
    compiler: str
    machine: str
    benchmarks: Measurements


def append(path: Path, entry: Entry) -> None:
    line = json.dumps({
        "version": VERSION, "commit": asdict(entry.commit), "measured": entry.measured,
        "compiler": entry.compiler, "machine": entry.machine,
        "benchmarks": {name: {"input": one.input, **one.values}
                       for name, one in entry.benchmarks.items() if not one.error}})
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        size = file.seek(0, os.SEEK_END)
        torn = size > 0 and os.pread(file.fileno(), 1, size - 1) != b"\n"
        file.write((b"\n" if torn else b"") + line.encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())


def parse(line: bytes) -> Entry:
    stored = json.loads(line)
    if stored["version"] != VERSION:
        raise ValueError("another version")
    commit = stored["commit"]
    return Entry(
        Commit(str(commit["id"]), str(commit["subject"]), int(commit["committed"]),
               int(commit["depth"])),
        str(stored["measured"]), str(stored["compiler"]), str(stored["machine"]),
        {name: Measurement(one["input"], {key: float(one[key]) for key in one if key != "input"})
         for name, one in stored["benchmarks"].items()})


def read(path: Path) -> list[Entry]:
    entries = []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else [], 1):
        try:
            entries.append(parse(line))
        except (ValueError, KeyError, TypeError, AttributeError):
            say(f"{path}:{number}: skipped a line that is cut short or of another version")
    return entries


def series(entries: list[Entry]) -> dict[str, list[Entry]]:
    """Counts differ between compilers, so each set-up has its own series, oldest commit first."""
    found: dict[str, dict[str, Entry]] = {}
    for entry in entries:
        commits = found.setdefault(f"{entry.compiler}; {entry.machine}", {})
        if earlier := commits.get(entry.commit.id):  # a filtered run adds to an earlier one
            entry = Entry(entry.commit, entry.measured, entry.compiler, entry.machine,
                          earlier.benchmarks | entry.benchmarks)
        commits[entry.commit.id] = entry
    return {setup: sorted(commits.values(), key=lambda e: (e.commit.committed, e.commit.depth))
            for setup, commits in found.items()}


def changes(entries: list[Entry]) -> list[list[Comparison]]:
    """For each entry, its benchmarks against their latest earlier measurement."""
    latest: Measurements = {}
    found = []
    for entry in entries:
        found.append([item for item in compare(latest, entry.benchmarks) if item.pairs()])
        latest = latest | entry.benchmarks
    return found
