"""The harness itself, tried with solvers that are wrong on purpose."""
import json
import os
import shlex
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

PROPS = os.environ["CDCP_PROPS"]
FAULTY = shlex.quote(os.environ["CDCP_FAULTY"])
CORRECT = f"{FAULTY} none always"
EXAMPLE = Path(__file__).resolve().parents[1] / "examples/rows.py"


class Harness(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="props it's ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.temporary = self.folder / "tmp"
        self.temporary.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporary)}
        self.environment.pop("CDCP_ROOT", None)

    def props(self, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([PROPS, "--jobs", "2", *arguments], cwd=self.folder,
                              env=self.environment, capture_output=True, text=True)

    def results(self) -> Any:
        return json.loads((self.folder / "build/results/props.json").read_text())

    def caught(self, solver: str, name: str, *arguments: str, shrink: bool = False) -> Any:
        """The one failure that 500 cases find."""
        seconds = "60" if shrink else "0"
        run = self.props("--solver", solver, "--shrink-seconds", seconds, *arguments)
        self.assertEqual(run.returncode, 1, run.stdout + run.stderr)
        self.assertIn(f"FAILED {name}:", run.stdout)
        self.assertFalse(self.results()["passed"])
        self.assertEqual([failure["property"] for failure in self.results()["failures"]], [name])
        self.assertEqual(list(self.temporary.iterdir()), [])
        return self.results()["failures"][0]

    def script(self, text: str) -> str:
        (self.folder / "solver.sh").write_text(text)
        return "sh solver.sh"

    def saved(self, case: Any, wkt: str = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))") -> str:
        (self.folder / "case").mkdir()
        (self.folder / "case/case.json").write_text(json.dumps(case))
        (self.folder / "case/region.wkt").write_text(wkt)
        return "case"


class Faults(Harness):
    def test_a_correct_solver_passes(self) -> None:
        run = self.props("--solver", CORRECT)
        self.assertEqual(run.returncode, 0, run.stdout)
        results = self.results()
        self.assertEqual({row["cases"] for row in results["properties"]}, {500})
        self.assertTrue(1 < results["worst"]["ratio"] < 2.81)
        for dimension in ["k", "aspect", "offset"]:
            self.assertGreater(min(row["count"] for row in results["spread"][dimension]), 10)

    def test_every_promise_broken_by_a_hair(self) -> None:
        for name in ["coverage", "connectivity", "inside", "bound", "count"]:
            with self.subTest(name):
                self.caught(f"{FAULTY} {name} always", name)

    def test_faults_in_one_corner_of_the_inputs(self) -> None:
        for when in ["sliver", "far", "tiny", "huge", "one-disk", "large-n", "clockwise",
                     "repeated"]:
            with self.subTest(when):
                self.caught(f"{FAULTY} coverage {when}", "coverage")
        # With many disks the links are as tight as the cover, so a smaller radius would break both.
        self.caught(f"{FAULTY} inside large-k", "inside")
        # Out there, a hair is within the slack.
        self.caught(f"{FAULTY} count farthest", "count")

    def test_inputs_that_are_given_on_request(self) -> None:
        for when, flag in [("open", "--open-rings"), ("holes", "--non-convex")]:
            solver = f"{FAULTY} count {when}"
            self.assertEqual(self.props("--solver", solver, "--cases", "60").returncode, 0)
            self.caught(solver, "count", flag)

    def test_the_bound_can_be_replaced(self) -> None:
        self.caught(CORRECT, "bound", "--bound", "1.05")
        run = self.props("--solver", f"{FAULTY} bound always", "--bound", "2.82", "--cases", "30")
        self.assertEqual(run.returncode, 0, run.stdout)

    def test_failures_shrink_to_round_numbers(self) -> None:
        failure = self.caught(f"{FAULTY} coverage always", "coverage", shrink=True)
        self.assertEqual(failure["k"], 1)
        self.assertRegex(failure["wkt"], r"^POLYGON \(\((\d \d, ){3}\d \d\)\)$")
        self.assertEqual(self.caught(f"{FAULTY} count large-k", "count", shrink=True)["k"], 1901)
        for when in ["sliver", "far", "tiny", "clockwise"]:
            failure = self.caught(f"{FAULTY} count {when}", "count", shrink=True)
            self.assertEqual((failure["k"], failure["wkt"].count(",")), (1, 3))
            self.assertLess(len(failure["wkt"]), 130, failure["wkt"])

    def test_a_saved_failure_replays_until_it_is_fixed(self) -> None:
        solver = self.script(f'{FAULTY} count clockwise "$@"')
        folder = Path(self.caught(solver, "count")["folder"])
        self.assertTrue(ElementTree.parse(folder / "picture.svg").getroot().tag.endswith("svg"))
        replay = subprocess.run([folder / "replay.sh"], cwd="/", capture_output=True, text=True)
        self.assertEqual(replay.returncode, 1)
        self.assertIn("FAILED count:", replay.stdout)
        self.script(f'{CORRECT} "$@"')
        self.assertEqual(subprocess.run([folder / "replay.sh"], capture_output=True).returncode, 0)

    def test_a_saved_failure_asks_for_its_solver_and_can_be_moved(self) -> None:
        solver = self.script(f'echo >>calls; {CORRECT} "$@"')
        found = Path(self.caught(solver, "bound", "--bound", "1.05")["folder"])
        folder = found.rename(self.folder / "kept")
        (self.folder / "calls").unlink()
        run = self.props("--replay", "kept")
        self.assertEqual((run.returncode, run.stdout), (2, ""))
        self.assertIn("--solver CMD", run.stderr)
        self.assertFalse((self.folder / "calls").exists())
        self.assertNotRegex((folder / "replay.sh").read_text(), r"[ '\"]/\w")
        replay = subprocess.run(["kept/replay.sh"], cwd=self.folder, capture_output=True, text=True)
        self.assertIn("FAILED bound:", replay.stdout)

    def test_the_failure_does_not_depend_on_the_jobs(self) -> None:
        found = [self.caught(f"{FAULTY} count far", "count", "--jobs", jobs) for jobs in "14"]
        self.assertEqual(found[0], found[1])


class Protocol(Harness):
    def calls(self, *arguments: str) -> list[list[str]]:
        """The count of arguments, the second, the mode, link ratio and seed of each call."""
        log = self.folder / "calls"
        log.unlink(missing_ok=True)
        solver = self.script('echo $# $2 $CDCP_MODE $CDCP_LINK_RATIO $CDCP_SEED >>calls; '
                             f'{CORRECT} "$@"')
        run = self.props("--solver", solver, "--cases", "40", *arguments)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return sorted(line.split() for line in log.read_text().splitlines())

    def test_the_defaults_are_those_of_the_first_release(self) -> None:
        self.environment["CDCP_LINK_RATIO"] = "7"
        calls = self.calls()
        self.assertEqual({(c[0], c[2], c[3]) for c in calls}, {("2", "least-radius", "1")})
        self.assertIn("494", [call[1] for call in calls])
        seeds = {int(call[4]) for call in calls}
        self.assertTrue(len(seeds) == 40 and max(seeds) < 2**31)
        self.assertEqual(calls, self.calls())

    def test_k_can_be_capped(self) -> None:
        for most in [1, 2, 5]:
            self.assertEqual({int(call[1]) for call in self.calls("--max-k", str(most))},
                             set(range(1, most + 1)))

    def test_link_ratios(self) -> None:
        self.assertEqual({call[3] for call in self.calls("--link-ratio", "2")}, {"2"})
        self.assertGreater(len({call[3] for call in self.calls("--link-ratio", "any")}), 5)
        failure = self.caught(f"env CDCP_LINK_RATIO=1 {CORRECT}", "connectivity", "--link-ratio",
                              "0.5", "--max-k", "20", shrink=True)
        self.assertEqual(subprocess.run(failure["replay"], shell=True).returncode, 1)

    def test_fewest_disks(self) -> None:
        calls = self.calls("--fewest", "--max-k", "30", "--non-convex", "--link-ratio", "any")
        self.assertEqual({(call[0], call[2]) for call in calls}, {("2", "fewest-disks")})
        for fault, name in [("coverage", "coverage"), ("radius", "radius"), ("wasteful", "bound"),
                            ("minimum", "count")]:
            with self.subTest(fault):
                failure = self.caught(f"{FAULTY} {fault} always", name, "--fewest", "--max-k", "9",
                                      shrink=fault == "radius")
                self.assertEqual(subprocess.run(failure["replay"], shell=True).returncode, 1)

    def test_an_infinite_bound_is_not_checked(self) -> None:
        run = self.props("--solver", f"{FAULTY} bound always", "--bound", "inf", "--cases", "20")
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertEqual(self.results()["properties"][-1]["cases"], 0)

    def test_a_first_version_case_gives_an_outside_solver_link_ratio_1(self) -> None:
        solver = self.script(f'[ $CDCP_LINK_RATIO = 1 ] && {CORRECT} "$@"')
        folder = self.saved({"version": 1, "k": 3, "link_ratio": 0.5})
        self.assertEqual(self.props("--solver", solver, "--replay", folder).returncode, 0)


class Reports(Harness):
    def test_the_deepest_uncovered_point_is_given(self) -> None:
        answer = """echo '{"radius": 1, "centers": [[0, 0], [1, 0]]}'"""
        run = self.props("--solver", self.script(answer), "--replay",
                         self.saved({"version": 1, "k": 2}))
        self.assertRegex(run.stdout, r"FAILED coverage: .* is 1\.1180339\d* away")

    def test_a_split_network_is_described_and_drawn(self) -> None:
        centers = [[0.125, 0.5], [0.875, 0.5], [0.125, 0.25]]
        solver = self.script(f"""echo '{{"radius": 0.65, "centers": {centers}}}'""")
        run = self.props("--solver", solver, "--replay", self.saved({"version": 1, "k": 3}),
                         "--shrink", "--shrink-seconds", "0")
        self.assertIn("2 groups of centers: {0, 2} {1}; one network needs a link of 0.75, "
                      "from center 0 to center 1", run.stdout)
        (picture,) = self.folder.glob("build/results/failures/*/picture.svg")
        links = ElementTree.parse(picture).findall("{*}g/{*}path")
        self.assertEqual(["stroke-dasharray" in link.attrib for link in links], [False, True])

    def test_stray_text_is_named_as_such(self) -> None:
        case, answer = self.saved({"version": 1, "k": 1}), '{"radius": 2, "centers": [[0, 0]]}'
        for text, words in [(f"Solver 1.0\n{answer}", 'it begins "Solver 1.0"'),
                            (f"{answer}\ndone", 'after the JSON: "done"'),
                            (answer[:-3], "cut short"),
                            (answer.replace("2", "-nan"), "not finite"),
                            (answer.replace("2", "Infinity"), "not finite")]:
            (self.folder / "answer").write_text(text)
            run = self.props("--solver", self.script("cat answer"), "--replay", case)
            self.assertIn(words, run.stdout)

    def test_a_sanitizer_is_quoted_by_its_own_line(self) -> None:
        report = ("==7==ERROR: AddressSanitizer: heap-use-after-free on address 0x1\n"
                  "SUMMARY: AddressSanitizer: heap-use-after-free a.cpp:3 in main\n"
                  + "  Shadow byte legend\n" * 200)
        (self.folder / "report").write_text(report)
        failure = self.caught(self.script("cat report >&2; exit 1"), "no-crash")
        self.assertRegex(failure["message"], "heap-use-after-free on address.*a.cpp:3 in main$")
        self.assertEqual(Path(failure["folder"], "stderr.txt").read_text(), report)
        (self.folder / "report").write_text(
            "a.cpp:3: runtime error: division by zero\n" + "    #0 in main\n" * 200
            + "SUMMARY: UndefinedBehaviorSanitizer: undefined-behavior a.cpp:3\n")
        self.assertIn("division by zero", self.caught("sh solver.sh", "no-crash")["message"])

    def test_a_random_seed_is_printed_and_repeats(self) -> None:
        def run(seed: str) -> tuple[str, Any]:
            printed = self.props("--solver", CORRECT, "--cases", "2", "--max-k", "9",
                                 "--seed", seed)
            return printed.stdout.split()[1], self.results()["worst"]
        first, second = run("random"), run("random")
        self.assertNotEqual(first, second)
        self.assertEqual(run(first[0]), first)

    def test_a_replay_goes_on_shrinking(self) -> None:
        solver = f"{FAULTY} count always"
        run = self.props("--solver", solver, "--shrink-seconds", "0")
        self.assertIn("shrinking ran out of time", run.stdout)
        failure = self.results()["failures"][0]
        self.assertEqual((failure["k"], failure["shrunk"], failure["repeats"]), (494, False, True))
        self.assertNotIn("warning", run.stdout)
        run = subprocess.run([Path(failure["folder"], "replay.sh"), "--shrink", "--failures", "on"],
                             env=self.environment, capture_output=True, text=True)
        self.assertEqual(run.returncode, 1)
        self.assertNotIn("ran out of time", run.stdout)
        (saved,) = [json.loads(file.read_text()) for file in self.folder.glob("on/*/case.json")]
        self.assertEqual((saved["k"], saved["shrunk"], saved["version"]), (1, True, 1))

    def test_a_failure_that_does_not_repeat(self) -> None:
        solver = self.script('echo >>calls; fault=none; [ $(($(wc -l <calls) % 4)) = 1 ] && '
                             f'fault=count; {FAULTY} $fault always "$@" | tee -a answers')
        run = self.props("--solver", solver, "--shrink-seconds", "0", "--jobs", "1")
        self.assertIn("does not repeat", run.stdout)
        failure = self.results()["failures"][0]
        self.assertFalse(failure["repeats"])
        self.assertEqual(Path(failure["folder"], "answer.json").read_text().strip(),
                         (self.folder / "answers").read_text().splitlines()[0])
        run = self.props("--solver", solver, "--replay", failure["folder"])
        self.assertEqual(run.returncode, 1)

    def test_keep_going_reports_each_distinct_failure_once(self) -> None:
        solver = self.script(f"""case $2 in
            2) printf 'at %s\\nno <cheese> \\033\\377\\357\\277\\277 %s\\n' "$1" $$ >&2; exit 1;;
            3) echo no biscuits >&2; exit 1;;
            4|5) {FAULTY} count always "$@";;
            *) {CORRECT} "$@";;
            esac""")
        run = self.props("--solver", solver, "--keep-going", "--max-k", "6", "--cases", "60",
                         "--junit", "junit.xml")
        self.assertEqual(run.returncode, 1)
        results = self.results()
        self.assertEqual(results["cases"], 60)
        self.assertEqual(sorted((each["property"], each["k"]) for each in results["failures"]),
                         [("count", 4), ("no-crash", 2), ("no-crash", 3)])
        self.assertGreater(results["properties"][0]["failures"], 2)
        (suite,) = ElementTree.parse(self.folder / "junit.xml").getroot()
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("9", "2"))
        details = suite.findtext("testcase[@name='no-crash']/failure", "")
        self.assertTrue("<cheese>" in details and "biscuits" in details and "--replay" in details)

        self.props("--solver", CORRECT, "--replay", "build/results/failures",
                   "--junit", "junit.xml")
        (suite,) = ElementTree.parse(self.folder / "junit.xml").getroot()
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("3", "0"))

    def test_a_lonlat_case_stays_one_when_it_is_saved(self) -> None:
        case = {"version": 2, "k": 3, "method": "strips", "sides": "straight"}
        folder = self.saved(case, "POLYGON ((0 89, 1 89, 0 91, 0 89))")
        run = self.props("--replay", folder, "--shrink", "--failures", "on")
        self.assertRegex(run.stdout, "FAILED accepted: latitude beyond 90")
        (saved,) = [json.loads(file.read_text()) for file in self.folder.glob("on/*/case.json")]
        self.assertEqual((saved["version"], saved["sides"], saved["k"]), (2, "straight", 1))
        self.assertIn("only planar", self.props("--solver", CORRECT, "--replay", folder).stderr)
        (self.folder / "case/case.json").write_text(json.dumps(case | {"sides": "bent"}))
        self.assertIn("geodesic or straight", self.props("--replay", folder).stderr)


class Siting(Harness):
    # Notes what it is given, and puts K disks that cover everything on the first vertex.
    NOTING = r"""echo $CDCP_CRS $CDCP_SITING $(grep -c . "${1%/*}/case.json") $(cat "$1") >>calls
        tr -c '0-9.e+-' ' ' <"$1" | awk -v k="$2" '{ c = "[" $1 "," $2 "]"; all = c
            while (--k) all = all "," c
            print "{\"radius\": 1e30, \"centers\": [" all "]}" }'"""

    def calls(self) -> list[list[str]]:
        return [line.split() for line in (self.folder / "calls").read_text().splitlines()]

    def test_sited_cases_are_given_judged_and_replayed(self) -> None:
        solver = self.script(self.NOTING)
        run = self.props("--solver", solver, "--siting", "yes", "--keep-going", "--cases", "40",
                         "--shrink-seconds", "0", "--jobs", "1")
        self.assertEqual(run.returncode, 1, run.stdout + run.stderr)
        self.assertEqual({(call[0], call[1]) for call in self.calls()}, {("planar", "yes")})
        self.assertEqual({call[3] for call in self.calls()},
                         {"POLYGON", "MULTILINESTRING", "MULTIPOINT"})
        self.assertGreater(min(int(call[2]) for call in self.calls()), 5)
        failure = next(one for one in self.results()["failures"] if one["property"] == "inside")
        run = self.props("--solver", solver, "--replay", failure["folder"])
        self.assertIn("FAILED inside", run.stdout)

    def test_lonlat_answers_are_in_degrees_and_metres(self) -> None:
        case = self.saved({"version": 2, "k": 1, "sides": "geodesic"})
        for radius, status in [(78_500, 0), (78_400, 1)]:  # to the farthest corner is 78,451 m
            solver = self.script("test $CDCP_CRS = lonlat && "
                                 f"""echo '{{"radius": {radius}, "centers": [[0.5, 0.5]]}}'""")
            self.assertEqual(self.props("--solver", solver, "--replay", case).returncode, status)

    def test_a_site_must_be_linked_or_left_out(self) -> None:
        case = self.saved({"version": 3, "k": 1, "siting": {"existing": [[9.5, 0.5]]}})
        for unused, words in [("[]", "a link of 9,"), ("[0]", "PASSED"), ("[1]", "FAILED output"),
                              ("[-1]", "not a list of indices")]:
            answer = f'{{"radius": 1, "centers": [[0.5, 0.5]], "unused": {unused}}}'
            run = self.props("--solver", self.script(f"echo '{answer}'"), "--replay", case)
            self.assertIn(words, run.stdout)


class Misbehaviour(Harness):
    def assert_all_gone(self) -> None:
        processes = (self.folder / "pids").read_text().split()
        self.assertTrue(processes)
        self.assertEqual([pid for pid in processes if Path("/proc", pid).exists()], [])

    def test_crashes(self) -> None:
        for text in ["kill -SEGV $$", f'{CORRECT} "$@"; exit 3', "kill 0"]:
            with self.subTest(text):
                self.caught(self.script(text), "no-crash")
        failure = self.caught(self.script("echo out of cheese >&2; exit 1"), "no-crash")
        self.assertIn("out of cheese", failure["message"])

    def test_unreadable_output(self) -> None:
        for text in ["", "hello", "[]", '{"radius": 1}', '{"radius": NaN, "centers": [[0, 0]]}',
                     '{"radius": 1e999, "centers": []}', '{"radius": "1", "centers": [[0, 0]]}',
                     '{"radius": 1, "centers": [[0, null]]}', '{"radius": 1, "centers": [[0]]}',
                     '{"radius": -1, "centers": [[0, 0]]}', "\xff\x1b[2J", "[" * 100_000]:
            with self.subTest(text[:50]):
                (self.folder / "answer").write_text(text, encoding="latin-1")
                self.caught(self.script("cat answer"), "output")
        self.caught(self.script("yes"), "output")

    def test_hangs(self) -> None:
        for text in ["exec sleep 600", "exec sleep 600 >&- 2>&-", "exec yes >&2",
                     "trap '' TERM; exec sleep 600"]:
            with self.subTest(text):
                self.caught(self.script(f"echo $$ >>pids; {text}"), "no-hang", "--timeout", "0.3")
                self.assert_all_gone()

    def test_a_hang_shrinks(self) -> None:
        solver = self.script('[ "$2" -lt 2 ] || sleep 600; ' + f'{CORRECT} "$@"')
        failure = self.caught(solver, "no-hang", "--timeout", "2", "--shrink-seconds", "2")
        self.assertEqual(failure["k"], 2)

    def test_processes_left_behind(self) -> None:
        solver = self.script(f'setsid sleep 600 & echo $! >>pids; {CORRECT} "$@"')
        self.caught(solver, "no-leftovers")
        self.assert_all_gone()

    def test_stopping_the_harness_stops_the_solver(self) -> None:
        solver = self.script("echo $$ >pid; mv pid pids; exec sleep 600")
        with subprocess.Popen([PROPS, "--solver", solver, "--jobs", "1"], cwd=self.folder,
                              env=self.environment, stdout=subprocess.PIPE) as harness:
            while not (self.folder / "pids").exists() and harness.poll() is None:
                time.sleep(0.01)
            harness.send_signal(signal.SIGKILL)
            harness.communicate()  # ends once the worker has gone too
        self.assert_all_gone()
        self.assertEqual(list(self.temporary.iterdir()), [])


class Usage(Harness):
    def test_the_example_solver_passes(self) -> None:
        solver = f"/usr/bin/python3 {shlex.quote(str(EXAMPLE))}"
        run = self.props("--solver", solver, "--cases", "40")
        self.assertEqual(run.returncode, 0, run.stdout)

    def test_seconds_bound_a_run_of_the_library(self) -> None:
        self.assertEqual(self.props("--seconds", "0.2").returncode, 0)
        results = self.results()
        self.assertEqual(sum(row["count"] for row in results["spread"]["k"]), results["cases"])
        self.assertGreater(results["cases"], 0)

    def test_a_hang_in_the_library_is_saved(self) -> None:
        run = self.props("--timeout", "0.001", "--shrink-seconds", "0")
        self.assertEqual(run.returncode, 1)
        failure = self.results()["failures"][0]
        self.assertEqual(failure["property"], "no-hang")
        self.assertEqual(self.props("--replay", failure["folder"]).returncode, 0)

    def test_bad_usage_names_its_cause(self) -> None:
        (self.folder / "newer").mkdir()
        (self.folder / "newer/case.json").write_text('{"version": 99}')
        (self.folder / "newer/region.wkt").write_text("POLYGON ((0 0, 1 0, 0 1, 0 0))")
        for arguments, cause in [(["--solver", "./missing"], "could not be started"),
                                 (["--solver", " "], "--solver"), (["--cases", "0"], "--cases"),
                                 (["--cases", "-5"], "--cases"), (["--bound", "3"], "--solver"),
                                 (["--solver", "true", "--bound", "nan"], "--bound"),
                                 (["--replay", "tmp"], "no saved case"),
                                 (["--replay", "newer"], "version 99"),
                                 (["--max-k", "0"], "--max-k"), (["--fewest"], "--solver"),
                                 (["--link-ratio", "0"], "--link-ratio"),
                                 (["--link-ratio", "2x"], "--link-ratio"),
                                 (["--shrink"], "--replay"), (["--seed", "-1"], "--seed"),
                                 (["--seed", "any"], "--seed")]:
            run = self.props(*arguments)
            self.assertEqual(run.returncode, 2, arguments)
            self.assertIn(cause, run.stderr)


if __name__ == "__main__":
    unittest.main()
