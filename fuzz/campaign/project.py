"""Where the targets, their corpus and the results are."""
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path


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
        return self.root / "build/results"

    def corpus(self, target: str) -> Path:
        return self.root / "fuzz/corpus" / target

    def dictionary(self, target: str) -> Path:
        return self.root / "fuzz/dictionaries" / f"{target}.dict"

    def program(self, preset: str, name: str) -> Path:
        return self.root / "build" / preset.replace("plain", "fuzz-plain") / "bin" / name

    def build(self, preset: str, target: str = "cdcp_fuzz") -> None:
        if subprocess.run([self.root / "fuzz/prepare", preset, target]).returncode:
            raise CampaignError(f"could not build the {preset} preset")

    def shown(self, path: Path) -> str:
        """The path as it is typed in the checkout."""
        return str(path.relative_to(self.root) if path.is_relative_to(self.root) else path)
