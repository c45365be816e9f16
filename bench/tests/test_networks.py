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
