import unittest
from collections import Counter

from bench.common.files import BenchError, machine, output_of
from bench.common.tables import markdown
from bench.tests.support import FolderTest
from bench.tracking import history
from bench.tracking.builds import Commit, build, export, files_of, resolve
from bench.tracking.compare import compare, settle, short_name, tables
from bench.tracking.drift import with_drift
from bench.tracking.main import past_of
from bench.tracking.measure import Measurement, mean_of
from bench.tracking.verdict import accepted_by_commits, verdict

MOCK_PROJECT = """cmake_minimum_required(VERSION 3.22)
project(mock CXX)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
file(GLOB sources ../workloads/*.cpp)
add_executable(cdcp_probe ${sources})
"""


def side(instructions=1e6, memory=1e6, seconds=1.0, radius=0.5, disks=100.0, fingerprint="1"):
    profile = Counter({"cdcp::steady(int)": 900_000, "void cdcp::grows<int>(double)": 100_000})
    profile["void cdcp::grows<int>(double)"] += int(instructions - 1e6)
    costs = {"instructions": instructions, "memory": memory, "seconds": seconds}
    return {"cost/paper/a": Measurement(fingerprint, costs, profile=profile),
            "radius/paper/a": Measurement("1", {"radius": radius}),
            "disks/paper/a": Measurement("1", {"disks": disks})}


def status(base, head, accept=()) -> int:
    return verdict(compare(base, head, accept))[0]


def text(base, head) -> str:
    return "\n".join(map(markdown, tables(compare(base, head))))


class Limits(unittest.TestCase):
    def test_each_limit_holds_from_both_sides(self) -> None:
        for metric, under, over in [("instructions", 1.019e6, 1.021e6), ("memory", 1.09e6, 1.11e6),
                                    ("radius", 0.5009, 0.5011), ("disks", 100.3, 100.5)]:
            with self.subTest(metric):
                self.assertEqual(status(side(), side(**{metric: under})), 0)
                self.assertEqual(status(side(), side(**{metric: over})), 1)
                self.assertIn(f"REGRESSED: {metric}", text(side(), side(**{metric: over})))

    def test_time_gains_and_a_few_bytes_raise_no_alarm(self) -> None:
        self.assertEqual(status(side(), side(seconds=3.0)), 0)
        self.assertEqual(status(side(), side(instructions=0.95e6, memory=1e3, radius=0.4)), 0)
        self.assertEqual(status(side(memory=500), side(memory=900)), 0)
        self.assertEqual(status(side(memory=0), side(memory=9000)), 1)

    def test_the_function_that_grew_is_named(self) -> None:
        table = text(side(), side(instructions=1.05e6))
        self.assertIn("cdcp::grows +5.0%", table)
        self.assertNotIn("steady", table)

    def test_names_lose_their_templates_and_parameters(self) -> None:
        for long, short in [
                ("cdcp::(anonymous namespace)::f(std::set<int>&) [clone .isra.0]", "cdcp::f"),
                ("double a::B<std::pair<int, int> >::c(int) const", "a::B::c"),
                ("operator new(unsigned long)", "operator new")]:
            self.assertEqual(short_name(long), short)

    def test_a_benchmark_that_only_the_head_can_run_is_new(self) -> None:
        more = side() | {"radius/extra/a": Measurement("1", {"radius": 9.0})}
        refused = side() | {"radius/extra/a": Measurement(error="unknown format")}
        self.assertEqual((status(side(), more), status(refused, more)), (0, 0))
        self.assertRegex(text(side(), more), r"radius/extra/a +\| only in head +\| new")
        self.assertRegex(text(refused, more), r"unknown format +\| new")

    def test_what_cannot_be_compared_is_no_pass(self) -> None:
        more = side() | {"radius/extra/a": Measurement("1", {"radius": 9.0})}
        changed = side(instructions=2e6, fingerprint="2")
        self.assertEqual((status(more, side()), status(side(), changed)), (125, 125))
        self.assertEqual(status(side(), side() | {"radius/extra/a": Measurement(error="x")}), 125)
        self.assertRegex(text(more, side()), r"radius/extra/a +\| only in base +\| CANNOT TELL")
        self.assertIn("its input changed", text(side(), changed))
        self.assertEqual(status(side(), changed, ["cost/paper/a"]), 0)
        self.assertEqual(status(side(), side(radius=1, fingerprint="2")), 1)

    def test_a_new_crash_is_a_regression_and_an_old_one_decides_nothing(self) -> None:
        broken = side() | {"cost/paper/a": Measurement(error="ended with status -11")}
        self.assertEqual(status(side(), broken), 1)
        self.assertEqual(status(broken, side()), 0)
        self.assertEqual(status(broken, broken), 125)
        self.assertEqual(status({}, side()), 125)

    def test_other_seeds_tell_bad_luck_from_a_regression(self) -> None:
        def one(instructions, result):
            return Measurement("1", {"instructions": instructions}, result=result)

        def settled(head_result, draws):
            alarm = compare({"a": one(100, 0.5)}, {"a": one(105, head_result)})
            fresh = mean_of([one(100, 0.5)] * len(draws)), mean_of([one(d, 0.6) for d in draws])
            return verdict(settle(alarm, lambda _: fresh))[0]

        self.assertEqual(settled(0.6, [97, 104, 100]), 0)
        self.assertEqual(settled(0.6, [101, 108, 106]), 1)
        self.assertEqual(settled(0.5, [97, 104, 100]), 1)  # the same answers: no luck in it

    def test_acceptance_covers_only_what_it_names(self) -> None:
        self.assertEqual(status(side(), side(instructions=2e6), ["cost/paper/*"]), 0)
        self.assertEqual(status(side(), side(instructions=2e6, radius=1), ["cost/paper/*"]), 1)


class History(FolderTest):
    def entry(self, number: int, compiler: str = "GNU", **values) -> history.Entry:
        return history.Entry(Commit(f"{number:040}", "subject", 100, number), "now", compiler,
                             "machine", side(**values))

    def test_a_write_cut_short_anywhere_loses_no_other_entry(self) -> None:
        path = self.folder / "history.jsonl"
        history.append(path, self.entry(1))
        whole = path.read_bytes()
        for cut in range(1, len(whole) - 1, 37):
            path.write_bytes(whole + whole[:cut])
            history.append(path, self.entry(2))
            self.assertEqual([entry.commit.depth for entry in history.read(path)], [1, 2])

    def test_other_versions_are_kept_and_skipped(self) -> None:
        path = self.folder / "history.jsonl"
        path.write_text('{"version": 2}\n')
        history.append(path, self.entry(1))
        self.assertEqual(len(history.read(path)), 1)
        self.assertTrue(path.read_text().startswith('{"version": 2}\n'))

    def test_steps_are_found_in_commit_order_for_each_compiler(self) -> None:
        entries = [self.entry(3, instructions=1.1e6), self.entry(1), self.entry(2), self.entry(1),
                   self.entry(2, "Clang", instructions=5e6)]
        found = history.series(entries)
        self.assertEqual([len(series) for series in found.values()], [3, 1])
        steps = [[item.name for item in step if item.worse()]
                 for step in history.changes(found["GNU; machine"])]
        self.assertEqual(steps, [[], [], ["cost/paper/a"]])


class Drift(unittest.TestCase):
    def statuses(self, sides, accepting=()) -> list[int]:
        """Of tracking each side against the one before, with a trailer in the commits listed."""
        entries = [history.Entry(Commit(str(depth), "", 0, depth), "", "", "", one)
                   for depth, one in enumerate(sides)]

        def accepted(_, commit):
            return ["cost/*"] if commit.depth in accepting else []

        return [verdict(with_drift(compare(sides[i - 1], sides[i], accepted(0, entries[i].commit)),
                                   entries[:i], accepted))[0] for i in range(1, len(sides))]

    def test_small_steps_add_up(self) -> None:
        steps = [side(instructions=1e6 * 1.019**i) for i in range(11)]
        self.assertEqual(self.statuses(steps), [0, 0] + [1] * 8)
        self.assertEqual(self.statuses(steps[:7], accepting=[3]), [0, 0, 0, 0, 0, 1])
        self.assertEqual(self.statuses([side(radius=1.0019**i) for i in range(4)]), [0, 0, 1])

    def test_drift_counts_from_the_best_value(self) -> None:
        self.assertEqual(self.statuses([side(instructions=count * 1e4)
                                        for count in (110, 100, 101.9, 103.8, 105.7)]),
                         [0, 0, 0, 1])

    def test_a_commit_is_not_blamed_for_what_it_did_not_add_to(self) -> None:
        def after(*counts):
            return self.statuses([side(instructions=count * 1e4) for count in counts])

        self.assertEqual(after(100, 101.9, 103.8, 105.7, 105.7, 105.71, 105.5), [0, 0, 1, 0, 0, 0])
        self.assertEqual(after(100, 150, 151), [1, 0])
        self.assertEqual(after(100, 101.9, 100, 101.9, 100, 101.9), [0] * 5)
        self.assertEqual(self.statuses([side(instructions=1e6 * 1.019**i, fingerprint=str(i // 3))
                                        for i in range(6)]), [0, 0, 125, 0, 0])


class Commits(FolderTest):
    def commit(self, message: str, files: dict[str, str]) -> Commit:
        repository = self.folder / "repository"
        output_of("git", "init", "-q", repository)
        output_of("git", "rm", "-rq", "--ignore-unmatch", ".", cwd=repository)
        for name, content in files.items():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            (repository / name).write_text(content)
        output_of("git", "add", ".", cwd=repository)
        output_of("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c",
                  "commit.gpgsign=false", "commit", "-qnm", message, cwd=repository)
        return resolve(repository, "HEAD")

    def test_export_follows_commits_and_leaves_the_working_tree_alone(self) -> None:
        repository, source = self.folder / "repository", self.folder / "source"
        first = self.commit("One", {"same": "1", "edited": "1", "gone/file": "1"})
        second = self.commit("Two", {"same": "1", "edited": "2", "gone": "now a file"})
        (repository / "edited").write_text("unsaved work")
        export(files_of(repository, first.id), source)
        written = (source / "same").stat().st_mtime_ns
        export(files_of(repository, second.id), source)
        self.assertEqual({path.name: path.read_text() for path in source.iterdir()},
                         {"same": "1", "edited": "2", "gone": "now a file"})
        self.assertEqual((source / "same").stat().st_mtime_ns, written)
        self.assertEqual(output_of("git", "status", "--porcelain", cwd=repository), "M edited")
        with self.assertRaisesRegex(BenchError, "no bench/tracking"):
            build(repository, second, second, self.folder / "cache")

    def test_both_sides_run_the_workloads_of_the_head_as_far_as_they_can(self) -> None:
        def workload(name, value):
            return (f'#include "../../solver/api.h"\nextern "C" int printf(const char*, ...);\n'
                    f'static int shown = printf("{name}=%d\\n", {value});')

        def probe(commit, workloads_of):
            built = build(self.folder / "repository", commit, workloads_of, self.folder / "a b")
            return sorted(output_of(built.probe).split())

        common = {"bench/tracking/CMakeLists.txt": MOCK_PROJECT,
                  "bench/workloads/main.cpp": "int main() {}"}
        base = self.commit("One", common | {
            "solver/api.h": "enum { released = 1 };",
            "bench/workloads/changed.cpp": workload("changed", "released"),
            "bench/workloads/grown.cpp": workload("grown", "released")})
        later = common | {
            "solver/api.h": "enum { released = 2, added = 3 };",
            "bench/workloads/changed.cpp": workload("changed", "10 * released"),
            "bench/workloads/grown.cpp": workload("grown", "added"),
            "bench/workloads/fresh.cpp": workload("fresh", "added")}
        head = self.commit("Two", later)
        self.assertEqual(probe(head, head), ["changed=20", "fresh=3", "grown=3"])
        self.assertEqual(probe(base, head), ["changed=10", "grown=1"])
        broken = self.commit("Three", later | {"bench/workloads/fresh.cpp": "no code"})
        with self.assertRaisesRegex(BenchError, "fresh.cpp"):
            probe(broken, broken)

    def test_drift_is_followed_through_ancestors_alone(self) -> None:
        commits = [self.commit(str(number), {"a": str(number)}) for number in range(3)]
        path = self.folder / "history.jsonl"
        for commit, compiler in [(2, "GNU"), (1, "GNU"), (0, "GNU"), (0, "Clang")]:
            history.append(path, history.Entry(commits[commit], "", compiler, machine(), side()))
        past = past_of(self.folder / "repository", commits[1], "GNU", path)
        self.assertEqual([entry.commit for entry in past], commits[:2])

    def test_trailers_count_only_between_the_two_commits(self) -> None:
        repository = self.folder / "repository"
        base = self.commit("One\n\nAccept-Regression: old/*", {"a": "1"})
        self.commit("Two\n\nAccept-Regression: cost/verify/* exact predicates", {"a": "2"})
        head = self.commit("Three", {"a": "3"})
        self.assertEqual(accepted_by_commits(repository, base, head), ["cost/verify/*"])
        with self.assertRaisesRegex(BenchError, "not a commit"):
            resolve(repository, "--all")
