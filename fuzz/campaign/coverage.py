"""Which lines of solver/src an input or a corpus reaches, by llvm-cov."""
import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fuzz.campaign.engine import Engine, read_log
from fuzz.campaign.project import CampaignError, Project


def llvm(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise CampaignError(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout


@contextmanager
def profile_of(engine: Engine, inputs: Mapping[str, Path]) -> Iterator[tuple[Path, str]]:
    """Replays a file or a folder for each target. Yields the profile and the replays' log."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for target, path in inputs.items():
            # A replay that fails writes no profile, so its target counts for nothing.
            engine.run([engine.project.program("coverage", f"fuzz_{target}"), path],
                       folder / "log", LLVM_PROFILE_FILE=f"{folder}/{target}.profraw")
        log = read_log(folder / "log")
        raw = [path for path in folder.glob("*.profraw") if path.stat().st_size]
        if not raw:
            raise CampaignError(f"no replay wrote a profile:\n{log[-2000:]}")
        llvm("llvm-profdata", "merge", "-sparse", "-o", folder / "profile", *raw)
        yield folder / "profile", log


def llvm_cov(project: Project, profile: Path, *arguments: str) -> str:
    return llvm("llvm-cov", *arguments, f"-instr-profile={profile}", "-num-threads=1",
                project.program("coverage", "cdcp_fuzz"), project.root / "solver/src")


def measure(engine: Engine, corpora: Mapping[str, Path]) -> dict[str, Any]:
    """The `coverage` of fuzz.json. Also writes the annotated sources."""
    project = engine.project
    pages = project.results / "coverage"
    with profile_of(engine, corpora) as (profile, _):
        data = json.loads(llvm_cov(project, profile, "export", "-summary-only"))["data"][0]
        shutil.rmtree(pages, ignore_errors=True)
        llvm_cov(project, profile, "show", "-format=html", f"-output-dir={pages}")

    def counts(summary: dict[str, Any]) -> dict[str, Any]:
        lines = summary["lines"]
        return {"lines": lines["count"], "covered": lines["covered"],
                "percent": round(lines["percent"], 2)}

    return counts(data["totals"]) | {
        "html": project.shown(pages / "index.html"),
        "files": [{"name": project.shown(Path(entry["filename"]).resolve()),
                   **counts(entry["summary"])}
                  for entry in data["files"]]}


def lines_reached(project: Project, profile: Path) -> frozenset[tuple[str, int]]:
    reached = set()
    source = ""
    for line in llvm_cov(project, profile, "export", "-format=lcov",
                         "-skip-functions").splitlines():
        if line.startswith("SF:"):
            source = line
        elif line.startswith("DA:") and not line.endswith(",0"):
            reached.add((source, int(line[3:].partition(",")[0])))
    return frozenset(reached)
