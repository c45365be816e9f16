"""Budgets, shares, weights and skipped ground, on cases that can be worked out by hand."""
import csv
import io
import json
import math
import xml.etree.ElementTree as ElementTree

from support import QUICK, CommandTest

HOMES = "name,x,y,people\na,0,0,10\nb,1,0,20\nc,10,0,5\nd,20,0,60\ne,21,0,5\n"
SQUARE = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"
APART = ("--networks", "any")
PLANAR = ("--crs", "planar")


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in features]})


def box(west, south, east, north):
    return [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


class Shares(CommandTest):
    def setUp(self):
        super().setUp()
        self.homes = (self.file("homes.csv", HOMES), "--weight", "people", *APART)

    def covered(self, region, centers, radius, *words):
        layout = self.file("layout.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in centers))
        verdict = self.verify(region, layout, "--radius", radius, *APART, "--allowed", "anywhere",
                              "--share", 1e-6, *words)
        return round(verdict["covered_weight"], 6), round(verdict["total_weight"], 6)

    def test_a_budget_covers_the_most_in_an_order_of_building(self):
        answer = self.solve(*self.homes, "-k", 2, "--radius", 1.5)
        self.assertEqual([answer[key] for key in ("radius", "covered_weight", "gains", "loads")],
                         [1.5, 95, [65, 30], [65, 30]])
        self.assertGreaterEqual(answer["share_bound"], 0.95)
        self.assertEqual(answer["uncovered"], [[10, 0]])
        done = self.cdcp("solve", *self.homes, "-k", 2, "--radius", 1.5, *QUICK, "-o", "-", "-o",
                         "a.csv", "-o", "a.svg")
        self.assertIn("covered      95%: 95 of 100 by people", done.stdout)
        self.assertIn("verified: 95% covered", done.stdout)
        self.assertNotIn("lower bound", done.stdout)
        rows = list(csv.DictReader(io.StringIO((self.folder / "a.csv").read_text())))
        self.assertEqual([(float(row["gain"]), round(float(row["share"]), 9)) for row in rows],
                         [(65, 0.65), (30, 0.95)])
        picture = "".join(ElementTree.parse(self.folder / "a.svg").getroot().itertext())
        self.assertIn("Share covered", picture)
        self.assertIn("uncovered", picture)
        done = self.cdcp("solve", *self.homes, "-k", 5, "--radius", 1.5, *QUICK)
        self.assertIn("3 of the 5 new sites are enough", done.stderr)

    def test_any_two_of_count_radius_and_share(self):
        self.assertEqual(self.solve(*self.homes, "--radius", 1.5, "--share", "65%")["k"], 1)
        self.assertEqual(self.solve(*self.homes, "--radius", 1.5, "--share", 0.66)["k"], 2)
        self.assertAlmostEqual(self.solve(*self.homes, "-k", 2, "--share", 0.9)["radius"], 1)
        for words, cause in [(("-k", 1, "--radius", 1, "--share", 0.5), "two of"),
                             (("-k", 1, "--share", "reachable"), "needs --radius"),
                             (("-k", 1, "--share", 95), "95%"),
                             (("-k", 1, "--share", 0), "above 0"),
                             (("-k", 1, "--hull"), "no weights")]:
            self.assertIn(cause, self.refusal("solve", *self.homes, *words))

    def test_an_answer_remembers_its_share_in_every_format(self):
        homes = self.file("h.csv", "lon,lat,people\n10,50,1\n10.1,50,9\n")
        for name in ("a.json", "a.geojson", "a.csv", "a.kml"):
            with self.subTest(name):
                self.cdcp("solve", homes, "--weight", "people", "--radius", "100m", "--share",
                          "90%", *QUICK, "-o", name)
                self.assertEqual(self.verify(homes, name, "--weight", "people")["share"], 0.9)
                self.verify(homes, name, "--weight", "people", "--share", 1, status=1)
                self.assertIn("--weight people again",
                              self.refusal("verify", homes, name, "--cover", "points"))

    def test_what_is_out_of_reach_is_told_and_drawn(self):
        poles = ("--allowed", self.file("poles.csv", "x,y\n0,0\n20,0\n"), "--radius", 1.5)
        refusal = self.refusal("solve", *self.homes, *poles, "-o", "a.svg", "-o", "a.json")
        self.assertIn("--share reachable", refusal)
        self.assertIn("95% is in reach", (self.folder / "a.svg").read_text())
        self.assertFalse((self.folder / "a.json").exists())
        answer = self.solve(*self.homes, *poles, "--share", "reachable")
        self.assertEqual((answer["k"], answer["covered_weight"]), (2, 95))

    def test_a_bad_weight_names_its_row(self):
        for cell, cause in [("-1", "negative"), ("", "empty"), ("many", "not a number"),
                            ("nan", "not a number"), ("inf", "too large"), ('"1,234"', "comma")]:
            table = self.file("t.csv", f"x,y,w\n0,0,1\n1,0,{cell}\n")
            self.assertRegex(self.refusal("solve", table, "--weight", "w", "-k", 1),
                             f"row 2: .*{cause}")
        wards = self.file("w.geojson", collection(("Polygon", box(0, 0, 1, 1), {"w": 1}),
                                                  ("Polygon", box(1, 0, 2, 1), {"name": "East"})))
        self.assertRegex(self.refusal("solve", wards, "--weight", "w", "-k", 1),
                         "row 2 .*East.* empty")
        self.assertIn("columns are", self.refusal("solve", wards, "--weight", "v", "-k", 1))
        self.assertIn("every weight is 0", self.refusal(
            "solve", self.file("t.csv", "x,y,w\n0,0,0\n"), "--weight", "w", "-k", 1))

    def test_a_column_of_weights_that_is_not_used_gets_a_note(self):
        done = self.cdcp("solve", "homes.csv", "--cover", "points", "-k", 1, *QUICK)
        self.assertIn("--weight people would use it", done.stderr)

    def test_a_weight_is_spread_over_the_parts_of_its_feature(self):
        weight = ("--weight", "w", *PLANAR)
        areas = self.file("a.geojson", collection(
            ("MultiPolygon", [box(0, 0, 1, 1), box(20, 0, 23, 1)], {"w": 8}),
            ("Polygon", box(23, 0, 24, 1), {"w": 1}), ("Point", [50, 50], {})))
        self.assertEqual(self.covered(areas, [(0, 0)], 2, *weight), (2, 9))
        lines = self.file("l.geojson", collection(
            ("MultiLineString", [[[0, 0], [1, 0]], [[20, 0], [23, 0]]], {"w": 8}),
            ("LineString", [[0, 1], [0, 3]], {"w": 1})))
        self.assertEqual(self.covered(lines, [(0, 0)], 2, *weight), (2.5, 9))
        points = self.file("p.geojson", collection(("MultiPoint", [[0, 0], [9, 0]], {"w": 8})))
        self.assertEqual(self.covered(points, [(0, 0)], 2, *weight), (4, 8))
        bow_tie = self.file("b.csv", 'wkt,w\n"POLYGON ((0 0, 20 2, 20 0, 0 2, 0 0))",6\n')
        self.assertEqual(self.covered(bow_tie, [(0, 1)], 10, "--repair", *weight), (3, 6))
        corners = self.file("c.csv", "polygon,x,y,w\nA,0,0,2\nA,1,0,2\nA,0,1,\n"
                            "B,9,0,5\nB,9,1,5\nB,8,0,5\n")
        self.assertEqual(self.covered(corners, [(0, 0)], 2, *weight), (2, 7))
        corners.write_text(corners.read_text().replace("B,9,1,5", "B,9,1,6"))
        self.assertIn("line 6", self.refusal("solve", corners, "-k", 1, *weight))

    def test_skipped_ground_needs_no_cover_and_takes_its_weight_along(self):
        skip = ("--skip", self.file("s.wkt", "POLYGON ((4 -1, 11 -1, 11 11, 4 11, 4 -1))"))
        square = self.file("r.wkt", SQUARE)
        self.assertEqual(self.covered(square, [(2, 5)], 6, *skip), (40, 40))
        self.assertEqual(self.covered(self.file("w.csv", f'wkt,w\n"{SQUARE}",5\n'), [(2, 5)], 6,
                                      *skip, "--weight", "w"), (2, 2))
        self.assertEqual(self.covered(self.file("l.wkt", "LINESTRING (0 0, 20 0)"), [(0, 0)], 5,
                                      *skip), (4, 13))
        self.assertEqual(self.covered("homes.csv", [(0, 0)], 2, *skip, "--weight", "people"),
                         (30, 95))
        spike = self.file("spike.wkt", "POLYGON ((0 0, 2 0, 30 0, 2 0, 2 2, 0 2, 0 0))")
        self.assertEqual(self.verify(spike, self.file("c.csv", "x,y\n0,0\n"), *skip)["worst_gap"],
                         [30, 0])
        # It is still ground, unless it is avoided too.
        inside = self.file("c.csv", "x,y\n5,5\n")
        self.assertAlmostEqual(self.verify(square, inside, *skip)["cover_radius"], math.sqrt(50))
        self.verify(square, inside, *skip, "--avoid", skip[1], status=1)
        self.assertIn("nothing to cover", self.refusal("solve", square, "-k", 1, "--skip", square))

    def test_ground_is_skipped_across_the_antimeridian(self):
        region = self.file("r.geojson", collection(("Polygon", box(179.99, 0, -179.99, 0.01), {})))
        east = self.file("s.geojson", collection(("Polygon", box(-180, -1, -179, 1), {})))
        whole = self.solve(region, "-k", 1)["area"]
        for words in ((), ("--sides", "geodesic"), ("--hull",)):
            area = self.solve(region, "-k", 1, "--skip", east, *words)["area"]
            self.assertAlmostEqual(area / whole, 0.5, 4)

    def test_each_point_is_listed_with_its_nearest_site(self):
        layout = self.file("c.csv", "name,x,y\n=West,0,0\nEast,20,0\n")
        skip = self.file("s.wkt", "POLYGON ((0.5 -1, 2 -1, 2 1, 0.5 1, 0.5 -1))")
        self.verify(self.homes[0], layout, *self.homes[1:], "--skip", skip, "--nearest", "n.csv")
        rows = list(csv.DictReader(io.StringIO((self.folder / "n.csv").read_text())))
        self.assertEqual([(row["name"], row["input_row"], row["distance"]) for row in rows],
                         [("a", "1", "0"), ("c", "3", "10"), ("d", "4", "0"), ("e", "5", "1")])
        self.assertEqual([rows[0]["nearest_name"], rows[3]["nearest"]], ["'=West", "1"])
        self.assertIn("points", self.refusal("solve", self.file("r.wkt", SQUARE), "-k", 1,
                                             "--nearest", "n.csv"))
