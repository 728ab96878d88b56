"""Time against the share of writes: each program faintly, and means over ranges of shares."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from ..readings import Grid, Reading, census, present
from . import marks
from .palette import Palette
from .scales import log_scale, times
from .sheet import COLUMN, PAGE, Sheet


def draw(grid: Grid, shares: Sequence[float], means: Grid, centres: Sequence[float],
         palette: Palette) -> Figure:
    """Takes the share of writes for each row of the grid, and for each row of the means."""
    count = len(grid.columns)
    sheet = Sheet(COLUMN, 2.3) if count <= 8 else Sheet(PAGE, 3.2)
    axes = sheet.figure.subplots()
    values = [Reading(reading.value) for reading in present(grid.flat())]
    log_scale([*values, *means.flat()], times, [1.0]).apply(axes, "y", 8)
    is_dense = len(grid.rows) > 300
    step = min(0.008, 0.1 / max(count, 1))  # keeps the intervals of one range apart
    for index, column in enumerate(grid.columns):
        look = palette[column]
        marks.draw_markers(axes, list(zip(shares, grid.column(column))), look,
                           1.2 if is_dense else 2, float, alpha=0.15 if is_dense else 0.3)
        shift = step * (index - (count - 1) / 2)
        placed = [(centre + shift, mean) for centre, mean in zip(centres, means.column(column))]
        axes.plot([x for x, _ in placed], [mean.value for _, mean in placed], color=look.colour,
                  linewidth=0.9, zorder=2.5)
        marks.draw_intervals(axes, placed)
        marks.draw_markers(axes, placed, look, 4, float)
    axes.set_xlim(-0.04, 1.04)
    axes.set_xticks([n / 5 for n in range(6)], [f"{n / 5:.0%}" for n in range(6)])
    axes.set(xlabel="Share of accesses that write", ylabel="Time relative to the fastest")
    hollow = "Hollow: noisy. " if any(reading.noisy for reading in grid.flat()) else ""
    return sheet.finish(hollow + census(grid.flat()), palette, grid.columns)
