"""What each part of ./run bench is given, what it returns, and how that is stored."""
import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from bench.common.files import BIN, QUALITY, RESULTS, Stamp, write_atomically
from bench.common.tables import Table, markdown

VERSION = 1


@dataclass(frozen=True)
class Settings:
    quick: bool = False
    filter: str = ""
    effort: float | None = None  # None leaves it to the part
    seed: int = 0
    solvers: dict[str, str] = field(default_factory=dict)  # shell commands, by name
    solver_non_convex: bool = False
    solver_timeout: float = 60
    update_records: bool = False
    programs: Path = BIN
    results: Path = RESULTS / "bench"
    records: Path = QUALITY / "records"
    polygons: Path | None = None  # a folder of further regions, which the project may not keep
    released: Path | None = None  # the command of release d56b804, if it is already built
    points: tuple[Path, ...] = ()  # folders of further points, likewise
    cases: Path | None = None  # in place of the reference cases
    seeds: int = 1  # how many, from `seed` on
    seconds: float | None = None  # for each answer of every contender
    against: tuple[str, ...] | None = None  # built-in contenders; None leaves them to the part
    answers: dict[str, Path] = field(default_factory=dict)  # folders, by name
    polygons_read: set[str] = field(default_factory=set)  # the names that the parts asked for

    @property
    def seed_range(self) -> range:
        return range(self.seed, self.seed + self.seeds)

    @property
    def is_own_run(self) -> bool:
        """Whether it is the run of the library for which the targets are set."""
        return not (self.solvers or self.answers or self.cases or self.seconds or self.seeds > 1
                    or self.against is not None)

    def polygon(self, name: str) -> Path | None:
        self.polygons_read.add(name)
        folders = filter(None, (QUALITY / "polygons", self.polygons))
        paths = (folder / f"{name}.wkt" for folder in folders)
        return next((path for path in paths if path.exists()), None)

    def selects(self, name: str) -> bool:
        return re.search(self.filter, name) is not None

    def effort_or(self, full: float, quick: float) -> float:
        return self.effort or (quick if self.quick else full)


@dataclass
class Result:
    tables: list[Table] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)  # any makes the exit status 1
    data: list[dict[str, Any]] = field(default_factory=list)  # the rows behind tables and plots

    def empty(self) -> bool:
        return not self.failures and not any(table.rows for table in self.tables)


@dataclass
class Saved:
    part: str
    command: str
    stamp: Stamp
    result: Result

    def markdown(self, details: bool) -> str:
        tables = [markdown(t) for t in self.result.tables if t.rows and (details or not t.detail)]
        origin = f"{self.stamp.commit}; {self.stamp.compiler}; {self.stamp.machine}"
        return "\n".join([*tables, f"`{self.command}` at {origin}.\n"])


def save(saved: Saved, folder: Path) -> None:
    text = json.dumps({"version": VERSION, **asdict(saved)}, ensure_ascii=False)
    write_atomically(folder / f"{saved.part}.json", text + "\n")
    write_atomically(folder / f"{saved.part}.md", saved.markdown(details=True))


def load(folder: Path, part: str) -> Saved | None:
    """None if the part has not been run, or was stored in a form that this code does not know."""
    try:
        stored = json.loads((folder / f"{part}.json").read_text(encoding="utf-8"))
        if stored["version"] != VERSION:
            return None
        result = stored["result"]
        return Saved(part, stored["command"], Stamp(**stored["stamp"]),
                     Result([Table(**t) for t in result["tables"]], result["failures"],
                            result["data"]))
    except (OSError, ValueError, KeyError, TypeError):
        return None
