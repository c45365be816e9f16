"""The siting options of the command, and how answers record them."""
import csv
import io
import json
import re
import shlex
import shutil
import xml.etree.ElementTree as ElementTree

from support import EXAMPLES, PARK, QUICK, SOLVER, CommandTest

ISLANDS = "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((20 0, 22 0, 22 2, 20 2, 20 0)))"
SQUARE = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"


class Siting(CommandTest):
    def test_an_answer_remembers_its_sites_and_networks_in_every_format(self):
        region = self.file("islands.wkt", "MULTIPOLYGON (((10 50, 10.01 50, 10.01 50.01, 10 50)), "
                           "((10.2 50, 10.21 50, 10.21 50.01, 10.2 50)), "
                           "((10.4 50, 10.41 50, 10.41 50.01, 10.4 50)))")
        gateways = self.file("g.csv", "name,lon,lat\nWest,10.005,49.999\nMid,10.205,49.999\n")
        existing = self.file("e.csv", "name,lon,lat\nFar,11,51\nEast,10.411,50.005\n")
        for name in ("a.json", "a.geojson", "a.csv", "a.kml"):
            with self.subTest(name):
                self.cdcp("solve", region, "--crs", "lonlat", "--radius", "400m", "--gateways",
                          gateways, "--existing", existing, "--networks", 2, "-o", name, *QUICK)
                verdict = self.verify(region, name, "--crs", "lonlat")
                self.assertEqual([verdict[key] for key in ("existing", "gateways", "networks")],
                                 [3, 2, 2])
                self.assertEqual(verdict["names"][:3], ["West", "Mid", "East"])
                self.verify(region, name, "--crs", "lonlat", "--networks", 1, status=1)
        answer = json.loads((self.folder / "a.json").read_text())
        self.assertEqual(answer["unused"], [2])
        self.assertEqual(answer["centers"][2], [10.411, 50.005])
        self.assertEqual(answer["k"], len(answer["centers"]))

    def test_an_answer_cannot_invent_an_existing_site(self):
        region = self.file("r.wkt", SQUARE)
        self.cdcp("solve", region, "-k", 0, "--existing", self.file("e.csv", "x,y\n-1,5\n"),
                  "-o", "a.json")
        self.verify(region, "a.json")
        other = self.file("other.csv", "x,y\n500,5\n")
        self.assertEqual(self.verify(region, "a.json", "--existing", other, status=1)["outside"],
                         [0])

    def test_existing_sites_need_no_layout(self):
        masts = ("--existing", EXAMPLES / "masts.csv", "--networks", "any")
        self.assertFalse(self.verify(PARK, *masts, "--radius", "250m", status=1)["covered"])
        self.assertIn("LAYOUT is required", self.refusal("verify", PARK))
        self.assertIn("-k must be", self.refusal("solve", PARK, "-k", 0))

    def test_a_wide_strait_suggests_networks(self):
        region = self.file("r.wkt", ISLANDS)
        self.assertIn("--networks 2, or --radius 18.01",
                      self.refusal("solve", region, "--radius", 1.5))
        self.assertEqual(self.solve(region, "--radius", 18.01)["k"], 2)
        self.assertEqual(self.solve(region, "--radius", 1.5, "--networks", 2)["k"], 2)
        self.assertIn("siting", self.refusal("solve", region, "-k", 2, "--networks", 2,
                                             "--method", "paper"))

    def test_names_stay_text(self):
        names = ["=1+1", "+x;=2", "@a", '-"q", <b>&']
        table = io.StringIO()
        csv.writer(table).writerows([["name", "lon", "lat"]] + [
            [name, 10.205 + i / 200, 52.312] for i, name in enumerate(names)])
        words = ("solve", PARK, "-k", 4, "--allowed", self.file("roofs.csv", table.getvalue()),
                 "--existing", "roofs.csv", *QUICK, "--format")
        rows = list(csv.DictReader(io.StringIO(self.cdcp(*words, "csv").stdout)))
        self.assertEqual([row["name"] for row in rows[:4]],
                         ["'=1+1", "'+x;'=2", "'@a", "'-\"q\", <b>&"])
        features = json.loads(self.cdcp(*words, "geojson").stdout)["features"]
        self.assertEqual([one["properties"]["name"] for one in features[:4]], names)
        for form in ("svg", "kml"):
            tags = {node.tag.split("}")[-1]
                    for node in ElementTree.fromstring(self.cdcp(*words, form).stdout).iter()}
            self.assertNotIn("b", tags)

    def test_what_to_cover(self):
        table = self.file("t.csv", "name,x,y\na,0,0\nb,4,0\nc,4,3\nd,0,3\n")
        anywhere = ("-k", 2, "--allowed", "anywhere", "--networks", "any")
        self.assertAlmostEqual(self.solve(table, *anywhere)["radius"], 13 ** 0.5 / 2, 5)
        self.assertAlmostEqual(self.solve(table, *anywhere, "--cover", "points")["radius"], 1.5, 5)
        among = self.solve(table, "-k", 1, "--cover", "points")
        self.assertEqual(among["radius"], 5)
        self.assertIn(among["names"][0], "abcd")
        road = self.cdcp("solve", "-", "-k", 4, *QUICK, "--format", "json",
                         input="LINESTRING (0 0, 10 0)")
        self.assertAlmostEqual(json.loads(road.stdout)["radius"], 2, 5)
        self.assertIn("only the lines are covered", road.stderr)

    def test_forbidden_ground_is_judged_and_drawn(self):
        region = self.file("r.wkt", SQUARE)
        lake = ("--avoid", self.file("lake.wkt", "POLYGON ((3 3, 7 3, 7 7, 3 7, 3 3))"))
        verdict = self.verify(region, self.file("c.csv", "x,y\n5,4\n"), *lake, status=1)
        self.assertAlmostEqual(verdict["outside_by"][0], 1)
        features = json.loads(self.cdcp("solve", region, "-k", 1, *lake, "--format", "geojson",
                                        *QUICK).stdout)["features"]
        self.assertEqual(features[-1]["properties"]["kind"], "avoid")
        self.assertIn([7, 7], features[-1]["geometry"]["coordinates"][0])
        self.assertIn("is an input", self.refusal("solve", region, "-k", 1, *lake, "--format",
                                                  "csv", "-o", "lake.wkt"))
        self.assertIn("no new center can stand",
                      self.refusal("solve", lake[1], "-k", 1, "--avoid", region))

    def test_the_guide_runs(self):
        shutil.copytree(EXAMPLES, self.folder, dirs_exist_ok=True)
        guide = (SOLVER.parent / "docs" / "planning.md").read_text().replace("\\\n", "")
        commands = re.findall(r"^cdcp (.*?)(?: +# exit (\d))?$", guide, re.MULTILINE)
        self.assertGreater(len(commands), 3)
        for words, status in commands:
            quick = QUICK if words.startswith("solve") else ()
            self.cdcp(*shlex.split(words), *quick, status=int(status or 0))
