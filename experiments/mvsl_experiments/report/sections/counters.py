"""The exact counters of each program under each strategy."""

from ...results import Comparison, Results
from .. import wording
from ..plots import grouped, rows
from ..plots.palette import Palette
from ..readings import Grid, measured
from ..tables import grid_table
from . import Plot, Section

DRAWN = {
    "bytes_copied": "Bytes copied in one run.",
    "wasted_bytes": "Bytes copied in one run that it did not need: one buffer would have served.",
    "allocations": "Heap allocations in one run.",
    "buffers_made": "Buffers made in one run, whether from the heap, the pool or a spare.",
    "bytes_filled": "Bytes of elements written to fill or grow a buffer in one run.",
    "uniqueness_checks": "Uniqueness checks in one run.",
}
TABULATED = {**DRAWN, "peak_bytes": "The most heap bytes alive at once."}
LACKED = {"buffers_made", "bytes_filled"}  # by the first release


def plot(counter: str, grid: Grid, palette: Palette) -> Plot:
    name = counter.replace("_", "-")
    label, show = wording.sentence_case(wording.measure_name(counter)), wording.format_of(counter)
    caption = f"{DRAWN[counter]} Counts are exact. The axis is logarithmic, with zero set apart."
    if grouped.fits(grid):
        panel = grouped.Panel(grid, label, show)
        return Plot(name, caption, lambda: grouped.draw([panel], palette))
    return Plot(name, f"{caption} {rows.DISTRIBUTION_CAPTION}",
                lambda: rows.draw_distributions(grid, [], label, show, palette))


def section(results: Results, study: Comparison, palette: Palette) -> Section:
    cells = [results.cell(row, column) for row in study.subjects for column in study.columns]
    recorded = {name for cell in cells for name in cell.counters}
    # A folder from a compiler that lacked a counter is not waiting for it.
    grids = {counter: measured(results, study, counter) for counter in TABULATED
             if counter not in LACKED or counter in recorded or "bytes_copied" not in recorded}
    tables = [
        grid_table(counter.replace("_", "-"), TABULATED[counter], grid, wording.format_of(counter))
        for counter, grid in grids.items()
    ]
    plots = [plot(counter, grids[counter], palette) for counter in DRAWN if counter in grids]
    return Section("Counters", plots, tables)
