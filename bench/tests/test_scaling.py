import json
import math
import unittest

from bench.common.callgrind import counting, parse
from bench.common.files import BenchError
from bench.common.timing import Timer
from bench.parts.contest import Contest
from bench.parts.part import Settings
from bench.parts.scaling import FULL, Sweep, climb, exponent, listed
from bench.tests.support import PROGRAMS, FolderTest
from bench.tracking.measure import measure_one, names_of

SIZES = [10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000]
PROBE = PROGRAMS / "cdcp_probe"


def failure_of(cost) -> str:
    return Sweep("x/k/y", 1, SIZES, [(size, cost(size)) for size in SIZES]).failure()


class Fits(unittest.TestCase):
    def test_a_power_is_recovered(self) -> None:
        self.assertAlmostEqual(exponent([(x, 7 * x**1.5) for x in SIZES]), 1.5)

    def test_a_logarithm_passes_and_a_higher_power_does_not(self) -> None:
        self.assertEqual(failure_of(lambda x: x * math.log(x)), "")
        self.assertIn("exponent 1.16", failure_of(lambda x: x**1.16))

    def test_a_fixed_cost_does_not_hide_a_square(self) -> None:
        self.assertNotEqual(failure_of(lambda x: 1e7 + x * x), "")

    def test_counting_stops_at_the_budget_but_has_points_to_fit(self) -> None:
        self.assertEqual(climb(SIZES, lambda x: x * x, 2e6)[-1][0], 1000)
        self.assertEqual(len(climb(SIZES, lambda x: x * x, 1)), 4)

    def test_a_callee_is_not_charged_to_its_caller(self) -> None:
        dump = "events: Ir\nfn=a\n0 5\ncfn=b\ncalls=1 0\n0 70\n0 2\nfn=b\n0 60\nfn=b'2\n0 10\n"
        self.assertEqual(parse(dump), {"a": 7, "b": 70})


class Gate(FolderTest):
    def test_a_quadratic_routine_fails_the_run(self) -> None:
        status, output = self.bench("scaling", "--quick", "--filter", "control")
        self.assertEqual(status, 1)
        self.assertRegex(output, r"control/k/quadratic +\| 1 +\| (1\.9\d|2\.00).*FAILED")
        self.assertRegex(output, r"control/k/linear +\| 1 +\| (0\.9\d|1\.00).*within")

    def test_a_real_sweep_passes_and_keeps_its_raw_results(self) -> None:
        status, output = self.bench("scaling", "--quick", "--filter", "^paper/k/ellipse")
        self.assertEqual(status, 0, output)
        raw, = self.folder.glob("raw/scaling-*.json")
        rows = {row["name"]: row for row in json.loads(raw.read_text())["benchmarks"]}
        # An answer holds a center of 16 bytes and a link of 8 for each disk.
        self.assertGreater(rows["paper/k/ellipse/100000"]["peak_bytes"], 24 * 99_999)
        self.assertIn("<img", (self.folder / "bench.html").read_text())

    def test_a_filter_that_matches_nothing_is_an_error(self) -> None:
        self.assertEqual(self.bench("scaling", "--filter", "no such sweep")[0], 2)


class Probe(unittest.TestCase):
    def test_every_method_is_swept_and_tracked(self) -> None:
        sweeps = {sweep.name for sweep in listed(PROBE, Settings(), FULL)}
        tracked = set(names_of(Timer(PROBE)))
        methods = [c.name for c in Contest(PROGRAMS).contenders() if not c.baseline]
        for name in [*methods, "verify"]:
            self.assertLessEqual({f"{name}/{axis}/ellipse" for axis in ("k", "n", "both")}, sweeps)
            self.assertLessEqual({f"cost/{name}/few-disks", f"radius/{name}/convex"}, tracked)

    def test_counts_and_memory_repeat(self) -> None:
        first, second = (measure_one(Timer(PROBE), "cost/verify/few-disks") for _ in range(2))
        self.assertEqual(first.error, "")
        self.assertEqual(first.profile, second.profile)
        self.assertEqual(first.values["memory"], second.values["memory"])
        self.assertTrue(any("cdcp::" in function for function in first.profile))

    def test_another_draw_gives_the_search_other_seeds(self) -> None:
        inputs = {Timer(PROBE).run(["cost/search/first-call"], 1e-9, 1, {"CDCP_DRAW": draw})
                  ["cost/search/first-call"].fingerprint for draw in "011"}
        self.assertEqual(len(inputs), 2)

    def test_an_unknown_benchmark_is_an_error_and_not_a_count(self) -> None:
        with counting(PROBE) as count, self.assertRaisesRegex(BenchError, "no such benchmark"):
            count("cost/nothing/here")
