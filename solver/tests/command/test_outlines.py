"""Outlines as people draw them: with faults, in parcels, or as paths. And files of absurd shape."""
import json
import os
import subprocess
from typing import Any

from support import CDCP, CommandTest

SQUARE = "(0 0, 100 0, 100 100, 0 100, 0 0)"


class Outlines(CommandTest):
    def solved(self, text: str, *words: object) -> tuple[Any, str]:
        done = self.cdcp("solve", "-", "-k", 1, "--format", "json", *words, input=text)
        return json.loads(done.stdout), done.stderr

    def test_slight_faults_are_repaired_with_a_note(self) -> None:
        for rings, area, note in (
                ("(0 0, 101 0, 100 -1, 100 100, 0 100)", 10000.5, "repaired"),
                (f"{SQUARE}, (90 10, 100.5 10, 100.5 20, 90 20)", 9900, "repaired"),
                (f"{SQUARE}, (110 0, 120 0, 120 10, 110 10)", 10100, "taken as parts"),
                (f"{SQUARE}, (10 10, 50 10, 50 50, 10 50), (20 20, 30 20, 30 30, 20 30)", 8500,
                 "taken as parts")):
            answer, said = self.solved(f"POLYGON ({rings})")
            self.assertAlmostEqual(answer["area"], area)
            self.assertIn(note, said)

    def test_a_repair_keeps_a_spike(self) -> None:
        answer, _ = self.solved("POLYGON ((0 0, 101 0, 100 -1, 100 100, 0 100, 0 900, 0 100))")
        self.assertGreater(answer["radius"], 450)

    def test_larger_faults_need_the_flag(self) -> None:
        for rings, area in (("(0 0, 100 100, 100 0, 0 100)", 5000),
                            (f"(10 10, 20 10, 20 20, 10 20), {SQUARE}", 9900),
                            (f"{SQUARE}, (90 10, 102 10, 102 20, 90 20)", 9900)):
            text = f"POLYGON ({rings})"
            self.assertIn("--repair", self.refusal("solve", "-", "-k", 1, input=text))
            self.assertAlmostEqual(self.solved(text, "--repair")[0]["area"], area)

    def test_joined_parcels_are_dissolved(self) -> None:
        parcels = "".join(f"POLYGON (({x} {y}, {x + 1} {y}, {x + 1} {y + 1}, {x} {y + 1}))\n"
                          for x in range(20) for y in range(20))
        answer, said = self.solved(parcels, "--feature", "all", "--method", "paper")
        self.assertAlmostEqual(answer["area"], 400)
        self.assertIn("dissolved into 1", said)

    def test_only_a_path_that_closes_is_an_outline(self) -> None:
        for path in ("LINESTRING (0 0, 100 0, 100 100, 0 100, 0 2)",
                     "MULTILINESTRING ((0 0, 100 0, 100 100), (100 100, 0 100, 0 0))"):
            answer, said = self.solved(path)
            self.assertAlmostEqual(answer["area"], 10000)
            self.assertIn("taken as outlines", said)
        self.assertIn("closed path", self.refusal("solve", "-", "-k", 1, "--cover", "area",
                                                  input="LINESTRING (0 0, 100 0, 100 100, 0 100)"))

    def test_a_circle_is_covered_whole(self) -> None:
        for text in ("lat,lon,radius_km\n60,10,2\n", "lat,lon,radius,units\n60,10,2,km\n",
                     '<kml><Placemark><ExtendedData><Data name="radius"><value>2000</value></Data>'
                     "</ExtendedData><Point><coordinates>10,60</coordinates></Point>"
                     "</Placemark></kml>"):
            self.assertTrue(2000 <= self.solved(text)[0]["radius"] < 2000.1)

    def test_memory_stays_in_proportion(self) -> None:
        size = 20_000_000
        polygon = ("<Polygon><outerBoundaryIs><LinearRing><coordinates>1,1 2,1 1,2</coordinates>"
                   "</LinearRing></outerBoundaryIs></Polygon></kml>")
        for start, item, end, status in (("<kml>", "<a/>", polygon, 0),
                                         ("<kml>", "<a>x</a>y", polygon, 2),
                                         ("MULTIPOLYGON (", "((1 1)),", "((1 1)))", 2)):
            path = self.file("large", start + item * (size // len(item)) + end)
            with subprocess.Popen([CDCP, "solve", path, "-k", "1"], stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL) as process:
                _, code, usage = os.wait4(process.pid, 0)
            self.assertEqual(os.waitstatus_to_exitcode(code), status, item)
            self.assertLess(usage.ru_maxrss * 1024, 10 * size, item)
