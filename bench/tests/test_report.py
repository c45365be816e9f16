import contextlib
import io
import json
import re
import sys
from dataclasses import replace

from bench.common.files import stamp
from bench.common.tables import Table, markdown
from bench.parts.main import run_part
from bench.parts.part import Result, Saved, Settings, save
from bench.report.main import check, describe_fuzzing, describe_properties
from bench.report.steps import bench_step, command_step
from bench.tests.support import PROGRAMS, FolderTest
from bench.tests.test_tracking import side
from bench.tracking import history
from bench.tracking.builds import Commit
from mutate.score import Score

MARKUP = "<script>alert('&')</script>"
PROPERTIES = {
    "version": 1, "passed": False, "seed": 7, "cases": 12345,
    "properties": [{"name": "coverage", "description": MARKUP, "cases": 12345, "failures": 1}],
    "spread": {"k": [{"label": MARKUP, "count": 3}], "n": [{"label": "3", "count": 0}]},
    "worst": {"ratio": 2.25, "k": 3, "method": MARKUP, "family": MARKUP, "wkt": MARKUP,
              "svg": MARKUP},
    "failures": [{"property": MARKUP, "message": MARKUP, "k": 2, "wkt": MARKUP, "svg": MARKUP,
                  "replay": MARKUP}]}
FUZZING = {
    "version": 1, "worst_ratio": {"ratio": 2.3, "method": MARKUP, "k": 4, "wkt": MARKUP},
    "targets": [{"name": MARKUP, "seconds": 1, "runs": 4321, "edges": 1, "corpus": 1,
                 "findings": 1}],
    "findings": [{"target": MARKUP, "title": MARKUP, "case": MARKUP, "replay": MARKUP}]}


class Check(FolderTest):
    def step(self, name, document=None, status=0, summarise=describe_properties):
        """A stand-in for ./run props or ./run fuzz, which writes the document if there is one."""
        path = self.folder / f"{name}.json"
        program = (f"open({str(path)!r}, 'w').write({json.dumps(document)!r})" if document
                   else "print('nothing written')") + f"; raise SystemExit({status})"
        return name, lambda title: command_step(title, [sys.executable, "-c", program], path,
                                                summarise)

    def check(self, *steps) -> tuple[int, str, str]:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            status = check(list(steps), self.folder)
        return status, output.getvalue(), (self.folder / "report.html").read_text()

    def test_a_passing_run_makes_a_page_that_needs_no_other_file(self) -> None:
        settings = Settings(filter="^square/20$|holes", effort=0.003, programs=PROGRAMS,
                            results=self.folder / "check")
        status, output, page = self.check(self.step("properties", PROPERTIES), *[
            (name, lambda title: bench_step(title, lambda: run_part(title, settings, ""), repr))
            for name in ("effort", "pictures")])
        self.assertEqual(status, 0)
        self.assertRegex(output.splitlines()[-1], "^PASSED")
        self.assertIn("12,345", page)
        self.assertIn('alt="plot of effort"', page)
        self.assertIn('alt="search on holes"', page)
        self.assertEqual(re.findall(r'(?:src|href)="(?!data:|#)[^"]*', page), [])

    def test_a_failure_fails_the_run_and_later_steps_still_run(self) -> None:
        status, output, page = self.check(self.step("properties", PROPERTIES, status=1),
                                          self.step("fuzzing", FUZZING, 0, describe_fuzzing))
        self.assertEqual((status, output.splitlines()[-1]), (1, "FAILED: properties"))
        self.assertIn("Failed: properties", page)
        self.assertIn("4,321", page)
        self.assertNotIn("<script", page)
        self.assertIn("&lt;script&gt;", page)

    def test_an_earlier_result_is_not_taken_for_this_one(self) -> None:
        self.assertEqual(self.check(self.step("properties", PROPERTIES))[0], 0)
        status, _, page = self.check(self.step("properties"))
        self.assertEqual(status, 1)
        self.assertIn("it wrote no properties.json", page)
        self.assertNotIn("12,345", page)

    def test_a_result_of_another_version_fails(self) -> None:
        self.assertEqual(self.check(self.step("properties", PROPERTIES | {"version": 2}))[0], 1)

    def test_nothing_runs_after_a_failed_build(self) -> None:
        status, _, page = self.check(self.step("build", status=2),
                                     self.step("properties", PROPERTIES))
        self.assertEqual(status, 1)
        self.assertNotIn("12,345", page)

    def test_an_interrupted_run_leaves_no_old_verdict(self) -> None:
        def interrupt(_):
            raise KeyboardInterrupt
        self.check(self.step("properties", PROPERTIES))
        with self.assertRaises(KeyboardInterrupt):
            self.check(("properties", interrupt))
        self.assertFalse((self.folder / "report.html").exists())

    def test_benchmarks_of_other_sources_are_marked(self) -> None:
        saved = Saved("speed", MARKUP, stamp(PROGRAMS), Result([Table("Speed", ["a"], [["b"]])]))
        save(saved, self.folder / "bench")
        page = self.check()[2]
        self.assertIn("not measured by this check", page)
        self.assertNotIn("out of date", page)
        save(replace(saved, stamp=replace(saved.stamp, sources="other")), self.folder / "bench")
        self.assertIn("out of date", self.check()[2])

    def test_the_history_is_plotted_with_its_steps(self) -> None:
        for depth, instructions in enumerate([1e6, 1.001e6, 1.1011e6]):
            history.append(self.folder / "history.jsonl", history.Entry(
                Commit(str(depth) * 40, MARKUP, 0, depth), "2026", "GNU", "m", side(instructions)))
        page = self.check()[2]
        self.assertIn('alt="history"', page)
        self.assertRegex(page, r"<td>2{10}</td>.*cost/paper/a.*\+10\.00%")
        self.assertNotIn("1" * 10, page)
        self.assertNotIn("<script", page)

    def test_the_mutation_score_is_shown_with_its_survivors(self) -> None:
        mutants = [{"file": "a.cpp", "line": line, "outcome": outcome, "diff": MARKUP}
                   for line, outcome in enumerate(["killed"] * 3 + ["survived", "equivalent"])]
        Score(MARKUP, "other", mutants, complete=True).write(self.folder / "mutation.json")
        page = self.check()[2]
        self.assertIn("3 of 4 mutants killed (75.0%)", page)
        self.assertEqual(re.findall(r"a\.cpp:\d", page), ["a.cpp:3"])
        self.assertIn("out of date", page)
        self.assertNotIn("<script", page)

    def test_names_stay_text_in_markdown_and_the_terminal(self) -> None:
        row = markdown(Table("t", ["h"], [["a|b\n\x1b[2J<i>"]])).splitlines()[-1]
        self.assertEqual(row, r"| a\|b  \[2J\<i> |")
