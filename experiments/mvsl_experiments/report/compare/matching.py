"""Pairs the cells of an old run with those of a new one, by program, arguments and column."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...errors import Error
from ...results import INSTRUCTIONS, TIME, Cell, Results, Status, Subject
from ...toolchain import ENVIRONMENT
from .. import statistics
from ..games import coalitions
from ..readings import (
    NO_BASELINE, NO_DATA, Grid, Reading, column_means, count_ratio, from_log, gap_of, subject_names,
)
from ..statistics import Estimate

Key = tuple[Subject, str]
# The first of these that both runs have is compared, unless another is asked for.
MEASURES = (TIME, INSTRUCTIONS, "bytes_copied")
# How the lines of a record start that name a tool.
TOOLS = ("Compiler", "Build", "Flags", "Peer ", "Plugin ", "Runtime ", "Instructions")


@dataclass(frozen=True)
class Part:
    """The common cells of one study of the new run."""

    study: str
    columns: Sequence[str]
    ratios: Mapping[Key, Reading]
    grid: Grid  # of those ratios, with labels for its columns
    means: Sequence[Reading]


@dataclass(frozen=True)
class Match:
    old: Results
    new: Results
    measure: str
    parts: Sequence[Part]
    only_old: Sequence[Key]
    only_new: Sequence[Key]
    unmeasured: int  # common cells in which neither run has the measure
    warnings: Sequence[str]


def time_ratio(old: Cell, new: Cell, seed: int) -> Reading:
    if gap := gap_of(new, TIME):
        return Reading(gap=gap)
    if gap_of(old, TIME):
        return Reading(gap=NO_BASELINE)
    if old.seconds == new.seconds:  # a run keeps the samples that a change has not touched
        return from_log(Estimate(0.0), seed)
    # Rounds of one number are different processes here, so nothing cancels between them.
    log = statistics.weighted_sum([(1, statistics.log_seconds(new)),
                                   (-1, statistics.apart(statistics.log_seconds(old), "old"))])
    return from_log(log, seed, statistics.is_noisy(old) or statistics.is_noisy(new))


def studies_of(run: Results) -> Iterator[tuple[str, Sequence[Subject], Sequence[str]]]:
    synthetic = run.synthetic.comparison if run.synthetic else None
    for name, study in ("programs", run.comparison), ("synthetic", synthetic), \
            ("growth", run.growth):
        if study:
            yield name, study.subjects, study.columns
    if game := run.ablation:
        yield "ablation", game.subjects, [game.column(on) for on in coalitions(game)]


def parts_of(new: Results, ratios: Mapping[Key, Reading]) -> Iterator[Part]:
    for study, subjects, columns in studies_of(new):
        own = {(s, c): ratios[s, c] for s in subjects for c in columns if (s, c) in ratios}
        if not own:
            continue
        subjects = [s for s in subjects if any((s, c) in own for c in columns)]
        columns = [c for c in columns if any((s, c) in own for s in subjects)]
        readings = [[own.get((s, c), Reading(gap=NO_DATA)) for c in columns] for s in subjects]
        grid = Grid(subject_names(subjects), [*map(new.label, columns)], readings)
        means = column_means(grid, new.seed, sampled=study == "synthetic")
        yield Part(study, columns, own, grid, means)


def machines(run: Results) -> str:
    return "; ".join(sorted(text for key, text in run.record.items() if key.startswith("Machine")))


def differences(old: Results, new: Results, programs: Sequence[str]) -> Iterator[str]:
    if machines(old) != machines(new):
        yield f"the machines differ: OLD has '{machines(old)}', and NEW has '{machines(new)}'"
    tools = [key for key in new.record if key.startswith(TOOLS) and key in old.record]
    for key in *tools, *ENVIRONMENT:
        before, after = old.record.get(key, ""), new.record.get(key, "")
        if before != after:
            yield f"the tools differ in '{key}': OLD has '{before}', and NEW has '{after}'"
    if changed := [name for name in programs if old.sources.get(name) != new.sources.get(name)]:
        yield f"the source or twin differs for {', '.join(changed)}"


def match(old: Results, new: Results, measure: str | None) -> Match:
    common = {key: (old.cells[key], cell) for key, cell in new.cells.items() if key in old.cells}
    if not common:
        raise Error("the two runs have no cell in common: none has the same program, arguments and "
                    "strategy or peer in both")
    wanted = [measure] if measure else MEASURES
    usable = [name for name in wanted
              if any(not gap_of(a, name) and not gap_of(b, name) for a, b in common.values())]
    if not usable:
        raise Error(f"no cell has {' or '.join(wanted)} in both runs")
    measure = usable[0]
    ratios = {
        key: time_ratio(a, b, new.seed) if measure == TIME else count_ratio(b, a, measure)
        for key, (a, b) in common.items()
        if {gap_of(a, measure), gap_of(b, measure)} != {Status.PENDING.value}
    }
    programs = list(dict.fromkeys(subject.program for subject, _ in common))
    return Match(old, new, measure, list(parts_of(new, ratios)),
                 [key for key in old.cells if key not in common],
                 [key for key in new.cells if key not in common],
                 len(common) - len(ratios), list(differences(old, new, programs)))
