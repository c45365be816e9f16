"""The Python package of release 2349ce2: its calls, by position and by keyword, and its pickles."""
import json
import math
import pickle
import tempfile
import unittest
import warnings
from pathlib import Path

import cdcp
from compat.tests.support import SITED

STRIP = "POLYGON ((0 0, 4 0, 4 1, 0 1, 0 0))"
SHAPING = dict(link_ratio=2, threads=1, existing=[(1, 0.5)], gateways=None, networks=1,
               allowed=[(3, 0.5), (0, 0)], avoid="POLYGON ((-1 -1, 0.5 -1, 0.5 1, -1 1, -1 -1))",
               cover="area", crs="planar", sides=None, feature=0, hull=False, repair=False)
SEARCHING = dict(method="search", effort=0.01, seed=3, time_limit=100, stop=lambda: False)
COVER = ("radius lower_bound bound ratio centers links min_disks existing unused networks "
         "cut_short method link_ratio crs unit").split()
VERDICT = ("ok radius covered connected inside cover_radius worst_gap longest_link needed_radius "
           "links outside outside_by group existing unused crs unit").split()


class Python(unittest.TestCase):
    def test_calls(self):
        seen = []
        for cover in (cdcp.solve(STRIP, 1, progress=seen.append, **SHAPING, **SEARCHING),
                      cdcp.solve(STRIP, radius=1.2, **SHAPING, **SEARCHING),
                      cdcp.fewest_disks(STRIP, 1.2, progress=None, **SHAPING, **SEARCHING)):
            self.assertIsInstance(cover, cdcp.Cover)
            self.assertEqual([name for name in COVER if not hasattr(cover, name)], [])
            self.assertEqual(cover.centers.tolist(), [[1, 0.5], [3, 0.5]])
            self.assertAlmostEqual(cover.radius, math.hypot(1, 0.5))
        self.assertEqual(cdcp.Progress._fields[:3], ("fraction", "k", "radius"))
        self.assertTrue(cdcp.verify(STRIP, cover))
        verdict = cdcp.verify(STRIP, [(3, 0.5)], 1, **SHAPING)
        self.assertIsInstance(verdict, cdcp.Verdict)
        self.assertEqual([name for name in VERDICT if not hasattr(verdict, name)], [])
        self.assertEqual((verdict.covered, verdict.connected, bool(verdict)), (False, True, False))
        self.assertEqual(list(cover.to_geodataframe()["status"]), ["existing", "new"])
        self.assertEqual([len(cover.to_geodataframe(what)) for what in ("links", "disks")], [1, 2])
        with tempfile.TemporaryDirectory() as folder:
            cover.save(Path(folder) / "plan.csv")
            self.assertEqual((Path(folder) / "plan.csv").read_text(), cover.to_string("csv"))

    def test_errors_and_notes(self):
        with self.assertRaises(ValueError) as caught:
            cdcp.solve("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))", k=3)
        self.assertIsInstance(caught.exception, cdcp.InputError)
        self.assertEqual(caught.exception.kind, "crossing")
        self.assertTrue(hasattr(caught.exception, "place"))
        self.assertTrue(issubclass(cdcp.Interrupted, KeyboardInterrupt))
        self.assertTrue(issubclass(cdcp.Note, Warning))
        self.assertRegex(cdcp.__version__, r"^1\.")
        with warnings.catch_warnings():
            warnings.simplefilter("error", cdcp.Note)  # a plain call guesses nothing
            cdcp.solve(STRIP, k=1)

    def test_pickles(self):
        paths = sorted(SITED.glob("pickles/*.pickle"))
        self.assertEqual(len(paths), 4)
        for path in paths:
            with self.subTest(path.name):
                result = pickle.loads(path.read_bytes())
                stored = json.loads(path.with_suffix(".json").read_text())
                written = json.loads(result.to_string("json"))
                self.assertEqual({key: written[key] for key in stored}, stored)
                self.assertEqual(result.radius, stored["radius"])
