"""Every reported input gives the value in its row of an EXPECTED.tsv."""
import csv
import json
import math
import re
import subprocess
import unittest

from support import CDCP, QUICK, SOLVER

DATA = SOLVER / "tests/data"
EFFORT = {"solver": ("--effort", "0.3")}  # those rows are about the search


class Reported(unittest.TestCase):
    def check(self, folder: str, row: dict[str, str]) -> None:
        words = row["command"].split()
        if words[0] == "solve" and "--effort" not in words:
            words += EFFORT.get(folder, QUICK)
        done = subprocess.run([CDCP, *words, "--format", "json", "-q"], cwd=DATA / folder,
                              capture_output=True, text=True, timeout=300)
        wanted = dict(pair.split("=") for pair in row["values"].split())
        if "status" not in wanted:
            self.assertLess(done.returncode, 2, done.stderr)
        found = {**json.loads(done.stdout or "{}"), "status": done.returncode}
        if "centers" in found:
            found["x"], found["y"] = found["centers"][0]
        for key, text in wanted.items():
            value, _, share = text.partition("~")
            if isinstance(found[key], str):
                self.assertEqual(found[key], value)
            else:
                is_right = math.isclose(found[key], float(value), rel_tol=float(share or 1e-4))
                self.assertTrue(is_right, f"{key} is {found[key]}, not {value}")
        without_names = re.sub(r"\w+\.[a-z]+:", "", done.stderr)
        self.assertRegex(f" {without_names}", f"(?i){row['says'] or '.'}")

    def check_folder(self, folder: str, least: int) -> None:
        with open(DATA / folder / "EXPECTED.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertGreater(len(rows), least)
        for row in rows:
            with self.subTest(row["command"]):
                self.check(folder, row)

    def test_outlines_and_layouts(self) -> None:
        self.check_folder("reported", 40)

    def test_lists_of_sites(self) -> None:
        self.check_folder("siting", 30)

    def test_systems(self) -> None:
        self.check_folder("systems", 10)

    def test_hard_problems(self) -> None:
        self.check_folder("solver", 20)
