"""What the command says of each input, the settings that overrule it, and what a plan keeps."""
import csv
import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

from shapely.geometry import Point, shape

from support import QUICK, SOLVER, CommandTest

SITING = SOLVER / "tests/data/siting"
SYSTEMS = SOLVER / "tests/data/systems"
MEADOW = SITING / "meadow.geojson"
POLES = """pole_id,name,lat,lon,status,note
007,=Alder,52.2025,10.405,free,"-1; @home"
A-2,Birch,52.2025,10.4175,free,
A-3,,,,free,no position
A-4,Cedar,52.2075,10.4125,taken,12345678901234567890
"""


class Settings(CommandTest):
    def sites(self, existing, *more):
        return self.solve(MEADOW, "-k", 0, "--networks", "any", "--existing", existing, *more)

    def ogr2ogr(self, *words):
        subprocess.run(["ogr2ogr", *map(str, words)], cwd=self.folder, check=True,
                       capture_output=True)

    def test_each_input_is_reported(self):
        self.file("poles.csv", POLES)
        done = self.cdcp("solve", MEADOW, "-k", 1, "--allowed", "poles.csv", "--format", "json")
        self.assertIn("allowed poles.csv: CSV; columns lon, lat; EPSG:4326 by the columns; "
                      "as points: 3 read, 1 skipped", done.stderr)
        region, poles = json.loads(done.stdout)["inputs"]
        self.assertEqual((region["role"], region["format"], region["as"], region["system_from"]),
                         ("region", "GeoJSON", "area", "format"))
        self.assertEqual((poles["columns"], poles["read"], poles["skipped"]),
                         (["lon", "lat"], 3, 1))

    def test_settings_overrule_the_guesses(self):
        self.file("odd.csv", "who;a;b;n\nAlder;52.2025;10.405;3\nBirch;52.2075;10.42;4\n")
        for settings in ("x=b,y=a,name=who", "x=3,y=2,name=1", "x=a,y=b,crs=latlon,name=WHO"):
            answer = self.sites(f"odd.csv,{settings}")
            self.assertEqual(answer["centers"], [[10.405, 52.2025], [10.42, 52.2075]])
            self.assertEqual(answer["names"], ["Alder", "Birch"])
        self.assertEqual(self.sites("odd.csv,x=b,y=a,where=n=4")["k"], 1)
        self.assertEqual(self.sites(f"{SITING}/portal_mercator.csv,crs=EPSG:3857")["crs"], "lonlat")
        old = self.sites(f"{SITING}/wkt_and_old_columns.csv,x=longitude,y=latitude")
        moved = self.sites(f"{SITING}/wkt_and_old_columns.csv,geometry=WKT")
        self.assertEqual((old["centers"][2][1], moved["centers"][2][1]), (52.2055, 52.2075))
        answer = self.solve(f"{SITING}/demand_points.csv,as=points", "-k", 5, "--networks", "any")
        self.assertEqual(answer["radius"], 0)

    def test_layers_and_rows_are_chosen_in_every_format(self):
        self.file("poles.csv", POLES)
        self.ogr2ogr("a.gpkg", "poles.csv", "-nln", "masts", "-a_srs", "EPSG:4326", "-oo",
                     "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat")
        for name in ("a.geojson", "a.kml", "a.shp", "a.gml"):
            self.ogr2ogr(name, "a.gpkg")
        self.ogr2ogr("-update", "a.gpkg", "a.geojson", "-nln", "houses")
        for name in ("a.gpkg,layer=masts", "a.geojson", "a.kml", "a.shp", "a.gml", "poles.csv"):
            answer = self.sites(f"{name},where=status=free,name=pole_id")
            self.assertEqual(answer["names"], ["007", "A-2"], name)
        self.assertEqual(self.sites("a.gpkg")["inputs"][1]["layers"], ["masts", "houses"])

    def test_a_setting_that_does_nothing_is_refused(self):
        self.file("poles.csv", POLES)
        for text, cause in [("poles.csv,layr=a", "no setting"), ("poles.csv,x=lon", "both x= and"),
                            ("poles.csv,x=east,y=lat", "'east'.*'pole_id'"),
                            ("poles.csv,where=status=built", "no row meets.*'free'"),
                            ("poles.csv,where=status", "COLUMN=VALUE"),
                            ("poles.csv,layer=a", "no such layer"), ("poles.csv,as=area", "points"),
                            (f"{SITING}/project.gpkg,layer=mast", "'houses', 'masts'"),
                            (f"{SITING}/two_towns.wkt,where=a=b", "columns are: none")]:
            self.assertRegex(self.refusal("solve", MEADOW, "-k", 0, "--existing", text), cause)
        self.file("a,x=1.csv", POLES)
        self.assertEqual(self.sites("a,x=1.csv")["k"], 3)
        self.assertEqual(self.sites("a,x=1.csv,where=status=taken")["k"], 1)

    def test_crs_for_both_files_keeps_its_meaning(self):
        self.file("r.geojson", '{"type": "Polygon", "coordinates": [[[0,0],[9,0],[9,9],[0,9]]]}')
        self.file("s.csv", "x,y\n0,0\n")
        for crs in ("planar", "EPSG:3857"):
            answer = self.solve("r.geojson", "-k", 0, "--existing", "s.csv", "--crs", crs)
            self.assertAlmostEqual(answer["radius"], 9 * 2 ** 0.5)

    def test_degrees_of_a_system_that_cannot_be_looked_up_are_refused(self):
        empty = {**os.environ, "PROJ_DATA": str(self.folder), "PROJ_LIB": str(self.folder)}
        self.assertIn("--crs", self.refusal("solve", SYSTEMS / "nad83.geojson", "-k", 1, env=empty))

    def test_nested_collections_of_topojson_are_read(self):
        point = {"type": "Point", "coordinates": [10.41, 52.2]}
        inner = {"type": "GeometryCollection", "geometries": [point, point]}
        self.file("t.json", json.dumps({"type": "Topology", "arcs": [], "objects": {
            "a": {"type": "GeometryCollection", "geometries": [point, inner]}}}))
        self.assertEqual(self.sites("t.json")["k"], 3)

    def test_a_plan_keeps_rows_gateways_and_names(self):
        self.file("poles.csv", POLES)
        self.file("wired.csv", "name,lon,lat\nHall,10.4,52.2\nBarn,10.424,52.207\n")
        self.cdcp("solve", MEADOW, "--radius", "760m", "--gateways", "wired.csv", "--allowed",
                  "poles.csv,where=status=free", "--allowed", "poles.csv,where=status=taken",
                  *QUICK, "-o", "p.csv", "-o", "p.geojson", "-o", "p.kml", "-o", "p.json")
        with open(self.folder / "p.csv") as table:
            rows = {row["pole_id"]: row for row in csv.DictReader(table)}
        self.assertEqual([rows["A-4"][key] for key in ("input_row", "input_status", "note")],
                         ["4", "taken", "12345678901234567890"])
        names = json.loads((self.folder / "p.json").read_text())["names"]
        for name in ("p.geojson", "p.kml"):
            self.ogr2ogr(f"{name}.gpkg", name, "-nln", "all", "-append", "-addfields")
        for name in ("p.csv", "p.geojson", "p.kml", "p.json", "p.geojson.gpkg", "p.kml.gpkg"):
            again = self.solve(MEADOW, "--radius", "760m", "--existing", name)
            self.assertEqual((again["gateways"], again["names"]), (2, names), name)
            self.assertEqual(self.verify(MEADOW, name, "--radius", "760m")["gateways"], 2)
        self.cdcp("solve", MEADOW, "-k", 0, "--networks", "any", "--existing", "poles.csv", "-o",
                  "all.csv")
        self.assertIn("'=Alder", (self.folder / "all.csv").read_text())
        again = self.sites("all.csv")
        self.assertEqual((again["names"][0], again["records"][0]["note"]), ("=Alder", "-1; @home"))

    def test_a_gateway_that_is_left_out_stays_a_gateway(self):
        self.file("far.csv", "name,lon,lat\nHall,10.6,52.2\nBarn,10.7,52.2\n")
        self.cdcp("solve", MEADOW, "-k", 2, "--gateways", "far.csv", *QUICK, "-o", "p.geojson",
                  "-o", "p.kml")
        self.assertIn('"kind": "unused", "status": "gateway"',
                      (self.folder / "p.geojson").read_text())
        for name in ("p.geojson", "p.kml"):
            again = self.sites(name, "--need-gateways")
            self.assertEqual((again["gateways"], again["names"][:2]), (2, ["Hall", "Barn"]), name)
            self.assertEqual(self.verify(MEADOW, name)["unused"], [0, 1])

    def test_forbidden_ground_is_drawn_where_it_is(self):
        self.cdcp("solve", SYSTEMS / "wide.wkt", "--avoid", SYSTEMS / "wide_avoid.wkt", "-k", 1,
                  "--allowed", SYSTEMS / "wide_candidate.csv", "-o", "o.geojson")
        self.assertFalse(self.shapes("avoid")[0].contains(Point(2, 60.415)))
        self.file("r.wkt", "SRID=4326;POLYGON ((179 0, -179 0, -179 2, 179 2, 179 0))")
        self.file("a.wkt", "SRID=4326;POLYGON ((179.2 0.2, -179.2 0.2, -179.2 1.8, 179.2 1.8), "
                           "(179.5 0.5, -179.5 0.5, -179.5 1.5, 179.5 1.5))")
        self.cdcp("solve", "r.wkt", "--avoid", "a.wkt", "-k", 2, *QUICK, "-o", "o.geojson")
        self.assertEqual([piece.is_valid for piece in self.shapes("avoid")], [True, True])

    def shapes(self, kind):
        features = json.loads((self.folder / "o.geojson").read_text())["features"]
        return [shape(one["geometry"]) for one in features
                if kind in (one["properties"]["kind"], "")]

    def test_maps_stay_on_the_earth_and_in_decimals(self):
        self.cdcp("solve", SYSTEMS / "east_200.wkt", "--crs", "lonlat", "-k", 2, *QUICK,
                  "--existing", SYSTEMS / "east_200_sites.csv", "-o", "o.geojson")
        for drawn in self.shapes(""):
            west, south, east, north = drawn.bounds
            self.assertTrue(-180 <= west <= east <= 180 and 9 < south <= north < 12, drawn.bounds)
        self.file("tiny.wkt", "SRID=4326;POLYGON ((0 0, 2e-5 0, 2e-5 2e-5, 0 2e-5))")
        text = self.cdcp("solve", "tiny.wkt", "-k", 1, "--format", "kml").stdout
        self.assertNotRegex(" ".join(re.findall("<coordinates>(.*?)<", text)), "e")

    def test_no_sidecar_is_overwritten(self):
        self.ogr2ogr("p.shp", MEADOW)
        shutil.copy(SITING / "project.gpkg", self.folder)
        for output in ("p.dbf", "./p.prj", "p.cpg", "project.gpkg-wal"):
            self.assertIn("belongs to the input", self.refusal(
                "solve", "p.shp", "-k", 1, "--existing", "project.gpkg", "--format", "csv", "-o",
                output))

    def test_a_map_has_its_title_numbers_and_bound(self):
        self.file("poles.csv", POLES)
        text = self.cdcp("solve", MEADOW, "--radius", "900m", "--allowed", "poles.csv", "--title",
                         "<Ward 9>", "--background", MEADOW, "--format", "svg").stdout
        words = [one.text for one in ElementTree.fromstring(text).findall("{*}text")]
        self.assertEqual(words[0], "<Ward 9>")
        self.assertRegex(words[1], "no layout has fewer than 3$")
        self.assertIn("0", words)

    def test_verify_calls_sites_by_their_rows(self):
        self.file("poles.csv", POLES)
        self.file("new.csv", "lon,lat\n10.405,52.2026\n10.5,52.2\n")
        text = self.cdcp("verify", MEADOW, "new.csv", "--existing", "poles.csv", "--radius", "300m",
                         status=1).stdout
        self.assertIn("row 4 of poles.csv (Cedar)", text)
        self.assertIn("outside      row 2 of new.csv", text)

    def test_the_note_on_rounding_calls_a_site_by_its_row(self):
        self.file("r.wkt", "POLYGON ((0 0, 999.9996 0, 999.9996 500, 0 500))")
        self.file("old.csv", "x,y\n100,250\n300,250\n500,250\n")
        self.file("new.csv", "x,y\n700.125,250.125\n1000.000,250.125\n")
        done = self.cdcp("verify", "r.wkt", "new.csv", "--existing", "old.csv", "--radius", 400)
        self.assertIn("row 2 of new.csv is 0.0004 outside", done.stderr)

    def test_a_map_shows_the_gateway_that_relays_lead_to(self):
        self.file("r.wkt", "POLYGON ((0 0, 300 0, 300 300, 0 300))")
        self.file("g.csv", "name,x,y\nHall,600,50\nAbroad,90000,50\n")
        text = self.cdcp("solve", "r.wkt", "--radius", 100, "--gateways", "g.csv", *QUICK,
                         "--need-gateways", "--allowed", "anywhere", "--format", "svg").stdout
        words = [one.text for one in ElementTree.fromstring(text).findall("{*}text")]
        self.assertEqual(("Hall" in words, "Abroad" in words), (True, False))
