"""Gets every contender's answers to a list of cases, for the tables that compare them."""
import math
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Iterator

from bench.common.files import BenchError, say
from bench.common.tables import cell, duration
from bench.parts import records
from bench.parts.contest import Answer, Case, Contender, Contest
from bench.parts.part import Settings

# With --seconds, an answer may take this many times as long, and this much more to start and end.
LATE_FACTOR, LATE_SECONDS = 1.1, 0.2


@dataclass(frozen=True)
class Entry:
    case: Case
    contender: str
    seed: int
    answer: Answer | None  # None if it came late, or is not in the folder
    outside: bool = False
    copied: bool = False  # from a file that stands for every seed
    # The same for all entries of a case.
    convex: bool = True
    bound: float = math.nan  # the best that any run proved
    best: float = math.nan   # the best known radius, or else the least that any run reached

    @property
    def fault(self) -> str:
        return self.answer.fault if self.answer else ""

    @property
    def accepted(self) -> bool:
        return self.answer is not None and not self.fault

    @property
    def radius(self) -> float:
        return self.answer.radius if self.answer else math.nan

    @property
    def seconds(self) -> float:
        return self.answer.seconds if self.answer else math.nan

    def over(self, reference: float) -> float:
        """Enough disks cover points at radius 0."""
        return self.radius / reference if reference else math.inf if self.radius else 1

    def row(self) -> dict[str, Any]:
        """For a part's data. Only an accepted answer has figures."""
        figures = {"radius": self.radius, "lower_bound": self.bound, "seconds": self.seconds}
        row = {**asdict(self.case), "best_known": self.best, "contender": self.contender,
               "outside": self.outside, "seed": self.seed,
               "outcome": "accepted" if self.accepted else self.fault or "missing",
               **(figures if self.accepted else {})}
        return {key: value for key, value in row.items() if key != "path" and value == value}


def answer_files(folder: Path, case: Case, seed: int) -> list[Path]:
    """The first is for this seed, and the second for every seed."""
    stem = case.name.replace("/", "-")
    return [folder / f"{stem}.{seed}.json", folder / f"{stem}.json"]


def chosen(settings: Settings, usual: list[Contender]) -> list[Contender]:
    if settings.against is None:
        return usual
    return [one for one in Contest(settings.programs).contenders() if one.name in settings.against]


def runs_on(case: Case, kind: dict[str, Any], settings: Settings, contenders: list[Contender],
            effort: float) -> Iterator[Entry]:
    contest = Contest(settings.programs)
    timed = {"seconds": settings.seconds} if settings.seconds else {}
    late = settings.seconds * LATE_FACTOR + LATE_SECONDS if settings.seconds else math.inf

    def in_time(answer: Answer) -> Answer | None:
        overdue = answer.fault.startswith("no-hang") or not answer.fault and answer.seconds > late
        return None if timed and overdue else answer

    for seed in settings.seed_range:
        for one in contenders:
            if (kind["convex"] or not one.needs_convex) and (kind["plain"] or one.supports_siting):
                answer = contest.solve(case, one.name, effort=effort, seed=seed, **timed)
                if not timed:
                    records.offer(replace(settings, seed=seed), case, answer, one.name, effort)
                yield Entry(case, one.name, seed, in_time(answer))
        if kind["convex"] or case.path or settings.solver_non_convex:
            for name, command in settings.solvers.items():
                answer = contest.solve_outside(case, command, seed,
                                               late if timed else settings.solver_timeout, **timed)
                yield Entry(case, name, seed, in_time(answer), outside=True)
        for name, folder in settings.answers.items():
            files = answer_files(folder, case, seed)
            file = next(filter(Path.is_file, files), None)
            stored = in_time(contest.answer(case, file=str(file))) if file else None
            yield Entry(case, name, seed, stored, outside=True,
                        copied=file == files[1] and seed != settings.seed)


def check_answer_folders(settings: Settings, cases: list[Case]) -> None:
    for folder in settings.answers.values():
        wanted = {file for case in cases for seed in settings.seed_range
                  for file in answer_files(folder, case, seed)}
        held = set(folder.glob("*.json"))
        if not held & wanted:
            example = answer_files(folder, cases[0], 0)[1].name
            raise BenchError(f"--answers: {folder} has no answer to these cases, such as "
                             f"{cell(example)}")
        if others := sorted(path.name for path in held - wanted):
            say(f"note: {len(others)} files in {folder} answer none of these cases and seeds, such "
                f"as {cell(others[0])}")


def collect(settings: Settings, cases: list[Case], usual: list[Contender],
            effort: float) -> list[Entry]:
    contest = Contest(settings.programs)
    contenders, method = chosen(settings, usual), contest.default_method()
    cases = [case for case in cases if settings.selects(case.name)]
    if cases:
        check_answer_folders(settings, cases)
    entries = []
    for case in cases:
        kind = contest.survey(case)
        own = list(runs_on(case, kind, settings, contenders, effort))
        answers = [entry.answer for entry in own if entry.answer and entry.accepted]
        radii = [answer.radius for answer in answers]
        if radii and (settings.seconds or method not in (entry.contender for entry in own)):
            answers.append(contest.solve(case, method, effort=effort))  # for the bound it proves
        bound = max((answer.lower_bound for answer in answers if not answer.fault),
                    default=math.nan)
        best = min(radii, default=math.nan) if math.isnan(case.best_known) else case.best_known
        entries += [replace(entry, convex=kind["convex"], bound=bound, best=best) for entry in own]
        if radii:
            least = min((entry for entry in own if entry.accepted), key=lambda entry: entry.radius)
            say(f"  {cell(case.name)}: radius {least.radius:.9g} by {cell(least.contender)}"
                + ("" if math.isnan(least.seconds) else f" in {duration(least.seconds)}"))
    return entries
