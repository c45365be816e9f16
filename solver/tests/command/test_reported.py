"""Every reported input gives the value in its row of EXPECTED.tsv."""
import csv
import json
import math
import re
import subprocess
import unittest

from support import CDCP, QUICK, SOLVER

REPORTED = SOLVER / "tests/data/reported"


class Reported(unittest.TestCase):
    def check(self, row: dict[str, str]) -> None:
        words = row["command"].split()
        done = subprocess.run([CDCP, *words, *(QUICK if words[0] == "solve" else ()), "--format",
                               "json"], cwd=REPORTED, capture_output=True, text=True, timeout=300)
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

    def test_every_row(self) -> None:
        with open(REPORTED / "EXPECTED.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertGreater(len(rows), 40)
        for row in rows:
            with self.subTest(row["command"]):
                self.check(row)
