"""The parts of ./run bench that measure siting options."""
import json

from bench.tests.support import FolderTest


class SitingParts(FolderTest):
    def rows(self, part: str) -> list[list[str]]:
        stored = json.loads((self.folder / f"{part}.json").read_text())
        return list(stored["result"]["tables"][0]["rows"])

    def test_no_count_is_below_the_proven_fewest(self) -> None:
        status, output = self.bench("candidates", "--filter", "ell/2|stoyan", "--effort", "0.01")
        self.assertEqual(status, 0)
        [[name, fewest, found, _, _]] = self.rows("candidates")
        self.assertEqual((name, fewest), ("ell/2", "14"))
        self.assertGreaterEqual(int(found), 14)
        self.assertIn("left out: stoyan-holes.csv (--points), stoyan-holes.wkt", output)

    def test_points_come_from_the_folder_and_a_miss_is_shown(self) -> None:
        (self.folder / "row.csv").write_text("x,y\n" + "".join(f"{x},0\n" for x in range(10)))
        (self.folder / "optima.csv").write_text(
            "points,k,radius,status\nrow,2,2,optimal\nrow,1,4,best known\n")
        status, output = self.bench("points", "--points", str(self.folder), "--effort", "0.01")
        self.assertEqual(status, 0)
        self.assertEqual([row[3] for row in self.rows("points")], ["2.000", "5.000"])
        self.assertRegex(output, r"1\.1250 +\| MISSED")

    def test_half_of_a_layout_is_completed(self) -> None:
        self.assertEqual(self.bench("half", "--filter", "square/20/2", "--effort", "0.002")[0], 0)
        self.assertAlmostEqual(float(self.rows("half")[0][1]), 1, delta=0.2)

    def test_costs_of_options_are_measured(self) -> None:
        status, output = self.bench("few-points", "crowds", "--quick", "--filter", "^[0-3]$|apart")
        self.assertEqual(status, 0)
        self.assertRegex(output, r"4 of 4 +\| met")
        self.assertEqual([row[0] for row in self.rows("crowds")], ["apart/1", "apart/2"])
