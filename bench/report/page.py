"""Renders the pages. Jinja escapes all text, and pictures go in as images, where no script runs."""
import base64
import json
from pathlib import Path
from typing import Any

import jinja2

from bench.common.files import Stamp, write_atomically
from bench.common.tables import Table
from bench.parts.main import CONTESTS
from bench.parts.part import Saved
from bench.report import plots
from bench.report.steps import Step
from bench.tracking import history
from bench.tracking.compare import change, moved

SHOWN_COMMITS = 200
PLOTS = {"scaling": plots.scaling, "effort": plots.radius_against_time,
         "exponents": plots.exponents,
         **dict.fromkeys(CONTESTS, plots.performance_profiles)}


def data_uri(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode(errors="replace")).decode()


def figure_of(saved: Saved) -> Any:
    return PLOTS[saved.part](saved.result.data) if saved.part in PLOTS else None


def plot_of(saved: Saved) -> str:
    return plots.svg(figure_of(saved))


def render(template: str, **context: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True,
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(data_uri=data_uri, plot=plot_of, thousands="{:,}".format)
    return str(environment.get_template(template).render(**context))


def steps_table(entries: list[history.Entry]) -> Table:
    table = Table("Steps", ["commit", "subject", "benchmark", "measure", "change"], [])
    for entry, step in reversed(list(zip(entries, history.changes(entries)))):
        table.rows += [[entry.commit.id[:10], entry.commit.subject, item.name, metric,
                        f"{change(*pair):+.2%}"]
                       for item in step for metric, pair in item.pairs().items()
                       if moved(metric, *pair)]
    table.detail = len(table.rows) > 12
    return table


def history_sections(path: Path) -> list[dict[str, Any]]:
    sections = []
    for setup, entries in history.series(history.read(path)).items():
        shown = entries[-SHOWN_COMMITS:]
        changes = history.changes(shown)
        sections.append({
            "setup": setup, "commits": len(shown), "latest": max(e.measured for e in shown),
            "plot": plots.svg(plots.history([e.commit.id for e in shown], changes)
                              if any(changes) else None),
            "steps": steps_table(shown)})
    return sections


def mutation_in(path: Path) -> Any:
    """The results of the last ./run mutate, if there are any in a form that this code knows."""
    try:
        document = json.loads(path.read_bytes())
        return document if document["version"] == 1 else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def write_report(path: Path, stamp: Stamp, steps: list[Step], earlier: list[Saved],
                 history_file: Path) -> None:
    write_atomically(path, render(
        "report.html", stamp=stamp, steps=steps,
        failed=[step.name for step in steps if step.failures], earlier=earlier,
        history=history_sections(history_file),
        mutation=mutation_in(path.with_name("mutation.json"))))


def write_track_page(path: Path, title: str, status: int, verdict: str, tables: list[Table],
                     history_file: Path) -> None:
    write_atomically(path, render("track.html", title=title, status=status, verdict=verdict,
                                  tables=tables, history=history_sections(history_file)))


def write_bench_page(parts: list[Saved], folder: Path) -> Path:
    write_atomically(folder / "bench.html", render("bench.html", parts=parts))
    return folder / "bench.html"
