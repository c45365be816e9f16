"""Each kind of input, its coordinate system, and the refusal of bad ones."""
import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import geopandas
import numpy as np
import pandas
from shapely.geometry import LineString, Point, Polygon, box
from support import FIELD, QUICK, PackageTest

import cdcp

STRIPS = {"method": "strips"}


def frame(*shapes, crs=None, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=crs)


class Kinds(PackageTest):
    def test_numpy_scalars_meet_no_limit_that_their_type_cannot_hold(self):
        class Narrow(float):  # as a float32 of NumPy 2 is
            def __lt__(self, other):
                raise OverflowError

        self.assertEqual(cdcp.solve("POLYGON ((0 0, 1 0, 0 1))", k=1,
                                    link_ratio=Narrow(2)).link_ratio, 2)

    def test_every_kind_of_region_gives_the_same(self):
        polygon = Polygon(FIELD)
        expected = cdcp.solve("field.wkt", 9, **STRIPS).centers
        for region in [Path("field.wkt"), polygon.wkt, FIELD, iter(FIELD), np.array(FIELD),
                       np.array([(x, y, 7) for x, y in FIELD], ">f4", order="F"), polygon,
                       [polygon], polygon.__geo_interface__, frame(polygon),
                       frame(polygon).geometry, pandas.DataFrame(FIELD, columns=["x", "y"]),
                       pandas.DataFrame(FIELD, columns=["x", "y"])[["y", "x"]]]:
            with self.subTest(type(region)):
                np.testing.assert_array_equal(cdcp.solve(region, 9, **STRIPS).centers, expected)
        with self.assertWarnsRegex(cdcp.Note, "closed paths"):
            self.assert_as_command(cdcp.solve(polygon.exterior, 1), "field.wkt", k=1)

    def test_holes_parts_and_sides_are_as_in_geojson(self):
        islands = json.loads(Path("islands.geojson").read_text())
        for region in [geopandas.GeoDataFrame.from_features([islands], 4326), json.dumps(islands)]:
            self.assert_as_command(cdcp.solve(region, 12, **STRIPS), "islands.geojson", k=12,
                                   **STRIPS)

    def test_rows_are_taken_whole_or_by_name(self):
        rows = frame(box(0, 0, 4, 4), box(6, 0, 10, 4), NAME=["West", "East"],
                     surveyed=pandas.to_datetime(["2020-01-01", None]))
        self.assertAlmostEqual(cdcp.solve(rows, 1, allowed="anywhere", **QUICK).radius, 29**0.5, 3)
        east = cdcp.solve(rows, 1, feature="East", crs="planar")
        self.assertEqual(east.centers.tolist(), [[8, 2]])
        self.assertRaisesRegex(cdcp.InputError, "West", cdcp.solve, rows, 1, feature="North")

    def test_lines_and_points_are_covered(self):
        for region, kind in [(LineString([(0, 0), (10, 0)]), "lines"),
                             ([(0, 0), (10, 0)], "points")]:
            with self.assertWarnsRegex(cdcp.Note, f"only the {kind}"):
                self.assertEqual(cdcp.verify(region, [(0, 0), (10, 0)]).cover_radius,
                                 5 if kind == "lines" else 0)

    def test_what_is_skipped_is_noted_at_the_callers_line(self):
        for extra, note in [(Point(1, 1), "points are skipped: 1"), (None, "without geometry")]:
            with self.assertWarnsRegex(cdcp.Note, note) as caught:
                cdcp.solve([box(0, 0, 4, 4), extra], 1)
            self.assertEqual(caught.filename, __file__)

    def test_only_numpy_is_imported(self):
        program = ("import sys, cdcp; cdcp.solve('field.wkt', 1).to_string(); "
                   "sys.exit(bool({'shapely', 'pandas', 'pyproj', 'tqdm'} & set(sys.modules)))")
        subprocess.run([sys.executable, "-B", "-c", program], check=True)


class Systems(PackageTest):
    def test_a_frames_system_is_honoured_and_kept(self):
        warnings.simplefilter("ignore", cdcp.Note)
        park = frame(box(139.70, 35.66, 139.72, 35.67), crs=4326)
        mast = frame(Point(139.71, 35.665), crs=4326, name=["Tower"])
        custom = "+proj=laea +lat_0=35 +lon_0=139 +ellps=WGS84 +units=ft"
        for crs in [4326, 4301, 32654, 3857, custom]:
            with self.subTest(crs):
                region = park.to_crs(crs)
                plan = cdcp.fewest_disks(region, "700m", existing=mast, **QUICK)
                masts = pickle.loads(pickle.dumps(plan)).to_geodataframe()
                self.assertEqual(masts.crs, region.crs)
                self.assertEqual(list(masts.status[:2]), ["existing", "new"])
                self.assertEqual(masts.name[0], "Tower")
                self.assertLess(masts.to_crs(4326).geometry[0].distance(mast.geometry[0]), 1e-6)
                self.assertTrue(cdcp.verify(region, plan))
                self.assertTrue(cdcp.verify(park, masts, "700.1m", allowed="anywhere"))
                self.assertFalse(cdcp.verify(park, masts, "350m", allowed="anywhere"))
                disks, links = plan.to_geodataframe("disks"), plan.to_geodataframe("links")
                self.assertTrue(disks.unary_union.covers(region.geometry[0]))
                self.assertEqual(links[["from", "to"]].values.tolist(), plan.links.tolist())

    def test_frames_in_a_list_keep_their_system(self):
        park = frame(box(10.20, 52.31, 10.22, 52.32), crs=4326)
        self.assertEqual(cdcp.solve([park], 1, seed=np.uint64(2**64 - 1)).crs, "EPSG:4326")
        self.assertRaisesRegex(cdcp.InputError, "different systems", cdcp.solve,
                               [park, park.to_crs(3857)], 1)

    def test_a_bare_geometry_is_planar_unless_told(self):
        park = box(10.20, 52.31, 10.22, 52.32)
        with self.assertWarnsRegex(cdcp.Note, 'add crs="lonlat" if'):
            planar = cdcp.solve(park, 1)
        self.assertEqual((planar.crs, planar.unit), (None, ""))
        self.assertLess(planar.radius, 1)
        self.assertEqual(len(planar.to_geodataframe("links")), 0)
        for crs in ["lonlat", 4326, frame(park, crs=4326).crs]:
            cover = cdcp.solve(park, 1, crs=crs)
            self.assertEqual((cover.crs, cover.unit), ("EPSG:4326", "m"))
            self.assertAlmostEqual(cover.radius, 880, delta=1)
            self.assertTrue(cdcp.verify(park, cover))


class Refusals(PackageTest):
    def test_bad_regions(self):
        for region, kind, cause in [
                ("missing.wkt", "file", "missing.wkt"), ("a\0b", "file", "name of a file"),
                ("-", "file", "No such file"), (None, "argument", "NoneType"),
                ([], "empty", "region"), (Polygon(), "empty", "region"),
                ([1, 2, 3], "argument", "shape"), ([("a", "b")], "argument", "numbers"),
                (np.zeros((2, 9)), "argument", "shape"), ({"type": "Polygon"}, "argument", "malf"),
                ([(0, 0), (1, 0), (np.nan, 1)], "coordinate", "not finite"),
                ("POLYGON ((0 0, 1", "other", "region")]:
            with self.subTest(region), self.assertRaisesRegex(cdcp.InputError, cause) as caught:
                cdcp.solve(region, 3)
            self.assertEqual(caught.exception.kind, kind, region)

    def test_bad_keywords(self):
        for name, value in [("k", 0), ("k", -1), ("k", 2.5), ("k", True), ("k", 10**30),
                            ("k", None), ("share", 3), ("method", "best"), ("seed", -1),
                            ("effort", 0), ("effort", "1"), ("link_ratio", np.nan),
                            ("link_ratio", 0.01), ("threads", 5000), ("time_limit", -1),
                            ("networks", 0), ("cover", "all"), ("crs", "mars"), ("crs", 1.5),
                            ("sides", "bent"), ("progress", True), ("stop", 3),
                            ("existing", [(1, 2, 3, 4)]), ("survive", 2), ("max_hops", 0.5)]:
            with self.subTest(name=name, value=value):
                with self.assertRaisesRegex(cdcp.InputError, name.replace("_", ".")):
                    cdcp.solve(FIELD, **{"k": 3, name: value})
        for radius in [-1, np.inf, "far", None]:
            self.assertRaises(cdcp.InputError, cdcp.fewest_disks, FIELD, radius)

    def test_an_error_has_its_place_and_a_remedy_that_works(self):
        bow_tie = [(0, 0), (4, 4), (4, 0), (0, 4)]
        with self.assertRaisesRegex(ValueError, r"\(2, 2\).* repair=True") as caught:
            cdcp.solve(bow_tie, 1)
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).kind, "crossing")
        with self.assertWarnsRegex(cdcp.Note, "repaired"):
            self.assertAlmostEqual(cdcp.solve(bow_tie, 1, repair=True).radius, 8**0.5)


class Plans(PackageTest):
    def test_settings_are_fields_and_lists_are_joined(self):
        Path("a.csv").write_text("who,e2,n2,kind\nAsh,10,10,mast\nOak,20,20,tree\n")
        masts = cdcp.File("a.csv", x="e2", y=3, name="who", where={"kind": "mast"})
        cover = cdcp.solve(FIELD, 0, existing=[masts, "POINT (30 30)"], avoid=[], networks="any")
        self.assertEqual(cover.centers.tolist(), [[10, 10], [30, 30]])
        self.assertEqual([(one["role"], one["skipped"]) for one in cover.inputs],
                         [("region", 0), ("existing", 1), ("existing", 0)])

    def test_a_frame_of_centers_has_their_rows_and_is_a_layout(self):
        poles = frame(Point(200, 130), Point(900, 900), pole_id=["007", "008"], cost=[4, None])
        wired = frame(Point(0, 0), Point(420, 90))
        plan = cdcp.solve(FIELD, 1, gateways=wired, allowed=poles, **QUICK)
        centers = pickle.loads(pickle.dumps(plan)).to_geodataframe()
        self.assertEqual(centers.iloc[2][["pole_id", "cost", "input_row"]].tolist(),
                         ["007", "4.0", 1])
        with self.assertWarnsRegex(cdcp.Note, "plan of ours"):
            self.assertTrue(cdcp.verify(FIELD, centers, plan.radius, allowed=poles))
