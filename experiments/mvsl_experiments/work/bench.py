"""Calls mvsl and mvsl-bench on one subject, and turns what they report into outcomes."""

import contextlib
import json
import os
import re
import signal
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..results import PEERS, STATISTIC, Status, Subject
from ..store.entries import Outcome, Output
from .process import Ended
from .sources import Source
from .workshop import Workshop

LONGEST_DETAIL = 300
PLUGIN_OPTION = "--load-pass-plugin"
RUNTIME_PATH = re.compile(r"(?<![^ ])(--runtime[= ])([^ ]+)")


@dataclass(frozen=True)
class Job:
    """All that a worker is told about a subject."""

    subject: Subject
    source: Source
    plugins: tuple[bytes, ...]
    model: str  # the strategy whose processor and allocator the peers take
    timeout: float
    own_plugins: tuple[tuple[str, tuple[bytes, ...]], ...]  # with their columns
    counters: tuple[str, ...]


@dataclass(frozen=True)
class Report:
    outcomes: dict[str, Outcome]  # by column; empty if the process did not come to its end
    culprit: str = ""  # then, the column that it was at, if any
    fate: Outcome = Outcome(Status.FAILED)  # and what to say of that column


def without_plugins(column: str) -> str:
    return column.partition(f" {PLUGIN_OPTION}=")[0]


def with_plugins(column: str, paths: Iterable[str]) -> str:
    """The column's strategy, with these plugins in place of those that it names."""
    return " ".join([without_plugins(column), *(f"{PLUGIN_OPTION}={path}" for path in paths)])


def runtimes_of(column: str) -> list[str]:
    return [path for _, path in RUNTIME_PATH.findall(without_plugins(column))]


def with_files(column: str, paths: Iterable[str]) -> str:
    """The column's strategy, with these paths for its runtime and then for its plugins."""
    rest = iter(paths)
    strategy = RUNTIME_PATH.sub(lambda option: option[1] + next(rest), without_plugins(column))
    return with_plugins(strategy, rest)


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


def outcome_of(runs: list[dict[str, Any]], errors: str, counters: Collection[str]) -> Outcome:
    """`runs` are the repetitions of one benchmark."""
    for run in runs:
        if run.get("error_occurred"):
            return Outcome(Status.FAILED, run["error_message"] + detail(errors))
    return Outcome(
        Status.OK,
        output=Output.of(runs[0].get("label", "")),
        counters={name: runs[0][name] for name in counters if name in runs[0]} | {
            name: count for name, count in runs[0].items() if name.startswith(STATISTIC)},
        seconds=tuple(run["cpu_time"] for run in runs),
        iterations=runs[0]["iterations"],
    )


def column_of(benchmark: str) -> str:
    return benchmark.partition("/")[2]


def outcomes_in(ended: Ended, counters: Collection[str]) -> dict[str, Outcome]:
    runs: dict[str, list[dict[str, Any]]] = {}
    with contextlib.suppress(json.JSONDecodeError):
        for run in json.loads(ended.output.decode(errors="replace"), strict=False)["benchmarks"]:
            if run["run_type"] == "iteration":
                runs.setdefault(column_of(run["run_name"]), []).append(run)
    errors = ended.errors if len(runs) == 1 else ""  # or it might be another column's
    outcomes = {column: outcome_of(each, errors, counters) for column, each in runs.items()}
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
        self._plugins = [f"{PLUGIN_OPTION}={workshop.plugin(each)}" for each in job.plugins]
        # A path inside a strategy can have no spaces, and one within the cache has none.
        self._spellings = {
            column: with_files(column, (os.path.relpath(workshop.plugin(each), self._folder)
                                        for each in plugins))
            for column, plugins in job.own_plugins
        }

    def _spelled(self, column: str) -> str:
        return self._spellings.get(column, column)

    def _run(self, *command: str) -> Ended:
        return self._workshop.run(command, self._folder, self._job.timeout)

    def _bench(self, columns: Sequence[str], *flags: str) -> Ended:
        return self._run(self._workshop.toolchain.bench, f"--program={self._file}", *self._plugins,
                         *self._selection(columns), *flags, "--trace")

    def fingerprints(self, strategies: Sequence[str]) -> dict[str, str]:
        """For each, a digest of all that decides its code, or nothing if its passes fail."""
        digests: dict[str, str] = {}
        while left := [each for each in strategies if self._spelled(each) not in digests]:
            ended = self._bench(left, "--list-digests")
            *lines, _unfinished = ended.output.decode(errors="replace").split("\n")
            for digest, _, name in (line.partition(" ") for line in lines):
                digests[column_of(name)] = digest.strip("-")
            # The first that has no line took the process down.
            lost = [self._spelled(each) for each in left if self._spelled(each) not in digests]
            digests |= dict.fromkeys(lost[:1], "")
        return {each: digests[self._spelled(each)] for each in strategies}

    def interpret(self) -> Output | None:
        arguments = map(str, self._job.subject.arguments)
        ended = self._run(self._workshop.toolchain.mvsl, "interpret", self._file, "--", *arguments)
        return Output.of(ended.output.decode(errors="replace")) if ended.status == 0 else None

    def measure(self, columns: Sequence[str], flags: Sequence[str]) -> Report:
        """Runs the columns in one process."""
        ended = self._bench(
            columns, *(f"--arg={argument}" for argument in self._job.subject.arguments), *flags,
            f"--cache={self._workshop.cache / 'code'}", "--report-output",
            "--benchmark_format=json", "--benchmark_time_unit=s")
        outcomes = outcomes_in(ended, self._job.counters) if ended.status in (0, 1) else {}
        by_spelling = {self._spelled(column): column for column in columns}
        if outcomes.keys() == by_spelling.keys():
            return Report({column: outcomes[self._spelled(column)] for column in columns})
        culprit = by_spelling.get(column_of(ended.step), "")
        return Report({}, culprit, fate_of(ended, self._job.timeout))

    def _selection(self, columns: Sequence[str]) -> list[str]:
        flags = [f"--peer={each}" if each in PEERS else f"--strategy={self._spelled(each)}"
                 for each in columns]
        if all(column in PEERS for column in columns):
            flags.append(f"--strategy={self._spelled(self._job.model)}")
            flags.append(f"--benchmark_filter=/({'|'.join(columns)})$")
        return flags
