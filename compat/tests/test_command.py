"""Every flag of release d56b804's `cdcp`, with what it promised. Keys and notes may be added."""
import csv
import json
import math
import subprocess
from xml.etree import ElementTree

from compat.tests.support import BUILD, CheckoutTest

SQUARE = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\n"
FIELD, PARK = "stored/inputs/field.wkt", "stored/inputs/park.kml"
COMMON_KEYS = {"version", "k", "link_ratio", "radius", "crs", "area"}
ANSWER_KEYS = {"lower_bound", "ratio", "method", "cut_short", "centers", "links"}
VERDICT_KEYS = {"ok", "covered", "connected", "inside", "cover_radius", "worst_gap", "longest_link",
                "needed_radius", "group_count", "cut_off", "outside"}


class Command(CheckoutTest):
    def json_of(self, line, status=0, stdin=SQUARE):
        return json.loads(self.run_command(f"{line} --format json", status, stdin).stdout)

    def test_help_and_version(self):
        for flags, word in [(["--version"], "cdcp "), (["--help"], "verify"), (["-h"], "solve"),
                            (["solve", "--help"], "--radius"), (["verify", "-h"], "LAYOUT")]:
            self.assertIn(word, subprocess.check_output([BUILD / "bin/cdcp", *flags], text=True))

    def test_solve(self):
        answer = self.json_of("solve - -k 2 --link-ratio 2 --effort 0.02 --seed 7 --threads 2 "
                              "--time-limit 1000 --crs planar --quiet")
        self.assertLessEqual(COMMON_KEYS | ANSWER_KEYS, set(answer))
        self.assertEqual([answer[key] for key in ("version", "k", "link_ratio", "crs", "method")],
                         [1, 2, 2, "planar", "search"])
        self.assertAlmostEqual(answer["radius"], math.hypot(0.25, 0.5), 4)
        self.assertEqual([sorted(link) for link in answer["links"]], [[0, 1]])
        self.assertFalse(answer["cut_short"])
        self.assertTrue(self.json_of("solve - -k 50 --time-limit 0")["cut_short"])
        for method in ("paper-plain", "paper", "strips"):
            answer = self.json_of(f"solve - -k 9 --method {method}")
            self.assertEqual((answer["method"], len(answer["centers"])), (method, 9))
            self.assertLessEqual(answer["ratio"], 2.81)

    def test_radius_in_each_unit(self):
        for text, metres in [("400", 400), ("400m", 400), ("0.4km", 400), ("1000ft", 304.8),
                             ("0.25mi", 402.336)]:
            answer = self.json_of(f"solve {PARK} --radius {text} --method strips")
            self.assertLessEqual(COMMON_KEYS | ANSWER_KEYS | {"tolerance"}, set(answer))
            self.assertTrue(0.7 * metres < answer["radius"] <= metres, text)
            self.assertLessEqual(answer["min_disks"], answer["k"])
            verdict = self.json_of(f"verify {PARK} stored/inputs/masts.csv --radius {text}", 1)
            self.assertAlmostEqual(verdict["radius"], metres)
        self.assertLessEqual(self.json_of(f"solve {FIELD} --radius 0.1km --method paper")["radius"],
                             100)

    def test_choosing_the_region(self):
        def feature(name, x, side):
            ring = [[x, 0], [x + side, 0], [x + side, side], [x, side], [x, 0]]
            return {"type": "Feature", "id": f"id-{name}", "properties": {"name": name},
                    "geometry": {"type": "Polygon", "coordinates": [ring]}}

        two = json.dumps({"type": "FeatureCollection",
                          "features": [feature("small", 0, 1), feature("large", 1, 2)]})
        self.assertIn("large", self.run_command("solve - -k 1", 2, two).stderr)
        for choice, area in [("0", 1), ("large", 4), ("id-small", 1), ("all", 5),
                             ("all --hull", 5.5)]:
            answer = self.json_of(f"solve - -k 1 --crs planar --feature {choice}", stdin=two)
            self.assertAlmostEqual(answer["area"], area)
        self.assertAlmostEqual(self.json_of("solve - -k 1 --crs lonlat")["area"] / 1.2309e10, 1, 3)
        crossed = "POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))"
        self.run_command("solve - -k 1", 2, crossed)
        self.assertAlmostEqual(self.json_of("solve - -k 1 --hull", stdin=crossed)["area"], 1)

    def test_formats_by_flag_and_by_extension(self):
        solve = f"solve {PARK} -k 3 --method strips -q"
        for name in ("text", "json", "geojson", "kml", "csv", "svg"):
            path = f"out.{name.replace('text', 'txt')}"
            self.run_command(f"{solve} {'-o' if name == 'csv' else '--output'} {path}")
            self.assertEqual(self.run_command(f"{solve} --format {name}").stdout, self.text(path))
        self.assertEqual(self.run_command(solve).stdout, self.text("out.txt"))
        self.assertRegex(self.text("out.txt"), r"radius +\d")
        centers = json.loads(self.text("out.json"))["centers"]
        header, *rows = csv.reader(self.text("out.csv").splitlines())
        self.assertEqual(header[:5], ["id", "lon", "lat", "radius_m", "linked_to"])
        self.assertEqual([[float(row[1]), float(row[2])] for row in rows], centers)
        planar = self.run_command(f"solve {FIELD} -k 1 --format csv").stdout
        self.assertTrue(planar.startswith("id,x,y,radius,linked_to"))
        drawn = json.loads(self.text("out.geojson"))
        kinds = [feature["properties"]["kind"] for feature in drawn["features"]]
        self.assertEqual([kinds.count(kind) for kind in ("center", "link", "disk")], [3, 2, 3])
        self.assertEqual(drawn["cdcp"]["k"], 3)
        placed = ElementTree.fromstring(self.text("out.kml"))
        self.assertEqual(len(placed.findall(".//{*}Point")), 3)
        self.assertTrue(ElementTree.fromstring(self.text("out.svg")).tag.endswith("svg"))

    def test_verify(self):
        (self.root / "square.wkt").write_text(SQUARE)
        halves = "x,y\n0.25,0.5\n0.75,0.5\n"
        verdict = self.json_of("verify square.wkt - --threads 1 --crs planar --feature 0 --hull -q",
                               stdin=halves)
        self.assertLessEqual(COMMON_KEYS | VERDICT_KEYS, set(verdict))
        self.assertAlmostEqual(verdict["needed_radius"], math.hypot(0.25, 0.5))
        verdict = self.json_of("verify square.wkt - --radius 0.6 --link-ratio 0.5", 1, halves)
        self.assertEqual([verdict[key] for key in ("ok", "covered", "connected", "group_count")],
                         [False, True, False, 2])
        self.assertEqual(self.json_of("verify square.wkt -", 1, halves + "3,3\n")["outside"], [2])
        self.run_command("verify square.wkt - --radius 0.5 -o gaps.svg", 1, halves)
        self.assertIn("<svg", self.text("gaps.svg"))
        self.assertIn("0.559", self.run_command("verify square.wkt - --format text", 0,
                                                halves).stdout)

    def test_bad_usage_is_status_2(self):
        for line in (f"solve {FIELD}", f"solve {FIELD} -k 0", f"solve {FIELD} -k 2 --radius -9",
                     "solve missing.wkt -k 2", f"solve {FIELD} -k 2 --format text -o {FIELD}"):
            self.assertTrue(self.run_command(line, 2).stderr)
