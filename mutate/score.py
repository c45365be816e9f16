"""The results of a run: build/results/mutation.json, and the same in words."""
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench.common.files import now, write_atomically
from mutate.trials import INVALID, KILLED, SURVIVED, UNREACHED, WORSE

VERSION = 1
EQUIVALENT = "equivalent"


@dataclass
class Score:
    command: str
    sources: str
    mutants: list[dict[str, Any]] = field(default_factory=list)
    failing_tests: list[str] = field(default_factory=list)
    complete: bool = False

    def count(self, *outcomes: str) -> int:
        return sum(entry["outcome"] in outcomes for entry in self.mutants)

    @property
    def scored(self) -> int:
        return self.count(KILLED, SURVIVED, UNREACHED)

    @property
    def survivors(self) -> list[dict[str, Any]]:
        return [entry for entry in self.mutants if entry["outcome"] in (SURVIVED, UNREACHED)]

    def summary(self) -> str:
        share = f" ({self.count(KILLED) / self.scored:.1%})" if self.scored else ""
        return (f"{self.count(KILLED)} of {self.scored} mutants killed{share}; left out: "
                f"{self.count(EQUIVALENT)} equivalent, {self.count(INVALID)} that do not compile, "
                f"{self.count(WORSE)} that only worsen radii"
                + ("" if self.complete else "; the run was cut short"))

    def write(self, path: Path) -> None:
        write_atomically(path, json.dumps({
            "version": VERSION, "time": now(), **vars(self), "killed": self.count(KILLED),
            "scored": self.scored, "summary": self.summary()}, indent=1) + "\n")

    def describe(self) -> str:
        lines = ["# {id} {outcome}\n{diff}".format(**entry) for entry in self.survivors]
        lines += [f"# {name} fails with no mutant, and was left out" for name in self.failing_tests]
        return "\n".join([*lines, self.summary()])
