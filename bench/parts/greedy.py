"""The baseline for a budget: again and again, add the site that covers the most people."""
import itertools
import json
import math
from collections import defaultdict
from pathlib import Path
from typing import Sequence

from bench.parts.planner import rows_of

Place = tuple[float, ...]


def on_earth(lon: float, lat: float) -> Place:
    """On WGS 84, in space. At 1 km a chord is 1 µm short of its geodesic."""
    axis, eccentricity2 = 6378137, 0.00669437999014
    lon, lat = math.radians(lon), math.radians(lat)
    normal = axis / math.sqrt(1 - eccentricity2 * math.sin(lat) ** 2)
    return (normal * math.cos(lat) * math.cos(lon), normal * math.cos(lat) * math.sin(lon),
            normal * (1 - eccentricity2) * math.sin(lat))


def places_in(path: Path) -> list[Place]:
    if path.suffix == ".geojson":
        features = json.loads(path.read_text(encoding="utf-8"))["features"]
        return [on_earth(*feature["geometry"]["coordinates"][:2]) for feature in features]
    return [on_earth(float(row["lon"]), float(row["lat"])) if "lon" in row
            else (float(row["x"]), float(row["y"])) for row in rows_of(path)]


def weights_in(path: Path, column: str) -> list[float]:
    return [float(row[column]) for row in rows_of(path)]


class Grid:
    def __init__(self, places: Sequence[Place], reach: float) -> None:
        self.places, self.reach = places, reach
        self.cells: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for index, place in enumerate(places):
            self.cells[tuple(int(x // reach) for x in place)].append(index)

    def near(self, place: Place) -> list[int]:
        cells = itertools.product(*(range(int(x // self.reach) - 1, int(x // self.reach) + 2)
                                    for x in place))
        return [index for cell in cells for index in self.cells.get(cell, ())
                if math.dist(place, self.places[index]) <= self.reach]


def greedy(homes: Sequence[Place], weights: Sequence[float], sites: Sequence[Place], k: int,
           radius: float, link: float | None = None, gateways: Sequence[Place] = (),
           existing: Sequence[Place] = ()) -> float:
    """The weight that it covers. With `link`, each site is that near to a gateway or an earlier
    site, and brings in the existing sites that it links to."""
    covered = Grid(homes, radius)
    serves = [covered.near(site) for site in sites]
    left, waiting = list(weights), list(existing)
    linked = Grid(sites, link or radius)
    options = set() if link and gateways else set(range(len(sites)))

    def build(place: Place) -> None:
        for home in covered.near(place):
            left[home] = 0
        options.update(linked.near(place))
        while joined := [site for site in waiting if not link or math.dist(site, place) <= link]:
            waiting.remove(joined[0])
            build(joined[0])

    for gateway in gateways:
        build(gateway)
    built: set[int] = set()
    while len(built) < k and options - built:
        best = max(sorted(options - built), key=lambda i: sum(map(left.__getitem__, serves[i])))
        if link and not built and not gateways:
            options.clear()
        built.add(best)
        build(sites[best])
    return sum(weights) - sum(left)
