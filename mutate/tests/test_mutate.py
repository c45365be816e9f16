"""./run mutate on a small project with known strong and weak tests."""
import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from bench.common.files import ROOT, output_of
from mutate.cli import main
from mutate.mutants import mutants_of, shuffled

SUM = """#include "twice.hpp"

int sum(int a, int b) { return a + b; }
int weak(int a, int b) { return twice(a) - b; }
int unused(int a, int b) { return a * b; }
const char* shifted(const char* a, int b) { return a - b; }
const char* invalid(const char* a, const char* b) { return &a[a - b]; }
"""
CHECK = """#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int sum(int, int), weak(int, int);
int main(int, char** words) {
  FILE* log = fopen(getenv("CALLS"), "a");
  fprintf(log, "%s\\n", words[1]);
  fclose(log);
  if (*words[1] == 's') return sum(2, 3) != 5;
  _exit(*words[1] == 'w' ? weak(3, WEAK) != 6 - WEAK : 1);
}
"""
PROJECT = {
    ".gitignore": "build\ncalls\n",
    "CMakePresets.json": json.dumps({"version": 3, "configurePresets": [{
        "name": "release", "generator": "Ninja", "binaryDir": "${sourceDir}/build/release",
        "cacheVariables": {"CMAKE_EXPORT_COMPILE_COMMANDS": "ON"}}]}),
    "CMakeLists.txt": """cmake_minimum_required(VERSION 3.22)
project(mock CXX)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
enable_testing()
add_subdirectory(solver)
""",
    "solver/CMakeLists.txt": """add_library(cdcp STATIC src/sum.cpp)
add_executable(check check.cpp)
target_link_libraries(check cdcp)
foreach(name broken sum weak)
  add_test(NAME ${name} COMMAND check ${name})
endforeach()
""",
    "solver/src/sum.cpp": SUM,
    "solver/src/twice.hpp": "inline int twice(int a) { return a + a; }\n",
    "solver/check.cpp": CHECK.replace("WEAK", "0"),
}
RADIUS = """int radius(int a, int b) { return a - b; }
int spare(int a, int b) { return a + b; }
"""
PROBE = """#include <benchmark/benchmark.h>
int radius(int, int), spare(int, int);
void mock(benchmark::State& state) {
  for (auto _ : state) state.counters["result"] = radius(5, 1) + spare(5, 1);
  state.counters["peak_bytes"] = 0;
  state.SetLabel("input");
}
BENCHMARK(mock)->Name("radius/mock");
BENCHMARK_MAIN();
"""
PROBE_TARGET = """target_sources(cdcp PRIVATE src/methods/radius.cpp)
add_executable(cdcp_probe probe.cpp)
target_link_libraries(cdcp_probe cdcp benchmark)
add_test(NAME runs COMMAND cdcp_probe --benchmark_min_time=1e-9)
"""
EQUIVALENT = """[[mutant]]
file = "solver/src/sum.cpp"
line = 'int unused(int a, int b) { return a * b; }'
becomes = 'int unused(int a, int b) { return a / b; }'
"""


class Mutants(unittest.TestCase):
    def changes(self, text):
        return [mutant.becomes for mutant in mutants_of("a.cpp", text)]

    def test_only_code_changes(self):
        text = ('#include <a>\n// a + b\nstd::vector<T*> v = f("a < 1", \'+\');\n'
                'auto s = R"(\n a + "b\n)"; /* true */')
        self.assertEqual(self.changes(text), [])
        self.assertEqual(self.changes("bool b = !c && d < 1e-9;  // 1 + 2"), [
            f"bool b = {code};  // 1 + 2" for code in (
                "!c || d < 1e-9", "!c && d <= 1e-9", "!c && d >= 1e-9", "c && d < 1e-9",
                "!c && d < 1.00000000000e-06")])

    def test_whole_statements_are_dropped_and_declarations_kept(self):
        text = "{\n  int a = b;\n  f(a,\n    g(b));\n  if (a) return;\n  h(a);\n  return f(a);\n}"
        self.assertEqual([mutant.line for mutant in mutants_of("a.cpp", text)],
                         ["if (a) return;", "h(a);"])

    def test_the_order_depends_on_the_seed_and_not_on_other_lines(self):
        def order(text, seed):
            return [mutant.id for mutant in shuffled(mutants_of("a.cpp", text), seed)]

        self.assertEqual(order(SUM, 1), order("// moved\n" + SUM, 1))
        self.assertNotEqual(order(SUM, 1), order(SUM, 2))
        self.assertEqual(len(set(order(SUM + SUM, 1))), 2 * len(order(SUM, 1)))


class Campaign(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve() / "a b"
        self.errors = self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        for name, text in PROJECT.items():
            self.write(name, text)
        output_of("git", "init", "-q", self.root)
        os.environ["CALLS"] = str(self.write("calls", ""))

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)
        return self.root / name

    def mutate(self, status, *arguments):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            self.assertEqual(main(self.root, list(arguments)), status, self.errors.getvalue())
        return output.getvalue()

    def outcomes(self):
        results = json.loads((self.root / "build/results/mutation.json").read_text())
        return {(Path(entry["file"]).stem, entry["line"]): (entry["outcome"], entry["by"])
                for entry in results["mutants"]}

    def test_survivors_are_listed_until_the_tests_are_strengthened(self):
        output = self.mutate(1, "solver/src")
        self.assertEqual(self.outcomes(), {
            ("sum", 3): ("killed", "sum"), ("twice", 1): ("killed", "weak"),
            ("sum", 4): ("survived", ""), ("sum", 5): ("not reached", ""),
            ("sum", 6): ("not reached", ""), ("sum", 7): ("does not compile", "")})
        self.assertIn("2 of 5 mutants killed (40.0%)", output)
        self.assertIn("+int weak(int a, int b) { return twice(a) + b; }", output)
        self.assertIn("broken fails with no mutant", output)
        # Each test ran once with no mutant, and once for each mutant that it reaches.
        self.assertEqual(sorted((self.root / "calls").read_text().split()),
                         ["broken", "sum", "sum", "weak", "weak", "weak"])
        self.assertEqual((self.root / "solver/src/sum.cpp").read_text(), SUM)

        self.write("solver/check.cpp", CHECK.replace("WEAK", "1"))
        self.write("mutate/equivalent.toml", EQUIVALENT + 'reason = "Nothing calls it."')
        self.assertIn("3 of 4 mutants killed (75.0%); left out: 1 equivalent",
                      self.mutate(1, "solver/src"))

    def test_a_mutant_that_only_worsens_radii_is_counted_apart(self):
        self.write("solver/src/methods/radius.cpp", RADIUS)
        self.write("solver/probe.cpp", PROBE)
        self.write("solver/CMakeLists.txt", PROJECT["solver/CMakeLists.txt"] + PROBE_TARGET)
        self.assertIn("1 that only worsen radii", self.mutate(1, "methods"))
        self.assertEqual(self.outcomes(), {("radius", 1): ("worsens radii", "radius/mock"),
                                           ("radius", 2): ("survived", "")})

    def test_a_killed_run_carries_on(self):
        calls = self.root / "calls"
        program = "import sys, pathlib, mutate.cli as c; c.main(pathlib.Path(sys.argv[1]), ['.'])"
        with subprocess.Popen([sys.executable, "-B", "-c", program, self.root], cwd=ROOT,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
            for line in child.stderr:
                if b"killed: sum" in line:
                    child.send_signal(signal.SIGKILL)
        time.sleep(0.2)
        planted = self.root / "build/mutate/source/solver/src/sum.cpp"
        planted.write_text(SUM.replace("a + b", "a - b"))
        self.assertIn("2 of 5 mutants killed", self.mutate(1, "."))
        self.assertEqual(calls.read_text().split().count("sum"), 2)
        self.assertEqual(planted.read_text(), SUM)

    def test_bad_usage_names_the_cause(self):
        self.write("mutate/equivalent.toml", EQUIVALENT)
        for arguments, cause in [(["docs"], "no source file"), (["sum.cpp"], "needs a reason"),
                                 (["sum.cpp", "--only", "abc"], "no mutant abc")]:
            self.mutate(2, *arguments)
            self.assertIn(cause, self.errors.getvalue().splitlines()[-1])

    def test_a_stage_that_tracking_misses_fails(self):
        stage = '[[stage]]\nname = "{}"\nfile = "solver/src/sum.cpp"\ntext = "{}"\nbecomes = "0"\n'
        self.write("mutate/stages.toml", stage.format("add", "a + b")
                   + stage.format("times", "a * b") + stage.format("gone", "a / b"))
        self.write("run", '#!/bin/sh\ncd "$(dirname "$0")"\n'
                   'git show "$3:solver/src/sum.cpp" | grep -q "a + b"\n').chmod(0o755)
        output_of("git", "add", ".", cwd=self.root)
        output_of("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c",
                  "commit.gpgsign=false", "commit", "--no-verify", "-qm", "One", cwd=self.root)
        self.assertEqual(self.mutate(0, "--stages", "add"), "add: caught\n")
        self.assertEqual(self.mutate(1, "--stages", "add", "times"), "add: caught\ntimes: MISSED\n")
        self.mutate(2, "--stages")
        self.assertIn("'gone': solver/src/sum.cpp holds its text 0 times", self.errors.getvalue())
        self.assertEqual(output_of("git", "status", "--porcelain", cwd=self.root), "")
