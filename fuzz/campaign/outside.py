"""The campaign for an outside solver. cdcp_props does the fuzzing, with no coverage to guide it,
and saves each finding as a case of the properties."""
import time
from pathlib import Path

from fuzz.campaign.campaign import Campaign, derive_seed
from fuzz.campaign.engine import Engine, read_log
from fuzz.campaign.project import CampaignError, Lane, say
from fuzz.campaign.properties import Properties
from fuzz.campaign.state import State, read_json

TARGET = "solver"
# Findings are saved when a turn ends, so the turns are short.
FIRST_TURN_SECONDS, LONGEST_TURN_SECONDS = 10, 60


class OutsideProperties(Properties):
    @property
    def output(self) -> Path:
        return self.state.folder / "props.json"

    def with_solver(self, arguments: list[str]) -> list[str]:
        solver = self.engine.project.solver
        # A saved case holds the other options.
        return [*arguments, *(solver[:2] if "--replay" in arguments else solver)]

    def replay_line(self, arguments: list[str]) -> str:
        return super().replay_line(self.with_solver(arguments))

    def props(self, arguments: list[str], log: Path) -> int | None:
        project = self.engine.project
        repeated = log.exists()  # the log is then all that is kept of a failure
        status = self.engine.run(
            [project.program("release", "cdcp_props"), *self.with_solver(arguments), "--output",
             self.output, "--timeout", str(self.engine.timeout)], log, CDCP_ROOT=str(project.root))
        if status == 2:
            said = read_log(log).strip()
            if not repeated:
                log.unlink()
            raise CampaignError(said.rpartition("props: ")[2][-2000:])
        return status


class OutsideCampaign(Campaign):
    def __init__(self, mode: str, state: State, engine: Engine, jobs: int) -> None:
        super().__init__(mode, state, engine, [TARGET], jobs)
        self.properties = self.results.kept = self.runner = OutsideProperties(state, engine)

    def resume(self) -> None:
        self.properties.retire_fixed()

    def fuzz(self, lanes: list[Lane], seconds: float, seed: int) -> None:
        """Ends with the first turn that finds something, since the next would find it again."""
        say(f"fuzzing the solver for {seconds:g} s, {self.jobs} at a time")
        deadline, turn = time.monotonic() + seconds, FIRST_TURN_SECONDS
        while (left := deadline - time.monotonic()) > min(0.5, seconds / 2):
            status, _ = self.properties.run(
                ["--fuzz", str(self.state.corpus(TARGET)), "--keep-going", "--seed", str(seed),
                 "--seconds", f"{min(left, turn):.3f}", "--jobs", str(self.jobs)],
                self.state.properties / f"{seed}.log")
            if status is None:
                return
            if self.runner.output.exists():
                done = read_json(self.runner.output)
                self.results.effort(Lane(TARGET)).add(done["seconds"], done["cases"], 0)
                self.results.add_record(done["worst"] and {
                    key: done["worst"][key] for key in ("ratio", "method", "k", "wkt")})
            self.results.write()
            say(f"{self.results.effort(Lane(TARGET)).runs:,} runs so far")
            if status:
                return
            seed, turn = derive_seed(seed), min(2 * turn, LONGEST_TURN_SECONDS)
