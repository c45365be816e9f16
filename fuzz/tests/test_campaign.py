"""Runs the campaign with the real libFuzzer and llvm-cov, on a mock checkout's planted faults."""
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fuzz.campaign.campaign import schedule
from fuzz.campaign.state import digest

FUZZ = Path(__file__).resolve().parents[1]
TARGETS = ["first", "second"]
UNSYMBOLISED = {"ASAN_OPTIONS": "symbolize=0"}  # a failure then takes a tenth of the time
BUILDS = {
    "fuzz": ["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all", "-no-pie",
             FUZZ / "libfuzzer.cpp"],
    "coverage": ["-fprofile-instr-generate", "-fcoverage-mapping", FUZZ / "replay.cpp"],
}

# Stands for ./run props. Seeds fail as PROPS says, and a replay while the file `broken` exists.
PROPS = r"""#!/bin/sh
root=$(dirname "$0")
echo "$@" >>"$root/calls"
if [ "$2" = --replay ]; then test -f "$3/case.json" && test ! -e "$root/broken"; exit; fi
for failures; do :; done
case $PROPS in
  unsaved) echo "case 41 fails" ;;
  saved) mkdir -p "$failures/coverage-1"
    echo '{"version": 1, "message": "a gap"}' >"$failures/coverage-1/case.json" ;;
esac
test -z "$PROPS"
"""


class CampaignTest(unittest.TestCase):
    root: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.root = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve() / "a b"
        shutil.copytree(FUZZ / "campaign", cls.root / "fuzz/campaign")
        shutil.copytree(FUZZ.parent / "bench/common", cls.root / "bench/common")
        source = cls.root / "solver/src/planted.cpp"
        source.parent.mkdir(parents=True)
        shutil.copy(FUZZ / "tests/planted.cpp", source)
        for preset, arguments in BUILDS.items():
            programs = cls.root / "build" / preset / "bin"
            programs.mkdir(parents=True)
            subprocess.run(["clang++", "-std=c++20", "-gline-tables-only", f"-I{FUZZ}", *arguments,
                            source, FUZZ / "support/target.cpp", FUZZ / "support/ration.cpp",
                            "-o", programs / "cdcp_fuzz"], check=True)
            for target in TARGETS:
                (programs / f"fuzz_{target}").symlink_to("cdcp_fuzz")

    def setUp(self) -> None:
        for name in ["build/campaigns", "build/results", "fuzz/corpus", "fuzz/dictionaries"]:
            shutil.rmtree(self.root / name, ignore_errors=True)
        for target in TARGETS:
            self.write(f"fuzz/targets/{target}.cpp", "")
            self.write(f"fuzz/corpus/{target}/plain", "plain")
        self.write("fuzz/prepare", "#!/bin/sh\n").chmod(0o755)
        self.write("run", PROPS).chmod(0o755)
        self.write("calls", "")

    def write(self, name: str, text: str) -> Path:
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)
        return self.root / name

    def start(self, command: str, **variables: str) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            [sys.executable, "-m", "fuzz.campaign", *shlex.split(command)], cwd=self.root,
            env=dict(os.environ) | {"FAULTS": "wrong", "PYTHONPATH": str(self.root)} | variables,
            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def expect(self, status: int, command: str, **variables: str) -> str:
        with self.start(command, **variables) as child:
            output = child.communicate()[0]
        self.assertEqual(child.returncode, status, output)
        return output

    def results(self) -> Any:
        return json.loads((self.root / "build/results/fuzz.json").read_text())

    def wait_for(self, happened: Callable[[], object]) -> None:
        deadline = time.monotonic() + 120
        while not happened():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def corpus(self, state: str, target: str) -> list[bytes]:
        folder = self.root / "build/campaigns" / state / "corpus" / target
        return [path.read_bytes() for path in folder.iterdir()]

    def test_a_finding_is_minimised_replayed_and_retired(self) -> None:
        self.write("fuzz/corpus/first/bad", "the wrong one")
        self.expect(1, "fuzz first --seconds 1")
        [finding] = self.results()["findings"]
        self.assertEqual((finding["kind"], finding["title"]), ("check", "the answer is right"))
        self.assertTrue(finding["reproducible"] and finding["minimised"])
        smallest = (self.root / shlex.split(finding["replay"])[-1]).read_bytes()
        self.assertIn(b"wrong", smallest)
        self.assertLess(len(smallest), len("the wrong one"))
        self.assertEqual(finding["case"], f"{len(smallest)} bytes")
        replay = finding["replay"].removeprefix("./run ")
        self.assertIn("FAILED: the answer is right", self.expect(1, replay))

        (self.root / "fuzz/corpus/first/bad").unlink()
        self.expect(1, "fuzz first --seconds 1")
        self.expect(0, replay, FAULTS="")
        self.expect(0, "fuzz first --seconds 1", FAULTS="")
        self.assertIn(b"the wrong one", self.corpus("fuzz", "first"))

    def test_each_cause_is_one_finding(self) -> None:
        # Hangs and exhausted memory are real here, so each is planted once.
        inputs = {"first": ["overflow", "overflow again", "undefined", "undefined too", "memory"],
                  "second": ["an overflow", "hang"]}
        for target, texts in inputs.items():
            for index, text in enumerate(texts):
                self.write(f"fuzz/corpus/{target}/{index}", text)
        with self.start("fuzz --seconds 600 --timeout 6 --jobs 2",
                        FAULTS="overflow undefined hang memory") as child:
            findings = self.root / "build/campaigns/fuzz/findings"
            names = {f"{target}.{digest(text.encode())}"
                     for target, texts in inputs.items() for text in texts}
            self.wait_for(lambda: names <= {path.name for path in findings.glob("*/inputs/*")})
            child.terminate()
            output = child.communicate()[0]
        self.assertEqual(child.returncode, 1, output)
        self.assertEqual(Counter(finding["kind"] for finding in self.results()["findings"]),
                         {"sanitizer": 2, "timeout": 1, "out-of-memory": 1})
        self.assertIn("heap-buffer-overflow in cdcp::fuzz::read_past_the_end", output)

    def test_a_corpus_input_that_hangs_fails_a_run_that_is_shorter_than_the_timeout(self) -> None:
        self.write("fuzz/corpus/first/bad", "hang")
        self.write("fuzz/corpus/second/bad", "costly")  # in a step that a ration could skip
        self.write("fuzz/targets/second.cpp", "ration().run(")
        self.expect(1, "fuzz --seconds 0.001 --timeout 4 --jobs 2", FAULTS="hang costly",
                    **UNSYMBOLISED)
        self.assertEqual(sorted((one["target"], one["kind"]) for one in self.results()["findings"]),
                         [("first", "timeout"), ("second", "timeout")])

    def test_a_leak_met_while_minimising_is_filed_with_its_input(self) -> None:
        self.write("build/campaigns/empty/version", "1")
        self.write("fuzz/corpus/first/bad", "a leak")
        merge = "nightly --merge build/campaigns/empty"
        self.expect(1, merge, FAULTS="leak")
        [finding] = self.results()["findings"]
        self.assertIn(b"leak", (self.root / shlex.split(finding["replay"])[-1]).read_bytes())
        (self.root / "fuzz/corpus/first/bad").unlink()
        self.assertNotIn("no longer fails", self.expect(1, merge, FAULTS="leak"))

    def test_a_kill_loses_nothing(self) -> None:
        self.write("fuzz/dictionaries/first.dict", '"rare"\n')
        state = self.root / "build/campaigns/nightly"
        with self.start("nightly --minutes 10 --jobs 2", FAULTS="") as child:
            self.wait_for(lambda: any(b"rare" in path.read_bytes()
                                      for path in state.glob("corpus/first/[!.]*")))
            self.assertIn("another campaign", self.expect(2, "nightly"))
            child.kill()
        self.assertFalse(self.results()["complete"])
        # What a fuzzer leaves if the kill comes between its failure and the filing.
        self.write(f"{state}/jobs/second.left/crash-{digest(b'wrong')}", "wrong")
        self.write(f"{state}/jobs/second.left/log", "FAILED: the answer is right\n")
        (self.root / "fuzz/dictionaries/first.dict").unlink()

        self.expect(1, "nightly --minutes 0.02 --jobs 2")
        self.assertIn("second", [finding["target"] for finding in self.results()["findings"]])
        self.assertTrue(any(b"rare" in data for data in self.corpus("nightly", "first")))
        self.assertEqual(list(state.glob("jobs/*")), [])

    def test_an_interrupt_is_not_a_pass(self) -> None:
        with self.start("fuzz --seconds 600", FAULTS="") as child:
            self.wait_for(lambda: any(self.root.glob("build/campaigns/fuzz/jobs/*/log")))
            child.send_signal(signal.SIGTERM)
            self.assertIn("cut short", child.communicate()[0])
        self.assertEqual(child.returncode, 130)

    def test_shards_merge_and_fold(self) -> None:
        shard = "nightly --minutes 0.02 --jobs 2 --seed 7 --shard"
        self.assertIn("seed 7", self.expect(0, f"{shard} 1/2", FAULTS=""))
        one = self.results()
        self.assertLess(0, one["coverage"]["covered"])
        self.assertLess(one["coverage"]["covered"], one["coverage"]["lines"])
        rare = self.write("fuzz/corpus/second/rare", "rare")
        self.write("fuzz/corpus/second/needless", "rare" * 100)
        self.expect(1, f"{shard} 2/2", FAULTS="", PROPS="silent")
        two = self.results()
        self.assertNotEqual(one["properties"][0]["seed"], two["properties"][0]["seed"])
        self.assertNotIn(b"rare" * 100, self.corpus("nightly-2-of-2", "second"))
        rare.unlink()
        rare.with_name("needless").unlink()
        self.write(f"build/campaigns/nightly-1-of-2/jobs/first.left/oom-{digest(b'x')}", "x")

        shards = " ".join(f"build/campaigns/nightly-{index}-of-2" for index in [1, 2, 2])
        self.expect(1, f"nightly --merge {shards}", FAULTS="")
        merged = self.results()
        self.assertEqual([row["runs"] for row in merged["targets"]],
                         [a["runs"] + b["runs"] for a, b in zip(one["targets"], two["targets"])])
        self.assertEqual([run["ok"] for run in merged["properties"]], [True, False])
        self.assertEqual([finding["reproducible"] for finding in merged["findings"]], [False])
        self.assertEqual(merged["worst_ratio"]["ratio"], 2.5)
        self.assertEqual(merged["coverage"]["covered"], two["coverage"]["covered"])

        stale = self.write("fuzz/corpus/first/0123456789ab", "stale")
        self.expect(0, "nightly --fold", FAULTS="")
        self.assertFalse(stale.exists())
        self.assertTrue(stale.with_name("plain").exists())
        self.assertTrue(any(b"rare" in path.read_bytes()
                            for path in self.root.glob("fuzz/corpus/*/*")))

    def test_findings_of_shards_merge(self) -> None:
        for state, text in [("one", "wrong"), ("two", "also wrong")]:
            self.write("fuzz/corpus/first/bad", text)
            self.expect(1, f"fuzz first --seconds 1 --state build/campaigns/{state}")
        (self.root / "fuzz/corpus/first/bad").unlink()
        self.expect(1, "nightly --merge build/campaigns/one build/campaigns/two")
        [finding] = self.results()["findings"]
        self.assertGreaterEqual(finding["inputs"], 2)

    def leave_failure(self, data: str, claim: str) -> str:
        """A shard that was killed with this failure unfiled. Returns the command that merges it."""
        self.write("build/campaigns/left/version", "1")
        self.write(f"build/campaigns/left/jobs/first.x/crash-{digest(data.encode())}", data)
        self.write("build/campaigns/left/jobs/first.x/log", f"FAILED: {claim}\n")
        return "nightly --merge build/campaigns/left"

    def test_a_fault_that_shows_one_time_in_four_is_kept_until_it_is_fixed(self) -> None:
        flaky = {"FAULTS": "flaky", "VISITS": str(self.write("visits", "")), **UNSYMBOLISED}
        self.expect(1, self.leave_failure("flaky", "the answer repeats"), **flaky)
        shutil.rmtree(self.root / "build/campaigns/left/jobs")
        self.write("visits", "")
        output = self.expect(1, "nightly --merge build/campaigns/left", **flaky)
        self.assertNotIn("no longer fails", output)
        self.assertIn("fails only now and then", output)
        self.assertTrue(self.results()["findings"][0]["reproducible"])
        self.assertIn("no longer fails",
                      self.expect(0, "nightly --merge build/campaigns/left", FAULTS=""))

    def test_minimising_stops_short_of_a_second_bug_and_files_it(self) -> None:
        merge = self.leave_failure("twin" + "." * 2000, "a long twin is right")
        self.expect(1, merge, FAULTS="twin", **UNSYMBOLISED)
        found = {finding["title"]: finding for finding in self.results()["findings"]}
        self.assertEqual(set(found), {"a long twin is right", "a short twin is right"})
        self.assertTrue(found["a long twin is right"]["minimised"])
        smallest = self.root / shlex.split(found["a long twin is right"]["replay"])[-1]
        self.assertIn(len(smallest.read_bytes()), range(41, 2004))

    def test_a_failed_property_fails_every_night_until_it_is_fixed(self) -> None:
        night = "nightly --minutes 0.001 --jobs 2"
        broken = self.write("broken", "")
        self.expect(1, f"{night} --shard 1/2", FAULTS="", PROPS="saved")
        self.assertIn("a gap", self.expect(1, "nightly --merge build/campaigns/nightly-1-of-2",
                                           FAULTS=""))
        calls = self.write("calls", "")
        self.expect(1, night, FAULTS="")
        self.assertRegex(calls.read_text(), r"^props --replay .*coverage-1\nprops --seed")
        [kept] = self.results()["failed_properties"]
        self.assertEqual(shlex.split(kept["replay"])[:3], ["./run", "props", "--replay"])
        broken.unlink()
        self.expect(0, night, FAULTS="")
        self.assertTrue((self.root / "build/campaigns/nightly/fixed/coverage-1/case.json").exists())

    def test_a_failed_property_that_left_only_a_log_is_found_again_by_its_seed(self) -> None:
        self.write("build/campaigns/empty/version", "1")
        self.write("build/campaigns/nightly/version", "1")
        self.write("build/campaigns/nightly/properties/77.log", "seed 77\ncase 41 fails (star)\n")
        self.write("build/campaigns/nightly/properties/78.log", "seed 78\n")  # killed, not failed
        merge = "nightly --merge build/campaigns/empty"
        self.expect(1, merge, FAULTS="", PROPS="unsaved")
        self.assertRegex((self.root / "calls").read_text(), r"^props --seed 77 --cases 42 .*\n$")
        self.expect(1, merge, FAULTS="", PROPS="saved")
        self.assertEqual([kept["name"] for kept in self.results()["failed_properties"]],
                         ["coverage-1"])

    def test_the_state_of_the_first_release_carries_on(self) -> None:
        stored = FUZZ.parent / "compat/stored/d56b804/campaign"
        for state in ("nightly", "shard"):
            shutil.copytree(stored, self.root / "build/campaigns" / state)
        self.expect(1, "nightly --merge build/campaigns/shard", **UNSYMBOLISED)
        old, new = json.loads((stored / "fuzz.json").read_text()), self.results()
        for key in ("campaigns", "properties", "worst_ratio"):
            self.assertEqual(new[key], old[key])
        for before, after in zip(old["findings"], new["findings"], strict=True):
            self.assertGreaterEqual(after["inputs"], before.pop("inputs"))
            self.assertEqual(after | before, after)
        self.assertTrue(any(b"rare" in data for data in self.corpus("nightly", "second")))

    def test_costly_targets_also_run_in_full_without_the_sanitizers(self) -> None:
        self.write("fuzz/targets/first.cpp", "check_request(")
        self.write("fuzz/corpus/first/bad", "the wrong one")
        # Stands for a build in which alone the fault shows.
        self.write("build/fuzz-plain/bin/fuzz_first",
                   '#!/bin/sh\necho "[$CDCP_FUZZ_RATION]" >>"$LANE"\n'
                   'FAULTS=$PLAIN exec "$(dirname "$LANE")/build/fuzz/bin/fuzz_first" "$@"\n'
                   ).chmod(0o755)
        lane = {"FAULTS": "", "LANE": str(self.write("lane", "")), **UNSYMBOLISED}
        self.expect(1, "nightly --minutes 0.001 --jobs 3", PLAIN="wrong", **lane)
        first, second = self.results()["targets"]
        self.assertTrue(first["plain"]["runs"] and second["runs"] and not second["plain"])
        self.assertEqual(set((self.root / "lane").read_text().split()), {"[]"})
        [finding] = self.results()["findings"]
        self.expect(1, finding["replay"].removeprefix("./run "), PLAIN="wrong", **lane)
        self.expect(1, "fuzz first --seconds 1 --state build/campaigns/nightly", PLAIN="wrong",
                    **lane)

    def test_bad_usage_names_the_cause(self) -> None:
        for command, cause in [("fuzz third", "choose from"), ("fuzz --seconds 0", "positive"),
                               ("nightly --shard 3/2", "from 1 to N"),
                               ("fuzz --replay run", "TARGET"), ("nightly --fold", "no corpus"),
                               ("nightly --merge fuzz", "not a campaign"),
                               ("fuzz --state solver", "not a campaign")]:
            with self.subTest(command):
                self.assertIn(cause, self.expect(2, command))
        (self.root / "fuzz/corpus/second/plain").unlink()
        self.assertIn("is empty", self.expect(2, "fuzz second"))

    def test_every_target_gets_the_same_time(self) -> None:
        for jobs in [1, 2, 3, 8, 64]:
            workers = schedule(list("abcdefgh"), jobs, 7200)
            self.assertEqual(len(workers), jobs)
            turns = Counter(target for worker in workers for target in worker)
            self.assertEqual((len(turns), len(set(turns.values()))), (8, 1))
