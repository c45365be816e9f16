"""Builds cdcp_probe from one commit's library and another's workloads, apart from the working tree,
and keeps the program."""
import fcntl
import hashlib
import io
import json
import os
import shutil
import subprocess
import tarfile
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import BenchError, compiler_of, cores, output_of, say

KEPT_BUILDS = 40
# What decides the workloads. Both sides of a comparison take these from the same commit.
WORKLOADS = ("bench/suites/", "bench/tracking/CMakeLists.txt", "bench/workloads/", "generators/")

Files = dict[str, bytes]  # by their paths in the tree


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


def files_of(repository: Path, commit: str) -> Files:
    archive = subprocess.run(["git", "archive", "--format=tar", commit], cwd=repository,
                             capture_output=True, check=True).stdout
    files = {}
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        for member in tar:
            if member.isfile() and ".." not in Path(member.name).parts:
                content = tar.extractfile(member)
                files[member.name] = content.read() if content else b""
    return files


def export(files: Files, folder: Path, spare: Path | None = None) -> None:
    """Makes the folder hold just these files and `spare`. Those that match keep their times."""
    wanted = {folder / name: data for name, data in files.items()}
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder comes after its files
        if spare and path.is_relative_to(spare):
            continue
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


def compile_probe(library: Files, workloads: Files, source: Path, objects: Path,
                  may_leave_out: bool) -> Path:
    """A source of the workloads may need API that the library lacks. If `may_leave_out`, the
    library's own version of it is taken, or else none. The link fails if the rest needs it."""
    if "bench/tracking/CMakeLists.txt" not in workloads:
        raise BenchError("it has no bench/tracking")
    export({name: data for name, data in library.items() if not name.startswith(WORKLOADS)}
           | workloads, source)
    (objects / "CMakeCache.txt").unlink(missing_ok=True)  # it holds another commit's defaults
    output_of("cmake", "-S", source / "bench/tracking", "-B", objects, "-G", "Ninja",
              "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(cores())
    ninja = ["ninja", "-C", str(objects), "-j", jobs, "cdcp_probe"]
    if may_leave_out:
        log = subprocess.run([*ninja, "-k", "0"], capture_output=True, text=True,
                             errors="replace").stdout
        failed = [line.removeprefix("FAILED: ").split("] ")[-1].strip()
                  for line in log.splitlines() if line.startswith("FAILED: ")]
        for unit in json.loads((objects / "compile_commands.json").read_text()):
            name = os.path.relpath(Path(unit["file"]).resolve(), source.resolve())
            if name in workloads and any(f" -o {path} " in unit["command"] for path in failed):
                say(f"  {name} does not compile against it, so "
                    + ("its own is taken" if name in library else "it is left out"))
                (source / name).write_bytes(library.get(name, b""))
    output_of(*ninja)
    return objects / "bin/cdcp_probe"


def build(repository: Path, commit: Commit, workloads_of: Commit, cache: Path) -> Build:
    """All commits share one source folder, so each compiles only what differs from the last."""
    workloads = {name: data for name, data in files_of(repository, workloads_of.id).items()
                 if name.startswith(WORKLOADS)}
    folder = cache / toolchain()
    version = hashlib.sha256(repr(sorted(workloads.items())).encode()).hexdigest()[:12]
    kept = folder / "probes" / f"{commit.id}-{version}"
    kept.parent.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not kept.exists():
            say(f"building {commit.id[:10]}")
            probe = compile_probe(files_of(repository, commit.id), workloads, folder / "source",
                                  folder / "objects", may_leave_out=commit != workloads_of)
            shutil.copy(probe, folder / "draft")
            (folder / "draft").replace(kept)
        os.utime(kept)
        for old in sorted(kept.parent.iterdir(), key=os.path.getmtime)[:-KEPT_BUILDS]:
            old.unlink()
        flags = os.environ.get("CXXFLAGS", "")
        return Build(kept, f"{compiler_of(folder / 'objects')} {flags}".strip())
