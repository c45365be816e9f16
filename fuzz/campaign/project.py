"""Where the targets, their corpus and the results are."""
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import INSTALLED, LAUNCHER


class CampaignError(Exception):
    """The campaign cannot go on; the message names the cause."""


def say(message: str) -> None:
    sys.stderr.write(f"fuzz: {message}\n")
    sys.stderr.flush()


@dataclass(frozen=True)
class Lane:
    """A target, under the sanitizers or in the plain build."""
    target: str
    plain: bool = False

    @property
    def preset(self) -> str:
        return "plain" if self.plain else "fuzz"

    def __str__(self) -> str:
        return self.target + " (plain)" * self.plain


@dataclass(frozen=True)
class Project:
    root: Path
    solver: tuple[str, ...] = ()  # `--solver CMD` and what goes with it, if that is what is tested

    @property
    def work(self) -> Path:
        """Where build/ is."""
        return Path.cwd() if INSTALLED else self.root

    @staticmethod
    def checkout() -> "Project":
        return Project(Path(__file__).resolve().parents[2])

    @property
    def targets(self) -> list[str]:
        return sorted(path.stem for path in (self.root / "fuzz/targets").glob("*.cpp"))

    def is_costly(self, target: str) -> bool:
        """Whether it has steps that are rationed under the sanitizers; see support/ration.hpp."""
        source = (self.root / "fuzz/targets" / f"{target}.cpp").read_text()
        return "check_request(" in source or "ration().run(" in source

    @property
    def results(self) -> Path:
        return self.work / "build/results"

    def corpus(self, target: str) -> Path:
        return self.root / "fuzz/corpus" / target

    def dictionary(self, target: str) -> Path:
        return self.root / "fuzz/dictionaries" / f"{target}.dict"

    def program(self, preset: str, name: str) -> Path:
        if INSTALLED:
            return self.root / "bin" / name
        return self.root / "build" / preset.replace("plain", "fuzz-plain") / "bin" / name

    def build(self, preset: str, target: str = "cdcp_fuzz") -> None:
        if not INSTALLED and subprocess.run(
                [self.root / "fuzz/prepare", preset, target]).returncode:
            raise CampaignError(f"could not build the {preset} preset")

    def shown(self, path: Path) -> str:
        """The path as it is typed in the checkout, or where an outside solver is run."""
        base = Path.cwd() if self.solver else self.root
        return str(path.relative_to(base) if path.is_relative_to(base) else path)

    def props_line(self, arguments: list[str]) -> str:
        """The command that checks the properties, as it is typed."""
        away = self.solver and not INSTALLED and Path.cwd() != self.root
        return shlex.join([str(self.root / "run") if away else LAUNCHER, "props", *arguments])
