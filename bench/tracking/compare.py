"""Decides what counts as a regression. The library's time is shown, and never decides."""
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Callable, Sequence

from bench.common.callgrind import Profile
from bench.common.tables import Table, megabytes
from bench.tracking.measure import Measurement, Measurements

# The count of disks goes as 1 / radius², so its limit is twice that of the radius.
LIMITS = {"instructions": 0.02, "memory": 0.10, "radius": 0.002, "disks": 0.004,
          "cpu": 0.10, "wall": 0.25}  # the times of outside solvers, whose work cannot be counted
# In a workload that holds a few kilobytes, one more small vector would pass any percentage.
MEMORY_FLOOR = 4096
# Steps that each keep within a limit may add up to this many times the limit.
DRIFT = 2.5
# A step of less than this share of a limit is not blamed for the drift before it.
NEGLIGIBLE = 0.05
NAMED_FUNCTIONS = 3


def change(before: float, after: float) -> float:
    return after / before - 1 if before else float(after > 0)


def moved(metric: str, before: float, after: float, times: float = 1) -> bool:
    """Whether a value passed so many times its limit, up or down."""
    if metric not in LIMITS or (metric == "memory" and abs(after - before) <= MEMORY_FLOOR):
        return False
    return abs(after - before) > times * LIMITS[metric] * before


@dataclass(frozen=True)
class Low:
    """The best that a measure has been before the base."""
    commit: str
    value: float
    latest: float  # at the base


@dataclass(frozen=True)
class Comparison:
    name: str
    base: Measurement | None
    head: Measurement | None
    accepted: bool = False
    lows: dict[str, Low] = field(default_factory=dict)
    noisy: frozenset[str] = frozenset()  # the metrics whose change cannot be told from noise

    def is_new(self) -> bool:
        """Whether only the head can run it."""
        return bool(self.head and not self.head.error and (not self.base or self.base.error))

    def undecided(self) -> bool:
        """Whether it may hide a regression."""
        return self.fails_in_both() or not (self.pairs() or self.is_new() or self.worse()
                                            or self.accepted)

    def fails_in_both(self) -> bool:
        return bool(self.base and self.base.error and self.head and self.head.error)

    def obstacle(self) -> str:
        """Why the two sides cannot be compared, if they cannot."""
        if not self.head:
            return "only in base"
        if self.head.error:
            return f"fails in {'both' if self.fails_in_both() else 'head'}: {self.head.error}"
        if not self.base:
            return "only in head"
        if self.base.error:
            return f"fails in base: {self.base.error}"
        return "its input changed" if self.base.input != self.head.input else ""

    def pairs(self) -> dict[str, tuple[float, float]]:
        if self.obstacle() or not self.base or not self.head:
            return {}
        return {metric: (self.base.values[metric], after)
                for metric, after in self.head.values.items() if metric in self.base.values}

    def drifted(self) -> dict[str, float]:
        """The metrics that small steps have taken too far above their lows, and by what share."""
        found = {}
        for metric, (before, after) in self.pairs().items():
            if (low := self.lows.get(metric)) and low.value < low.latest:
                reached = low.latest * (1 + change(before, after))  # the pair may be of other seeds
                if reached > low.value and moved(metric, low.value, reached, DRIFT):
                    found[metric] = change(low.value, reached)
        return found

    def worse(self) -> list[str]:
        if self.base and self.head and self.head.error and not self.base.error:
            return ["failure"]
        risen = {metric: pair for metric, pair in self.pairs().items()
                 if pair[1] > pair[0] and metric not in self.noisy}
        return [metric if moved(metric, *pair) else f"drift in {metric}"
                for metric, pair in risen.items() if moved(metric, *pair)
                or (metric in self.drifted() and change(*pair) > NEGLIGIBLE * LIMITS[metric])]

    def regressed(self) -> bool:
        return bool(self.worse()) and not self.accepted

    def may_be_luck(self) -> bool:
        """Any change to a search redraws its luck. With equal answers it took the same path."""
        return bool(self.regressed() and self.pairs() and self.base and self.head
                    and self.base.result != self.head.result)

    def outcome(self) -> str:
        if self.worse():
            return f"{'accepted' if self.accepted else 'REGRESSED'}: {', '.join(self.worse())}"
        if not self.pairs():
            return "new" if self.is_new() else "CANNOT TELL" if self.undecided() else "accepted"
        return "better" if any(moved(metric, *pair) for metric, pair in self.pairs().items()
                               if metric not in self.noisy) else "same"


def compare(base: Measurements, head: Measurements, accept: Sequence[str] = ()) -> list[Comparison]:
    return [Comparison(name, base.get(name), head.get(name),
                       any(fnmatchcase(name, pattern) for pattern in accept))
            for name in {**head, **base}]


def settle(comparisons: list[Comparison],
           redraw: Callable[[str], tuple[Measurement, Measurement]]) -> list[Comparison]:
    """Judges each alarm that may be luck by fresh measurements of both sides instead."""
    settled = []
    for item in comparisons:
        base, head = redraw(item.name) if item.may_be_luck() else (item.base, item.head)
        settled.append(replace(item, base=base, head=head))
    return settled


def short_name(function: str) -> str:
    """Drops template arguments, parameters and the return type, which can run to pages."""
    name = function.replace("(anonymous namespace)::", "").replace("operator()", "operator")
    while (shorter := re.sub(r"<[^<>]*>|\([^()]*\)( const)?| ?\[[^][]*\]", "", name)) != name:
        name = shorter
    return name.split(" ", 1)[-1] if " " in name and not name.startswith("operator") else name


def grown_functions(base: Profile, head: Profile) -> str:
    growth: Profile = Counter()
    for sign, profile in ((-1, base), (1, head)):
        for function, count in profile.items():
            growth[short_name(function)] += sign * count
    # Shares are of the whole workload. Those that would print as +0.0% are left out.
    return ", ".join(f"{function} {count / base.total():+.1%}"
                     for function, count in growth.most_common(NAMED_FUNCTIONS)
                     if count >= 0.0005 * base.total())


def tables(comparisons: list[Comparison]) -> list[Table]:
    costs = Table("Cost", ["benchmark", "instructions", "change", "peak heap", "change", "time",
                           "outcome", "functions that grew"], [],
                  "Limits: {instructions:+.0%} instructions and {memory:+.0%} memory. "
                  "Time is only shown.".format(**LIMITS))
    answers = Table("Answers", ["benchmark", "base", "head", "change", "outcome"], [],
                    "Geometric means. Limits: {radius:+.1%} radius and {disks:+.1%} disks."
                    .format(**LIMITS))
    others = Table("Not compared", ["benchmark", "why", "outcome"], [])
    drifts = Table("Drift", ["benchmark", "measure", "least at", "change since"], [],
                   f"Steps that each keep within a limit may add up to {DRIFT} times that limit.")
    for item in sorted(comparisons, key=lambda item: not item.worse()):
        drifts.rows += [[item.name, metric, item.lows[metric].commit[:10], f"{share:+.2%}"]
                        for metric, share in item.drifted().items()]
        pairs = item.pairs()
        name = item.name + (f" ({item.head.draws} seeds)" if item.head and item.head.draws > 1
                            else "")
        if not pairs or not item.base or not item.head:
            others.rows.append([name, item.obstacle(), item.outcome()])
        elif "instructions" in pairs:
            grew = any(words.endswith("instructions") for words in item.worse())
            costs.rows.append([
                name, f"{pairs['instructions'][1]:,.0f}",
                f"{change(*pairs['instructions']):+.2%}", megabytes(pairs["memory"][1]),
                f"{change(*pairs['memory']):+.1%}", f"{change(*pairs['seconds']):+.0%}",
                item.outcome(),
                grown_functions(item.base.profile, item.head.profile) if grew else ""])
        else:
            before, after = next(iter(pairs.values()))
            answers.rows.append([name, f"{before:.7g}", f"{after:.7g}",
                                 f"{change(before, after):+.3%}", item.outcome()])
    return [table for table in (costs, answers, drifts, others) if table.rows]
