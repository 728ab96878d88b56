"""The units of work. Each gives the entry that it adds to the journal, or raises an Error."""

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


def run_alone(bench: Bench, column: str, flags: tuple[str, ...]) -> Outcome:
    report = bench.measure([column], flags)
    return report.outcomes.get(column, report.fate)


@dataclass(frozen=True)
class FingerprintTask:
    """Finds out which strategies leave the same IR."""

    job: Job
    columns: tuple[str, ...]

    def perform(self, workshop: Workshop, station: Station) -> Entry:
        with machine_lock():
            bench = Bench(workshop, self.job)
            digests = {column: bench.fingerprint(column) for column in self.columns}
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
        with machine_lock():
            outcome = run_alone(Bench(workshop, self.job), self.column, flags)
        untimed = replace(outcome, seconds=(), iterations=0)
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
        with machine_lock():
            bench = Bench(workshop, self.job)
        outcomes = self._build(bench)
        columns = [column for column in self.columns if column not in outcomes]
        random.Random(f"{self.seed} {self.job.subject} {self.number}").shuffle(columns)
        processes = -(-len(columns) // MOST_COLUMNS)
        for first in range(processes):
            with machine_lock(alone=True):
                outcomes |= self._time(bench, columns[first::processes])
        judged = {column: self._judge(outcomes[column]) for column in self.columns}
        return Round(self.job.subject, station, self.number, judged)

    def _build(self, bench: Bench) -> dict[str, Outcome]:
        """Keeps compiling out of the timed process, and off the lock. Gives the failures."""
        failures = {}
        for column in self.unbuilt:
            with machine_lock():
                outcome = run_alone(bench, column, BUILD_ONLY)
            if outcome.status is not Status.OK:
                failures[column] = outcome
        return failures

    def _time(self, bench: Bench, columns: list[str]) -> dict[str, Outcome]:
        """A column that takes the process down is left out, and the others start again."""
        flags = ["--no-counters", "--benchmark_enable_random_interleaving",
                 f"--benchmark_repetitions={self.timing.repetitions}",
                 f"--benchmark_min_time={self.timing.min_time}"]
        outcomes: dict[str, Outcome] = {}
        while columns:
            report = bench.measure(columns, flags)
            if report.outcomes:
                return outcomes | report.outcomes
            if report.culprit not in columns:
                raise Error(f"cannot time '{self.job.subject.program}': {report.fate.message}")
            outcomes[report.culprit] = report.fate
            columns.remove(report.culprit)
        return outcomes

    def _judge(self, outcome: Outcome) -> Outcome:
        if outcome.output and outcome.output != self.expected:
            difference = outcome.output.difference(self.expected)
            return Outcome(Status.FAILED, f"the timed build {difference} when it was checked")
        return replace(outcome, output=None)


Task = FingerprintTask | CheckTask | ReferenceTask | RoundTask
