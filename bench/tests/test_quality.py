import json
import math
import shlex
import sys
from dataclasses import replace

from bench.common.files import QUALITY
from bench.parts import profiles, records
from bench.parts.contest import Answer, Case, Contest
from bench.parts.part import Settings
from bench.tests.support import PROGRAMS, FolderTest

TWO_DISKS = '{"radius": %s, "centers": [[0.25, 0.5], [0.75, 0.5]]}'
OPTIMUM = math.hypot(0.25, 0.5)  # of two disks on the unit square


class Tables(FolderTest):
    def test_every_contender_is_measured_and_the_search_wins(self) -> None:
        status, output = self.bench("quality", "--filter", "^(square|ell)/20$", "--effort", "0.02")
        self.assertEqual(status, 0, self.errors.getvalue())
        rows = json.loads((self.folder / "quality.json").read_text())["result"]["data"]
        contenders = Contest(PROGRAMS).contenders()
        for polygon in ("square", "ell"):
            radii = {row["contender"]: row["radius"] for row in rows if row["polygon"] == polygon}
            self.assertEqual(set(radii), {c.name for c in contenders
                                          if polygon == "square" or not c.needs_convex})
            self.assertEqual(radii["search"], min(radii.values()))
            self.assertLess(max(radii.values()), 2 * radii["search"])
        self.assertIn("Quality on non-convex regions", output)

    def test_baselines_find_the_layouts_that_theory_gives_them(self) -> None:
        contest = Contest(PROGRAMS)
        quarters = contest.solve(Case("square", 4, link_ratio=2), "k-means")
        self.assertAlmostEqual(quarters.radius, math.sqrt(2) / 4, delta=0.02)
        # A fine hexagonal grid gives each disk (3√3/2) r², less what the sides waste.
        grid = contest.solve(Case("square", 500, link_ratio=2), "hexagonal grid")
        self.assertLess(grid.radius, 1.25 * math.sqrt(1 / (500 * 1.5 * math.sqrt(3))))


class OutsideSolver(FolderTest):
    def with_solver(self, program: str, *more: str) -> tuple[int, str]:
        return self.bench("--solver", shlex.join([sys.executable, "-c", program]), "--effort",
                          "0.001", "--filter", "^square/2$", *more)

    def test_a_right_answer_gets_a_column(self) -> None:
        status, output = self.with_solver(f"print('{TWO_DISKS % OPTIMUM}')", "--details")
        self.assertEqual(status, 0, self.errors.getvalue())
        # Two corners share a disk, so the bound is 1/2, and the radius is √5/4.
        self.assertRegex(output, r"your solver +\| 1 +\| 1\.1180 +\| 1\.0000")
        self.assertRegex(output, r"polygon/K .*\| your solver")

    def test_wrong_answers_fail_with_their_cause(self) -> None:
        for program, cause in [
                (f"print('{TWO_DISKS % (OPTIMUM * (1 - 1e-7))}')", "coverage"),
                (f"print('{TWO_DISKS % 'NaN'}')", "finite"),
                ("""print('{"radius": 1, "centers": [[0.5, 0.5]]}')""", "count"),
                ("""print('{"radius": 1, "centers": [1, 2]}')""", "a list of"),
                ("print('hello')", "not JSON"),
                ("raise SystemExit(3)", "status 3")]:
            with self.subTest(cause):
                status, output = self.with_solver(program)
                self.assertEqual(status, 1)
                self.assertIn("REJECTED", output)
                self.assertIn(cause, self.errors.getvalue().splitlines()[-1])

    def test_a_hang_fails(self) -> None:
        self.assertEqual(self.with_solver("import time; time.sleep(60)", "--timeout", "0.2")[0], 1)
        self.assertIn("no answer in 0.2 s", self.errors.getvalue())

    def test_non_convex_cases_are_given_only_on_request(self) -> None:
        self.assertEqual(self.with_solver("print()", "--filter", "^ell/2$")[0], 0)
        self.assertEqual(self.with_solver("print()", "--filter", "^ell/2$", "--non-convex")[0], 1)

    def test_named_solvers_run_in_the_shell_and_meet_the_published_rows(self) -> None:
        exact = f"test $CDCP_LINK_RATIO/$CDCP_SEED = 2/7 && echo '{TWO_DISKS % OPTIMUM}' | cat; :"
        name = "_$\\x$ <script>"
        status, output = self.bench(
            "published", "--filter", "^square/2$", "--effort", "0.001", "--seed", "7", "--details",
            "--solver", f"echo '{TWO_DISKS % (2 * OPTIMUM)}'; :", "--name", name,
            "--solver", exact, "--name", "exact", "--solver", "false", "--name", "lost")
        self.assertEqual(status, 1)
        self.assertRegex(output, r"square/2 .*\| 2\.0000000 +\| 1\.0000000 +\| REJECTED")
        ranking = output.partition("Ranking by radius")[2].partition("Ranking by time")[0]
        self.assertRegex(ranking, r"(?s)\| 1 +\| exact .*\| 3 .*2\.0000.*\| 4 +\| lost +\| 0 of 1")
        page = (self.folder / "bench.html").read_text()
        self.assertIn('alt="plot of published"', page)
        self.assertNotIn("<script", page)

    def test_bad_usage_names_the_cause(self) -> None:
        for arguments in (["--name", "a"], ["--solver", " "], ["speed", "--solver", "a"],
                          ["--solver", "a", "--name", "a"] * 2):
            with self.assertRaises(SystemExit):
                self.bench(*arguments)
        self.assertEqual(self.with_solver("", "--name", "search")[0], 2)
        self.assertEqual(self.bench("--solver", "./no-such-solver", "--filter", "^square/2$",
                                    "--effort", "0.001")[0], 2)
        self.assertIn("cannot run ./no-such-solver", self.errors.getvalue())

    def test_profiles_count_a_missing_answer_as_infinite(self) -> None:
        radii = {"a": [2, 3, 8, None], "b": [1, None, 4, None], "c": [4, 6, 4, None]}
        rows = [{"polygon": "p", "k": k, "contender": name, "outside": name == "b",
                 **({"radius": radius} if radius else {})}
                for name, own in radii.items() for k, radius in enumerate(own)]
        rows.append({"polygon": "not given to b", "k": 0, "contender": "a", "radius": 1})
        found = profiles.ratios(rows, "radius")
        self.assertEqual(list(found.items()), [("a", [1, 2, 2, math.inf]),
                                               ("c", [1, 2, 4, math.inf]),
                                               ("b", [1, 1, math.inf, math.inf])])
        self.assertEqual([profiles.share(found["c"], tau) for tau in (1, 3, 9)], [0.25, 0.5, 0.75])


class Records(FolderTest):
    def test_every_case_has_a_record_that_the_oracle_accepts(self) -> None:
        self.assertEqual(self.bench("records")[0], 0, self.errors.getvalue())
        held = {(path.stem, *key) for path in (QUALITY / "records").glob("*.jsonl")
                for key in records.read(path)}
        self.assertEqual(held, {(c.polygon, c.link_ratio, c.k) for c in records.cases()})

    def test_only_a_better_layout_replaces_a_record(self) -> None:
        settings = Settings(update_records=True, records=self.folder / "records")
        case = next(case for case in records.cases() if case.name == "square/2")
        centers = [[0.25, 0.5], [0.75, 0.5]]
        for chosen, answer, kept in [
                (settings, Answer(radius=0.7, centers=centers), 0.7),
                (settings, Answer(radius=0.8, centers=centers), 0.7),
                (settings, Answer("coverage", radius=0.1, centers=centers), 0.7),
                (replace(settings, update_records=False), Answer(radius=0.6, centers=centers), 0.7),
                (settings, Answer(radius=0.6, centers=centers), 0.6)]:
            records.offer(chosen, case, answer, "search", 1)
            self.assertEqual(records.read(settings.records / "square.jsonl")[1, 2]["radius"], kept)
        status, output = self.bench("improve", "--records", str(settings.records), "--seed", "1",
                                    "--filter", "^square/2$", "--effort", "0.05")
        self.assertEqual(status, 0)
        self.assertIn("improved", output)
        self.assertLess(records.read(settings.records / "square.jsonl")[1, 2]["radius"], 0.58)

    def test_a_false_or_damaged_record_is_caught(self) -> None:
        path = self.folder / "square.jsonl"
        record = {"version": 1, "link_ratio": 1, "k": 2, **json.loads(TWO_DISKS % 0.559)}
        path.write_text(json.dumps(record) + "\n")
        self.assertEqual(self.bench("records", "--records", str(self.folder))[0], 1)
        path.write_text(json.dumps(record)[:-5])
        self.assertEqual(self.bench("records", "--records", str(self.folder))[0], 2)
        self.assertIn("square.jsonl:1", self.errors.getvalue())
