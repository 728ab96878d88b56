"""Runs mvsl-bench, and turns Google Benchmark's JSON into cells."""

import json
import statistics
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

SECONDS_PER_UNIT = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}


class BenchError(Exception):
    """mvsl-bench gave no report at all. A cell that fails is a result, and not this."""


@dataclass
class Cell:
    """One program under one strategy."""

    program: str
    strategy: str
    seconds: list[float] = field(default_factory=list)  # CPU time of one run, by repetition
    bytes_copied: int = 0
    failure: str | None = None

    @property
    def median_seconds(self) -> float:
        return statistics.median(self.seconds)


@dataclass
class Results:
    """Cells, with their programs and strategies in the order in which to show them."""

    cells: list[Cell] = field(default_factory=list)

    @property
    def programs(self) -> list[str]:
        return list(dict.fromkeys(cell.program for cell in self.cells))

    @property
    def strategies(self) -> list[str]:
        return list(dict.fromkeys(cell.strategy for cell in self.cells))

    def row(self, program: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.program == program]


@dataclass(frozen=True)
class Bench:
    """The mvsl-bench command, and how long it is to measure each cell."""

    executable: Path
    repetitions: int
    min_seconds: float

    def suite(self) -> tuple[list[str], list[str]]:
        """Gives the names of the suite's programs and of the strategies."""
        names = self._output("--benchmark_list_tests").splitlines()
        listed = Results([Cell(name.split("/")[0], name.split("/")[1]) for name in names])
        return listed.programs, listed.strategies

    def measure(self, program: str, strategies: Sequence[str], raw: Path) -> list[Cell]:
        """Measures one program under each strategy, and keeps the report in `raw`."""
        report = self._output(
            f"--program={program}",
            *(f"--strategy={strategy}" for strategy in strategies),
            f"--benchmark_repetitions={self.repetitions}",
            f"--benchmark_min_time={self.min_seconds}",
            # So that a busy moment of the machine does not fall on one strategy alone.
            "--benchmark_enable_random_interleaving",
            "--benchmark_format=json",
        )
        raw.write_text(report, encoding="utf-8")
        cells = {strategy: Cell(Path(program).stem, strategy) for strategy in strategies}
        for run in json.loads(report)["benchmarks"]:
            cell = cells[run["run_name"].split("/", 1)[1]]
            if run.get("error_occurred"):
                cell.failure = run["error_message"]
            elif run["run_type"] == "iteration":
                cell.seconds.append(run["cpu_time"] * SECONDS_PER_UNIT[run["time_unit"]])
                cell.bytes_copied = int(run["bytes_copied"])
        return list(cells.values())

    def _output(self, *options: str) -> str:
        done = subprocess.run([self.executable, *options], capture_output=True, encoding="utf-8")
        if done.returncode not in (0, 1) or not done.stdout:
            raise BenchError(f"mvsl-bench ended with status {done.returncode}\n{done.stderr}")
        return done.stdout
