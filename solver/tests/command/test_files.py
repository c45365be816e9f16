"""What is written, as GDAL and an XML parser see it, and how it reaches the disk."""
import csv
import json
import resource
import subprocess
from xml.etree import ElementTree

from support import CDCP, EXAMPLES, FIELD, PARK, QUICK, CommandTest

ACROSS = "SRID=4326;POLYGON ((179.8 -17.3, -179.8 -17.3, -179.8 -17, 179.8 -17))"
HOSTILE = "=1+1 </title><script>&\"'\x1b]0;x\x07\u202e"


class Files(CommandTest):
    def ogrinfo(self, name: str) -> str:
        result = subprocess.run(["ogrinfo", "-ro", "-al", self.folder / name],
                                capture_output=True, text=True, check=True)
        self.assertEqual(result.stderr, "")
        return result.stdout

    def test_gdal_reads_the_maps(self) -> None:
        for name in ("out.geojson", "out.KML"):
            self.cdcp("solve", PARK, "-k", 9, *QUICK, "-o", name)
            listing = self.ogrinfo(name)
            self.assertEqual([listing.count(f"  {shape} (") for shape in
                              ("POINT", "LINESTRING", "POLYGON")], [9, 8, 9])

    def test_a_projection_is_passed_on(self) -> None:
        path = self.file("utm.wkt", "SRID=32633;POLYGON ((4e5 5e6, 5e5 5e6, 4e5 6e6))")
        self.cdcp("solve", path, "-k", 3, *QUICK, "-o", "out.geojson")
        self.assertIn("UTM zone 33N", self.ogrinfo("out.geojson"))
        self.assertIn("KML needs", self.refusal("solve", FIELD, "-k", 3, "-o", "out.kml"))

    def test_every_output_reads_back_as_the_same_layout(self) -> None:
        for region in (PARK, FIELD, EXAMPLES / "islands.geojson", EXAMPLES / "yard.csv"):
            answer = self.solve(region, "-k", 12)
            verdicts = []
            for suffix in ["json", "geojson", "csv"] + ["kml"] * (answer["crs"] == "lonlat"):
                self.cdcp("solve", region, "-k", 12, *QUICK, "-o", f"out.{suffix}")
                verdicts.append(self.verify(region, f"out.{suffix}", "--radius", answer["radius"]))
                del verdicts[-1]["inputs"], verdicts[-1]["proofs_reason"]
                self.assertEqual(verdicts[-1].pop("proofs"),
                                 "holds" if suffix == "json" else "not checked")
                self.assertEqual(verdicts[-1], verdicts[0])

    def test_csv_holds_the_links(self) -> None:
        links = self.solve(FIELD, "-k", 40)["links"]
        text = self.cdcp("solve", FIELD, "-k", 40, *QUICK, "--format", "csv").stdout
        rows = list(csv.DictReader(text.splitlines()))
        self.assertEqual(rows[0]["linked_to"], "")
        pairs = [[int(row["id"]), int(row["linked_to"])] for row in rows[1:]]
        self.assertEqual(sorted(map(sorted, pairs)), sorted(map(sorted, links)))

    def test_shapes_are_cut_at_the_antimeridian(self) -> None:
        text = self.cdcp("solve", "-", "-k", 12, *QUICK, "--format", "geojson", input=ACROSS).stdout
        pieces = {"LineString": lambda c: [c], "MultiLineString": list, "Polygon": list,
                  "MultiPolygon": lambda c: [part[0] for part in c], "Point": lambda c: []}
        shapes = [feature["geometry"] for feature in json.loads(text)["features"]]
        self.assertEqual({shape["type"] for shape in shapes}, set(pieces))
        for shape in shapes:
            for piece in pieces[shape["type"]](shape["coordinates"]):
                longitudes = [point[0] for point in piece]
                self.assertTrue(-180 <= min(longitudes) <= max(longitudes) <= 180)
                self.assertLess(max(longitudes) - min(longitudes), 1)

    def test_names_stay_text(self) -> None:
        def feature(kind: str, coordinates: object) -> str:
            return json.dumps({"type": "Feature", "properties": {"name": HOSTILE},
                               "geometry": {"type": kind, "coordinates": coordinates}})
        region = self.file("region.json", feature("Polygon", [[[5, 5], [6, 5], [5, 6]]]))
        layout = self.file("layout.json", feature("Point", [9, 9]))
        runs = [(form, 0, ("solve", region, "-k", 1)) for form in ("svg", "kml", "text", "csv")]
        runs += [(form, 1, ("verify", region, layout)) for form in ("svg", "text")]
        for form, status, words in runs:
            text = self.cdcp(*words, "--format", form, status=status).stdout
            self.assertNotRegex(text, "[\x1b\x07\u202e]")
            self.assertEqual("=1+1" in text, form != "csv")
            if form in ("svg", "kml"):
                tags = [node.tag for node in ElementTree.fromstring(text).iter()]
                self.assertFalse([tag for tag in tags if tag.endswith("script")])

    def test_pictures_are_finite_and_small(self) -> None:
        for ring, k in (("3 4", 2), ("0 0, 5 0", 3), ("0 0, 1e99 0, 0 1e99", 5),
                        ("0 0, 9 0, 0 7", 10_000)):
            text = self.cdcp("solve", "-", "-k", k, "--method", "paper", "--format", "svg",
                             input=f"POLYGON (({ring}))").stdout
            self.assertNotRegex(text, r"nan|inf")
            self.assertGreaterEqual(len(ElementTree.fromstring(text).findall(".//{*}circle")), k)
            self.assertLess(len(text), 2_000_000)

    def test_the_picture_of_a_verdict_shows_its_faults(self) -> None:
        words = ("verify", PARK, EXAMPLES / "masts.csv", "--format", "svg")
        failed, passed = self.cdcp(*words, "--radius", 330, status=1), self.cdcp(*words)
        for sign in ("uncovered", "cut off", "clip-path", "stroke-dasharray"):
            self.assertTrue(sign in failed.stdout, sign)
        for sign in ("uncovered", "cut off", "clip-path"):
            self.assertFalse(sign in passed.stdout, sign)

    def test_an_input_is_never_overwritten(self) -> None:
        text = "x,y\n0,0\n1,0\n0,1\n"
        region = self.file("region.csv", text)
        (self.folder / "soft.csv").symlink_to(region)
        (self.folder / "hard.csv").hardlink_to(region)
        for name in ("./region.csv", "soft.csv", "hard.csv"):
            self.assertIn("input", self.refusal("solve", region, "-k", 1, "-o", name))
        with open(region) as source:
            self.refusal("solve", "-", "-k", 1, "-o", region, stdin=source)
        self.refusal("verify", FIELD, region, "--format", "json", "-o", region)
        self.assertEqual(region.read_text(), text)

    def test_a_failed_write_is_an_error_and_keeps_the_old_file(self) -> None:
        words = ("solve", str(FIELD), "-k", "500", "--method", "paper")
        old = self.file("old.json", "old")
        message = self.refusal(*words, "-o", old, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertIn("cannot write", message)
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("old", [old]))
        self.assertIn("cannot write", self.refusal(*words, "-o", "nowhere/a.json"))
        with open("/dev/full", "w") as full:
            result = subprocess.run([CDCP, *words], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("No space left", result.stderr)

    def test_replacing_a_file_keeps_its_mode_and_its_links(self) -> None:
        old = self.file("old.json", "old")
        old.chmod(0o640)
        (self.folder / "link.json").symlink_to("old.json")
        self.cdcp("solve", FIELD, "-k", 1, "-o", "link.json")
        self.assertEqual((json.loads(old.read_text())["k"], old.stat().st_mode & 0o777), (1, 0o640))
