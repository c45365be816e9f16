"""check_certificate.py REGION ANSWER.json: checks its bounds as docs/certificates.md says.

It takes polygons in WKT, GeoJSON or KML, new sites in the region, and five kinds of argument."""
import itertools
import json
import math
import re
import sys
from typing import Any

import numpy as np
from pyproj import Geod, Proj
from scipy.sparse.csgraph import minimum_spanning_tree
from shapely import geometry, ops, prepared, wkt

text, answer = open(sys.argv[1]).read(), json.load(open(sys.argv[2]))
proof, rho, on_earth = answer["certificate"], answer["link_ratio"], answer["crs"] == "lonlat"
if any(map(answer.get, ("unused", "gateways", "share", "backup"))) or "networks" in proof:
    sys.exit("not checked: this script knows one network that covers all once and uses every site")
if "<kml" in text:
    rings: Any = [[[float(x) for x in place.split(",")[:2]] for place in ring.split()]
                  for ring in re.findall("<coordinates>([^<]*)", text)]
    given = geometry.Polygon(rings[0], rings[1:])
else:
    given = geometry.shape(json.loads(text)["geometry"]) if "{" in text else wkt.loads(text)
chart: Any = Proj(proj="aeqd", lon_0=proof["middle"][0], lat_0=proof["middle"][1],
                  ellps="WGS84") if on_earth else lambda x, y: (x, y)
parts, area = [], 0
for part in getattr(given, "geoms", [given]):
    rings = [np.array(ring.coords) for ring in (part.exterior, *part.interiors)]
    if on_earth:
        assert answer["sides"] == "straight", "not checked: geodesic sides"
        rings = [np.vstack([np.linspace(a, b, 100) for a, b in zip(r, r[1:])]) for r in rings]
    areas = [abs(Geod(ellps="WGS84").polygon_area_perimeter(*r.T)[0]) if on_earth
             else geometry.Polygon(r).area for r in rings]
    area += areas[0] - sum(areas[1:])
    rings = [np.column_stack(chart(*r.T)) for r in rings]
    parts.append(geometry.Polygon(rings[0], rings[1:]))
region = ops.unary_union(parts)
parts = list(getattr(region, "geoms", [region]))
sides = [(complex(*a), complex(*b)) for part in parts for ring in (part.exterior, *part.interiors)
         for a, b in itertools.pairwise(ring.coords) if a != b]
fixed = [complex(*chart(*site)) for site in answer["centers"][:answer.get("existing", 0)]]
angle = max(abs(p) for p in fixed + [a for a, _ in sides]) / 6356752.3
scale = angle / math.sin(angle) if on_earth else 1


def most_area(disks: int, radius: float, apart: float) -> float:
    x = min(apart / radius, 2) / 2
    return radius**2 * (math.pi + (disks - 1) * 2 * (math.asin(x) + x * math.sqrt(1 - x * x)))


def heaviest(places: Any, weights: Any, r: float) -> Any:
    """A heaviest disk stands at a vertex or a witness, or where a rim meets a rim or a side."""
    inside = prepared.prep(region)
    centers = [(a + b) / 2 + 1j * (b - a) * math.sqrt(r * r / abs(b - a)**2 - 0.25)
               for a in places for b in places if 0 < abs(b - a) < 2 * r]
    centers = [c for c in centers if inside.covers(geometry.Point(c.real, c.imag))] + list(places)
    for a, b in sides:
        seen = (places - a) / (b - a)
        half2 = (r / abs(b - a))**2 - seen.imag**2
        steps = seen.real[half2 >= 0] + np.outer([-1, 1], np.sqrt(half2[half2 >= 0]))
        centers += [a, *(a + (b - a) * steps[(steps >= 0) & (steps <= 1)])]
    return max((weights[abs(places - c) <= r * (1 + 1e-9)].sum() for c in centers), default=0)


def too_few(argument: Any, k: int, radius: float) -> Any:
    kind, disks, r = argument["kind"], k + len(fixed), radius * scale
    if disks == 0 or kind == "area":
        return disks == 0 or most_area(disks, radius, rho * radius) < area
    if kind == "widened area":
        delta = abs(argument["widening"])
        link = min(rho, 2) if len(parts) == 1 else rho
        return most_area(disks, r + delta, link * r) < region.buffer(delta, 1024).area
    if kind == "perimeter":
        return 2 * r * (math.pi + (disks - 1) * rho) < region.convex_hull.length
    if kind == "strait":
        gaps = minimum_spanning_tree([[a.distance(b) for a in parts] for b in parts])
        return not fixed and max(rho, 1) * r < gaps.max()
    if kind != "witnesses":
        sys.exit(f"not checked: this script knows no argument by {kind}")
    listed = [(complex(*chart(x, y)), weight) for x, y, weight in argument["witnesses"]]
    slack = answer.get("tolerance", 0) + 1e-7 * r
    if any(region.distance(geometry.Point(p.real, p.imag)) > slack or w < 0 for p, w in listed):
        return False
    places = np.array([p for p, _ in listed])
    weights = np.array([w * all(abs(p - site) > r for site in fixed) for p, w in listed])
    return weights.sum() > k * heaviest(places, weights, r)


k = max(proof["budget"], len(answer["centers"]) - len(fixed))
if not too_few(proof["lower_bound"], k, answer["lower_bound"] * (1 - 1e-9)):
    sys.exit("lower_bound is not proven")
if answer.get("min_disks", 0) > 0:
    asked = max(proof["min_disks"]["for_radius"], answer["radius"])
    if not too_few(proof["min_disks"], answer["min_disks"] - 1, asked):
        sys.exit("min_disks is not proven")
print("the bounds hold")
