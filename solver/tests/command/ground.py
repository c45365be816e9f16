"""Measures a lon/lat answer with pyproj's geodesics, and with none of the solver's code."""
from typing import Any

import numpy as np
from pyproj import Geod, Proj
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Voronoi, cKDTree
from shapely.geometry import Point, Polygon
from shapely.vectorized import contains

GEOD = Geod(ellps="WGS84")
Array = Any


def distances(a: Array, b: Array) -> Array:
    a, b = np.broadcast_arrays(np.asarray(a, float), np.asarray(b, float))
    return GEOD.inv(a[..., 0].copy(), a[..., 1].copy(), b[..., 0].copy(), b[..., 1].copy())[2]


def along(ring: Array, step: float) -> Array:
    """Points at most `step` metres apart on the ring's geodesics."""
    points = []
    for a, b in zip(ring, [*ring[1:], ring[0]]):
        points += [a, *GEOD.npts(*a, *b, int(distances([a], [b])[0] / step) + 1)]
    return np.array(points)


class Ground:
    def __init__(self, parts: Array, centers: Array) -> None:
        self.centers = np.array(centers, float)
        self.proj = Proj(proj="aeqd", lon_0=centers[0][0], lat_0=centers[0][1], ellps="WGS84")
        corners = [point for part in parts for point in part[0]]
        self.step = min(distances(corners, corners[0]).max() / 1000, 500)
        rings = [[along(ring, self.step) for ring in part] for part in parts]
        self.edge = np.vstack([ring for part in rings for ring in part])
        self.shapes = [Polygon(self.flat(part[0]), [self.flat(hole) for hole in part[1:]])
                       for part in rings]
        self.tree = cKDTree(self.flat(self.centers))

    def flat(self, points: Array) -> Array:
        return np.column_stack(self.proj(*np.asarray(points, float).T))

    def gaps(self, points: Array) -> Array:
        _, near = self.tree.query(self.flat(points), [*range(1, min(len(self.centers), 6) + 1)])
        return distances(np.asarray(points)[:, None], self.centers[near]).min(1)

    def inner_gaps(self, flat: Array) -> Array:
        inside = np.any([contains(shape, *flat.T) for shape in self.shapes], axis=0)
        return inside * self.gaps(np.column_stack(self.proj(*flat.T, inverse=True)))

    def cover_radius(self) -> float:
        """From below: the worst of the sides' points, and of climbs from Voronoi vertices."""
        worst = self.gaps(self.edge).max()
        if len(self.centers) < 5:
            return float(worst)
        peaks = Voronoi(self.tree.data, qhull_options="QJ").vertices
        peaks = peaks[np.abs(peaks).max(1) < 1e7]
        peaks = peaks[np.argsort(-self.inner_gaps(peaks))[:10]]
        grid = np.array([(x, y) for x in range(-3, 4) for y in range(-3, 4)]) / 3
        for size in worst / 10 * 0.6 ** np.arange(36):
            tries = peaks[:, None] + size * grid
            heights = self.inner_gaps(tries.reshape(-1, 2)).reshape(len(peaks), -1)
            peaks = tries[np.arange(len(peaks)), heights.argmax(1)]
        return float(max(worst, heights.max()))

    def longest_link(self) -> float:
        return float(minimum_spanning_tree(distances(self.centers[:, None], self.centers)).max())

    def farthest_outside(self) -> float:
        return float(max(min(shape.distance(Point(*point)) for shape in self.shapes)
                         for point in self.tree.data))
