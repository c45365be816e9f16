"""Builds cdcp_probe for a commit, apart from the working tree, and keeps the program."""
import fcntl
import hashlib
import io
import os
import shutil
import subprocess
import tarfile
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import BenchError, compiler_of, cores, output_of, say

KEPT_BUILDS = 40


@dataclass(frozen=True)
class Commit:
    id: str
    subject: str
    committed: int  # seconds since 1970
    depth: int      # the number of its ancestors, which orders commits made in the same second


@dataclass(frozen=True)
class Build:
    probe: Path
    compiler: str


def resolve(repository: Path, revision: str) -> Commit:
    try:
        name = output_of("git", "rev-parse", "--verify", "--quiet", "--end-of-options",
                         f"{revision}^{{commit}}", cwd=repository)
    except BenchError as error:
        raise BenchError(f"'{revision}' is not a commit of {repository}") from error
    committed, _, subject = output_of("git", "log", "-1", "--no-show-signature", "--format=%ct %s",
                                      name, "--", cwd=repository).partition(" ")
    depth = output_of("git", "rev-list", "--count", name, "--", cwd=repository)
    return Commit(name, subject, int(committed), int(depth))


def export(repository: Path, commit: str, folder: Path) -> None:
    """Makes the folder hold the commit's files. Those that match keep their time stamps."""
    archive = subprocess.run(["git", "archive", "--format=tar", commit], cwd=repository,
                             capture_output=True, check=True).stdout
    wanted = {}
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        for member in tar:
            if member.isfile() and ".." not in Path(member.name).parts:
                content = tar.extractfile(member)
                wanted[folder / member.name] = content.read() if content else b""
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder comes after its files
        if path.is_dir():
            if not any(path.iterdir()):
                path.rmdir()
        elif path not in wanted:
            path.unlink()
    for path, data in wanted.items():
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)


def toolchain() -> str:
    """A hash of what decides the machine code besides the commit."""
    facts = [output_of(*(os.environ.get("CXX") or "c++").split(), "--version"),
             os.environ.get("CXXFLAGS", ""), os.environ.get("LDFLAGS", "")]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:12]


def compile_probe(source: Path, objects: Path) -> Path:
    if not (source / "bench/tracking/CMakeLists.txt").exists():
        raise BenchError("it has no bench/tracking")
    (objects / "CMakeCache.txt").unlink(missing_ok=True)  # it holds another commit's defaults
    output_of("cmake", "-S", source / "bench/tracking", "-B", objects, "-G", "Ninja",
              "-DCMAKE_BUILD_TYPE=Release")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(cores())
    output_of("ninja", "-C", objects, "-j", jobs, "cdcp_probe")
    return objects / "bin/cdcp_probe"


def build(repository: Path, commit: Commit, cache: Path) -> Build:
    """All commits share one source folder, so each compiles only what differs from the last."""
    folder = cache / toolchain()
    kept = folder / "probes" / commit.id
    kept.parent.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not kept.exists():
            say(f"building {commit.id[:10]}")
            export(repository, commit.id, folder / "source")
            shutil.copy(compile_probe(folder / "source", folder / "objects"), folder / "draft")
            (folder / "draft").replace(kept)
        os.utime(kept)
        for old in sorted(kept.parent.iterdir(), key=os.path.getmtime)[:-KEPT_BUILDS]:
            old.unlink()
        flags = os.environ.get("CXXFLAGS", "")
        return Build(kept, f"{compiler_of(folder / 'objects')} {flags}".strip())
