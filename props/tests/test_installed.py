"""An installed cdcp, as it is used from another repository: the example project, with faults
planted in its solver, and cdcp-harness."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLANTED = """
#include <cstdlib>
#include <ctime>
#include <string>

inline cdcp::testing::Answer one_row(const cdcp::testing::Case& given) {
  const std::string fault = std::getenv("PLANT") != nullptr ? std::getenv("PLANT") : "";
  cdcp::testing::Answer answer = sound_row(given);
  if (fault == "wrong" && given.k >= 7) answer.radius *= 0.999;
  if (fault == "crash" && given.k >= 7) *static_cast<volatile int*>(nullptr) = 0;
  if (fault == "overflow" && given.k >= 7) answer.centers.data()[answer.centers.capacity()] = {};
  if (fault == "worse") answer.radius *= 1.02;
  for (const auto spent = std::clock(); fault == "slow" && std::clock() < 2 * spent;) {}
  return answer;
}
"""
SUBPROJECT = """
cmake_minimum_required(VERSION 3.22)
project(outer LANGUAGES CXX)
enable_testing()
include(FetchContent)
set(CDCP_TESTING ON)
FetchContent_Declare(cdcp URL given-as-a-folder)
FetchContent_MakeAvailable(cdcp)
add_executable(solver ../main.cpp)
target_link_libraries(solver cdcp::testing)
"""
SOLVER = "build/solver"


class Installed(unittest.TestCase):
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        cls.folder = scratch
        cls.expect(0, "cmake", "--install", os.environ["CDCP_BUILD"], "--prefix", "first")
        cls.prefix = (scratch / "first").rename(scratch / "moved prefix")
        cls.folder = shutil.copytree(cls.prefix / "share/doc/cdcp/examples/project",
                                     scratch / "mine")
        solver = cls.folder / "solver.hpp"
        solver.write_text(solver.read_text().replace("one_row", "sound_row") + PLANTED)
        cls.expect(0, "cmake", "-B", "build", "-G", "Ninja", "-DCMAKE_CXX_COMPILER=clang++",
                   f"-DCMAKE_PREFIX_PATH={cls.prefix}")
        cls.expect(0, "cmake", "--build", "build", "--parallel",
                   os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", os.cpu_count()))

    @classmethod
    def expect(cls, status: int, *words: object, plant: str = "") -> str:
        done = subprocess.run([*map(str, words)], cwd=cls.folder, text=True, errors="replace",
                              env={**os.environ, "PLANT": plant}, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        assert done.returncode == status, f"{words} gave {done.returncode}:\n{done.stdout[-6000:]}"
        return done.stdout

    def harness(self, status: int, *words: object, plant: str = "") -> str:
        return self.expect(status, self.prefix / "bin/cdcp-harness", *words, plant=plant)

    def check_saved(self, output: str, plant: str) -> Path:
        """The case is as small as the fault allows, and replays until the fault is gone."""
        folder = Path(re.findall(r"^saved in: (.*)", output, re.MULTILINE)[-1])
        self.assertEqual(json.loads((folder / "case.json").read_text())["k"], 7)
        self.assertLess(len((folder / "region.wkt").read_text()), 50)
        self.harness(2, "props", "--replay", folder)
        self.harness(1, "props", "--replay", folder, "--solver", SOLVER, plant=plant)
        self.harness(0, "props", "--replay", folder, "--solver", SOLVER)
        return folder

    def test_the_example_is_short_and_gets_none_of_our_tests(self) -> None:
        code = [path for path in (ROOT / "props/examples/project").iterdir()
                if path.suffix != ".yml"]
        self.assertLess(sum(len(path.read_text().splitlines()) for path in code), 100)
        self.assertIn("Total Tests: 1", self.expect(0, "ctest", "--test-dir", "build", "-N"))

    def test_as_a_subproject_it_adds_only_the_target(self) -> None:
        (self.folder / "outer").mkdir()
        (self.folder / "outer/CMakeLists.txt").write_text(SUBPROJECT)
        self.expect(0, "cmake", "-S", "outer", "-B", "outer/build", "-G", "Ninja",
                    f"-DFETCHCONTENT_SOURCE_DIR_CDCP={ROOT}",
                    *[f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("GTest", "CLI11")])
        self.assertIn("Total Tests: 0", self.expect(0, "ctest", "--test-dir", "outer/build", "-N"))
        # Linking would take the whole library's build again.
        self.expect(0, "ninja", "-C", "outer/build", f"{self.folder}/main.cpp^")
        plan = self.expect(0, "ninja", "-C", "outer/build", "-t", "commands")
        self.assertEqual(len(re.findall(r" -o \S*(?<!\.o) ", plan)), 1)  # one program

    def test_the_properties(self) -> None:
        self.assertIn("PASSED 500 cases", self.expect(0, "build/tests"))
        for plant, words in [("wrong", "FAILED co(verage|nnectivity)"), ("crash", "signal 11")]:
            output = self.expect(1, "build/tests", "--gtest_filter=*Promise", plant=plant)
            self.assertRegex(output, words)
            self.check_saved(output, plant)

    def test_the_fuzz_target(self) -> None:
        fuzzer = ("build/fuzzer", "-seed=1", "-runs=1500")
        self.assertIn("worst radius / lower bound", self.expect(0, *fuzzer))
        self.check_saved(self.expect(77, *fuzzer, plant="wrong"), "wrong")
        # Without symbols, a report takes a tenth of the time.
        output = self.expect(1, "env", "ASAN_OPTIONS=symbolize=0", *fuzzer, plant="overflow")
        self.assertRegex(output, "FAILED no-crash: .*ERROR: AddressSanitizer: heap-buffer-overflow")
        self.assertIn("Shadow bytes",
                      (self.check_saved(output, "crash") / "stderr.txt").read_text())

    def test_the_benchmarks(self) -> None:
        quick = ("build/benchmarks", "--benchmark_min_time=0.001")
        self.assertRegex(self.expect(0, *quick), r"(?s)one_row/k_BigO.*one_row/n_BigO")
        self.assertIn("FAILED co", self.expect(1, *quick, plant="wrong"))

    def test_a_campaign_keeps_a_finding_until_it_is_fixed(self) -> None:
        common = ("--solver", SOLVER, "--bound", "inf", "--max-k", "20", "--seed", "1",
                  "--jobs", "1",
                  "--state", "state")
        output = self.harness(1, "fuzz", "--seconds", "0.5", *common, plant="crash")
        self.assertIn("replay: cdcp-harness props --replay state/properties/failures/", output)
        self.check_saved(output, "crash")
        # With K below 7 nothing new is found, and the old finding must still fail the run.
        self.harness(1, "fuzz", "--seconds", "0.2", *common, "--max-k", "3", plant="crash")
        self.assertIn("moved to fixed/", self.harness(0, "nightly", "--minutes", "0.02", *common))
        results = json.loads((self.folder / "build/results/fuzz.json").read_text())
        self.assertGreater(results["targets"][0]["runs"], 0)
        self.assertEqual([run["ok"] for run in results["properties"]], [True])
        self.assertIn("could not be started",
                      self.harness(2, "fuzz", "--solver", "./missing", "--seconds", "0.2"))
        (self.folder / "state/outside").unlink()
        self.assertIn("own campaign", self.harness(2, "fuzz", *common))

    def test_tracking(self) -> None:
        def track(status: int, plant: str, *more: str) -> str:
            return self.harness(status, "track", "--solver-base", SOLVER, "--solver-head",
                                f"PLANT={plant} {SOLVER}", "--filter", "square|parcel", *more)

        for _ in range(20):
            track(0, "", "--no-report")
        self.assertRegex(track(1, "slow", "--no-report"), "REGRESSED: cpu")
        self.assertRegex(track(1, "crash", "--no-report"), "parcel/30 .*fails in head")
        self.assertRegex(track(1, "worse"), r"\+2\.00% .*REGRESSED: radius")
        page = (self.folder / "build/results/track.html").read_text()
        self.assertTrue("REGRESSED" in page and 'alt="history"' in page)

    def test_a_table_from_generated_cases(self) -> None:
        self.harness(0, "generate", "--family", "star", "-k", "4", "--out", "cases/star")
        self.harness(0, "bench", "--solver", SOLVER, "--cases", "cases", "--effort", "0.01",
                     "--out", "paper")
        self.assertRegex((self.folder / "paper/quality-radius-of-each-case.tex").read_text(),
                         r"(?s)& your solver \\\\.*star/4 & 0\.\d")


if __name__ == "__main__":
    unittest.main()
