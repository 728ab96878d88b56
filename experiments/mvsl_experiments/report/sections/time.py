"""Time per program, its geometric mean, and what compiling costs."""

from collections.abc import Sequence

from ...results import CODE_BYTES, COMPILE_SECONDS, TIME, Comparison, Results
from .. import wording
from ..plots import grouped, lettering, rows
from ..plots.palette import Palette
from ..plots.scales import times
from ..readings import Grid, Reading, column_means, measured, read, relative
from ..tables import Table, grid_table
from . import Plot, Section, pairs


def axis_label(baseline: str) -> str:
    return f"Time relative to {lettering.shortened(baseline, 90)}"


def baseline_captions(results: Results, study: Comparison) -> list[str]:
    readings = [read(results.cell(s, study.baseline), TIME, results.seed) for s in study.subjects]
    return [reading.gap or wording.duration(reading.value) for reading in readings]


def coverage_note(grid: Grid, means: Sequence[Reading]) -> str:
    partial = [f"{name} ({mean.coverage[0]:,})"
               for name, mean in zip(lettering.labels(grid.columns, 150), means) if mean.is_partial]
    note = f"Means over fewer than all {len(grid.rows):,} programs: {', '.join(partial)}."
    return note if partial else ""


def by_program(results: Results, study: Comparison, grid: Grid, means: Sequence[Reading],
               palette: Palette) -> Plot:
    baseline = results.label(study.baseline)
    label = axis_label(baseline)
    caption = f"CPU time of each program relative to {baseline}; lower is faster. "
    with_mean = grid.with_row("geometric", means)
    if not grouped.fits(with_mean):
        caption += rows.DISTRIBUTION_CAPTION + " The geometric mean is at the right."
        return Plot("time", caption,
                    lambda: rows.draw_distributions(grid, means, label, times, palette))
    captions = [*baseline_captions(results, study), "mean"]
    panel = grouped.Panel(with_mean, label, times, captions, summarised=True)
    caption += f"Lines are 95% confidence intervals. Under a name is the time of {baseline}."
    return Plot("time", caption, lambda: grouped.draw([panel], palette, coverage_note(grid, means)))


def absolute_table(results: Results, study: Comparison, measure: str, name: str, caption: str,
                   show: wording.Format) -> Table:
    grid = measured(results, study, measure)
    means = column_means(grid, results.seed)
    return grid_table(name, caption, grid, show, interval=False, means=means)


def section(results: Results, study: Comparison, palette: Palette) -> Section:
    grid = relative(results, study, lambda _: study.baseline)
    means = column_means(grid, results.seed)
    programs = wording.counted(len(grid.rows), "program")
    baseline = results.label(study.baseline)
    headline = Plot(
        "time-mean",
        f"CPU time relative to {baseline}, as the geometric mean over {programs}, with 95% "
        "confidence intervals; lower is faster.",
        lambda: rows.draw_means(grid, means, f"{axis_label(baseline)} (geometric mean)", palette),
    )
    tables = [
        absolute_table(results, study, TIME, "time", "CPU time of one run, in milliseconds.",
                       wording.milliseconds),
        grid_table("time-relative", f"CPU time relative to {baseline}, with 95% confidence "
                   "intervals.", grid, wording.factor, means=means),
        *pairs.tables(results, study, "ratios", sampled=False),
        absolute_table(results, study, COMPILE_SECONDS, "compile-time",
                       "CPU time of one compilation, in milliseconds.", wording.milliseconds),
        absolute_table(results, study, CODE_BYTES, "code-size", "Size of the machine code.",
                       wording.size),
    ]
    return Section("Time", [headline, by_program(results, study, grid, means, palette)], tables)
