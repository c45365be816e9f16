"""Fits exponents in K and in n to the times of outside solvers, which cannot be counted."""
from typing import Any

from bench.common.files import BenchError, say
from bench.common.tables import Table, cell, duration
from bench.parts.contest import Answer, Contest
from bench.parts.entries import chosen
from bench.parts.part import Result, Settings
from bench.parts.scaling import Points, exponent, fitted

SIZES = {"k": [2**power for power in range(2, 15)], "n": [2**power for power in range(2, 17)]}
UNSWEPT = 100
REPEATS = 3  # the least time counts, and a run of over a second is not repeated
FEWEST_POINTS = 3
LEAST_SECONDS = 1e-4


def timed(contest: Contest, who: dict[str, Any], k: int, n: int) -> tuple[float, str]:
    """The seconds, or a fault."""
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < 1:
        reply = contest.ask(family="ellipse", n=n, k=k, **who)
        if not reply.pop("started", True):
            raise BenchError(f"cannot run {cell(who['solver'])}: {cell(reply['fault'])}")
        answer = Answer(**reply)
        if answer.fault:
            return 0, answer.fault
        times.append(answer.cpu_seconds if "solver" in who else answer.seconds)
    return min(times), ""


def work_in(points: Points, start: float) -> Points:
    return [(size, time - start) for size, time in points
            if time - start > max(start, LEAST_SECONDS)]


def sweep(contest: Contest, who: dict[str, Any], axis: str, start: float,
          budget: float) -> tuple[Points, str]:
    """Ends at a fault or a timeout, or past the budget once there is enough to fit."""
    points: Points = []
    for size in SIZES[axis]:
        seconds, fault = timed(contest, who, **{"k": UNSWEPT, "n": UNSWEPT, axis: size})
        if fault:
            return points, "" if fault.startswith("no-hang") else f"at {axis} = {size}: {fault}"
        points.append((size, seconds))
        if seconds > budget and len(work_in(points, start)) >= FEWEST_POINTS:
            break
    return points, ""


def run(settings: Settings) -> Result:
    contest = Contest(settings.programs)
    usual = [one for one in contest.contenders() if not one.baseline and not one.uses_effort]
    shared = {"seed": settings.seed, "effort": settings.effort_or(0.001, quick=0.001)}
    entrants: dict[str, dict[str, Any]] = {one.name: {"contender": one.name, **shared}
                                           for one in chosen(settings, usual)}
    for name, command in settings.solvers.items():
        entrants[name] = {"solver": command, "timeout": settings.solver_timeout, **shared}
    table = Table("Exponents of time", ["solver", "in", "exponent", "from", "to", "time there",
                                        "start-up"], [],
                  "Slopes on log-log axes, on polygons in an ellipse. The size that is not swept "
                  f"is {UNSWEPT}. A command is timed in CPU seconds, less its start-up: its time "
                  "for one disk on a triangle. Only the last two decades are fitted, and only "
                  "sizes at which the work takes longer than the start-up.")
    result = Result([table])
    for name, who in entrants.items():
        axes = [axis for axis in SIZES if settings.selects(f"{name}/{axis}")]
        start = timed(contest, who, 1, 3)[0] if axes and "solver" in who else 0
        for axis in axes:
            points, fault = sweep(contest, who, axis, start, 0.1 if settings.quick else 2)
            result.failures += [f"{name}, {fault}"] if fault else []
            work = work_in(points, start)
            used = fitted(work) if work else []
            slope = f"{exponent(used):z.2f}" if len(used) >= FEWEST_POINTS else ""
            ended = len(points) == len(SIZES[axis])
            why_not = "REJECTED" if fault else f"too {'quick' if ended else 'slow'} to fit"
            say(f"  {cell(name)} in {axis}: {slope or why_not}")
            extent = [str(used[0][0]), str(used[-1][0]), duration(used[-1][1])] if slope else []
            table.rows.append([name, axis.replace("k", "K"),
                               slope + ", REJECTED" * bool(fault) if slope else why_not,
                               *(extent or ["–"] * 3), duration(start) if start else "–"])
            result.data += [{"contender": name, "axis": axis, "size": size, "seconds": time,
                             "start_up": start, "exponent": slope} for size, time in points]
    return result
