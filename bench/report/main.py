"""./run check"""
import argparse
import time
from pathlib import Path
from typing import Any, Callable, Iterator

from bench.common.files import BIN, RESULTS, ROOT, say, stamp
from bench.common.tables import cell
from bench.parts.main import PARTS, run_part
from bench.parts.part import Saved, Settings, load
from bench.report.page import write_report
from bench.report.steps import Step, bench_step, command_step

PROPERTY_SECONDS = 25
FUZZ_SECONDS = 24


def describe_properties(document: Any) -> str:
    failed = sum(row["failures"] > 0 for row in document["properties"])
    return (f"{len(document['properties'])} properties over {document['cases']:,} cases, "
            f"{failed or 'none'} failed")


def describe_fuzzing(document: Any) -> str:
    runs = sum(target["runs"] for target in document["targets"])
    return (f"{runs:,} inputs to {len(document['targets'])} targets, "
            f"{len(document['findings']) or 'no'} findings")


def count_of(what: str) -> Callable[[Saved], str]:
    return lambda saved: f"{len(saved.result.data)} {what}"


def plan(seed: int | None) -> list[tuple[str, Callable[[str], Step]]]:
    seeding = [] if seed is None else ["--seed", str(seed)]
    settings = Settings(quick=True, results=RESULTS / "check")

    def part(name: str, what: str) -> Callable[[str], Step]:
        return lambda title: bench_step(
            title, lambda: run_part(name, settings, f"./run bench {name} --quick"), count_of(what))

    return [
        ("build", lambda title: command_step(title, [ROOT / "bench/prepare"])),
        ("properties", lambda title: command_step(
            title, [ROOT / "props/run", "--seconds", str(PROPERTY_SECONDS), *seeding],
            RESULTS / "props.json", describe_properties)),
        ("scaling", part("scaling", "exponents fitted to instruction counts")),
        ("fuzzing", lambda title: command_step(
            title, [ROOT / "fuzz/run", "--seconds", str(FUZZ_SECONDS), *seeding],
            RESULTS / "fuzz.json", describe_fuzzing)),
        ("quality", part("quality", "answers accepted by the oracle")),
        ("radius against time", part("effort", "answers accepted by the oracle")),
        ("pictures", part("pictures", "layouts drawn")),
    ]


def run_steps(steps: list[tuple[str, Callable[[str], Step]]]) -> Iterator[Step]:
    """A failed check does not stop the others. A failed build does: they would run old programs."""
    for number, (title, run) in enumerate(steps, 1):
        say(f"[{number}/{len(steps)}] {title}")
        step = run(title)
        yield step
        if title == "build" and step.failures:
            return


def check(steps: list[tuple[str, Callable[[str], Step]]], results: Path) -> int:
    page = results / "report.html"
    page.unlink(missing_ok=True)  # a run that is cut short must not leave an old verdict
    start = time.monotonic()
    done = list(run_steps(steps))
    earlier = [saved for name in PARTS if (saved := load(results / "bench", name))]
    write_report(page, stamp(BIN), done, earlier, results / "history.jsonl")
    print()
    for step in done:
        print(f"{'FAILED' if step.failures else 'ok':8}{step.name:21}{step.seconds:5.0f} s  "
              f"{step.summary}".rstrip())
        for failure in step.failures[:10]:
            print(f"{'':10}{cell(failure)}")
    failed = [step.name for step in done if step.failures]
    print(f"\nreport: {page}")
    print(f"FAILED: {', '.join(failed)}" if failed
          else f"PASSED in {time.monotonic() - start:.0f} s")
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="./run check", epilog="Exit status: 0 passed, 1 something failed, 2 bad usage.",
        description="Checks the properties, fits the exponents, fuzzes briefly, and writes "
        "build/results/report.html. It takes about two minutes after the build.")
    parser.add_argument("--seed", type=int, metavar="S", help="for the properties and the fuzzers")
    options = parser.parse_args(arguments)
    try:
        return check(plan(options.seed), RESULTS)
    except OSError as error:
        say(f"check: {error}")
        return 2
