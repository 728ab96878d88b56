"""The numbers that figures draw and tables print, each with its interval or why it is missing."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ..results import (
    CODE_BYTES, COMPILE_SECONDS, INSTRUCTIONS, PEERS, TIME, Cell, Comparison, Results, Status,
    Subject,
)
from . import statistics
from .statistics import Bounds, Estimate
from .wording import counted

NO_BASELINE = "no baseline"
NO_DATA = "no data"
OVER_ZERO = "over zero"
NO_GAIN = "no gain to share"
TAKEN_APART = (TIME, INSTRUCTIONS, COMPILE_SECONDS, CODE_BYTES)  # not in the counted run
LARGEST_LOG = 700.0  # math.exp overflows soon after


@dataclass(frozen=True)
class Reading:
    value: float = math.nan
    bounds: Bounds | None = None
    gap: str = ""  # why there is no value
    noisy: bool = False
    coverage: tuple[int, int] = (1, 1)  # of a summary: the programs in it, and those that should be
    log: Estimate | None = None  # of a time or a ratio, for means to be taken

    @property
    def is_partial(self) -> bool:
        return not self.gap and self.coverage[0] < self.coverage[1]


@dataclass(frozen=True)
class Grid:
    """A reading for each row, usually a program, under each column."""

    rows: Sequence[str]
    columns: Sequence[str]
    readings: Sequence[Sequence[Reading]]

    def column(self, name: str) -> list[Reading]:
        index = self.columns.index(name)
        return [row[index] for row in self.readings]

    def flat(self) -> list[Reading]:
        return [reading for row in self.readings for reading in row]

    def first(self, count: int) -> "Grid":
        return Grid(self.rows[:count], self.columns, self.readings[:count])

    def with_row(self, name: str, readings: Sequence[Reading]) -> "Grid":
        return Grid([*self.rows, name], self.columns, [*self.readings, readings])


def present(readings: Iterable[Reading]) -> list[Reading]:
    return [reading for reading in readings if not reading.gap]


def subject_name(subject: Subject) -> str:
    return " ".join([subject.program, *map(str, subject.arguments)])


def subject_names(subjects: Sequence[Subject]) -> list[str]:
    """Gives arguments only where the program alone is ambiguous."""
    uses = Counter(subject.program for subject in subjects)
    return [subject_name(s) if uses[s.program] > 1 else s.program for s in subjects]


def gap_of(cell: Cell, measure: str) -> str:
    """Why the cell lacks the measure. Empty if it has it."""
    if cell.status is not Status.OK:
        return str(cell.status.value)
    if "retains" in cell.counters and measure not in (*cell.counters, *TAKEN_APART):
        return NO_DATA  # it was counted, and lacks the plugin or the target that has this counter
    has_measure = any(cell.seconds.values()) if measure == TIME else measure in cell.counters
    return "" if has_measure else Status.PENDING.value


def commonest_gap(gaps: Iterable[str]) -> str:
    counts = Counter(gap for gap in gaps if gap)
    return counts.most_common(1)[0][0] if counts else NO_DATA


def census(readings: Sequence[Reading]) -> str:
    """Says what is amiss among the cells behind a figure that does not show each."""
    counts = Counter("noisy" if reading.noisy else reading.gap for reading in readings)
    amiss = [f"{count:,} {flag}" for flag, count in sorted(counts.items()) if flag]
    return f"Of {counted(len(readings), 'cell')}: {', '.join(amiss)}." if amiss else ""


def from_log(log: Estimate, seed: int, noisy: bool = False) -> Reading:
    bounds = log.bounds(seed)
    if bounds:
        bounds = math.exp(max(bounds[0], -LARGEST_LOG)), math.exp(min(bounds[1], LARGEST_LOG))
    return Reading(math.exp(log.value), bounds, noisy=noisy, log=log)


def read(cell: Cell, measure: str, seed: int) -> Reading:
    if gap := gap_of(cell, measure):
        return Reading(gap=gap)
    if measure == TIME:
        return from_log(statistics.log_seconds(cell), seed, statistics.is_noisy(cell))
    count = cell.counters[measure]
    return Reading(count, log=Estimate(math.log(count)) if count > 0 else None)


def ratio(numerator: Cell, denominator: Cell, seed: int) -> Reading:
    """Is flagged as noisy with its numerator, so that a noisy baseline flags no other column."""
    if gap := gap_of(numerator, TIME):
        return Reading(gap=gap)
    if gap_of(denominator, TIME):
        return Reading(gap=NO_BASELINE)
    log = statistics.log_ratio(numerator, denominator)
    return from_log(log, seed, statistics.is_noisy(numerator))


def count_ratio(numerator: Cell, denominator: Cell, counter: str) -> Reading:
    """Two counts of zero are equal. A ratio of zero has no logarithm, and so is in no mean."""
    if gap := gap_of(numerator, counter):
        return Reading(gap=gap)
    if gap_of(denominator, counter):
        return Reading(gap=NO_BASELINE)
    above, below = numerator.counters[counter], denominator.counters[counter]
    if above != below and below == 0:
        return Reading(gap=OVER_ZERO)
    value = 1.0 if above == below else above / below
    return Reading(value, log=Estimate(math.log(value)) if value > 0 else None)


def geometric_mean(readings: Sequence[Reading], seed: int, sampled: bool = False) -> Reading:
    """`sampled` says that the programs are random ones, whose choice is a source of error too."""
    logs = [reading.log for reading in readings if reading.log]
    coverage = len(logs), len(readings)
    if not logs:
        return Reading(gap=commonest_gap(r.gap for r in readings), coverage=coverage)
    if sampled and len(logs) > 1:
        log = statistics.sample_mean([log.value for log in logs], "programs")
    else:
        log = statistics.mean(logs)
    return replace(from_log(log, seed), coverage=coverage)


def column_means(grid: Grid, seed: int, sampled: bool = False) -> list[Reading]:
    return [geometric_mean(grid.column(column), seed, sampled) for column in grid.columns]


def tabulate(results: Results, study: Comparison,
             reading: Callable[[Subject, str], Reading]) -> Grid:
    readings = [[reading(s, column) for column in study.columns] for s in study.subjects]
    return Grid(subject_names(study.subjects), [*map(results.label, study.columns)], readings)


def columns_with(results: Results, subjects: Sequence[Subject], columns: Sequence[str],
                 measure: str) -> tuple[str, ...]:
    """Leaves out the peers that have no such counter to report."""
    if measure in TAKEN_APART:
        return tuple(columns)
    return tuple(
        column for column in columns
        if column not in PEERS or any(measure in results.cell(s, column).counters for s in subjects)
    )


def measured(results: Results, study: Comparison, measure: str) -> Grid:
    study = replace(study, columns=columns_with(results, study.subjects, study.columns, measure))
    return tabulate(results, study,
                    lambda s, column: read(results.cell(s, column), measure, results.seed))


def relative(results: Results, study: Comparison, baseline: Callable[[Subject], str]) -> Grid:
    """Each time over that of the column which `baseline` names for its subject."""
    bases = {subject: results.cell(subject, baseline(subject)) for subject in study.subjects}
    return tabulate(results, study,
                    lambda s, column: ratio(results.cell(s, column), bases[s], results.seed))
