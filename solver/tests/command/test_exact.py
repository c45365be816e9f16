"""--method exact: each of the three goals, the time limit, and what it refuses."""
import json

from support import FIELD, CommandTest

# Two rows of homes, and between them a row of sites that are half as far apart.
HOMES = "x,y,people\n" + "".join(f"{x},{y},{1 + x}\n" for x in range(7) for y in (0, 1))
SITES = "x,y\n" + "".join(f"{x / 2},0.5\n" for x in range(13))


def lattice(side):
    return "x,y\n" + "".join(f"{(x + 0.5) / side},{(y + 0.5) / side}\n"
                             for x in range(side) for y in range(side))


class Exact(CommandTest):
    def setUp(self):
        super().setUp()
        self.given = (self.file("homes.csv", HOMES), "--cover", "points", "--crs", "planar",
                      "--allowed", self.file("sites.csv", SITES))
        self.square = self.file("square.wkt", "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))")

    def exactly(self, *words):
        answer = self.solve(*self.given, "--method", "exact", *words)
        self.assertEqual((answer["method"], answer["optimal"]), ("exact", True))
        self.file("answer.json", json.dumps(answer))
        weight = words[words.index("--weight"):][:2] if "--weight" in words else ()
        verdict = self.verify(self.given[0], "answer.json", *self.given[1:], *weight)
        self.assertTrue(verdict["ok"])
        return answer

    def test_the_fewest_sites(self):
        self.assertEqual(self.exactly("--radius", 1.2)["k"], 5)  # at 1, 2, 3, 4 and 5
        self.assertEqual(self.exactly("--radius", 1.2, "--networks", "any")["k"], 3)
        self.assertEqual(self.exactly("--radius", 1.2, "--survive", 1)["k"], 9)  # and between

    def test_the_least_radius(self):
        self.assertAlmostEqual(self.exactly("-k", 2)["radius"], 4.25 ** 0.5)  # at 2 and 4

    def test_the_most_people(self):
        answer = self.exactly("-k", 2, "--radius", 1.2, "--weight", "people")
        self.assertEqual(answer["covered_weight"], 2 * (4 + 5 + 6 + 7))

    def test_a_time_limit_leaves_an_answer_and_its_bound(self):
        answer = self.solve(self.square, "--allowed", self.file("many.csv", lattice(20)),
                            "--crs", "planar", "--radius", 0.11, "--method", "exact",
                            "--time-limit", 0.5)
        self.assertEqual((answer["cut_short"], answer["optimal"]), (True, False))
        self.assertLess(answer["min_disks"], answer["k"])

    def test_refusals(self):
        exact = ("--method", "exact", "--crs", "planar", "-k", 3)
        self.assertIn("give --allowed a file of points", self.refusal("solve", FIELD, *exact))
        self.assertIn("2025 allowed points", self.refusal(
            "solve", self.square, "--allowed", self.file("many.csv", lattice(45)), *exact))
        self.assertIn("share of points only", self.refusal(
            "solve", self.square, "--allowed", self.file("few.csv", lattice(3)), *exact,
            "--radius", 0.3))
