"""The package gives what the command gives."""
import copy
import gc
import inspect
import json
import pickle
import re
import warnings
from pathlib import Path

import numpy as np
from support import FIELD, QUICK, PackageTest

import cdcp

CASES = [
    ("field.wkt", {"k": 7, "seed": 2**63 + 5, "link_ratio": 1.5}),
    ("field.wkt", {"k": 500, "method": "paper"}),
    ("field.wkt", {"radius": 120, "networks": "any", "allowed": "anywhere"}),
    ("park.kml", {"radius": "600m", "method": "strips", "sides": "geodesic"}),
    ("park.kml", {"k": 2, "gateways": "masts.csv", "avoid": "heronry.geojson",
                  "allowed": "paths.geojson", "networks": 2}),
    ("park.kml", {"k": 0, "existing": "masts.csv"}),
    ("islands.geojson", {"k": 4, "hull": True, "feature": 0, "repair": True}),
    ("masts.csv", {"k": 3, "cover": "points"}),
    ("yard.csv", {"k": 3, "crs": "EPSG:32633"}),
]


class Answers(PackageTest):
    def test_bits_formats_and_pickles(self):
        warnings.simplefilter("ignore", cdcp.Note)
        for file, keywords in CASES:
            with self.subTest(file=file, **keywords):
                cover = cdcp.solve(file, **keywords, **QUICK)
                self.assert_as_command(cover, file, **keywords, **QUICK)
                Path(file).rename("elsewhere")
                restored = pickle.loads(pickle.dumps(cover))
                Path("elsewhere").rename(file)
                self.assertEqual(repr(restored), repr(cover))
                for format in ("text", "json", "geojson", "csv", "svg"):
                    self.assertEqual(restored.to_string(format), cover.to_string(format))
                of_region = {name: keywords[name] for name in ("hull", "cover") if name in keywords}
                self.assertTrue(cdcp.verify(file, restored, **of_region).ok)

    def test_every_format_is_the_commands(self):
        options = {"k": 3, "method": "strips"}
        cover = cdcp.solve("park.kml", **options)
        for format in ("json", "geojson", "csv", "kml", "svg"):
            cover.save(f"answer.{format.upper()}")
            self.assertEqual(Path(f"answer.{format.upper()}").read_text("utf-8"),
                             self.command("solve", "park.kml", format=format, **options))
        self.assertEqual(cover._repr_svg_(), Path("answer.SVG").read_text("utf-8"))
        self.assertIn(cover.to_string(), self.command("solve", "park.kml", **options))
        self.assertTrue(cdcp.verify("park.kml", "answer.JSON"))

    def test_a_failed_verdict_is_the_commands(self):
        verdict = cdcp.verify("park.kml", "masts.csv", "100m", avoid="heronry.geojson")
        text = self.command("verify", "park.kml", "masts.csv", radius="100m", format="json",
                            avoid="heronry.geojson")
        self.assertFalse(verdict)
        self.assertEqual(copy.deepcopy(verdict).to_string("json"), text)
        self.assertEqual(list(verdict.worst_gap), json.loads(text)["worst_gap"])
        for name in ("ok", "covered", "connected", "inside", "needed_radius", "longest_link"):
            self.assertEqual(getattr(verdict, name), json.loads(text)[name], name)

    def test_every_option_of_the_command_is_a_keyword(self):
        of_saving = {"help", "format", "output", "quiet"}
        for name, functions in [("solve", [cdcp.solve, cdcp.fewest_disks]),
                                ("verify", [cdcp.verify])]:
            flags = re.findall(r"^ +(?:-\w, *)?--([\w-]+)", self.command(name, "--help"), re.M)
            self.assertIn("link-ratio", flags)
            for function in functions:
                self.assertLessEqual({flag.replace("-", "_") for flag in flags} - of_saving,
                                     set(inspect.signature(function).parameters))

    def test_a_cover_brings_its_siting_and_a_keyword_overrides_it(self):
        outside = [(-50, 100), (200, 320), (460, 100), (200, -60)]
        plan = cdcp.solve(FIELD, 4, allowed=outside, networks="any", **QUICK)
        self.assertTrue(cdcp.verify(FIELD, plan))
        self.assertFalse(cdcp.verify(FIELD, plan, networks=1).connected)
        self.assertFalse(cdcp.verify(FIELD, plan, allowed=[(0, 0)]).inside)
        self.assertFalse(cdcp.verify(FIELD, plan, 0.99 * plan.radius).covered)
        self.assertFalse(cdcp.verify(FIELD, plan.centers).inside)

    def test_arrays_are_read_only_and_outlive_their_cover(self):
        cover = cdcp.solve(FIELD, 100_000, method="paper")
        centers, expected = cover.centers, cover.centers.copy()
        with self.assertRaises(ValueError):
            centers[0, 0] = 1
        del cover
        gc.collect()
        np.testing.assert_array_equal(centers, expected)
        self.assertEqual(cdcp.solve(FIELD, 1).links.shape, (0, 2))

    def test_saving_loses_nothing(self):
        cover = cdcp.solve("yard.csv", 1)
        before = Path("yard.csv").read_bytes()
        self.assertRaisesRegex(cdcp.InputError, "is an input", cover.save, "./yard.csv")
        self.assertRaisesRegex(cdcp.InputError, "longitude", cover.save, "masts.csv", "kml")
        self.assertRaisesRegex(cdcp.InputError, "must be one of", cover.save, "cover.png")
        self.assertRaisesRegex(FileNotFoundError, "no/cover.csv", cover.save, "no/cover.csv")
        self.assertEqual(Path("yard.csv").read_bytes(), before)
        self.assertIn("Boathouse", Path("masts.csv").read_text())
