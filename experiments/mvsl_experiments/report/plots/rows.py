"""A row for each strategy or peer: its mean, or its distribution over the programs."""

from collections.abc import Sequence

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from ..readings import Grid, Reading, census, present
from ..wording import Format, factor
from . import lettering, marks
from .lettering import SMALL
from .palette import Look, Palette
from .scales import LogScale, log_scale, times
from .sheet import COLUMN, PAGE, POINTS, Sheet

NAME_ROOM = 80  # points
GOLDEN_RATIO = 0.618034  # its multiples scatter evenly, and the same way each time
DISTRIBUTION_CAPTION = (
    "Each marker is a program. A box spans the quartiles around the median, and its whiskers the "
    "5th to the 95th percentile."
)


def name_rows(axes: Axes, names: Sequence[str], room: float) -> None:
    axes.set_ylim(max(len(names), 1) - 0.4, -0.6)
    axes.set_yticks(range(len(names)), lettering.labels(names, room, lettering.TICK))
    axes.tick_params(axis="y", length=0, pad=3)


def write_beside(axes: Axes, row: float, text: str, colour: str = "black") -> None:
    axes.annotate(text, (1, row), (3, 0), xycoords=axes.get_yaxis_transform(), size=SMALL,
                  textcoords="offset points", va="center_baseline", color=colour,
                  annotation_clip=False)


def draw_bars(axes: Axes, readings: Sequence[Reading], colours: Sequence[str],
              base: float) -> None:
    """Draws each reading in its row, as a bar from the base with an interval."""
    axes.axvline(base, color="#222222", linewidth=0.5, zorder=2.5)
    marks.draw_intervals(axes, list(enumerate(readings)), horizontal=True)
    shown = [row for row, reading in enumerate(readings) if not reading.gap]
    axes.hlines(shown, base, [readings[row].value for row in shown], alpha=0.6, linewidth=7,
                colors=[colours[row] for row in shown], zorder=2)


def start(names: Sequence[str], row_height: float, label: str) -> tuple[Sheet, Axes]:
    widths = [lettering.width(lettering.drawable(name), lettering.TICK) for name in names]
    is_long = max(widths, default=0) > 1.5 * NAME_ROOM
    sheet = Sheet(PAGE if is_long else COLUMN, 0.45 + row_height * max(len(names), 2))
    axes = sheet.figure.subplots()
    name_rows(axes, names, 2.5 * NAME_ROOM if is_long else NAME_ROOM)
    axes.set_xlabel(lettering.wrapped(label, sheet.width * POINTS / 2 + 20, lettering.SIZE))
    return sheet, axes


def mean_text(mean: Reading) -> str:
    if mean.gap:
        return mean.gap
    coverage = " ({:,} of {:,})".format(*mean.coverage) if mean.is_partial else ""
    return f"{factor(mean.value)}×{coverage}"


def draw_means(grid: Grid, means: Sequence[Reading], label: str, palette: Palette) -> Figure:
    sheet, axes = start(grid.columns, 0.145, label)
    log_scale(means, times, [1.0]).apply(axes, "x", 5)
    draw_bars(axes, means, [palette[column].colour for column in grid.columns], 1.0)
    for row, mean in enumerate(means):
        write_beside(axes, row, mean_text(mean), marks.GAP_COLOUR if mean.gap else "black")
    return sheet.finish(census(grid.flat()))


def draw_spread(axes: Axes, row: int, readings: Sequence[Reading], look: Look,
                scale: LogScale) -> None:
    placed = [(row + 0.6 * (i * GOLDEN_RATIO % 1 - 0.5), r) for i, r in enumerate(readings, 1)]
    is_dense = len(readings) > 300
    marks.draw_markers(axes, placed, look, 1.2 if is_dense else 2.2, scale.place, horizontal=True,
                       alpha=0.2 if is_dense else 0.6)
    logs = numpy.log([scale.place(reading.value) for reading in readings])
    values = numpy.exp(numpy.percentile(logs, [5, 25, 50, 75, 95]))
    box = dict(zip(["whislo", "q1", "med", "q3", "whishi"], values))
    line: dict[str, object] = {
        "color": "#111111", "linewidth": 0.6, "solid_capstyle": "butt",
        "path_effects": [withStroke(linewidth=1.6, foreground="white")],
    }
    axes.bxp([box], [row], widths=0.72, vert=False, showfliers=False, showcaps=False,
             manage_ticks=False, boxprops=line, whiskerprops=line | {"zorder": 4.9},
             medianprops=line | {"linewidth": 1.0}, zorder=5)


def draw_distributions(grid: Grid, means: Sequence[Reading], label: str, show: Format,
                       palette: Palette) -> Figure:
    """The means, if there are any, are written beside the rows."""
    sheet, axes = start(grid.columns, 0.25, label)
    values = [Reading(reading.value) for reading in present(grid.flat())]
    scale = log_scale(values, show, [1.0] if show is times else [])
    scale.apply(axes, "x", 5 if show is times else 4)
    for row, column in enumerate(grid.columns):
        readings = grid.column(column)
        if shown := present(readings):
            draw_spread(axes, row, shown, palette[column], scale)
        mean = f"{factor(means[row].value)}×" if means and shown else ""
        gaps = marks.gap_counts(readings)
        write_beside(axes, row - (0.22 if gaps else 0), mean)
        write_beside(axes, row + (0.22 if mean else 0), gaps, marks.GAP_COLOUR)
    return sheet.finish(marks.key_to(grid.flat(), "Right: geometric means." if means else ""))
