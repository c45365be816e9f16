"""Runs the package and the command in a scratch folder. An unexpected note is an error."""
import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import cdcp

ROOT = Path(__file__).resolve().parents[3]
FIELD = [(0, 0), (310, -20), (420, 90), (380, 240), (150, 290), (10, 190)]  # as in field.wkt
QUICK = {"effort": 0.002, "threads": 1}


class PackageTest(unittest.TestCase):
    """The examples are in the current folder."""

    def setUp(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        shutil.copytree(ROOT / "solver/examples", folder, dirs_exist_ok=True)
        self.enterContext(contextlib.chdir(folder))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", cdcp.Note)

    def command(self, *words, **keywords):
        """The command's output, with each keyword as its flag."""
        for name, value in keywords.items():
            flag = "-k" if name == "k" else "--" + name.replace("_", "-")
            words += (flag,) if value is True else (flag, value)
        done = subprocess.run([os.environ["CDCP"], *map(str, words)], capture_output=True,
                              encoding="utf-8", timeout=300)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return done.stdout

    def assert_as_command(self, cover, file, /, **keywords):
        answer = json.loads(self.command("solve", file, format="json", **keywords))
        self.assertEqual(cover.centers.tolist(), answer["centers"])
        self.assertEqual(cover.links.tolist(), answer["links"])
        for name in ("radius", "lower_bound", "ratio", "method", "link_ratio", "min_disks"):
            value = getattr(cover, name)  # JSON has null for infinity
            self.assertEqual(None if value == float("inf") else value, answer.get(name), name)
