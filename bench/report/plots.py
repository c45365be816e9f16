"""The report's plots. Each function returns a figure, or None if there is nothing to draw."""
import io
import math
from collections import defaultdict
from statistics import geometric_mean
from typing import Any, Iterable

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from bench.common.tables import printable
from bench.parts import profiles
from bench.parts.scaling import exponent
from bench.tracking.compare import Comparison, moved

matplotlib.rcParams.update({
    "font.family": "sans-serif", "font.sans-serif": ["DejaVu Sans", "Arial"], "font.size": 9,
    "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True, "axes.axisbelow": True,
    "grid.color": "#e8e8e8", "legend.frameon": False, "legend.fontsize": 8, "lines.markersize": 3.5,
    "lines.linewidth": 1.3, "svg.hashsalt": "cdcp", "text.parse_math": False,
    "pdf.fonttype": 42})  # publishers refuse Type 3 fonts

# Okabe and Ito's palette, which survives colour blindness.
PALETTE = ("#e69f00", "#d55e00", "#009e73", "#0072b2", "#cc79a7", "#56b4e9", "#555555", "#999933")
DASHES = ("-", "--", ":", "-.")
AXES = {"k": "K, with n = 100", "n": "n, with K = 100", "both": "K = n"}
WIDTH = 11.0  # inches


def colours(names: Iterable[str]) -> dict[str, str]:
    return {name: PALETTE[i % len(PALETTE)] for i, name in enumerate(dict.fromkeys(names))}


def panels(rows: int, columns: int, height: float, **sharing: Any) -> tuple[Any, Any]:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def svg(figure: Any) -> str:
    if figure is None:
        return ""
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def pdf(figure: Any) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format="pdf", metadata={"CreationDate": None})
    return data.getvalue()


def log_axis(axis: Any) -> None:
    """Plain labels and no minor ticks, which take most of the time of drawing a log plot."""
    axis.set_minor_locator(NullLocator())
    digits = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    axis.set_major_formatter(FuncFormatter(
        lambda value, _: "10" + str(round(math.log10(value))).translate(digits)))


def scaling(sweeps: list[dict[str, Any]]) -> Any:
    sweeps = [sweep for sweep in sweeps if not sweep["error"]]
    axes = [axis for axis in AXES if any(s["name"].split("/")[1] == axis for s in sweeps)]
    if not axes:
        return None
    colour = colours(sweep["name"].split("/")[0] for sweep in sweeps)
    measures = {"instructions": "instructions", "seconds": "CPU seconds",
                "peak_bytes": "peak heap, bytes"}
    figure, grid = panels(3, len(axes), 8.6 + len(sweeps) / 25, sharex="col", sharey="row")
    for column, axis in enumerate(axes):
        drawn: dict[str, int] = defaultdict(int)
        for sweep in sweeps:
            subject, along, family = sweep["name"].split("/")
            if along != axis:
                continue
            label = f"{subject}, {family}: {exponent(sweep['instructions']):.2f}"
            for row, measure in enumerate(measures):
                if points := [point for point in sweep[measure] if point[1] > 0]:
                    grid[row][column].loglog(*zip(*points), marker="o", color=colour[subject],
                                             linestyle=DASHES[drawn[subject] % len(DASHES)],
                                             label=label)
            drawn[subject] += 1
        grid[0][column].legend(loc="lower left", bbox_to_anchor=(0, 1.02), fontsize=7.5,
                               title="counted exponents", alignment="left")
        grid[2][column].set_xlabel(AXES[axis])
        for row, title in enumerate(measures.values()):
            panel = grid[row][column]
            panel.set_ylabel("" if column else title)
            if not any(other.lines for other in grid[row]):
                panel.set(ylim=(1, 10), yscale="log")
            log_axis(panel.xaxis)
            log_axis(panel.yaxis)
    return figure


def radius_against_time(points: list[dict[str, Any]]) -> Any:
    cases = list(dict.fromkeys(point["case"] for point in points))[:4]
    if not cases:
        return None
    colour = colours(point["contender"] for point in points)
    figure, grid = panels(1, len(cases), 3.6, sharey=True)
    handles = {}
    for panel, case in zip(grid[0], cases):
        own = [point for point in points if point["case"] == case]
        for name in colour:
            if line := [point for point in own if point["contender"] == name]:
                handles[name], = panel.semilogx(
                    [point["seconds"] for point in line], [point["ratio"] for point in line],
                    marker="s" if line[0]["baseline"] else "o", color=colour[name],
                    markersize=4 if len(line) > 1 else 7, linestyle="-" if len(line) > 1 else "")
        handles["best known"] = panel.axhline(own[0]["best_known"], color="#777", linestyle=":",
                                              linewidth=1)
        panel.set(title=case.replace("/", ", K = "), xlabel="seconds")
        log_axis(panel.xaxis)
    grid[0][0].set(ylabel="radius / lower bound", ylim=(1, None))
    grid[0][-1].legend(handles.values(), handles, loc="center left", bbox_to_anchor=(1.02, 0.5))
    return figure


def exponents(points: list[dict[str, Any]]) -> Any:
    axes = list(dict.fromkeys(point["axis"] for point in points))
    if not axes:
        return None
    colour = colours(point["contender"] for point in points)
    figure, grid = panels(1, len(axes), 3.8, sharey=True)
    for panel, axis in zip(grid[0], axes):
        for name in colour:
            if line := [p for p in points if (p["contender"], p["axis"]) == (name, axis)]:
                panel.loglog([p["size"] for p in line], [p["seconds"] for p in line], marker="o",
                             color=colour[name],
                             label=f" {printable(name)[:40]}: {line[0]['exponent'] or 'no fit'}")
        panel.set_xlabel(AXES[axis])
        panel.legend(title="fitted exponents", alignment="left")
        log_axis(panel.xaxis)
        log_axis(panel.yaxis)
    low, high = grid[0][0].get_ylim()
    grid[0][0].set(ylabel="seconds, with the start-up", ylim=(min(low, high / 11), high))
    return figure


def performance_profiles(rows: list[dict[str, Any]]) -> Any:
    outside = [row["contender"] for row in rows if row.get("outside")]
    if not outside:
        return None
    figure, grid = panels(1, len(profiles.MEASURES), 3.8, sharey=True)
    order = list(profiles.ratios(rows, "radius"))
    colour = colours(order)
    handles = {}
    for panel, (measure, (word, _)) in zip(grid[0], profiles.MEASURES.items()):
        found = profiles.ratios(rows, measure)
        most = max([1.01, *[tau for own in found.values() for tau in own if tau < math.inf]])**1.05
        for name, own in found.items():
            taus = [1, *[tau for tau in own if tau < math.inf], most]
            handles[name], = panel.step(
                taus, [100 * profiles.share(own, tau) for tau in taus], where="post",
                color=colour[name], linestyle=DASHES[order.index(name) % len(DASHES)],
                linewidth=2.2 if name in outside else 1.3)
        panel.set(xlabel=f"τ: {word} / the least on the case", ylim=(-2, 102))
        if most > 10:
            panel.set_xscale("log")
            log_axis(panel.xaxis)
    grid[0][0].set_ylabel("% of cases within τ")
    # A legend drops a label that starts with an underscore.
    grid[0][-1].legend([handles[name] for name in order],
                       [f" {printable(name)[:40]}" for name in order], loc="center left",
                       bbox_to_anchor=(1.02, 0.5), handlelength=3)
    return figure


def history(commits: list[str], changes: list[list[Comparison]]) -> Any:
    """Each line chains the mean change of one subject's benchmarks from commit to commit."""
    colour = colours(item.name.split("/")[1] for step in changes for item in step)
    figure, grid = panels(3, 1, 6.2, sharex=True)
    handles = {}
    timed = any("cpu" in item.pairs() for step in changes for item in step)
    for (panel,), metric in zip(grid, ("cpu" if timed else "instructions", "memory", "radius")):
        for subject in colour:
            levels, steps, seen = [], [], False
            level = 1.0
            for index, step in enumerate(changes):
                pairs = [item.pairs()[metric] for item in step
                         if item.name.split("/")[1] == subject and metric in item.pairs()]
                if ratios := [after / before for before, after in pairs if before and after]:
                    level *= geometric_mean(ratios)
                    seen = True
                levels.append(100 * (level - 1))
                if big := [pair for pair in pairs if moved(metric, *pair)]:
                    steps.append((index, any(after > before for before, after in big)))
            if seen:
                handles[subject], = panel.plot(levels, marker="o", color=colour[subject])
            for index, worse in steps:
                panel.axvline(index, color="#bbb", linewidth=0.8, zorder=0)
                panel.plot(index, levels[index], marker="^" if worse else "v", markersize=9,
                           color=colour[subject], markeredgecolor="black")
        panel.set_ylabel(f"{metric}, % change")
        low, high = panel.get_ylim()
        panel.set_ylim(min(low, -0.5), max(high, 0.5))  # or rounding would fill the plot
    axis = grid[2][0].xaxis
    axis.set_major_locator(MaxNLocator(12, integer=True))
    axis.set_major_formatter(FuncFormatter(
        lambda at, _: commits[int(at)][:7] if 0 <= at < len(commits) else ""))
    grid[0][0].legend(handles.values(), [f" {printable(name)[:40]}" for name in handles],
                      loc="lower left", bbox_to_anchor=(0, 1), ncol=8)
    return figure
