"""./run bench --out: every table and plot as files for a paper."""
import re
from pathlib import Path

from bench.common.export import csv_text, latex
from bench.common.files import write_atomically
from bench.parts.part import Saved
from bench.report import plots
from bench.report.page import figure_of


def files_of(saved: Saved) -> dict[str, str | bytes]:
    files: dict[str, str | bytes] = {}
    for table in saved.result.tables:
        if table.rows:
            # What follows a comma in a title is the conditions of the run.
            words = re.findall(r"[a-z\d]+", table.title.split(",")[0].lower())
            stem = "-".join([saved.part, *words])
            while f"{stem}.csv" in files:
                stem += "-more"
            files[f"{stem}.csv"] = csv_text([table.header, *table.rows])
            files[f"{stem}.tex"] = latex(table)
    data = saved.result.data
    if columns := list(dict.fromkeys(key for row in data for key in row if key != "svg")):
        files[f"{saved.part}-data.csv"] = csv_text(
            [columns, *[[row.get(key, "") for key in columns] for row in data]])
    for row in data:
        if "svg" in row:
            files[f"{saved.part}-{row['title'].replace(' ', '-')}.svg"] = row["svg"]
    if figure := figure_of(saved):
        files[f"{saved.part}.svg"] = plots.svg(figure)
        files[f"{saved.part}.pdf"] = plots.pdf(figure)
    return files


def export(parts: list[Saved], folder: Path) -> int:
    """Returns the number of files."""
    files = {name: content for saved in parts for name, content in files_of(saved).items()}
    for name, content in files.items():
        write_atomically(folder / name, content)
    return len(files)
