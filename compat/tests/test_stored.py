"""What release d56b804 wrote opens whole. fuzz/tests also runs a campaign on from its state."""
import json
import shlex
import shutil

from bench.parts import part
from bench.tracking import history
from compat.tests.support import STORED, CheckoutTest
from fuzz.campaign.findings import load_findings
from fuzz.campaign.state import State, read_json

# The region, the count and the link ratio of each answer.
ANSWERS = {"field": ("field.wkt", 5, 1.5), "park": ("park.kml", 4, 1), "plot": ("plot.wkt", 3, 1),
           "islands": ("islands.geojson", 7, 1), "yard": ("yard.csv", 3, 1)}


def radius_of(path):
    if path.suffix == ".kml":
        return radius_of(path.with_suffix(".json"))
    if path.suffix == ".csv":
        return float(path.read_text().splitlines()[1].split(",")[3])
    stored = json.loads(path.read_text())
    return stored.get("cdcp", stored)["radius"]


class Stored(CheckoutTest):
    def test_answers_in_each_format(self):
        answers = sorted((STORED / "answers").iterdir())
        self.assertEqual({path.suffix for path in answers}, {".json", ".geojson", ".kml", ".csv"})
        for path in answers:
            region, k, link_ratio = ANSWERS[path.stem]
            line = f"verify stored/inputs/{region} stored/answers/{path.name} --format json"
            if path.suffix != ".json":
                line += f" --link-ratio {link_ratio}"
            on_a_map = path.stem in ("park", "islands")
            with self.subTest(path.name):
                # A map's sides are now straight, which may fail a tight answer.
                done = self.run_command(line, (0, 1) if on_a_map else 0)
                if done.returncode == 1:
                    self.assertIn("--sides geodesic", done.stderr)
                if on_a_map:
                    done = self.run_command(f"{line} --sides geodesic")
                verdict = json.loads(done.stdout)
                self.assertEqual((verdict["k"], verdict["link_ratio"]), (k, link_ratio))
                self.assertTrue(verdict["connected"] and verdict["inside"])
                self.assertAlmostEqual(verdict["needed_radius"] / radius_of(path), 1,
                                       delta=1e-6 if on_a_map else 1e-9)
                if path.suffix == ".json":
                    self.assertEqual(verdict["radius"], radius_of(path))

    def test_history(self):
        lines = [json.loads(line) for line in (STORED / "history.jsonl").read_text().splitlines()]
        entries = history.read(STORED / "history.jsonl")
        self.assertEqual((len(entries), len(lines)), (2, 2))
        for entry, line in zip(entries, lines):
            self.assertEqual([entry.measured, entry.compiler, entry.machine, vars(entry.commit)],
                             [line[key] for key in ("measured", "compiler", "machine", "commit")])
            self.assertEqual({name: {"input": one.input, **one.values}
                              for name, one in entry.benchmarks.items()}, line["benchmarks"])

    def test_the_report_shows_history_and_benchmarks(self):
        saved = part.load(STORED / "bench", "quality")
        stored = json.loads((STORED / "bench/quality.json").read_text())["result"]
        self.assertEqual(saved.result.data, stored["data"])
        self.assertEqual([table.rows for table in saved.result.tables],
                         [table["rows"] for table in stored["tables"]])
        shutil.copytree(STORED / "bench", self.root / "build/results/bench", dirs_exist_ok=True)
        shutil.copy(STORED / "history.jsonl", self.root / "build/results")
        self.run_command("check", 1)
        page = self.text("build/results/report.html")
        for words in ("2 commits measured", 'alt="history"', "hexagonal grid", "1.383 · 1.1902"):
            self.assertIn(words, page)

    def test_records(self):
        listing = self.run_command("bench records --records stored/records").stdout
        radii = [json.loads(line)["radius"] for path in (STORED / "records").iterdir()
                 for line in path.read_text().splitlines()]
        self.assertEqual(len(radii), 6)
        for radius in radii:
            self.assertIn(f"{radius:.7g}", listing)

    def test_saved_failures(self):
        passed = self.run_command("props --replay stored/failures --timeout 60").stdout
        self.assertEqual(passed.count("PASSED stored/failures/"), 3)
        # A solver that shows what it was given: the region as it was saved, and K.
        solver = shlex.quote("""sh -c 'cp "$0" given.wkt; echo "$1" > given.k; exit 1'""")
        for folder in ("coverage-42739b80", "count-601565c1"):
            self.run_command(f"props --replay stored/failures/{folder} --solver {solver}", 1)
            self.assertEqual(self.text("given.wkt").strip(),
                             (STORED / "failures" / folder / "region.wkt").read_text().strip())
            self.assertEqual(self.text("given.k"), "1\n")

    def test_campaign_state(self):
        state = State(self.root / "stored/campaign")
        state.check()
        findings = load_findings(state)
        self.assertEqual([finding.target for finding in findings], ["first", "second"])
        for finding in findings:
            stored = read_json(state.findings / finding.id / "finding.json")
            self.assertEqual({key: getattr(finding, key) for key in stored}, stored)
        self.assertEqual(len(read_json(state.results)["findings"]), 2)
