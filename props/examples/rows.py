#!/usr/bin/python3
"""A small outside solver, to copy from: rows of disks, as in the first half of Algorithm 1.

    ./run props --solver props/examples/rows.py

Called as `rows.py REGION.wkt K`, it prints a radius and K centers as JSON. Convex regions only.
Points are complex numbers, so that dividing by a unit vector turns them.
"""
import json
import math
import re
import sys

Side = tuple[complex, complex]


def read_ring(path: str) -> list[complex]:
    with open(path) as file:
        pairs = re.findall(r"([-+.e\d]+) ([-+.e\d]+)", file.read())
    return [complex(float(x), float(y)) for x, y in pairs]


def row_layout(length: float, band: float, disks: int) -> tuple[float, float]:
    """The radius and the spacing with which a linked row covers a length × band rectangle."""
    radius = math.hypot(length / disks, band) / 2
    if disks == 1 or length / disks <= radius:
        return radius, length / disks
    root = math.sqrt(4 * length**2 - (disks + 1) * (disks - 3) * band**2)
    radius = (length**2 + band**2) / (length * (disks - 1) + root)
    return radius, radius


def nearest_on(side: Side, point: complex) -> complex:
    start, end = side
    return start + min(1, max(0, ((point - start) / (end - start)).real)) * (end - start)


def pulled_in(row: list[complex], sides: list[Side]) -> list[complex]:
    """Moves outside centers to the nearest point of the region, which breaks no link or cover."""
    y = row[0].imag
    crossings = [a.real + (y - a.imag) / (b.imag - a.imag) * (b.real - a.real)
                 for a, b in sides if (a.imag <= y) != (b.imag <= y)]
    left, right = min(crossings, default=math.inf), max(crossings, default=-math.inf)

    def nearest(center: complex) -> complex:
        return min((nearest_on(side, center) for side in sides), key=lambda p: abs(p - center))

    return [center if left <= center.real <= right else nearest(center) for center in row]


def solve(ring: list[complex], k: int) -> tuple[float, list[complex]]:
    # With a diameter along the x-axis, the region fills at least half of its bounding box.
    origin = max(ring, key=lambda a: max(abs(b - a) for b in ring))
    diameter = max((vertex - origin for vertex in ring), key=abs)
    length = abs(diameter)
    ring = [(vertex - origin) / (diameter / length) for vertex in ring]
    sides = [(a, b) for a, b in zip(ring, ring[1:] + ring[:1]) if a != b]
    bottom = min(vertex.imag for vertex in ring)
    height = max(vertex.imag for vertex in ring) - bottom

    (radius, spacing), rows = min((row_layout(length, 2 * height / (rows + 1), k // rows), rows)
                                  for rows in range(1, k + 1))
    xs = [length / 2 + spacing * (i - (k // rows - 1) / 2) for i in range(k // rows)]
    centers = []
    for row in range(1, rows + 1):
        centers += pulled_in([complex(x, bottom + height * row / (rows + 1)) for x in xs], sides)
    centers += centers[:k - len(centers)]
    return radius, [origin + center * (diameter / length) for center in centers]


def main() -> None:
    radius, centers = solve(read_ring(sys.argv[1]), int(sys.argv[2]))
    json.dump({"radius": radius, "centers": [[c.real, c.imag] for c in centers]}, sys.stdout)


if __name__ == "__main__":
    main()
