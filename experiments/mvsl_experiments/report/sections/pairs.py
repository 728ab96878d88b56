"""Tables of the ratios that a comparison asks for, such as ours to a peer's."""

from dataclasses import replace

from ...results import TIME, Cell, Comparison, Results
from ..readings import Grid, Reading, column_means, gap_of, ratio, subject_names
from ..statistics import is_noisy
from ..tables import MEAN, Table, entry, grid_table
from ..wording import factor


def pair_ratio(numerator: Cell, denominator: Cell, seed: int) -> Reading:
    """Bears the flags of both cells, since the denominator has no column of its own here."""
    if gap := gap_of(numerator, TIME) or gap_of(denominator, TIME):
        return Reading(gap=gap)
    reading = ratio(numerator, denominator, seed)
    return replace(reading, noisy=reading.noisy or is_noisy(denominator))


def summary_row(grid: Grid, column: str, mean: Reading) -> list[str]:
    programs = "{:,} of {:,}".format(*mean.coverage)
    if mean.gap:
        return [programs, mean.gap, "", ""]
    rows = [(name, r) for name, r in zip(grid.rows, grid.column(column)) if not r.gap]
    name, worst = max(rows, key=lambda row: row[1].value)
    return [programs, entry(replace(mean, coverage=(1, 1)), factor), name, entry(worst, factor)]


def tables(results: Results, study: Comparison, name: str, sampled: bool) -> list[Table]:
    if not study.ratios:
        return []
    readings = [
        [pair_ratio(results.cell(s, a), results.cell(s, b), results.seed) for a, b in study.ratios]
        for s in study.subjects
    ]
    pairs = [(results.label(a), results.label(b)) for a, b in study.ratios]
    names = [f"{a} / {b}" for a, b in pairs]
    grid = Grid(subject_names(study.subjects), names, readings)
    means = column_means(grid, results.seed, sampled)
    rows = [[*pair, *summary_row(grid, column, mean)]
            for pair, column, mean in zip(pairs, grid.columns, means)]
    header = ["time of", "over that of", "programs", MEAN, "worst program", "its ratio"]
    programs = "synthetic program" if sampled else "program"
    intervals = "with 95% confidence intervals. Below 1, the first of a pair is faster."
    return [
        Table(name, f"Ratios of CPU time over the {programs}s, {intervals}", header, rows, keys=2),
        grid_table(f"{name}-by-program", f"Ratios of CPU time for each {programs}, {intervals}",
                   grid, factor, means=means),
    ]
