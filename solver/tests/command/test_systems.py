"""Coordinate systems, checked with pyproj, and the formats that GDAL reads."""
import json
import os
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from ground import distances
from pyproj import Transformer
from support import CommandTest

NEW_YORK = [(-73.8, 40.72), (-73.78, 40.72), (-73.78, 40.74), (-73.8, 40.73)]
TOKYO = [(139.75, 35.67), (139.77, 35.67), (139.77, 35.69), (139.75, 35.68)]


def converted(points: Any, source: str, target: str) -> Any:
    return list(Transformer.from_crs(source, target, always_xy=True).itransform(points))


class Systems(CommandTest):
    def region(self, ring: Any, system: str, name: str = "in.geojson") -> Path:
        return self.file(name, json.dumps({
            "type": "Feature", "properties": {"name": "Plot"},
            "crs": {"type": "name", "properties": {"name": system}},
            "geometry": {"type": "Polygon",
                         "coordinates": [converted([*ring, ring[0]], "EPSG:4326", system)]}}))

    def ogr2ogr(self, *words: object) -> None:
        subprocess.run(["ogr2ogr", *map(str, words)], cwd=self.folder, check=True,
                       capture_output=True)

    def test_a_length_with_a_unit_is_on_the_ground(self) -> None:
        for ring, system, unit in ((NEW_YORK, "EPSG:2263", "ftUS"), (NEW_YORK, "EPSG:3857", "m"),
                                   (TOKYO, "EPSG:4301", "m")):
            with self.subTest(system):
                region = self.region(ring, system)
                answer = self.solve(region, "--radius", "400m")
                self.assertEqual((answer["system"], answer["unit"]), (system, unit))
                centers = converted(answer["centers"], system, "EPSG:4326")
                reach = [distances(centers, corner).min() for corner in ring]
                reach += [distances([centers[a]], centers[b])[0] for a, b in answer["links"]]
                self.assertTrue(350 < max(reach) <= 400.01, max(reach))
                for name in ("out.kml", "out.csv", "out.geojson"):
                    self.cdcp("solve", region, "-k", 5, "--method", "strips", "-o", name)
                    self.assertTrue(self.verify(region, name)["ok"])

    def test_the_proven_minimum_holds_where_the_scale_varies(self) -> None:
        ring = [(10, 40), (20, 40), (20, 65), (10, 65)]
        words = ("--radius", "100km", "--method", "strips")
        on_map = self.solve(self.region(ring, "EPSG:3857"), *words)
        self.assertLessEqual(on_map["min_disks"],
                             self.solve(self.region(ring, "EPSG:4326"), *words)["min_disks"])

    def test_verify_measures_the_ground_where_the_scale_varies(self) -> None:
        ring = [(10, 50), (12, 50), (12, 60), (10, 60)]
        region, mast = self.region(ring, "EPSG:3857"), self.file("mast.csv", "lon,lat\n11,55\n")
        needed = distances(ring, (11, 55)).max()
        self.verify(region, mast, "--radius", f"{needed + 1}m")
        self.verify(region, mast, "--radius", f"{needed - 1}m", status=1)
        self.assertIn("0.5 to 0.64", self.cdcp("verify", region, mast).stderr)

    def test_a_header_gives_a_unit(self) -> None:
        region = self.file("in.csv", "Easting (ft),Northing (ft)\n0,0\n600,0\n600,800\n0,800\n")
        verdict = self.verify(region, self.file("mast.csv", "x (m),y (m)\n91.44,121.92\n"),
                              "--radius", "153m")
        self.assertEqual(verdict["unit"], "ft")
        self.assertAlmostEqual(verdict["needed_radius"], 500)
        self.assertAlmostEqual(verdict["radius"], 153 / 0.3048)

    def test_files_in_different_systems_go_together(self) -> None:
        mast = (-73.79, 40.725)
        region = self.region(NEW_YORK, "EPSG:4326")
        [(x, y)] = converted([mast], "EPSG:4326", "EPSG:32618")
        for text, words in ((f"SRID=32618;POINT ({x} {y})", ()),
                            (f"zone,easting,northing\n18T,{x},{y}", ()),
                            (f"x,y\n{x},{y}", ("--crs", "EPSG:32618")),
                            (f"{mast[1]},{mast[0]}", ("--crs", "latlon"))):
            verdict = self.verify(region, self.file("mast.txt", text), *words)
            self.assertAlmostEqual(verdict["needed_radius"], distances(NEW_YORK, mast).max(), 3)

    def test_far_points_get_a_hint(self) -> None:
        region = self.region(NEW_YORK, "EPSG:4326")
        for rows, hint in (("40.725,-73.79", "swapped"), ("-73.79,40.725\n0,0", "no fix"),
                           ("73.79,40.725", "sign")):
            layout = self.file("masts.csv", f"lon,lat\n{rows}\n")
            self.assertIn(hint, self.cdcp("verify", region, layout, status=1).stderr)

    def test_every_format_gives_the_same_region(self) -> None:
        region = self.region(NEW_YORK, "EPSG:2263")
        area = self.solve(region, "-k", 1)["area"]
        for name in ("a.shp", "a.gpkg", "a.fgb", "a.gml"):
            self.ogr2ogr(name, region)
        with zipfile.ZipFile(self.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for suffix in ("shp", "shx", "dbf", "prj"):
                archive.write(self.folder / f"a.{suffix}", f"folder/A.{suffix.upper()}")
        before = set(self.folder.iterdir())
        for name in ("a.shp", "a.gpkg", "a.fgb", "a.gml", "a.zip"):
            answer = self.solve(name, "-k", 1, "--feature", "Plot")
            self.assertEqual(answer["unit"], "ftUS", name)
            self.assertAlmostEqual(answer["area"] / area, 1, msg=name)
        self.assertEqual(set(self.folder.iterdir()), before)
        topology = {"type": "Topology", "arcs": [[*NEW_YORK, NEW_YORK[0]]],
                    "objects": {"plot": {"type": "Polygon", "arcs": [[0]]}}}
        answer = self.solve(self.file("a.json", json.dumps(topology)), "-k", 1)
        other = self.solve(self.region(NEW_YORK, "EPSG:4326"), "-k", 1)
        self.assertEqual({**answer, "inputs": None}, {**other, "inputs": None})
        (self.folder / "a.shp").write_bytes((self.folder / "a.shp").read_bytes()[:-20])
        self.assertIn("damaged", self.refusal("solve", "a.shp", "-k", 1))

    def test_every_layer_is_read_in_the_system_of_the_first(self) -> None:
        east = [(x + 0.03, y) for x, y in NEW_YORK]
        self.ogr2ogr("two.gpkg", self.region(NEW_YORK, "EPSG:4326"), "-nln", "a")
        self.ogr2ogr("-update", "two.gpkg", self.region(east, "EPSG:32618"), "-nln", "b")
        areas = [self.solve("two.gpkg", "-k", 1, "--feature", index)["area"] for index in (0, 1)]
        self.assertAlmostEqual(areas[0] / areas[1], 1, delta=1e-3)

    def test_no_file_leads_to_another(self) -> None:
        # Opening a named pipe would block, and so fail the test.
        other = self.folder / "other"
        os.mkfifo(other)
        ring = " ".join(f"{x},{y}" for x, y in [*NEW_YORK, NEW_YORK[0]])
        gml = ('<FeatureCollection xmlns:gml="http://www.opengis.net/gml" '
               'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
               f'xsi:schemaLocation="a {other}"><gml:featureMember><plot><shape>'
               f'<gml:Polygon srsName="{other}"><gml:outerBoundaryIs><gml:LinearRing>'
               f"<gml:coordinates>{ring}</gml:coordinates></gml:LinearRing></gml:outerBoundaryIs>"
               "</gml:Polygon></shape></plot></gml:featureMember></FeatureCollection>")
        for name in (other, f"+init={other}:1", f"+proj=longlat +ellps=bessel +nadgrids={other}"):
            self.file("a.gml", gml.replace(f'srsName="{other}"', f'srsName="{name}"'))
            self.refusal("solve", "a.gml", "-k", 1)
        self.ogr2ogr("a.fgb", self.region(NEW_YORK, "EPSG:2263"))
        flat = self.folder / "a.fgb"
        flat.write_bytes(flat.read_bytes().replace(b"EPSG\0", b"./ab\0"))
        self.assertIn("not a code", self.refusal("solve", flat, "-k", 1))
        gml = gml.replace(f'srsName="{other}"', 'srsName="EPSG:4326"')
        self.assertEqual(self.solve(self.file("a.gml", gml), "-k", 1)["crs"], "lonlat")
        vrt = (f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{other}</SrcDataSource>'
               "</OGRVRTLayer></OGRVRTDataSource>")
        self.refusal("solve", self.file("a.vrt", vrt), "-k", 1)
        named = json.loads(self.region(NEW_YORK, "EPSG:2263").read_text())
        named["crs"]["properties"]["name"] = str(other)
        self.assertIn("not a known system",
                      self.cdcp("solve", self.file("a.json", json.dumps(named)), "-k", 1).stderr)
        self.assertIn("--crs", self.refusal("solve", "a.json", "-k", 1, "--crs", other))

    def test_gdal_is_loaded_only_when_needed(self) -> None:
        for system, loads in (("EPSG:4326", False), ("EPSG:2263", True)):
            said = self.cdcp("solve", self.region(NEW_YORK, system), "-k", 1,
                             env={**os.environ, "LD_DEBUG": "files"}).stderr
            self.assertEqual("libgdal" in said or "libgeos" in said, loads)
