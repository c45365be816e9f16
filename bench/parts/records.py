"""The best layouts found so far: a JSON Lines file for each polygon, a line for each case."""
import fcntl
import json
import os
from pathlib import Path
from typing import Any

from bench.common.files import BenchError, say, write_atomically
from bench.common.tables import Table
from bench.parts.contest import Answer, Case, Contest, published_cases, reference_cases
from bench.parts.part import Result, Settings

VERSION = 1
# Ten times the slack of a promise, so that no record is won by using up the tolerance.
LEAST_GAIN = 1e-8

Records = dict[tuple[float, int], dict[str, Any]]  # by link ratio and K


def cases() -> list[Case]:
    return reference_cases() + published_cases()


def read(path: Path) -> Records:
    records: Records = {}
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    for number, line in enumerate(lines, 1):
        try:
            record = json.loads(line)
            if record["version"] != VERSION:
                raise ValueError(f"version {record['version']} is not {VERSION}")
            if not record["radius"] > 0 or not record["centers"]:
                raise ValueError("it has no layout")
            records[record["link_ratio"], record["k"]] = record
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(f"{path}:{number}: not a record: {error}") from error
    return records


def offer(settings: Settings, case: Case, answer: Answer, method: str, effort: float) -> None:
    """Stores an answer that the oracle accepted, if asked to and if it beats the record."""
    if not settings.update_records or answer.fault or case not in cases():
        return
    settings.records.mkdir(parents=True, exist_ok=True)
    lock = os.open(settings.records, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)  # several searches may run side by side
        path = settings.records / f"{case.polygon}.jsonl"
        records = read(path)
        held = records.get((case.link_ratio, case.k))
        if held and not answer.radius < held["radius"] * (1 - LEAST_GAIN):
            return
        records[case.link_ratio, case.k] = {
            "version": VERSION, "link_ratio": case.link_ratio, "k": case.k, "radius": answer.radius,
            "found_by": {"method": method, "effort": effort, "seed": settings.seed},
            "centers": answer.centers}
        write_atomically(path, "".join(json.dumps(records[key], separators=(",", ":")) + "\n"
                                       for key in sorted(records)))
    finally:
        os.close(lock)


def run(settings: Settings) -> Result:
    """Has the oracle check every record, and lists them."""
    contest = Contest(settings.programs)
    result = Result()
    radii: dict[float, dict[tuple[int, str], float]] = {}
    for path in sorted(settings.records.glob("*.jsonl")):
        for (link_ratio, k), record in read(path).items():
            case = Case(path.stem, k, link_ratio)
            if not settings.selects(case.name):
                continue
            if fault := contest.judge(case, record["radius"], record["centers"]).fault:
                result.failures.append(f"{case.name} at link ratio {link_ratio:g}: {fault}")
            else:
                radii.setdefault(link_ratio, {})[k, case.polygon] = record["radius"]
    for link_ratio, held in sorted(radii.items()):
        polygons = sorted({polygon for _, polygon in held})
        rows = [[str(k), *[f"{held[k, p]:.7g}" if (k, p) in held else "–" for p in polygons]]
                for k in sorted({k for k, _ in held})]
        result.tables.append(Table(f"Best radii found at link ratio {link_ratio:g}",
                                   ["K", *polygons], rows, "The oracle checked each layout."))
    return result


def improve(settings: Settings) -> Result:
    """Searches every case again. The caller turns update_records on."""
    contest = Contest(settings.programs)
    method, effort = contest.default_method(), settings.effort_or(3, quick=0.05)
    table = Table(f"Attempts on the records, at effort {effort:g} with seed {settings.seed}",
                  ["polygon/K", "link ratio", "record", "found", "outcome"], [])
    result = Result([table])
    for case in cases():
        if not settings.selects(case.name):
            continue
        held = read(settings.records / f"{case.polygon}.jsonl").get((case.link_ratio, case.k))
        answer = contest.solve(case, method, effort=effort, seed=settings.seed)
        if answer.fault:
            result.failures.append(f"{case.name}: {answer.fault}")
            continue
        offer(settings, case, answer, method, effort)
        stands = held and held["radius"] * (1 - LEAST_GAIN) <= answer.radius
        table.rows.append([case.name, f"{case.link_ratio:g}",
                           f"{held['radius']:.9g}" if held else "–", f"{answer.radius:.9g}",
                           "stands" if stands else "improved"])
        say(f"  {case.name}: {table.rows[-1][-1]}")
    return result
