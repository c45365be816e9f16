"""The generate command."""
import os
import re
import subprocess
import unittest


def generate(*arguments: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([os.environ["CDCP_GENERATE"], *arguments], capture_output=True, text=True)


def points(*arguments: str) -> list[complex]:
    pairs = re.findall(r"([-+.e\d]+) ([-+.e\d]+)", generate(*arguments).stdout)
    return [complex(float(x), float(y)) for x, y in pairs]


class Command(unittest.TestCase):
    def test_prints_a_closed_ring_of_n_vertices(self) -> None:
        ring = points("--family", "ellipse", "-n", "40", "--seed", "3")
        self.assertEqual((len(ring), ring[0]), (41, ring[-1]))
        self.assertNotEqual(ring, points("--family", "ellipse", "-n", "40", "--seed", "4"))
        self.assertEqual(len(points("-n", "5", "--roughen", "7")), 13)

    def test_changes_apply_in_order(self) -> None:
        changed = points("--squeeze", "4", "--turn", "90", "--scale", "2", "--move", "-8", "16")
        expected = [complex(p.real, p.imag / 4) * 2j + complex(-8, 16) for p in points()]
        self.assertEqual((len(changed), changed), (13, expected))

    def test_lays_a_region_on_the_earth(self) -> None:
        for kind in [["-n", "4"], ["--straight"]]:
            box = points("--family", "box", "--at", "180", "0", "--reach", "111195", *kind)
            self.assertEqual({corner.real > 0 for corner in box}, {True, False})
            for corner in box:
                self.assertAlmostEqual(abs(complex(180 - abs(corner.real), corner.imag)), 1, 3)
        for corner in points("--family", "box", "--at", "0", "-90", "--reach", "4447800"):
            self.assertAlmostEqual(corner.imag, -50, 10)

    def test_says_when_n_is_out_of_range(self) -> None:
        self.assertIn("3 to 3", generate("--family", "triangle", "-n", "9").stderr)

    def test_bad_usage_names_its_cause(self) -> None:
        for arguments, cause in [(["--family", "blob"], "valtr"), (["-n", "-3"], "negative"),
                                 (["--scale", "nan"], "--scale"), (["--turn", "inf"], "--turn"),
                                 (["--squeeze", "0"], "--squeeze"), (["--at", "0", "91"], "--at"),
                                 (["--at", "0", "0", "--reach", "5e6"], "--reach")]:
            result = generate(*arguments)
            self.assertEqual((result.returncode, result.stdout), (2, ""))
            self.assertIn(cause, result.stderr)


if __name__ == "__main__":
    unittest.main()
