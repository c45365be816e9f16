"""Tables as CSV and as LaTeX, in which any name stays text."""
import csv
import io
import re
from typing import Iterable

from bench.common.tables import Table, printable

LATEX = str.maketrans({
    **{c: "\\" + c for c in "#$%&_{}"}, **{c: "{" + c + "}" for c in "[]*"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "–": "--", "±": r"$\pm$",
    "×": r"$\times$", "·": r"$\cdot$", "≤": r"$\le$", "≥": r"$\ge$", "µ": r"$\mu$"})
NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?%?")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe."""
    def inert(text: str) -> str:
        risky = text.lstrip().startswith(tuple("=+-@")) and not NUMBER.fullmatch(text)
        return "'" * risky + text

    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(
        [inert(printable(str(value))) for value in row] for row in rows)
    return output.getvalue()


def latex(table: Table) -> str:
    """A tabular to input, which needs no package."""
    def line(row: list[str]) -> str:
        return " & ".join(printable(text).translate(LATEX) for text in row) + r" \\"

    columns = "".join("r" if any(row[i][:1].isdigit() for row in table.rows) and i else "l"
                      for i in range(len(table.header)))
    comments = [f"% {printable(text)}" for text in (table.title, table.note) if text]
    return "\n".join([*comments, rf"\begin{{tabular}}{{{columns}}}", r"\hline", line(table.header),
                      r"\hline", *map(line, table.rows), r"\hline", r"\end{tabular}", ""])
