"""The folder that a campaign keeps between runs.

    version                  the number of this layout
    outside                  is there if the campaign is of an outside solver
    corpus/TARGET/SHA1       inputs that pass
    jobs/TARGET.XXXX/        the log and the failing inputs of a fuzzer, until they are filed
    findings/ID/             see findings.py
    properties/              see properties.py
    fixed/ID/                findings and cases of the properties that no longer fail
    fuzz.json                the results of the last run

Every step writes the new place before it clears the old one, so a kill at any moment loses nothing.
"""
import fcntl
import hashlib
import json
import os
import tempfile
from pathlib import Path
from typing import Any

from bench.common.files import write_atomically
from fuzz.campaign.project import CampaignError

VERSION = 1


def digest(data: bytes) -> str:
    """The name that libFuzzer gives to an input."""
    return hashlib.sha1(data).hexdigest()


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.]*") if path.is_file())


def write_json(path: Path, value: object) -> None:
    write_atomically(path, json.dumps(value, indent=1) + "\n")


def read_json(path: Path) -> Any:
    try:
        value = json.loads(path.read_bytes())
    except ValueError as error:
        raise CampaignError(f"{path} is damaged: {error}") from error
    if not isinstance(value, dict) or value.pop("version", None) != VERSION:
        raise CampaignError(f"{path} is not in version {VERSION} of its format")
    return value


class State:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.jobs = self.folder / "jobs"
        self.findings = self.folder / "findings"
        self.properties = self.folder / "properties"
        self.fixed = self.folder / "fixed"
        self.results = self.folder / "fuzz.json"

    def check(self, outside: bool = False) -> None:
        marker = self.folder / "version"
        if not marker.is_file():
            raise CampaignError(f"{self.folder} is not a campaign's folder: it has no version file")
        if marker.read_text(errors="replace").strip() != str(VERSION):
            raise CampaignError(f"{self.folder} is not in version {VERSION} of the layout")
        # Replayed against the wrong solver, every finding would be retired as fixed.
        if (self.folder / "outside").exists() != outside:
            whose = "cdcp's own campaign" if outside else "an outside solver's campaign"
            raise CampaignError(f"{self.folder} holds {whose}; see --state and --solver")

    def claim(self, outside: bool = False) -> None:
        """Creates the folder if it is new, and keeps other campaigns out until this one ends."""
        self.folder.mkdir(parents=True, exist_ok=True)
        try:
            fcntl.flock(os.open(self.folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CampaignError(f"another campaign is using {self.folder}; see --state") from None
        if not any(self.folder.glob("[!.]*")):
            write_atomically(self.folder / "version", f"{VERSION}\n")
            if outside:
                (self.folder / "outside").touch()
        self.check(outside)

    def corpus(self, target: str) -> Path:
        return self.folder / "corpus" / target

    def add(self, target: str, data: bytes) -> None:
        path = self.corpus(target) / digest(data)
        if not path.exists():
            write_atomically(path, data)

    def add_folder(self, target: str, folder: Path) -> None:
        self.corpus(target).mkdir(parents=True, exist_ok=True)
        for path in files_in(folder):
            self.add(target, path.read_bytes())

    def new_job(self, target: str) -> Path:
        self.jobs.mkdir(exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=f"{target}.", dir=self.jobs))
