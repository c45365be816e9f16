"""Sides that are straight in degrees, measured with pyproj."""
import json
from typing import Any

import numpy as np
from ground import Ground, distances
from support import CommandTest

BOX = [(10, 60), (16, 60), (16, 63), (10, 63)]
DENTED = [(-24, 64), (-14, 63.5), (-13, 66.5), (-18, 65), (-23, 66.5)]
ACROSS = [(177, -60), (-176, -60), (-176, -57), (177, -58)]


def dense(ring: Any) -> Any:
    """So many points of the straight sides that geodesics between them stray by millimetres."""
    points: list[Any] = []
    for a, b in zip(ring, [*ring[1:], ring[0]]):
        east = (b[0] - a[0] + 180) % 360 - 180
        points += np.linspace(a, (a[0] + east, b[1]), 1500, endpoint=False).tolist()
    return points


class Sides(CommandTest):
    def polygon(self, ring: Any) -> Any:
        return self.file("in.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}))

    def test_answers_cover_the_outline_as_a_map_draws_it(self) -> None:
        for ring, words in ((DENTED, ("-k", 37)), (ACROSS, ("-k", 12)),
                            (BOX, ("-k", 20, "--method", "paper")),
                            (BOX, ("--radius", "70km", "--method", "paper-plain"))):
            with self.subTest(words=words):
                answer = self.solve(self.polygon(ring), *words)
                ground = Ground([[dense(ring)]], answer["centers"])
                self.assertEqual(answer["sides"], "straight")
                self.assertLessEqual(ground.cover_radius(), answer["radius"] + 0.01)
                self.assertLessEqual(ground.farthest_outside(), answer["tolerance"] + 0.01)
                for a, b in answer["links"]:
                    self.assertLessEqual(distances([answer["centers"][a]], answer["centers"][b])[0],
                                         answer["radius"] + 1e-6)

    def test_each_format_has_its_sides_and_the_flag_overrides(self) -> None:
        text = " ".join(f"{x},{y}" for x, y in BOX)
        kml = ("<kml><Placemark><Polygon><altitudeMode>{}</altitudeMode><outerBoundaryIs>"
               f"<LinearRing><coordinates>{text}</coordinates></LinearRing></outerBoundaryIs>"
               "</Polygon></Placemark></kml>")
        files = {self.polygon(BOX): "straight",
                 self.file("ground.kml", kml.format("clampToGround")): "straight",
                 self.file("air.kml", kml.format("absolute")): "geodesic",
                 self.file("in.csv", "lon,lat\n" + text.replace(" ", "\n")): "geodesic"}
        # The geodesic of the southern side passes 3.8 km north of the parallel.
        mast = self.file("mast.csv", "lon,lat\n13.0001,60.0101\n")
        for path, sides in files.items():
            verdict = self.verify(path, mast, status=int(sides == "geodesic"))
            self.assertEqual(verdict["sides"], sides)
            self.verify(path, mast, "--sides", "straight")
            verdict = self.verify(path, mast, "--sides", "geodesic", status=1)
            self.assertAlmostEqual(verdict["outside_by"][0], 2666, delta=30)

    def test_a_long_side_gets_a_note(self) -> None:
        self.assertIn("short way", self.cdcp("solve", self.polygon(ACROSS), "-k", 1).stderr)

    def test_an_answer_keeps_its_sides_and_an_old_one_names_the_flag(self) -> None:
        region = self.polygon(BOX)
        answer = self.solve(region, "-k", 30, "--sides", "geodesic")
        self.assertEqual(self.verify(region, self.file("new.json", json.dumps(answer)))["sides"],
                         "geodesic")
        for key in ("sides", "system", "unit"):
            del answer[key]
        old = self.file("old.json", json.dumps(answer))
        self.assertIn("--sides geodesic", self.cdcp("verify", region, old, status=1).stderr)
        self.cdcp("verify", region, old, "--sides", "geodesic")
