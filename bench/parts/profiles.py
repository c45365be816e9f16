"""Performance profiles, after Dolan and Moré, "Benchmarking optimization software with performance
profiles", Mathematical Programming 91 (2002).

On each case a contender's ratio is its value over the least that any reached, and infinite if it
has no accepted answer. Its profile at τ is the share of the cases with a ratio of at most τ.
"""
import math
from statistics import geometric_mean
from typing import Any

from bench.common.tables import Table

Row = dict[str, Any]  # of a part's data: polygon, k, contender, and radius and seconds if accepted
Ratios = dict[str, list[float]]  # by contender, in order of size

# The values of τ that the tables show. Radii that agree to a millionth are a tie.
MEASURES = {"radius": ("radius", (1 + 1e-6, 1.001, 1.01, 1.1)),
            "seconds": ("time", (1, 2, 10, 100))}
LEAST_VALUE = 1e-100


def ratios(rows: list[Row], measure: str) -> Ratios:
    """Over the cases and seeds that outside solvers were given, with the best contender first."""
    def key(row: Row) -> tuple[Any, ...]:
        return row["polygon"], row["k"], row.get("link_ratio"), row.get("seed")

    values: dict[tuple[Any, ...], dict[str, float]] = {
        key(row): {} for row in rows if row.get("outside")}
    # Answers that were computed elsewhere may not say how long they took.
    untimed = {row["contender"] for row in rows if "radius" in row and measure not in row}
    rows = [row for row in rows if key(row) in values and row["contender"] not in untimed]
    for row in rows:
        if measure in row:
            values[key(row)][row["contender"]] = max(row[measure], LEAST_VALUE)
    found = {name: sorted(case[name] / min(case.values()) if name in case else math.inf
                          for case in values.values())
             for name in dict.fromkeys(row["contender"] for row in rows)}
    return dict(sorted(found.items(), key=lambda item: standing(item[1])))


def standing(own: list[float]) -> tuple[int, float]:
    """Orders profiles by their area against log τ, out to a large τ."""
    finite = [ratio for ratio in own if ratio < math.inf]
    return len(own) - len(finite), round(geometric_mean(finite or [1]), 6)


def share(own: list[float], tau: float) -> float:
    return sum(ratio <= tau for ratio in own) / len(own)


def rankings(rows: list[Row]) -> list[Table]:
    tables = []
    for measure, (word, taus) in MEASURES.items():
        found = ratios(rows, measure)
        table = Table(f"Ranking by {word}", ["rank", "solver", "answered", "mean ratio", "best",
                                             *[f"within {tau:g} ×" for tau in taus[1:]]], [],
                      f"Performance profiles: the share of cases on which the {word} is within "
                      "that factor of the least. Ranked by cases answered, then by the geometric "
                      "mean of the ratio.")
        for name, own in found.items():
            missed, mean = standing(own)
            rank = 1 + sum(standing(other) < (missed, mean) for other in found.values())
            table.rows.append([str(rank), name, f"{len(own) - missed} of {len(own)}",
                               f"{mean:,.4f}" if missed < len(own) else "–",
                               *[f"{share(own, tau):.0%}" for tau in taus]])
        tables += [table] if table.rows else []
    return tables
