"""Flags, messages, exit statuses, and the awkward inputs."""
import csv
import json
import re
import signal
import subprocess
from pathlib import Path

from support import CDCP, EXAMPLES, FIELD, PARK, QUICK, SOLVER, CommandTest

AWKWARD = SOLVER / "tests/data/awkward"
REFUSALS = {"lat_lon_swapped.geojson": "latitude beyond 90; longitude and latitude look swapped",
            "wkt_single_parens.wkt": "parentheses are missing round the ring"}


class Usage(CommandTest):
    def test_awkward_inputs_have_the_expected_outcome(self) -> None:
        with open(AWKWARD / "EXPECTED.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual({row["file"] for row in rows} | {"EXPECTED.tsv"},
                         {path.name for path in AWKWARD.iterdir()})
        for row in rows:
            path = AWKWARD / row["file"]
            with self.subTest(path.name):
                if row["right_behaviour"] != "solve":
                    self.assertIn(REFUSALS[path.name], self.refusal("solve", path, "-k", 1))
                    continue
                # The table gives metres to four decimals and square metres to two, by geodesics.
                lonlat = row["coordinates"] == "lonlat"
                for method in ("paper", "search"):
                    answer = self.solve(path, "-k", 1, "--method", method, "--sides", "geodesic")
                    self.assertEqual(answer["crs"], row["coordinates"])
                    self.assertAlmostEqual(answer["radius"], float(row["radius_k1"]),
                                           delta=1e-4 if lonlat else 1e-8)
                    for k in (4, 6):
                        self.assertEqual(self.solve(path, "-k", k, "--method", method)["k"], k)
                self.assertAlmostEqual(answer["area"] / float(row["area"]), 1, delta=1e-7)

    def test_the_answer_has_its_keys(self) -> None:
        answer = self.solve(FIELD, "-k", 7, "--link-ratio", 1.5, "--method", "strips")
        self.assertEqual([answer[key] for key in ("version", "method", "k", "link_ratio", "crs")],
                         [1, "strips", 7, 1.5, "planar"])
        self.assertEqual((len(answer["centers"]), len(answer["links"])), (7, 6))
        self.assertEqual(answer["ratio"], answer["radius"] / answer["lower_bound"])

    def test_the_first_example_of_the_help_works(self) -> None:
        example = re.search(r"echo '(.*)' \| cdcp (.*)", self.cdcp("--help").stdout)
        assert example
        self.assertIn("verified", self.cdcp(*example[2].split(), *QUICK, input=example[1]).stdout)

    def test_bad_usage_names_the_flag(self) -> None:
        for words in ("-k 0", "-k -1", "-k 1.5", "-k 10000001", "--radius 3parsec", "--radius -1",
                      "--radius nan", "--share 2 -k 5", "--link-ratio 0.01 -k 2", "--seed -1 -k 2",
                      "--method best -k 2", "--effort 0 -k 2", "--time-limit soon -k 2",
                      "--crs utm -k 2", "--format pdf -k 2", "-o a.pdf -k 2", "--colour -k 2"):
            with self.subTest(words):
                message = self.refusal("solve", FIELD, *words.split())
                self.assertIn(words.split()[0], message)
                self.assertEqual(message.count("\n"), 1)
        self.assertIn("--help", self.refusal())
        self.assertIn("missing.wkt: No such file", self.refusal("solve", "missing.wkt", "-k", 1))
        self.assertIn("limit", self.refusal("solve", FIELD, "--radius", 1e-6))

    def test_a_huge_file_is_refused_unread(self) -> None:
        with open(self.folder / "huge.wkt", "wb") as file:
            file.truncate(2**28 + 1)
        self.assertIn("256 MB", self.refusal("solve", "huge.wkt", "-k", 1))

    def test_a_dent_is_named_as_the_file_spells_it(self) -> None:
        ring = "POLYGON ((10.1 50.1, 14.3 50.1, 12.25 51.35, 14.3 53.7, 10.1 53.7))"
        path = self.file("dent.wkt", ring)
        for crs in ("planar", "lonlat"):
            words = (path, "-k", 5, "--method", "paper", "--crs", crs)
            self.assertRegex(self.refusal("solve", *words), r"\(12\.25, 51\.35\).*--hull")
            self.assertEqual(self.solve(*words, "--hull")["k"], 5)

    def test_a_crossing_is_named_and_has_a_hull(self) -> None:
        path = self.file("bow.wkt", "POLYGON ((20 -1, 22 1, 22 -1, 20 1))")
        for crs in ("planar", "lonlat"):
            message = self.refusal("solve", path, "-k", 1, "--crs", crs)
            place = re.search(r"cross.* at \(([^,]*), ([^)]*)\)", message)
            assert place, message
            self.assertAlmostEqual(abs(float(place[1]) - 21) + abs(float(place[2])), 0, places=5)
            self.assertAlmostEqual(self.solve(path, "-k", 1, "--crs", crs, "--hull")
                                   ["centers"][0][0], 21)

    def test_several_polygons_need_a_choice(self) -> None:
        path = self.file("two.csv", 'WKT,name\n"POLYGON ((0 0, 2 0))",Low\n'
                                    '"POLYGON ((0 0, 8 0))",High\x1b[31m\n')
        message = self.refusal("solve", path, "-k", 1)
        self.assertRegex(message, r"(?s)--feature.*0  Low.*1  High")
        self.assertNotIn("\x1b", message)
        for choice, radius in (("1", 4), ("low", 1), ("all", 4)):
            self.assertAlmostEqual(self.solve(path, "-k", 1, "--feature", choice)["radius"], radius)
        self.assertIn("Low", self.refusal("solve", path, "-k", 1, "--feature", 2))

    def test_unlabelled_degrees_get_a_note(self) -> None:
        path = self.file("plot.wkt", "POLYGON ((6.541 51.896, 6.543 51.896, 6.542 51.898))")
        self.assertIn("--crs lonlat", self.cdcp("solve", path, "-k", 1).stderr)
        self.assertIn("--crs lonlat", self.refusal("solve", path, "--radius", "50m"))
        self.assertEqual(self.cdcp("solve", path, "-k", 1, "--crs", "planar", "-q").stderr, "")
        self.assertEqual(self.cdcp("solve", FIELD, "-k", 1, "-q").stderr, "")

    def test_radius_takes_units(self) -> None:
        answer = self.solve(PARK, "--radius", "250m")
        self.assertEqual(answer, self.solve(PARK, "--radius", "0.25 km"))
        self.assertLessEqual(answer["radius"], 250)
        self.assertTrue(1 < answer["min_disks"] <= answer["k"])
        for text, metres in (("9000 Metres", 9000), ("2 nautical miles", 3704), ("1e6cm", 1e4),
                             ("3937 US survey feet", 1200), ("5000yards", 4572),
                             ("2 miles", 3218.688), ("50000 inches", 1270), ("10000'", 3048),
                             ("1 kilometer", 1000)):
            verdict = self.verify(PARK, EXAMPLES / "masts.csv", "--radius", text)
            self.assertAlmostEqual(verdict["radius"], metres, msg=text)

    def test_a_refusal_quotes_the_radius_as_it_was_given(self) -> None:
        apart = self.file("apart.wkt", "SRID=4326;MULTIPOLYGON (((10 50, 10.01 50, 10 50.01)),"
                                       "((11 50, 11.01 50, 11 50.01)))")
        self.assertIn("radius 500m ", self.refusal("solve", apart, "--radius", "500m"))

    def test_a_time_limit_keeps_the_best_answer(self) -> None:
        result = self.cdcp("solve", FIELD, "-k", 50, "--effort", 1e6, "--time-limit", 0.1,
                           "--format", "json")
        self.assertTrue(json.loads(result.stdout)["cut_short"])

    def test_progress_shows_and_ctrl_c_keeps_the_best_answer(self) -> None:
        words = "-k 50 --effort 1e6 --threads 1 --time-limit 200 --format json".split()
        with subprocess.Popen([CDCP, "solve", FIELD, *words], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                              ) as process:
            assert process.stderr
            self.assertIn("as area: 1 read", process.stderr.readline())
            progress = process.stderr.readline()
            process.send_signal(signal.SIGINT)
            output, _ = process.communicate(timeout=100)
        self.assertIn("%", progress)
        self.assertEqual(process.returncode, 0)
        self.assertTrue(json.loads(output)["cut_short"])
        self.assertTrue(self.verify(FIELD, self.file("answer.json", output))["ok"])

    def test_an_ignored_interrupt_stays_ignored(self) -> None:
        words = "-k 50 --effort 1e6 --threads 1 --time-limit 200".split()
        with subprocess.Popen([CDCP, "solve", FIELD, *words], stderr=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)
                              ) as process:
            assert process.stderr
            process.stderr.readline()
            status = Path(f"/proc/{process.pid}/status").read_text()
            process.kill()
        ignored = re.search(r"SigIgn:\s*(\w+)", status)
        assert ignored
        self.assertTrue(int(ignored[1], 16) >> (signal.SIGINT - 1) & 1)

    def test_verify_finds_gaps_groups_and_outsiders(self) -> None:
        strip = self.file("strip.wkt", "POLYGON ((0 0, 12 0, 12 3, 0 3))")
        layout = self.file("sites.csv", "name,x,y\nA,1,0\nB,2,0\nC,8,0\nD,1,-1\n")
        verdict = self.verify(strip, layout, "--radius", 2, status=1)
        self.assertEqual([verdict[key] for key in ("worst_gap", "cut_off", "outside")],
                         [[12, 3], [[2]], [3]])
        self.assertAlmostEqual(verdict["cover_radius"], 5)
        self.assertAlmostEqual(verdict["needed_radius"], 6)
        self.assertAlmostEqual(
            self.verify(strip, layout, "--link-ratio", 2, status=1)["needed_radius"], 5)
        self.assertIn("2 (C)", self.cdcp("verify", strip, layout, "--radius", 2, status=1).stdout)

    def test_verify_holds_an_answer_to_its_claims(self) -> None:
        answer = self.solve(FIELD, "-k", 9, "--link-ratio", 2)
        self.assertTrue(self.verify(FIELD, self.file("a.json", json.dumps(answer)))["ok"])
        answer["radius"] *= 0.999
        shrunk = self.file("a.json", json.dumps(answer))
        self.assertFalse(self.verify(FIELD, shrunk, status=1)["ok"])

    def test_verify_refuses_to_mix_coordinates(self) -> None:
        self.assertIn("--crs", self.refusal("verify", FIELD, EXAMPLES / "masts.csv"))
        self.assertIn("--crs", self.refusal("verify", PARK, EXAMPLES / "yard.csv"))
