"""Tables for a paper, and the tracking of outside solvers."""
import contextlib
import csv
import io
import json
import math
import random
import subprocess
from unittest import mock

from bench.common.export import csv_text, latex
from bench.common.tables import Table
from bench.parts.contest import Answer, Case, Contest
from bench.tests.support import PROGRAMS, FolderTest
from bench.tracking import history, noise
from bench.tracking.main import main as track

# Two disks on the unit square, whose radius is 1 at seed 0 and grows by 1 with each seed.
BY_SEED = r"""echo "{\"radius\": $((1 + CDCP_SEED)), \"centers\": [[0.25, 0.5], [0.75, 0.5]]}"; :"""


class Tables(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "plot.wkt").write_text("POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))")

    def own(self, cases: str, *arguments: str) -> tuple[int, str]:
        (self.folder / "cases.csv").write_text(cases)
        return self.bench("--cases", str(self.folder / "cases.csv"), "--effort", "0.01", *arguments)

    def rows(self, name: str) -> list[dict[str, str]]:
        return list(csv.DictReader((self.folder / "out" / name).read_text().splitlines()))

    def test_seeds_contenders_and_files(self) -> None:
        status, _ = self.own("region,k\nplot.wkt,2\n", "--solver", BY_SEED, "--name", "=A_1&B",
                             "--seeds", "3", "--against", "strips",
                             "--out", str(self.folder / "out"))
        self.assertEqual(status, 0, self.errors.getvalue())
        (row,) = self.rows("quality-radius-of-each-case.csv")
        self.assertEqual(list(row), ["polygon/K", "lower bound", "strips", "'=A_1&B"])
        self.assertEqual(row["'=A_1&B"], "2 ± 1")
        self.assertEqual(self.rows("quality-quality-on-convex-regions.csv")[1]["spread"], "50.00%")
        self.assertEqual(len(self.rows("quality-data.csv")), 6)
        self.assertIn(r"=A\_1\&B",
                      (self.folder / "out/quality-radius-of-each-case.tex").read_text())
        self.assertTrue((self.folder / "out/quality.pdf").read_bytes().startswith(b"%PDF"))
        self.assertIn("<svg", (self.folder / "out/quality.svg").read_text())

    def test_all_are_held_to_the_best_bound(self) -> None:
        bounds = []
        for against in ("search,paper", "paper"):
            self.bench("--filter", "^triangle/5$", "--effort", "0.3", "--against", against)
            rows = json.loads((self.folder / "quality.json").read_text())["result"]["data"]
            bounds += [row["lower_bound"] for row in rows]
        quick = Contest(PROGRAMS).solve(Case("triangle", 5), "paper").lower_bound
        self.assertEqual(len(set(bounds)), 1)
        self.assertGreater(bounds[0], 1.001 * quick)

    def test_answers_from_elsewhere_may_be_missing_but_not_wrong(self) -> None:
        (self.folder / "exact").mkdir()
        file = self.folder / "exact/plot-1.json"
        arguments = ("region,k,best_known\nplot.wkt,1,0.5\nplot.wkt,2,\n", "--against", "none",
                     "--answers", str(file.parent))
        self.assertEqual(self.own(*arguments)[0], 2)
        self.assertIn("such as plot-1.json", self.errors.getvalue())
        file.write_text('{"radius": 0.75, "centers": [[0.5, 0.5]]}')
        status, output = self.own(*arguments)
        self.assertEqual(status, 0)
        self.assertRegex(output, r"exact +\| 1 of 2 \| 1\.0607 +\| 1\.5000 .*\| 1 missing")
        file.write_text('{"radius": 0.7, "centers": [[0.5, 0.5]]}')
        self.assertEqual(self.own(*arguments)[0], 1)

    def test_a_late_answer_is_left_out(self) -> None:
        status, output = self.own("region,k\nplot.wkt,2\n", "--seconds", "0.05",
                                  "--against", "none",
                                  "--solver", "test $CDCP_SECONDS = 0.05 && sleep 60; :")
        self.assertEqual(status, 0)
        self.assertRegex(output, r"your solver +\| 0 of 1 .*1 missing")

    def test_generated_cases_may_be_sited_and_in_degrees(self) -> None:
        for name, flags in [("sited", ["--siting"]), ("degrees", ["--at", "14", "46"])]:
            subprocess.run([PROGRAMS / "cdcp_generate", "-k", "3", *flags, "--out",
                            self.folder / "cases" / name], check=True)
        status, output = self.bench("--cases", str(self.folder / "cases"), "--effort", "0.01",
                                    "--details")
        self.assertEqual(status, 0, self.errors.getvalue())
        self.assertRegex(output,
                         r"lower bound \| strips +\| search +\|\n.*\n\| degrees/3 +\| \d{4}\.")
        self.assertIn("siting", json.loads((self.folder / "cases/sited/case.json").read_text()))

    def test_bad_cases_and_unread_polygons_are_named(self) -> None:
        for cases, cause in [("region,K\n", "first line"), ("region,k\n", "holds no case"),
                             ("region,k\nplot.wkt,0\n", "cases.csv:2: k must be"),
                             ("region\nplot.wkt\n", "k is missing"),
                             ("region,k\nlost.wkt,1\n", "no region 'lost.wkt'"),
                             ("region,k\ncases.csv,1\n", "cases.csv:2: cases:"),
                             ("region,k\nplot.wkt,1\nplot.wkt,1\n", "2 cases are named plot/1")]:
            self.assertEqual(self.own(cases)[0], 2)
            self.assertIn(cause, self.errors.getvalue().splitlines()[-1])
        self.assertEqual(self.bench("--against", "serch")[0], 2)
        self.bench("--filter", "^square/2$", "--against", "paper", "--polygons", str(self.folder))
        self.assertRegex(self.errors.getvalue(), "none read .*plot.wkt")

    def test_a_solver_is_not_shown_the_targets_of_the_search(self) -> None:
        arguments = ("published", "--filter", "^square/2$", "--effort", "0.01")
        self.assertIn("Targets of the search", self.bench(*arguments)[1])
        output = self.bench(*arguments, "--solver", BY_SEED)[1]
        self.assertNotIn("Targets", output)
        self.assertRegex(output, r"your solver +\| 1 +\| [\d.]+ +\| 1\.7889")

    def test_exponents_leave_out_the_start_up(self) -> None:
        def ask(_, k, n, **request):
            return {"cpu_seconds": 0.02 + 1e-8 * k**2 * n}

        with mock.patch.object(Contest, "ask", ask):
            output = self.bench("exponents", "--solver", "x", "--against", "none")[1]
        self.assertRegex(output, r"your solver \| K +\| 2\.00 .*\n.*\| n +\| 1\.00 ")

    def test_names_stay_text(self) -> None:
        self.assertEqual(csv_text([["@x", "-1.5", " +cmd", "a,\"b\n"]]),
                         "'@x,-1.5,' +cmd,\"a,\"\"b \"\n")
        text = latex(Table("t\n\\evil", ["h"], [["[\\input{x}%^"]]))
        self.assertIn(r"{[}\textbackslash{}input\{x\}\%\textasciicircum{} \\", text)
        self.assertTrue(text.startswith("% t \\evil\n\\begin"))


class Tracking(FolderTest):
    """With simulated solvers, whose noise is seeded and differs on every call."""

    def status(self, *arguments: str, spread: float = 0.02, radius: float = 1, cpu: float = 1,
               only: str = "", fault: str = "") -> int:
        def solve(_, case, command, seed, timeout):
            changed = command == "head" and only in case.name
            seconds = (cpu if changed else 1) * self.random.lognormvariate(0, 0.15)
            return Answer(fault * changed, seconds=seconds, cpu_seconds=seconds, peak_bytes=1e7,
                          radius=(radius if changed else 1) * self.random.lognormvariate(0, spread))

        with mock.patch.object(Contest, "solve_outside", solve), contextlib.redirect_stdout(
                io.StringIO()) as self.output:
            return track(["--solver-base", "base", "--solver-head", "head", "--no-report",
                          "--history", str(self.folder / "history.jsonl"), *arguments])

    def setUp(self) -> None:
        super().setUp()
        self.random = random.Random(1)

    def test_noise_raises_no_alarm_and_hides_no_regression(self) -> None:
        self.assertEqual([self.status() for _ in range(20)], [0] * 20)
        self.assertEqual([self.status(radius=1.02) for _ in range(5)], [1] * 5)
        self.assertEqual([self.status(cpu=2) for _ in range(5)], [1] * 5)

    def test_one_case_is_enough_unless_it_is_accepted(self) -> None:
        change = {"spread": 0, "radius": 1.005, "only": "wedge"}
        self.assertEqual(self.status(**change), 1)
        self.assertRegex(self.output.getvalue(), r"wedge/50 .*\+0\.50%.*REGRESSED: radius")
        self.assertEqual(self.status("--accept", "*/wedge/*", **change), 0)
        self.assertEqual(self.status(spread=0, radius=0.9, cpu=0.5), 0)
        self.assertEqual(self.status(fault="coverage: a gap", only="wedge"), 1)

    def test_too_much_noise_is_no_pass(self) -> None:
        self.assertEqual(self.status("--filter", "square", spread=1), 125)
        self.assertIn("the noise could hide", self.output.getvalue())

    def test_named_versions_make_a_history(self) -> None:
        self.status("first version", "second version", spread=0, radius=1.1)
        (entries,) = history.series(history.read(self.folder / "history.jsonl")).values()
        self.assertEqual([entry.commit.id for entry in entries],
                         ["first version", "second version"])
        before, after = history.changes(entries)[1][0].pairs()["radius"]
        self.assertAlmostEqual(after / before, 1.1)

    def test_student_quantiles(self) -> None:
        for tail, freedom, tabled in [(0.01, 4, 3.747), (0.01, 19, 2.539), (0.0005, 19, 3.883)]:
            self.assertTrue(math.isclose(noise.student(tail, freedom), tabled, rel_tol=0.003))
