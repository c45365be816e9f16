"""Shows that ./run track notices each stage of the search being switched off.

Each change is committed on top of HEAD, on no branch, without touching the working tree or index.
"""
import os
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import BenchError, say


@dataclass(frozen=True)
class Stage:
    name: str
    file: str
    text: str
    becomes: str
    filter: str = "^(radius|disks)/search/"


def read_stages(path: Path) -> list[Stage]:
    try:
        return [Stage(**entry) for entry in tomllib.loads(path.read_text())["stage"]]
    except (ValueError, TypeError, KeyError) as error:
        raise BenchError(f"{path}: {error}") from error


def commit_without(root: Path, stage: Stage, index: Path) -> str:
    identity = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER")
                for key, value in [("NAME", "mutate"), ("EMAIL", "mutate@example.invalid")]}

    def git(*arguments: str, given: str = "") -> str:
        done = subprocess.run(["git", *arguments], cwd=root, input=given, capture_output=True,
                              text=True, env=os.environ | identity | {"GIT_INDEX_FILE": str(index)})
        if done.returncode:
            raise BenchError(f"stage '{stage.name}': {done.stderr.strip()}")
        return done.stdout

    source = git("show", f"HEAD:{stage.file}")
    if source.count(stage.text) != 1:
        raise BenchError(f"stage '{stage.name}': {stage.file} holds its text "
                         f"{source.count(stage.text)} times, not once")
    blob = git("hash-object", "-w", "--stdin", given=source.replace(stage.text, stage.becomes))
    git("read-tree", "HEAD")
    git("update-index", "--cacheinfo", "100644", blob.strip(), stage.file)
    return git("commit-tree", "--no-gpg-sign", "-p", "HEAD", "-m", f"Switch off {stage.name}",
               git("write-tree").strip()).strip()


def check_stages(root: Path, names: list[str]) -> int:
    stages = read_stages(root / "mutate/stages.toml")
    if unknown := set(names) - {stage.name for stage in stages}:
        raise BenchError(f"no stage is named {min(unknown)}; choose from "
                         + ", ".join(stage.name for stage in stages))
    statuses = {}
    with tempfile.TemporaryDirectory() as folder:
        commits = {stage: commit_without(root, stage, Path(folder, "index"))
                   for stage in stages if not names or stage.name in names}
        for stage, commit in commits.items():
            say(f"without {stage.name}: {commit[:10]}")
            statuses[stage.name] = subprocess.run(
                [root / "run", "track", "HEAD", commit, "--filter", stage.filter, "--history",
                 Path(folder, "history.jsonl")]).returncode
    for name, status in statuses.items():
        print(f"{name}: " + {0: "MISSED", 1: "caught"}.get(status, "CANNOT TELL"))
    return 0 if set(statuses.values()) == {1} else 1 if 0 in statuses.values() else 2
