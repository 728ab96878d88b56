"""Calls mvsl and mvsl-bench on one subject, and turns what they report into outcomes."""

import contextlib
import json
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..plan import MEASURES
from ..results import PEERS, Status, Subject
from ..store.entries import Outcome, Output
from ..toolchain import digest
from .process import Ended
from .sources import Source
from .workshop import Workshop

LONGEST_DETAIL = 300


@dataclass(frozen=True)
class Job:
    """All that a worker is told about a subject."""

    subject: Subject
    source: Source
    plugins: tuple[bytes, ...]
    model: str  # the strategy whose processor and allocator the peers take
    timeout: float


@dataclass(frozen=True)
class Report:
    outcomes: dict[str, Outcome]  # by column; empty if the process did not come to its end
    culprit: str = ""  # then, the column that it was at, if any
    fate: Outcome = Outcome(Status.FAILED)  # and what to say of that column


def detail(errors: str) -> str:
    """The line of standard error that best says why a cell failed."""
    lines = [line for line in errors.splitlines() if "error" in line]
    causes = [line for line in lines if not line.startswith("mvsl-bench: error:")]
    return f": {causes[0].removeprefix('./')[:LONGEST_DETAIL]}" if causes else ""


def fate_of(ended: Ended, timeout: float) -> Outcome:
    if ended.status is None:
        return Outcome(Status.TIMED_OUT, f"took more than {timeout:g} s")
    if ended.status < 0:
        return Outcome(Status.FAILED, f"ended by a signal: {signal.strsignal(-ended.status)}")
    last = "".join(ended.errors.strip().splitlines()[-1:])[:LONGEST_DETAIL]
    return Outcome(Status.FAILED, f"mvsl-bench ended with status {ended.status}: {last}")


def outcome_of(runs: list[dict[str, Any]], errors: str) -> Outcome:
    """`runs` are the repetitions of one benchmark."""
    for run in runs:
        if run.get("error_occurred"):
            return Outcome(Status.FAILED, run["error_message"] + detail(errors))
    return Outcome(
        Status.OK,
        output=Output.of(runs[0].get("label", "")),
        counters={name: runs[0][name] for name in MEASURES if name in runs[0]},
        seconds=tuple(run["cpu_time"] for run in runs),
        iterations=runs[0]["iterations"],
    )


def column_of(benchmark: str) -> str:
    return benchmark.partition("/")[2]


def outcomes_in(ended: Ended) -> dict[str, Outcome]:
    runs: dict[str, list[dict[str, Any]]] = {}
    with contextlib.suppress(json.JSONDecodeError):
        for run in json.loads(ended.output.decode(errors="replace"), strict=False)["benchmarks"]:
            if run["run_type"] == "iteration":
                runs.setdefault(column_of(run["run_name"]), []).append(run)
    errors = ended.errors if len(runs) == 1 else ""  # or it might be another column's
    outcomes = {column: outcome_of(each, errors) for column, each in runs.items()}
    for line in ended.errors.splitlines():
        if line.startswith("mvsl-bench: skipped "):
            peer, _, reason = column_of(line).partition(": ")
            outcomes[peer] = Outcome(Status.SKIPPED, reason)
    return outcomes


class Bench:
    def __init__(self, workshop: Workshop, job: Job) -> None:
        self._workshop, self._job = workshop, job
        path = workshop.program(job.source)
        # From the program's own folder, so that messages name it as its author would.
        self._folder, self._file = path.parent, f"./{path.name}"
        self._plugins = [f"--load-pass-plugin={workshop.plugin(each)}" for each in job.plugins]

    def _run(self, *command: str) -> Ended:
        return self._workshop.run(command, self._folder, self._job.timeout)

    def fingerprint(self, strategy: str) -> str:
        """A digest of the IR after all passes, or nothing if there is none to be had."""
        ended = self._run(self._workshop.toolchain.mvsl, "emit", self._file, "--to=late-ir",
                          *self._plugins, *f"--strategy={strategy}".split())
        return digest(ended.output) if ended.status == 0 else ""

    def interpret(self) -> Output | None:
        arguments = map(str, self._job.subject.arguments)
        ended = self._run(self._workshop.toolchain.mvsl, "interpret", self._file, "--", *arguments)
        return Output.of(ended.output.decode(errors="replace")) if ended.status == 0 else None

    def measure(self, columns: Sequence[str], flags: Sequence[str]) -> Report:
        """Runs the columns in one process."""
        ended = self._run(
            self._workshop.toolchain.bench, f"--program={self._file}", *self._plugins,
            *(f"--arg={argument}" for argument in self._job.subject.arguments),
            *self._selection(columns), *flags, f"--cache={self._workshop.cache / 'code'}",
            "--report-output", "--trace", "--benchmark_format=json", "--benchmark_time_unit=s")
        outcomes = outcomes_in(ended) if ended.status in (0, 1) else {}
        if set(outcomes) == set(columns):
            return Report(outcomes)
        return Report({}, column_of(ended.step), fate_of(ended, self._job.timeout))

    def _selection(self, columns: Sequence[str]) -> list[str]:
        flags = [f"--peer={each}" if each in PEERS else f"--strategy={each}" for each in columns]
        if all(column in PEERS for column in columns):
            flags.append(f"--strategy={self._job.model}")
            flags.append(f"--benchmark_filter=/({'|'.join(columns)})$")
        return flags
