"""The units of work. Each gives the entry that it adds to the journal, or raises an Error."""

import math
import random
from dataclasses import dataclass, replace

from ..errors import Error
from ..plan import Need, Timing
from ..results import Status
from ..store.entries import Check, Entry, Fingerprints, Outcome, Output, Reference, Round, Station
from .bench import Bench, Job
from .lock import machine_lock
from .workshop import Workshop

MOST_COLUMNS = 256  # in one process, which keeps the code of them all loaded
BUILD_ONLY = ("--counters-only", "--no-counters")


@dataclass(frozen=True)
class FingerprintTask:
    """Finds out which strategies give the same code."""

    job: Job
    columns: tuple[str, ...]

    def perform(self, workshop: Workshop, station: Station) -> Entry:
        with machine_lock():
            digests = Bench(workshop, self.job).fingerprints(self.columns)
        return Fingerprints(self.job.subject, station, digests)


@dataclass(frozen=True)
class CheckTask:
    """Builds and runs one cell in a process of its own, for its counters and its output."""

    job: Job
    column: str
    need: Need

    def perform(self, workshop: Workshop, station: Station) -> Entry:
        flags: tuple[str, ...] = BUILD_ONLY
        if Need.COUNTED in self.need:
            flags = ("--counters-only",) if Need.BUILT in self.need else ("--no-timed-build",)
        flags += ("--pass-statistics",) * (Need.BUILT in self.need)
        flags += ("--instructions",) * (Need.INSTRUCTIONS in self.need)
        with machine_lock():
            report = Bench(workshop, self.job).measure([self.column], flags)
        untimed = replace(report.outcomes.get(self.column, report.fate), seconds=(), iterations=0)
        return Check(self.job.subject, station, self.column, untimed)


@dataclass(frozen=True)
class ReferenceTask:
    """Asks the interpreter for the output, where columns disagree about it."""

    job: Job

    def perform(self, workshop: Workshop, station: Station) -> Entry:
        with machine_lock():
            return Reference(self.job.subject, station, Bench(workshop, self.job).interpret())


@dataclass(frozen=True)
class RoundTask:
    """Times the columns of a subject, interleaved, with the machine to itself."""

    job: Job
    number: int
    columns: tuple[str, ...]
    unbuilt: tuple[str, ...]  # those that this worker may not have in its cache
    timing: Timing
    expected: Output
    seed: int

    def perform(self, workshop: Workshop, station: Station) -> Entry:
        with machine_lock():  # which keeps compiling out of the timed process, and off its lock
            bench = Bench(workshop, self.job)
            built = self._together(bench, list(self.unbuilt), BUILD_ONLY)
        failures = {column: each for column, each in built.items() if each.status is not Status.OK}
        columns = [column for column in self.columns if column not in failures]
        random.Random(f"{self.seed} {self.job.subject} {self.number}").shuffle(columns)
        flags = ("--no-counters", "--benchmark_enable_random_interleaving",
                 f"--benchmark_repetitions={self.timing.repetitions}",
                 f"--benchmark_min_time={self.timing.min_time}")
        with machine_lock(alone=True):
            outcomes = failures | self._together(bench, columns, flags)
        judged = {column: self._judge(outcomes[column]) for column in self.columns}
        return Round(self.job.subject, station, self.number, judged)

    def _together(self, bench: Bench, columns: list[str],
                  flags: tuple[str, ...]) -> dict[str, Outcome]:
        """A column that takes its process down is left out, and the others start again."""
        processes = math.ceil(len(columns) / MOST_COLUMNS)
        outcomes: dict[str, Outcome] = {}
        for group in (columns[first::processes] for first in range(processes)):
            while left := [column for column in group if column not in outcomes]:
                report = bench.measure(left, flags)
                if not report.outcomes and report.culprit not in left:
                    raise Error(f"cannot time '{self.job.subject.program}': {report.fate.message}")
                outcomes |= report.outcomes or {report.culprit: report.fate}
        return outcomes

    def _judge(self, outcome: Outcome) -> Outcome:
        if outcome.output and outcome.output != self.expected:
            difference = outcome.output.difference(self.expected)
            return Outcome(Status.FAILED, f"the timed build {difference} when it was checked")
        return replace(outcome, output=None)


Task = FingerprintTask | CheckTask | ReferenceTask | RoundTask
