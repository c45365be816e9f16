"""Finds what steps that each kept within the limits have added up to."""
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Callable, Sequence

from bench.tracking.builds import Commit
from bench.tracking.compare import LIMITS, Comparison, Low, moved
from bench.tracking.history import Entry
from bench.tracking.measure import Measurement

Accepted = Callable[[Commit, Commit], Sequence[str]]  # the globs of the commits after the first


def lows(entries: Sequence[Entry], accepted: Accepted) -> dict[str, dict[str, Low]]:
    """By benchmark and metric, the least value since the last new start. The entries are the
    measured ancestors of a commit, oldest first.

    A new input or an acceptance is a new start. So is a step past a limit, which was seen as such.
    """
    found: dict[str, dict[str, Low]] = {}
    latest: dict[str, Measurement] = {}
    for previous, entry in zip([None, *entries], entries):
        globs = accepted(previous.commit, entry.commit) if previous else []
        for name in [name for name in latest if any(fnmatchcase(name, glob) for glob in globs)]:
            del latest[name]
        for name, now in entry.benchmarks.items():
            last = latest.get(name)
            for metric in LIMITS.keys() & now.values.keys():
                value = now.values[metric]
                goes_on = (last and last.input == now.input and metric in last.values and not (
                    value > last.values[metric] and moved(metric, last.values[metric], value)))
                if not goes_on or value <= found[name][metric].value:
                    low = Low(entry.commit.id, value, value)
                else:
                    low = replace(found[name][metric], latest=value)
                found.setdefault(name, {})[metric] = low
            latest[name] = now
    return found


def with_drift(comparisons: list[Comparison], entries: Sequence[Entry],
               accepted: Accepted) -> list[Comparison]:
    """The last entry is the base's."""
    found = lows(entries, accepted)
    return [replace(item, lows=found.get(item.name, {})) for item in comparisons]
