"""The parts of ./run bench that measure rules of the network, budgets and the exact method."""
import math
import unittest

from bench.parts.greedy import greedy, on_earth
from bench.tests.support import FolderTest


class Greedy(unittest.TestCase):
    def test_it_follows_links_and_takes_in_existing_sites(self) -> None:
        row, people = [(float(x), 0.0) for x in range(6)], [1, 2, 4, 8, 16, 32]
        self.assertEqual(greedy(row, people, row, 2, 0.1), 48)
        self.assertEqual(greedy(row, people, row, 2, 0.1, 1, row[:1]), 7)
        self.assertEqual(greedy(row, people, row, 2, 0.1, 1, row[:1], [row[2], row[5]]), 15)

    def test_a_degree_on_the_equator(self) -> None:
        self.assertAlmostEqual(math.dist(on_earth(0, 0), on_earth(0.01, 0)), 1113.195, places=3)


class NetworkParts(FolderTest):
    def test_a_town_is_held_to_its_optimum(self) -> None:
        status, output = self.bench("networks", "--filter", "alder/1.5$", "--effort", "0.01",
                                    "--details")
        self.assertEqual(status, 0)
        self.assertRegex(output, r"alder/1.5 +\| 14 +\| 1[4-9] ")

    def test_the_exact_method_meets_an_optimum_from_both_sides(self) -> None:
        status, output = self.bench("exact", "--filter", "alder/1.5", "--effort", "0.01",
                                    "--details")
        self.assertEqual(status, 0)
        self.assertRegex(output, r"alder/1.5 +\| 14 +\| 14 +\| 14 ")
        self.assertRegex(output, r"max_hops=3 +\| 14 +\| 14 +\| 14 ")

    def test_a_budget_is_held_to_published_figures_and_a_miss_is_shown(self) -> None:
        (self.folder / "row.csv").write_text("x,y\n" + "".join(f"{x},0\n" for x in range(10)))
        (self.folder / "most-linked.csv").write_text(
            "points,k,radius,link,covered\nrow,2,1.1,2,5\n")
        (self.folder / "town.csv").write_text("lon,lat,people\n8,50,3\n8.001,50,4\n8.1,50,5\n")
        (self.folder / "most-people.csv").write_text("points,k,radius,on_wgs84\ntown,1,100,8\n")
        status, output = self.bench("budget", "--points", str(self.folder), "--filter",
                                    "people|linked", "--effort", "0.01", "--details")
        self.assertRegex(output, r"linked/row/2/1.1/2 +\| 5 +\| 5 +\| 5 ")
        self.assertRegex(output, r"people/town/1 +\| 8 +\| 7 +\| 7 ")
        self.assertRegex(output, r"0\.8750 .*\| MISSED")
        self.assertEqual(status, 1)  # as the bound is below that false figure
