"""The tables that set contenders side by side."""
import math
from statistics import fmean, stdev
from typing import Callable, Iterable, TypeVar

from bench.common.tables import Table, duration
from bench.parts import profiles
from bench.parts.entries import Entry
from bench.parts.part import Result, Settings

Key = TypeVar("Key")


def grouped(entries: Iterable[Entry], key: Callable[[Entry], Key]) -> dict[Key, list[Entry]]:
    groups: dict[Key, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups


def mean_ratio(ratios: Iterable[float]) -> float:
    """The geometric mean, which may be 0 or infinite."""
    return math.exp(fmean(math.log(max(ratio, 1e-300)) for ratio in ratios))


def deviation(runs: list[Entry]) -> float | None:
    """Of one contender's radii on one case."""
    radii = [entry.radius for entry in runs if entry.accepted and not entry.copied]
    return stdev(radii) if len(radii) > 1 else None


def gaps(runs: list[Entry]) -> str:
    missing, rejected = sum(not e.answer for e in runs), sum(bool(e.fault) for e in runs)
    return ", ".join(f"{count} {word}" for count, word in
                     ((missing, "missing"), (rejected, "REJECTED")) if count)


def conditions(settings: Settings, effort: float) -> str:
    seeds = settings.seed_range
    return ((f"with {settings.seconds:g} s for each answer and one thread for cdcp's own"
             if settings.seconds else f"at effort {effort:g}")
            + (f", over the seeds {seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else ""))


def summary(title: str, entries: list[Entry], note: str, yardstick: str = "best known") -> Table:
    seeded = len({entry.seed for entry in entries}) > 1
    gapped = not all(entry.accepted for entry in entries)
    table = Table(title, ["method", "cases", "radius / lower bound", f"radius / {yardstick}",
                          "worst", *["spread"] * seeded, "time in all", *["left out"] * gapped], [],
                  note + seeded * " The spread is the standard deviation over the seeds, as a share"
                  " of the radius, in the root mean square over the cases."
                  + gapped * " A row's figures are over the answers that were accepted.")
    table.note = table.note.strip()
    for name, own in grouped(entries, lambda entry: entry.contender).items():
        good = [entry for entry in own if entry.accepted]
        by_case = grouped(good, lambda entry: entry.case.name)
        asked = len({entry.case.name for entry in own})
        figures = [mean_ratio(e.over(e.bound) for e in good),
                   mean_ratio(e.over(e.best) for e in good),
                   max(e.over(e.best) for e in good)] if good else []
        shares = [(spread / (fmean(e.radius for e in runs) or 1))**2 for runs in by_case.values()
                  if (spread := deviation(runs)) is not None]
        time = sum(entry.seconds for entry in good) if good else math.nan
        table.rows.append([
            name, str(asked) if len(by_case) == asked else f"{len(by_case)} of {asked}",
            *([f"{figure:.4f}" for figure in figures] or ["–"] * 3),
            *[f"{math.sqrt(fmean(shares)):.2%}" if shares else "–"] * seeded,
            "–" if math.isnan(time) else duration(time), *[gaps(own)] * gapped])
    return table


def each_case(title: str, entries: list[Entry], note: str, leading: list[str],
              lead: Callable[[Entry], list[str]], figure: Callable[[list[Entry]], str]) -> Table:
    """`figure` is given the accepted answers of one contender."""
    def cell_of(runs: list[Entry]) -> str:
        if good := [entry for entry in runs if entry.accepted]:
            return figure(good) + (f", {gaps(runs)}" if gaps(runs) else "")
        return "REJECTED" if any(entry.fault for entry in runs) else "missing" if runs else "–"

    names = list(grouped(entries, lambda entry: entry.contender))
    rows = [[case, *lead(own[0]), *[cell_of([e for e in own if e.contender == name])
                                    for name in names]]
            for case, own in grouped(entries, lambda entry: entry.case.name).items()]
    return Table(title, ["polygon/K", *leading, *names], rows, note, detail=True)


def radii(entries: list[Entry]) -> Table:
    def figure(runs: list[Entry]) -> str:
        mean, spread = fmean(entry.radius for entry in runs), deviation(runs)
        if spread is None:
            return f"{mean:.6g}"
        return f"{mean:.6g} ± {spread if spread > 5e-7 * mean else 0:.2g}"  # below the last digit

    return each_case("Radius of each case", entries,
                     "With several seeds, the mean ± the standard deviation.", ["lower bound"],
                     lambda e: ["–" if math.isnan(e.bound) else f"{e.bound:.6g}"], figure)


def result_of(entries: list[Entry], tables: list[Table]) -> Result:
    rows = [entry.row() for entry in entries]
    seeded = len({entry.seed for entry in entries}) > 1
    return Result(tables + profiles.rankings(rows),
                  [f"{e.case.name}, {e.contender}{f', seed {e.seed}' * seeded}: {e.fault}"
                   for e in entries if e.fault and not e.copied], rows)
