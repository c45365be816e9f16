"""The search on invented towns, against their proven optima."""
from dataclasses import dataclass
from pathlib import Path

from bench.common.files import QUALITY
from bench.common.tables import duration, target
from bench.parts.commands import Commander, Reply
from bench.parts.greedy import greedy, places_in, weights_in
from bench.parts.part import Result, Settings
from bench.parts.planner import rows_of

RADIUS = 1000
RULES = ("backup", "survive", "max_hops")


@dataclass
class Town:
    """A row of networks.csv."""
    row: dict[str, str]

    @property
    def options(self) -> dict[str, int]:
        return {key: int(self.row[key]) for key in (*RULES, "k") if self.row[key] not in ("", "0")}

    @property
    def has_gateways(self) -> bool:
        return self.row["gateways"] == "1"

    @property
    def name(self) -> str:
        return "/".join([self.row["town"], self.row["link_ratio"],
                         *["gateways"] * self.has_gateways,
                         *(f"{key}={value}" for key, value in self.options.items())])

    @property
    def optimum(self) -> int:
        return int(self.row["optimum"])

    def file(self, role: str) -> Path:
        return QUALITY / f"networks/{self.row['town']}-{role}.csv"

    def words(self) -> list[object]:
        words: list[object] = [self.file("homes"), "--cover", "points", "--radius", RADIUS,
                               "--allowed", self.file("sites"),
                               "--link-ratio", self.row["link_ratio"]]
        for key, value in self.options.items():
            words += (["-k", value, "--weight", "people"] if key == "k"
                      else [f"--{key.replace('_', '-')}", value])
        return words + (["--gateways", self.file("gateways")] if self.has_gateways else [])

    def by_greedy(self) -> float:
        return greedy(places_in(self.file("homes")), weights_in(self.file("homes"), "people"),
                      places_in(self.file("sites")), self.options["k"], RADIUS,
                      RADIUS * float(self.row["link_ratio"]),
                      places_in(self.file("gateways")) if self.has_gateways else ())


def towns(settings: Settings) -> list[Town]:
    return [town for town in map(Town, rows_of(QUALITY / "networks.csv"))
            if settings.selects(town.name)]


def figures(planner: Commander, name: str, reply: Reply, optimum: int) -> tuple[float, float]:
    """The count or the weight that was found, and its bound. The optimum must lie between them."""
    answer = reply.answer
    if "share_bound" in answer:
        found, bound = reply.weight, answer["share_bound"] * answer["total_weight"]
        is_between = found <= optimum <= bound * (1 + 1e-12)
    else:
        found, bound = reply.new_sites, answer["min_disks"]
        is_between = bound <= optimum <= found
    if not is_between:
        planner.result.failures.append(f"{name}: the optimum, {optimum}, is not between the "
                                       f"answer, {found:g}, and its bound, {bound:g}")
    return found, bound


def run(settings: Settings) -> Result:
    planner = Commander(settings, settings.effort_or(1, quick=0.05),
                        "towns, against their proven optima",
                        ["town/link ratio/options", "optimum", "found", "bound", "greedy",
                         "CPU time"])
    reached: dict[str, list[bool]] = {}
    for town in towns(settings):
        if not (reply := planner.command(town.name, *town.words())):
            continue
        found, bound = figures(planner, town.name, reply, town.optimum)
        has_budget = "k" in town.options
        kind = ("a budget" if has_budget else "backup, survival or a hop limit" if town.options
                else "links alone")
        reached.setdefault(kind, []).append(found == town.optimum)
        planner.each.rows.append([town.name, str(town.optimum), f"{found:.0f}", f"{bound:.0f}",
                                  f"{town.by_greedy():.0f}" if has_budget else "",
                                  duration(reply.cpu_seconds)])
    planner.summary.rows = [target(f"optima reached, with {kind}", "all",
                                   f"{sum(met)} of {len(met)}", all(met))
                            for kind, met in reached.items()]
    return planner.finish()
