"""Generated programs: the distribution of their times, and time against the share of writes."""

from collections.abc import Sequence

import numpy

from ...results import TIME, Comparison, Results, Subject, Synthetic
from .. import wording
from ..plots import rows, writes
from ..plots.palette import Palette
from ..plots.scales import times
from ..readings import Grid, Reading, column_means, gap_of, present, relative
from ..statistics import typical_seconds
from ..tables import MEAN, Table, entry, grid_table
from . import Plot, Section, pairs

RANGES = 5  # of the share of writes
LABEL = "Time relative to the fastest"


def fastest(results: Results, study: Comparison, subject: Subject) -> str:
    cells = [results.cell(subject, column) for column in study.columns]
    timed = [cell for cell in cells if not gap_of(cell, TIME)]
    return min(timed, key=typical_seconds).column if timed else study.baseline


def means_by_share(grid: Grid, shares: Sequence[float], seed: int) -> tuple[Grid, list[float]]:
    """Gives a row for each range that holds a program, and the mean share of those programs."""
    names, means, centres = [], [], []
    for number in range(RANGES):
        members = [i for i, share in enumerate(shares)
                   if min(int(share * RANGES), RANGES - 1) == number]
        if members:
            part = Grid([grid.rows[i] for i in members], grid.columns,
                        [grid.readings[i] for i in members])
            names.append(f"{number / RANGES:.0%} to {(number + 1) / RANGES:.0%}, "
                         + wording.counted(len(members), "program"))
            means.append(column_means(part, seed, sampled=True))
            centres.append(sum(shares[i] for i in members) / len(members))
    return Grid(names, grid.columns, means), centres


def distribution_row(readings: Sequence[Reading], mean: Reading) -> list[str]:
    values = [reading.value for reading in present(readings)]
    if not values:
        return [mean.gap, *[""] * 5]
    logs = numpy.percentile(numpy.log(values), [25, 50, 75, 100])
    quantiles = [wording.factor(value) for value in numpy.exp(logs)]
    return [entry(mean, wording.factor), *quantiles, f"{values.count(1.0):,}"]


def tables(grid: Grid, shares: Sequence[float], means: Sequence[Reading],
           by_share: Grid) -> list[Table]:
    relative_time = "CPU time of the synthetic programs relative to the fastest column on each"
    intervals = "with 95% confidence intervals"
    summary = Table(
        "synthetic-distribution", f"{relative_time}, {intervals}.",
        ["strategy or peer", MEAN, "first quartile", "median", "third quartile", "worst", "wins"],
        [[column, *distribution_row(grid.column(column), mean)]
         for column, mean in zip(grid.columns, means)],
    )
    ranges = grid_table("synthetic-writes", f"{relative_time}: geometric means by the share of "
                        f"writes, {intervals}.", by_share, wording.factor, corner="writes")
    each = Table(
        "synthetic-by-program", f"{relative_time}, {intervals}.",
        ["program", "writes", *grid.columns],
        [[name, wording.percent(share), *(entry(r, wording.factor) for r in readings)]
         for name, share, readings in zip(grid.rows, shares, grid.readings)],
    )
    return [summary, ranges, each]


def section(results: Results, synthetic: Synthetic, palette: Palette) -> Section:
    study = synthetic.comparison
    grid = relative(results, study, lambda subject: fastest(results, study, subject))
    shares = [synthetic.writes[subject.program] for subject in study.subjects]
    means = column_means(grid, results.seed, sampled=True)
    by_share, centres = means_by_share(grid, shares, results.seed)
    subject = (f"CPU time of {wording.counted(len(grid.rows), 'synthetic program')}, each "
               "relative to the fastest strategy or peer on it")
    plots = [
        Plot("synthetic-distribution",
             f"{subject}. {rows.DISTRIBUTION_CAPTION} The geometric mean is at the right.",
             lambda: rows.draw_distributions(grid, means, LABEL, times, palette)),
        Plot("synthetic-writes", f"{subject}, against the share of its accesses that write. Faint "
             "markers are programs. Lines join the geometric means over each fifth of the axis, "
             "which have 95% confidence intervals and are set slightly apart.",
             lambda: writes.draw(grid, shares, by_share, centres, palette)),
    ]
    ratios = pairs.tables(results, study, "synthetic-ratios", sampled=True)
    return Section("Synthetic programs", plots, [*tables(grid, shares, means, by_share), *ratios])
