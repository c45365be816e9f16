"""The flags and commands that release 2349ce2 added, and the files that it wrote."""
import json
import shlex
import shutil

from bench.parts import part
from compat.tests.support import SITED, CheckoutTest

PARK, YARD = "sited/inputs/park.kml", "sited/inputs/yard.wkt"
GROUND = "--allowed sited/inputs/paths.geojson --avoid sited/inputs/heronry.geojson"
SITES = "--existing sited/inputs/masts.csv --gateways sited/inputs/gateways.csv"
PARTS = "proofs bounds hard convex steady large million half candidates many-points"


class Siting(CheckoutTest):
    def json_of(self, line, status=0, stdin=""):
        return json.loads(self.run_command(f"{line} --format json", status, stdin).stdout)

    def test_sited_answers_in_each_format(self):
        for path in sorted((SITED / "answers").iterdir()):
            stored = json.loads(path.with_suffix(".json").read_text())
            region = f"{PARK} {GROUND}" if path.stem == "park" else YARD
            with self.subTest(path.name):
                verdict = self.json_of(f"verify {region} sited/answers/{path.name}")
                for key in ("k", "radius", "link_ratio", "existing", "gateways", "networks"):
                    self.assertEqual(verdict[key], stored[key], key)
                for ours, theirs in zip(verdict["names"], stored["names"], strict=True):
                    self.assertTrue(theirs is None or ours.lstrip("'") == theirs, (ours, theirs))

    def test_flags(self):
        answer = self.json_of(f"solve {PARK} --radius 330m {SITES} {GROUND} --networks 2 --cover "
                              "area --sides straight --repair --method strips")
        self.assertLessEqual({"system", "unit", "sides", "bound", "unused", "names"}, set(answer))
        self.assertEqual((answer["gateways"], answer["names"][0]), (2, "Exchange"))
        self.assertFalse(self.json_of(f"verify {PARK} {SITES} --radius 330m", 1)["covered"])
        self.assertEqual(self.json_of(f"solve {PARK} -k 0 {SITES}")["k"], 11)
        apart = "-k 2 --networks any --allowed anywhere --effort 0.01"
        self.assertEqual(self.json_of(f"solve - --cover points {apart}",
                                      stdin="MULTIPOINT (0 0, 9 0)")["radius"], 0)
        self.assertAlmostEqual(self.json_of(f"solve - --cover lines {apart}",
                                            stdin="LINESTRING (0 0, 8 0)")["radius"], 2, 5)
        for crs in ("latlon", "EPSG:32633"):
            self.assertEqual(self.json_of(f"solve - -k 1 --crs {crs}",
                                          stdin="POLYGON ((1 1, 2 1, 2 2))")["unit"], "m")
        header = self.run_command(f"solve {YARD} -k 1 --networks 2 --format csv").stdout
        self.assertTrue(header.startswith(
            "id,x,y,radius,linked_to,link_ratio,system,unit,networks,status,name"))

    def test_saved_cases_of_versions_2_and_3(self):
        cases = {path.parent.name: json.loads(path.read_text())
                 for path in SITED.glob("failures/*/case.json")}
        self.assertEqual({case["version"] for case in cases.values()}, {2, 3})
        for name, case in cases.items():
            line = f"props --replay sited/failures/{name} --timeout 60"
            if "radius" not in case:
                self.assertIn("PASSED", self.run_command(line).stdout)
                continue
            solver = shlex.quote("""sh -c 'echo "$1" >given; exit 1'""")
            self.run_command(f"{line} --solver {solver}", 1)
            self.assertEqual(float(self.text("given")), case["radius"])

    def test_the_report_shows_mutation_and_benchmark_results(self):
        stored = json.loads((SITED / "bench/half.json").read_text())["result"]
        self.assertEqual(part.load(SITED / "bench", "half").result.data, stored["data"])
        shutil.copytree(SITED / "bench", self.root / "build/results/bench", dirs_exist_ok=True)
        shutil.copy(SITED / "mutation.json", self.root / "build/results")
        self.run_command("check", 1)
        for words in ("2 of 5 mutants killed", "twice(a) + b", "1.0294"):
            self.assertIn(words, self.text("build/results/report.html"))

    def test_the_harness(self):
        self.run_command("props --cases 2 --max-k 3 --link-ratio any --crs lonlat --siting yes "
                         "--keep-going --junit out.xml --timeout 60")
        self.assertIn("<testsuite", self.text("out.xml"))
        self.run_command("props --solver false --fewest --cases 1 --link-ratio 2 --failures f "
                         "--shrink-seconds 0", 1)
        self.run_command("props --solver false --replay f --shrink --shrink-seconds 0", 1)
        self.assertIn("nothing matches", self.run_command(
            f"bench {PARTS} points points-high dented --filter no-such-case --polygons . "
            "--points . --released build/release/bin/cdcp", 2).stderr)
        for target in ("bounds", "lonlat", "siting", "job", "poly"):
            self.assertIn("asked for the preset plain",
                          self.run_command(f"fuzz {target} --plain --replay run", 2).stderr)
        listed = self.run_command("mutate --help").stdout
        for flag in ("--minutes", "--count", "--seed", "--only", "--tests", "--stages"):
            self.assertIn(flag, listed)
        self.assertIn("aarch64", self.run_command("ports --help").stdout)
        self.assertIn("wheel", self.run_command("help").stdout)
