"""What an experiment asks for, as plain data: all that it takes to interpret its samples."""

import enum
import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .results import (
    CODE_BYTES, COMPILE_SECONDS, INSTRUCTIONS, PEERS, TIME, USUALLY_DRAWN, Ablation, Comparison,
    Growth, Subject, Synthetic,
)


class Need(enum.Flag):
    """What is wanted of a cell."""

    COUNTED = enum.auto()
    BUILT = enum.auto()  # without counters, which gives its compile time and code size
    TIMED = enum.auto()
    INSTRUCTIONS = enum.auto()
    SHARED = enum.auto()  # a cell with the same code can stand in for it altogether
    OWN = enum.auto()  # to be built and counted even so; only its timings may be another's


@dataclass(frozen=True)
class Timing:
    rounds: int  # processes
    repetitions: int  # in each
    # In seconds. Google Benchmark finds a number of runs that takes this long in a round's first
    # repetition, and keeps to that number in the others.
    min_time: float

    def __str__(self) -> str:
        return (f"{self.rounds} round{'s' * (self.rounds > 1)} of {self.repetitions} "
                f"repetition{'s' * (self.repetitions > 1)}, calibrated to {self.min_time:g} s")

    def at_least(self, other: "Timing") -> "Timing":
        return Timing(
            max(self.rounds, other.rounds),
            max(self.repetitions, other.repetitions),
            max(self.min_time, other.min_time),
        )


@dataclass(frozen=True)
class Row:
    """The cells of one subject, from all studies."""

    needs: Mapping[str, Need]  # by column
    timing: Timing

    def joined(self, other: "Row") -> "Row":
        needs = dict(self.needs)
        for column, need in other.needs.items():
            needs[column] = needs.get(column, need) | need
        return Row(needs, self.timing.at_least(other.timing))

    @property
    def model(self) -> str:
        """The strategy from which the row's peers take their processor and allocator."""
        return next(column for column in self.needs if column not in PEERS)


@dataclass(frozen=True)
class Provenance:
    """Digests and versions of all that decides what a cell gives."""

    compiler: str
    plugins: tuple[str, ...]
    peers: Mapping[str, str]
    programs: Mapping[str, str]
    own_plugins: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by column
    instructions: str = ""  # how they are counted, if they are


@dataclass(frozen=True)
class Study:
    """A study's share of the work: every subject under every column."""

    name: str
    subjects: tuple[Subject, ...]
    row: Row


@dataclass(frozen=True)
class Plan:
    title: str
    seed: int
    figures: tuple[str, ...]
    timeout: float
    timings: Mapping[str, Timing]  # by study
    provenance: Provenance
    record: Mapping[str, str]
    comparison: Comparison | None
    synthetic: Synthetic | None
    ablation: Ablation | None
    growth: Growth | None
    labels: Mapping[str, str] = field(default_factory=dict)
    counters: Mapping[str, str] = field(default_factory=dict)
    drawn: tuple[str, ...] = USUALLY_DRAWN

    @cached_property
    def studies(self) -> list[Study]:
        timed = Need.OWN | Need.BUILT | Need.TIMED
        studies = []

        def add(name: str, grid: Comparison | Growth, need: Need) -> None:
            row = Row(dict.fromkeys(grid.columns, need), self.timings[name])
            studies.append(Study(name, grid.subjects, row))

        if self.comparison:
            need = timed if "time" in self.figures else timed & ~Need.TIMED
            if "counters" in self.figures and INSTRUCTIONS in self.drawn:
                need |= Need.INSTRUCTIONS
            add("comparison", self.comparison, need | Need.COUNTED)
        if self.synthetic:
            add("synthetic", self.synthetic.comparison, timed)
        if self.growth:
            add("growth", self.growth, Need.OWN | Need.BUILT | need_for(self.growth.measures))
        if game := self.ablation:
            # A pass takes time to run even if it changes nothing.
            need = Need.OWN if COMPILE_SECONDS in game.measures else Need.SHARED
            needs = dict.fromkeys(map(game.column, subsets(game)), need | need_for(game.measures))
            studies.append(Study("ablation", game.subjects, Row(needs, self.timings["ablation"])))
        return studies

    @cached_property
    def rows(self) -> dict[Subject, Row]:
        rows: dict[Subject, Row] = {}
        for study in self.studies:
            for subject in study.subjects:
                rows[subject] = rows[subject].joined(study.row) if subject in rows else study.row
        return rows


def need_for(measures: tuple[str, ...]) -> Need:
    special = {
        TIME: Need.TIMED | Need.BUILT,
        CODE_BYTES: Need.BUILT,
        COMPILE_SECONDS: Need.BUILT,
        INSTRUCTIONS: Need.INSTRUCTIONS,
    }
    need = Need(0)
    for measure in measures:
        need |= special.get(measure, Need.COUNTED)
    return need


def subsets(game: Ablation) -> Iterator[frozenset[str]]:
    """The sets of passes to switch on, starting with all of them. Some come more than once."""
    everyone = frozenset(game.passes)
    most_left_out = len(everyone) if game.orders is None else 2
    for size in range(most_left_out + 1):
        yield from map(everyone.difference, itertools.combinations(game.passes, size))
    yield frozenset()
    yield from (frozenset([player]) for player in game.passes)
    for order in game.orders or ():
        yield from (frozenset(order[:length]) for length in range(1, len(order)))
