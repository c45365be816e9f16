"""A user's own cases: a CSV file that lists them, or a folder of saved ones."""
import csv
import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

from bench.common.files import BenchError
from bench.common.tables import cell
from bench.parts.contest import Case, Contest

COLUMNS = ("region", "k", "link_ratio", "best_known", "name")
MOST_DISKS = 100_000  # that the oracle judges


def number(row: dict[str, str], column: str, least: float, most: float) -> float | None:
    if not row.get(column):
        return None
    try:
        value = int(row[column]) if column == "k" else float(row[column])
        if least <= value <= most:
            return value
    except ValueError:
        pass
    raise BenchError(f"{column} must be a {'whole ' * (column == 'k')}number from {least:g} to "
                     f"{most:g}, not '{cell(row[column])}'")


def case_of(row: dict[str, str], folder: Path, contest: Contest) -> Case:
    path = (folder / row.get("region", "")).resolve()
    if not row.get("region") or not path.exists():
        raise BenchError(f"there is no region '{cell(row.get('region', ''))}'")
    k, link_ratio = number(row, "k", 1, MOST_DISKS), number(row, "link_ratio", 0.1, 1000)
    if not k and not path.is_dir():
        raise BenchError("k is missing")
    case = Case(row.get("name") or (path.name if path.is_dir() else path.stem), 0, path=str(path),
                best_known=number(row, "best_known", 1e-300, 1e300) or math.nan)
    saved = contest.survey(case)
    return replace(case, k=int(k or saved["k"]), link_ratio=link_ratio or saved["link_ratio"])


def listed(file: Path, contest: Contest) -> list[Case]:
    with file.open(encoding="utf-8-sig", errors="replace", newline="") as lines:
        reader = csv.reader(lines)
        header = [name.strip() for name in next(reader, [])]
        if "region" not in header or not set(header) <= set(COLUMNS):
            raise BenchError(f"{file}: the first line must name the columns: region, and any of "
                             f"{', '.join(COLUMNS[1:])}; it has '{cell(','.join(header))[:80]}'")
        cases = []
        for values in filter(any, reader):
            try:
                if len(values) > len(header):
                    raise BenchError(f"there are {len(values)} values for {len(header)} columns")
                row = dict(zip(header, map(str.strip, values)))
                cases.append(case_of(row, file.parent, contest))
            except BenchError as error:
                raise BenchError(f"{file}:{reader.line_num}: {error}") from error
    return cases


def own_cases(source: Path, contest: Contest) -> list[Case]:
    if source.is_dir():
        folders = ([source] if (source / "case.json").exists()
                   else sorted(path for path in source.iterdir() if path.is_dir()))
        cases = [case_of({"region": str(folder)}, Path(), contest) for folder in folders]
    else:
        try:
            cases = listed(source, contest)
        except csv.Error as error:
            raise BenchError(f"{source} is not CSV: {error}") from error
    if not cases:
        raise BenchError(f"{source} holds no case" + source.is_dir() * (
            "; list WKT files in a CSV file with the columns region and k"))
    for name, times in Counter(case.name for case in cases).items():
        if times > 1:
            raise BenchError(f"{source}: {times} cases are named {cell(name)}; add a column `name`")
    return cases
