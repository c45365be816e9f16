"""Tables, which are printed as Markdown and drawn again in the report."""
import re
from dataclasses import dataclass


@dataclass
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
    detail: bool = False  # too long to show unasked


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def cell(text: str) -> str:
    """Keeps a name from outside as plain text on one line, in a terminal and in Markdown."""
    return re.sub(r"([\\|<`*\[])", r"\\\1", printable(text))


def markdown(table: Table) -> str:
    rows = [[cell(text) for text in row] for row in [table.header, *table.rows]]
    widths = [min(72, max(3, *map(len, column))) for column in zip(*rows)]
    rows.insert(1, ["-" * width for width in widths])
    lines = ["| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows]
    note = ["", table.note] if table.note else []
    return "\n".join([f"### {table.title}", "", *lines, *note, ""])


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{count / 1e3:.1f} kB"


def targets(title: str, note: str = "") -> Table:
    return Table(title, ["measure", "target", "measured", "outcome"], [], note)


def target(measure: str, goal: str, measured: str, met: bool) -> list[str]:
    return [measure, goal, measured, "met" if met else "MISSED"]
