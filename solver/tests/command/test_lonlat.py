"""The promises on the ellipsoid, for outlines large enough that a projection would break them."""
import json
import random
from pathlib import Path
from typing import Any

from ground import GEOD, Ground, along, distances
from support import CommandTest

# Each is a list of parts, and a part is a list of rings.
OUTLINES = {
    "wide with a hole": [[[(0, 35), (40, 38), (44, 62), (20, 52), (-4, 60)],
                          [(12, 42), (22, 43), (16, 47)]]],
    "across the antimeridian": [[[(174, -15), (180, -14), (180, -21), (175, -20)]],
                                [[(-180, -14), (-174, -16), (-180, -21)]]],
    "round the pole": [[[(0, 80), (100, 78), (170, 82), (-95, 79)]]],
    "small": [[[(14.41, 46.05), (14.415, 46.051), (14.412, 46.052), (14.411, 46.056)]]],
}
CONTACTS = {
    "a hole on a parallel": [[[(0, 40), (8, 40), (8, 46), (0, 46)], [(3, 40), (4, 42), (2, 42)]]],
    "a hole on a meridian": [[[(0, 40), (8, 40), (8, 46), (0, 46)], [(8, 43), (6, 44), (6, 42)]]],
    "a hole beside a parallel": [[[(0, 40), (8, 40), (8, 46), (0, 46)],
                                  [(3, 40.01), (5, 40.02), (4, 42)]]],
    "a hole along a side": [[[(0, 40), (8, 40), (8, 46), (0, 46)], [(0, 41), (2, 42), (0, 44)]]],
    "a self-touching ring": [[[(0, 40), (8, 40), (8, 46), (5, 46), (4, 40), (3, 46), (0, 46)]]],
    "a spike": [[[(0, 40), (4, 40), (9, 45), (4, 40), (0, 44)]]],
    "a spike with a stop": [[[(0, 40), (4, 40), (4, 50), (4, 47), (4, 44), (0, 44)]]],
    "a spike along a parallel": [[[(0, 40), (12, 40), (7, 40), (4, 40), (0, 44)]]],
    "a shared side": [[[(0, 40), (8, 40), (8, 46)]], [[(0, 40), (8, 46), (0, 46)]]],
    "a shared side with a stop": [[[(0, 40), (8, 40), (8, 46)]],
                                  [[(0, 40), (4, 43), (8, 46), (0, 46)]]],
    "a slit to the pole": [[[(-180, -80), (-60, -70), (60, -72), (180.00000000000014, -80),
                             (180, -90), (-180, -90)]]],
}


class LonLat(CommandTest):
    def outline(self, parts: Any) -> Path:
        """In WKT, whose sides are geodesics."""
        def text(item: Any) -> str:
            if isinstance(item[0], (int, float)):
                return f"{item[0]} {item[1]}"
            return f"({', '.join(map(text, item))})"
        return self.file("in.wkt", f"SRID=4326;MULTIPOLYGON {text(parts)}")

    def drawn(self, parts: Any) -> Path:
        """In GeoJSON, whose sides are straight."""
        return self.file("in.json", json.dumps({"type": "MultiPolygon", "coordinates": parts}))

    def check(self, parts: Any, answer: Any) -> None:
        ground = Ground(parts, answer["centers"])
        reach = answer["radius"] + 1e-6
        self.assertLessEqual(ground.cover_radius(), reach)
        for a, b in answer["links"]:
            self.assertLessEqual(distances([answer["centers"][a]], answer["centers"][b])[0],
                                 answer["link_ratio"] * reach)
        self.assertLessEqual(ground.farthest_outside(), answer["tolerance"])
        self.assertLessEqual(answer["lower_bound"], answer["radius"])

    def test_answers_hold_by_geodesics(self) -> None:
        for name, parts in OUTLINES.items():
            for words in (("-k", 1), ("-k", 60), ("-k", 25, "--link-ratio", 2)):
                with self.subTest(name, words=words):
                    answer = self.solve(self.outline(parts), *words)
                    self.check(parts, answer)
            areas = [abs(GEOD.polygon_area_perimeter(*zip(*ring))[0]) * (1 if i == 0 else -1)
                     for part in parts for i, ring in enumerate(part)]
            self.assertAlmostEqual(answer["area"] / sum(areas), 1, delta=1e-6)

    def test_a_radius_holds_by_geodesics(self) -> None:
        parts = OUTLINES["wide with a hole"]
        answer = self.solve(self.outline(parts), "--radius", "300km")
        self.check(parts, answer)
        self.assertLessEqual(answer["radius"], 300_000)
        bounds = [self.solve(self.outline(parts), "-k", answer["min_disks"] + step)["lower_bound"]
                  for step in (-1, 0)]
        self.assertTrue(bounds[0] > 300_000 >= bounds[1], bounds)

    def test_the_bound_is_corrected_for_scale(self) -> None:
        # The plane overstates this cap's area by 4%.
        ring = [GEOD.fwd(20, 10, azimuth, 4.5e6)[:2] for azimuth in range(0, 360, 5)]
        area = abs(GEOD.polygon_area_perimeter(*zip(*ring))[0])
        by_area = (area / (3.141592653589793 + 999 * 1.9132229549810362)) ** 0.5
        answer = self.solve(self.outline([[ring]]), "-k", 1000, "--method", "paper")
        self.assertTrue(0.995 * by_area < answer["lower_bound"] <= by_area)

    def test_verify_measures_by_geodesics(self) -> None:
        chance = random.Random(1)
        ring = [(0, 35), (40, 38), (44, 62), (-4, 60)]
        scattered = [(chance.uniform(8, 34), chance.uniform(44, 58)) for _ in range(40)]
        # The first leaves its worst gap at a corner, and the second inside.
        for centers in (scattered, [*along(ring, 2e5).tolist(), *scattered[:9], *scattered[:2]]):
            layout = self.file("sites.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in centers))
            verdict = self.verify(self.outline([[ring]]), layout)
            ground = Ground([[ring]], sorted(set(map(tuple, centers))))
            for measured in (ground.cover_radius(), ground.gaps([verdict["worst_gap"]])[0]):
                self.assertLessEqual(abs(verdict["cover_radius"] - measured), verdict["tolerance"])
            self.assertAlmostEqual(verdict["longest_link"], ground.longest_link(), delta=1e-3)
            for margin, groups in ((1, 1), (-1, 2)):
                radius = verdict["longest_link"] + margin
                status = int(groups > 1 or radius < verdict["cover_radius"])
                self.assertEqual(self.verify("in.wkt", layout, "--radius", radius, status=status)
                                 ["group_count"], groups)

    def test_convex_on_the_ground_stays_convex(self) -> None:
        for ring in ([(0, 0), (30, 0), (12, 4)], [(5, 10), (5, 20), (5, 35), (5, 50), (9, 30)],
                     [(5, 10), (5, 11), (5, 50)], [(7, 7)],
                     along([(10, 50), (10.01, 50.002), (10.004, 50.003)], 20).tolist()):
            with self.subTest(ring=ring[:3]):
                for path in (self.outline([[ring]]), self.drawn([[ring]])):
                    self.assertEqual(self.solve(path, "-k", 9, "--method", "paper")["k"], 9)

    def test_the_hull_follows_geodesics(self) -> None:
        # The last corner is outside the northern side's chord, but inside its geodesic.
        ring = [(0, 30), (40, 30), (40, 60), (0, 60)]
        top = GEOD.npts(40, 60, 0, 60, 1)[0]
        points = [ring[0], ring[2], ring[1], ring[3], (top[0], top[1] - 0.01)]
        answer = self.solve(self.outline([[points]]), "-k", 30, "--hull", "--method", "paper")
        self.check([[ring]], answer)
        self.assertAlmostEqual(answer["area"] / GEOD.polygon_area_perimeter(*zip(*ring))[0], 1,
                               delta=1e-6)

    def test_contacts_survive_projection(self) -> None:
        for name, parts in CONTACTS.items():
            for scale in (1, 1 / 1024) if "pole" not in name else (1,):
                for north in (1, -1):
                    moved = [[[(x * scale, north * (40 + (y - 40) * scale)) for x, y in ring]
                              for ring in part] for part in parts]
                    corners = [point for part in moved for ring in part for point in ring]
                    for path in (self.outline(moved), self.drawn(moved)):
                        with self.subTest(name, scale=scale, north=north, format=path.suffix):
                            answer = self.solve(path, "-k", 10)
                            gaps = [distances(answer["centers"], point).min() for point in corners]
                            self.assertLessEqual(max(gaps), answer["radius"] + 1e-6)

    def test_refusals_name_the_cause(self) -> None:
        for ring, cause in (([(0, 0), (100, 0), (50, 10)], "5000 km"),
                            ([(0, 0), (120, 10), (-120, -10)], "5000 km"),
                            ([(-180, 70), (180, 70), (180, 80), (-180, 80)], "round the pole"),
                            ([(5e5, 5e6), (6e5, 5e6), (5e5, 6e6)], "--crs planar")):
            self.assertIn(cause, self.refusal("solve", self.outline([[ring]]), "-k", 1))
