"""The counters of each program under each strategy."""

import re

from ...results import CODE_BYTES, COMPILE_SECONDS, INSTRUCTIONS, Comparison, Results
from .. import wording
from ..plots import grouped, lettering, rows
from ..plots.palette import Palette
from ..readings import Grid, column_means, count_ratio, measured, tabulate
from ..tables import Table, grid_table
from . import Plot, Section

OF_THE_BUILD = (COMPILE_SECONDS, CODE_BYTES)  # their tables go with time
# How the files of the other figures and tables start, which a plugin's counter must not replace.
OF_OTHERS = re.compile(r"(time|synthetic|ablation|growth|ratios|pass|counter)\b|instructions-"
                       r"|compile-time$|code-size$")


def file_name(counter: str) -> str:
    name = wording.file_name(counter)
    return f"counter-{name}" if OF_OTHERS.match(name) else name


def plot(counter: str, summary: str, grid: Grid, palette: Palette) -> Plot:
    name = file_name(counter)
    label, show = wording.sentence_case(wording.measure_name(counter)), wording.format_of(counter)
    is_measured = counter in (INSTRUCTIONS, COMPILE_SECONDS) or counter.startswith("jvm_")
    exact = "" if is_measured else " Counts are exact."
    caption = f"{summary}{exact} The axis is logarithmic, with zero set apart."
    if grouped.fits(grid):
        panel = grouped.Panel(grid, label, show)
        return Plot(name, caption, lambda: grouped.draw([panel], palette))
    return Plot(name, f"{caption} {rows.DISTRIBUTION_CAPTION}",
                lambda: rows.draw_distributions(grid, [], label, show, palette))


def relative_instructions(results: Results, study: Comparison,
                          palette: Palette) -> tuple[Plot, Table]:
    """They stand in for time, and so are summarised as it is."""
    grid = tabulate(results, study, lambda s, column: count_ratio(
        results.cell(s, column), results.cell(s, study.baseline), INSTRUCTIONS))
    means, baseline = column_means(grid, results.seed), results.label(study.baseline)
    caption = f"{results.counters[INSTRUCTIONS]} Relative to {baseline}"
    label = f"Instructions relative to {lettering.shortened(baseline, 90)} (geometric mean)"
    programs = wording.counted(len(grid.rows), "program")
    return (Plot("instructions-mean", f"{caption}, as the geometric mean over {programs}.",
                 lambda: rows.draw_means(grid, means, label, palette)),
            grid_table("instructions-relative", f"{caption}.", grid, wording.factor, means=means))


def section(results: Results, study: Comparison, palette: Palette) -> Section:
    drawn = [counter for counter in dict.fromkeys(results.drawn) if counter in results.counters]
    others = [counter for counter in results.counters
              if counter not in (*drawn, *OF_THE_BUILD, INSTRUCTIONS)]
    grids = {counter: measured(results, study, counter) for counter in (*drawn, *others)}
    captions = {name: results.counters[name] or f"The counter {name}." for name in grids}
    plots = [plot(counter, captions[counter], grids[counter], palette) for counter in drawn]
    tables = [
        grid_table(file_name(counter), captions[counter], grid, wording.format_of(counter))
        for counter, grid in grids.items()
    ]
    if INSTRUCTIONS in drawn:
        mean, table = relative_instructions(results, study, palette)
        plots, tables = [mean, *plots], [table, *tables]
    return Section("Counters", plots, tables)
