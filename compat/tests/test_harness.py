"""Every command and flag of release d56b804's ./run. Those that would build another preset or
another commit are followed as far as that."""
import json
import shlex
import subprocess

from compat.tests.support import CheckoutTest

PARTS = ("scaling speed quality published published-high sizes fewest effort pictures improve "
         "records")
# Takes exactly the released arguments, and puts K disks that cover everything on the first vertex.
SOLVER = r"""
import json, math, re, sys
_, region, k = sys.argv
numbers = [float(text) for text in re.findall(r"-?\d[-+.\de]*", open(region).read())]
points = list(zip(numbers[::2], numbers[1::2]))
radius = 2 * max(math.dist(points[0], point) for point in points)
print(json.dumps({"radius": radius, "centers": [points[0]] * int(k), "ignored": 0}))
"""


class Harness(CheckoutTest):
    def setUp(self):
        (self.root / "solver.py").write_text(SOLVER)
        self.solver = "--solver " + shlex.quote("/usr/bin/python3 -S solver.py")

    def test_dispatch(self):
        for line in ("", "help", "-h", "--help"):
            self.assertIn("nightly", self.run_command(line).stdout)
        self.run_command("no-such-command", 2)
        self.run_command("build")
        (self.root / "build/release/CTestTestfile.cmake").write_text(
            "add_test(good true)\nadd_test(bad false)\n")
        self.assertIn("100% tests passed", self.run_command("test -R good").stdout)
        subprocess.run(["git", "init", "-q"], cwd=self.root, check=True)
        self.assertIn("lint passed", self.run_command("lint generators/run").stderr)

    def test_generate(self):
        line = ("generate --family triangle -n 3 --seed 4 --squeeze 2 --turn 30 --scale 10 "
                "--move 5 6 --roughen 2")
        region = self.run_command(line).stdout
        self.assertEqual((region[:7], region.count(",")), ("POLYGON", 5))
        listed = self.run_command("generate --help").stdout.split()
        for family in ("valtr ellipse cloud regular triangle box sliver lattice star comb spiral "
                       "corridor spikes coast holes archipelago tiles overlaps").split():
            self.assertIn(family, listed)

    def test_props(self):
        self.run_command("props --cases 5 --seed 2 --seconds 600 --jobs 1 --timeout 60")
        results = json.loads(self.text("build/results/props.json"))
        self.assertLessEqual({"seconds", "properties", "spread", "worst"}, set(results))
        self.assertEqual([results[key] for key in ("version", "passed", "seed", "cases", "solver")],
                         [1, True, 2, 5, None])
        self.run_command(f"props {self.solver} --cases 6 --bound inf --non-convex --open-rings")
        self.run_command(f"props {self.solver} --bound 1.5 --shrink-seconds 0 --output out.json "
                         "--failures failed", 1)
        [failure] = json.loads(self.text("out.json"))["failures"]
        self.assertLessEqual({"message", "k", "wkt", "svg", "folder", "replay"}, set(failure))
        self.assertEqual(failure["property"], "bound")
        self.run_command(f"props {self.solver} --replay failed --bound 1.5", 1)
        self.run_command(f"props {self.solver} --replay failed --bound inf")

    def test_bench(self):
        output = self.run_command(
            f"bench {self.solver} --non-convex --timeout 60 --filter '^ell/5$' --quick --details "
            "--effort 0.001 --seed 3 --update-records --records own --results out "
            "--programs build/release/bin").stdout
        self.assertRegex(output, r"your solver +\| 1 ")
        self.assertEqual(json.loads(self.text("own/ell.jsonl"))["k"], 5)
        self.assertEqual(json.loads(self.text("out/quality.json"))["version"], 1)
        self.assertIn("your solver", self.text("out/quality.md"))
        self.assertIn("nothing matches",
                      self.run_command(f"bench {PARTS} --filter no-such-case", 2).stderr)

    def test_track(self):
        line = "track BASE HEAD --filter cost/ --accept 'cost/*' --accept x --history history.jsonl"
        self.assertIn("'BASE' is not a commit", self.run_command(line, 2).stderr)

    def test_fuzz_and_nightly(self):
        common = "--seed 1 --jobs 2 --timeout 9 --state build/state"
        targets = "convex regions differential ratio wkt geojson kml csv".split()
        for line, preset in [
                *[(f"fuzz {target} --replay run run", "fuzz") for target in targets],
                (f"fuzz --seconds 5 {common}", "fuzz"), ("fuzz --coverage", "coverage"),
                ("fuzz --tsan", "tsan"), (f"nightly --minutes 5 --shard 1/2 {common}", "fuzz"),
                ("nightly --merge stored/campaign stored/campaign", "fuzz")]:
            self.assertIn(f"asked for the preset {preset}", self.run_command(line, 2).stderr)
        self.assertIn("no corpus to fold", self.run_command("nightly --fold", 2).stderr)

    def test_check(self):
        self.assertIn("asked for the preset fuzz", self.run_command("check --seed 1", 1).stderr)
        self.assertIn("Failed: build", self.text("build/results/report.html"))
