"""What a run has found: the one thing that measuring and reporting have in common.

A *cell* is one program, at one size, under one *column*, which is a strategy or a peer. A *study*
says which cells belong together in a figure. Studies may share cells.
"""

import enum
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

# What `figures` in an experiment file can name.
FIGURES = ("time", "counters", "synthetic", "ablation", "growth")
JAVA = "java"
PEERS = ("c", "cpp", "swift", "swift-unchecked", JAVA)
TIME = "time"  # as a measure, beside the counters' names
# The counters that take another kind of build or run than the rest, which mvsl-bench lists.
INSTRUCTIONS, COMPILE_SECONDS, CODE_BYTES = "instructions", "compile_seconds", "code_bytes"
STATISTIC = "pass."  # how the name of a pass's statistic starts
USUAL_MEASURES = (TIME, "bytes_copied")
USUALLY_DRAWN = ("bytes_copied", "wasted_bytes", "allocations", "buffers_made", "bytes_filled",
                 "uniqueness_checks")


def compiler_of(column: str) -> str:
    """The peer whose compiler the column needs. A strategy for the JVM needs that of Java."""
    return JAVA if "--target=jvm" in column.split() else column


class Status(enum.Enum):
    OK = "ok"
    FAILED = "failed"  # did not compile, crashed, or printed the wrong output
    TIMED_OUT = "timed out"
    SKIPPED = "skipped"  # a peer that lacks its compiler, its twin or an export
    PENDING = "not measured"  # the run was stopped before it came here


@dataclass(frozen=True)
class Subject:
    """A program with the arguments that `input` reads. Its name is unique in an experiment."""

    program: str
    arguments: tuple[int, ...] = ()


@dataclass(frozen=True)
class Cell:
    subject: Subject
    column: str
    status: Status
    message: str = ""  # why the status is not OK
    # CPU seconds of one run: by round, the repetitions. A round is one process, which times the
    # columns of a subject interleaved. Empty for a cell that is only counted.
    seconds: Mapping[int, tuple[float, ...]] = field(default_factory=dict)
    # As mvsl-bench names them, with the facts of the build and the statistics of its passes.
    # Peers lack most.
    counters: Mapping[str, float] = field(default_factory=dict)
    # The column that has the very same code, and whose samples these are.
    same_as: str = ""


@dataclass(frozen=True)
class Comparison:
    """Every subject under every column."""

    subjects: tuple[Subject, ...]
    columns: tuple[str, ...]
    baseline: str  # the column that figures divide by
    ratios: tuple[tuple[str, str], ...] = ()  # further pairs to tabulate: numerator, denominator


@dataclass(frozen=True)
class Synthetic:
    """Generated programs."""

    comparison: Comparison
    writes: Mapping[str, float]  # by program, the share of accesses that mutate, from 0 to 1


@dataclass(frozen=True)
class Ablation:
    """A game whose players are passes, and whose gain is what they save on a measure."""

    subjects: tuple[Subject, ...]
    strategy: str  # with every pass on
    passes: tuple[str, ...]  # the players; the strategy's other passes stay on throughout
    measures: tuple[str, ...]  # TIME, or counters
    # Random orders of the passes, each prefix of which is measured. None if every subset is.
    orders: tuple[tuple[str, ...], ...] | None

    def column(self, on: Iterable[str]) -> str:
        """Spells the strategy in which, of the players, just these are on."""
        kept = set(on)
        name, space, options = self.strategy.partition(" ")
        off = [player for player in self.passes if player not in kept]
        if "split-structs" in self.passes:  # which `-borrow` would switch off as well
            off = ["borrow-only" if player == "borrow" else player for player in off]
        return name + "".join(f",-{player}" for player in off) + space + options


@dataclass(frozen=True)
class Growth:
    """Programs at several sizes. A size is a subject's first argument."""

    subjects: tuple[Subject, ...]  # by program, and then by size
    columns: tuple[str, ...]
    measures: tuple[str, ...] = USUAL_MEASURES


@dataclass(frozen=True)
class Results:
    title: str
    seed: int  # of the bootstrap too, so that redrawing gives the same intervals
    figures: tuple[str, ...]  # of FIGURES
    record: Mapping[str, str]  # hardware, tool versions, commit, flags and seeds, as lines to show
    cells: Mapping[tuple[Subject, str], Cell]
    comparison: Comparison | None = None
    synthetic: Synthetic | None = None
    ablation: Ablation | None = None
    growth: Growth | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # by column; no two are alike
    counters: Mapping[str, str] = field(default_factory=dict)  # the caption of each that there is
    drawn: tuple[str, ...] = USUALLY_DRAWN  # the counters that get a figure
    sources: Mapping[str, str] = field(default_factory=dict)  # a digest of each program

    def label(self, column: str) -> str:
        return self.labels.get(column, column)

    def cell(self, subject: Subject, column: str) -> Cell:
        return self.cells.get((subject, column)) or Cell(subject, column, Status.PENDING)
