"""The whole command on a million disks, beside release d56b804."""
import resource
import subprocess
import time
from pathlib import Path

from bench.common.files import QUALITY, ROOT, BenchError, cores, output_of, say
from bench.common.tables import Table, duration, target, targets
from bench.parts.part import Result, Settings
from bench.tracking.builds import export, files_of, resolve

RELEASE = "d56b804"


def released_command() -> Path:
    folder = ROOT / "build/released"
    if not (folder / "objects/bin/cdcp").exists():
        say(f"  building {RELEASE}")
        export(files_of(ROOT, resolve(ROOT, RELEASE).id), folder / "source")
        output_of("cmake", "-S", folder / "source", "-B", folder / "objects", "-G", "Ninja")
        output_of("ninja", "-C", folder / "objects", "-j", str(cores()), "cdcp_command")
    return folder / "objects/bin/cdcp"


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def times_of(command: list[str | Path]) -> tuple[float, float]:
    """Wall time and CPU time. The command fails unless its answer passes its own check."""
    wall, cpu = time.perf_counter(), cpu_of_children()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if done.returncode != 0:
        raise BenchError(f"{command[0]} ended with status {done.returncode}: {done.stderr}")
    return time.perf_counter() - wall, cpu_of_children() - cpu


def run(settings: Settings) -> Result:
    k, repeats = (100_000, 1) if settings.quick else (1_000_000, 5)
    summary = targets(f"The command with paper at K = {k:,}, verified, against {RELEASE}",
                      f"The least of {repeats} runs of each, in turn, written to /dev/null.")
    each = Table("Times of the command", ["polygon/format", "wall", f"wall of {RELEASE}", "CPU",
                                          f"CPU of {RELEASE}"], [], detail=True)
    for polygon, form in (("square", "text"), ("parcel", "text"), ("parcel", "json")):
        name = f"{polygon}/{form}"
        if not settings.selects(name):
            continue
        programs = [settings.programs / "cdcp", settings.released or released_command()]
        runs = [[times_of([program, "solve", QUALITY / f"polygons/{polygon}.wkt", "-k", str(k),
                           "--method", "paper", "--format", form]) for program in programs]
                for _ in range(repeats)]
        wall, old_wall, cpu, old_cpu = (min(one[side][kind] for one in runs)
                                        for kind in (0, 1) for side in (0, 1))
        summary.rows.append(target(f"{name}: wall time", "≤ 0.33",
                                   f"{wall / old_wall:.2f} (CPU time {cpu / old_cpu:.2f})",
                                   3 * wall <= old_wall))
        each.rows.append([name, *map(duration, (wall, old_wall, cpu, old_cpu))])
    return Result([summary, each])
