"""What the maps of an answer draw, and what verify makes of our own answers."""
import csv
import json
from typing import Any
from xml.etree import ElementTree

import numpy as np
from ground import distances
from pyproj import Transformer
from support import FIELD, PARK, QUICK, CommandTest

MERCATOR = "SRID=3857;POLYGON ((1191100 8377500, 1193300 8377500, 1193300 8379700))"


def kml_shapes(text: str, kind: str) -> Any:
    return [[[float(number) for number in position.split(",")] for position in node.text.split()]
            for node in ElementTree.fromstring(text).iterfind(f".//{{*}}{kind}//{{*}}coordinates")
            if node.text]


class Answers(CommandTest):
    def written(self, region: object, form: str, *words: object) -> str:
        return self.cdcp("solve", region, "-k", 6, *QUICK, "--format", form, *words).stdout

    def check_drawing(self, centers: Any, links: Any, radius: float, drawn: Any) -> None:
        points, lines, disks = drawn
        np.testing.assert_allclose(points, centers, rtol=0, atol=1e-10)
        np.testing.assert_allclose(lines, [[centers[a], centers[b]] for a, b in links], 0, 1e-10)
        self.assertEqual(len(disks), len(centers))
        for center, ring in zip(centers, np.array(disks)):
            # The middle of each side touches the circle.
            np.testing.assert_allclose(distances((ring[1:] + ring[:-1]) / 2, center), radius, 5e-4)
            self.assertGreater(np.cross(ring[0] - center, ring[1] - center), 0)

    def test_maps_draw_the_answer_at_its_size_on_the_ground(self) -> None:
        answer = self.solve(PARK, "-k", 6)
        claims = answer["centers"], answer["links"], answer["radius"]
        shapes = [one["geometry"] for one in json.loads(self.written(PARK, "geojson"))["features"]]
        points, lines, disks = ([one["coordinates"] for one in shapes if one["type"] == kind]
                                for kind in ("Point", "LineString", "Polygon"))
        self.check_drawing(*claims, (points, lines, [rings[0] for rings in disks]))
        self.check_drawing(*claims, self.in_kml(PARK))

    def in_kml(self, region: object) -> Any:
        points, lines, disks = (kml_shapes(self.written(region, "kml"), kind)
                                for kind in ("Point", "LineString", "Polygon"))
        return [point[0] for point in points], lines, disks

    def test_kml_of_a_projection_is_in_wgs84(self) -> None:
        region = self.file("in.wkt", MERCATOR)
        answer = self.solve(region, "-k", 6)
        to_wgs84 = Transformer.from_crs(3857, 4326, always_xy=True)
        centers = list(to_wgs84.itransform(answer["centers"]))
        # East to west, a unit of Web Mercator is this many metres at 59.9° north.
        radius = answer["radius"] * 0.50277
        self.check_drawing(centers, answer["links"], radius, self.in_kml(region))

    def test_every_format_keeps_its_claims(self) -> None:
        answer = self.solve(PARK, "-k", 6, "--link-ratio", 2)
        for form in ("json", "geojson", "kml", "csv"):
            verdict = self.verify(PARK, self.file("a", self.written(PARK, form, "--link-ratio", 2)))
            self.assertEqual((verdict["radius"], verdict["link_ratio"]), (answer["radius"], 2))

    def test_rounding_is_forgiven_only_as_far_as_it_explains(self) -> None:
        for region, digits in ((PARK, 6), (FIELD, 3)):
            header, *rows = csv.reader(self.written(region, "csv").splitlines())
            for row in rows:
                row[1:4] = [f"{float(cell):.{digits}f}".replace(".", ",") for cell in row[1:4]]
            table = [";".join(row) for row in (header, *rows)]
            self.verify(region, self.file("a.csv", "\n".join(table)))
            self.verify(region, self.file("a.csv", "\n".join(table[:-1])), status=1)
        triangle = self.file("in.wkt", "POLYGON ((0 0, 300 0, 300 100))")
        # The first two are 0.0032 outside, and the others 0.32.
        for center, radius, status in (("200.00,66.67", 250, 0), ("200.0000,66.6700", 250, 1),
                                       ("200,67", 250, 1), ("200,67", 400, 0)):
            done = self.cdcp("verify", triangle, "-", "--radius", radius, input=center,
                             status=status)
            self.assertRegex(done.stdout if status else done.stderr, r"0\.(00)?316")
