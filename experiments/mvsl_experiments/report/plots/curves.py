"""Cost against input size on log-log axes: a panel for each program, with its exponents."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

from ..readings import Grid, Reading
from ..wording import Format, amount, fixed
from . import lettering, marks
from .lettering import SMALL
from .palette import Palette
from .scales import LogScale, log_scale
from .sheet import COLUMN, PAGE, POINTS, Sheet

LINE = 8.5  # points, in the list of exponents
STEEP_MARK = "!"


@dataclass(frozen=True)
class Curves:
    """Of one program."""

    program: str
    sizes: Sequence[int]
    grid: Grid  # a row for each size
    exponents: Sequence[Reading]  # one for each column
    steep: Sequence[bool]  # whether an exponent is well above the least


def panel_height(columns: int) -> float:
    return max(1.65, 0.55 + (columns + 1) * LINE / POINTS)


def most_panels(columns: int) -> int:
    return 3 * max(1, int(7 / panel_height(columns)))


def set_size_axis(axes: Axes, sizes: Sequence[int]) -> float:
    """Gives the factor that the sizes span."""
    low, high = min(sizes, default=1), max(sizes, default=1)
    span = max(high / low, 2)
    margin = span**0.08
    LogScale(low / margin, high * margin, amount).apply(axes, "x", 4)
    steps = [math.log(b / a) for a, b in zip(sizes, sizes[1:])]
    if all(step > 0.22 * math.log(high / low) for step in steps):
        axes.set_xticks(sizes, [amount(size) for size in sizes])
    axes.set_xlabel("Input size")
    return span


def list_exponents(axes: Axes, curves: Curves, palette: Palette) -> None:
    def write(line: int, x: float, text: str, colour: str = "black") -> None:
        axes.annotate(text, (1, 1), (x, -LINE * (line + 0.5)), xycoords="axes fraction", size=SMALL,
                      textcoords="offset points", va="center_baseline", color=colour)

    write(0, 4, "exponent")
    entries = zip(curves.grid.columns, curves.exponents, curves.steep)
    for line, (column, exponent, is_steep) in enumerate(entries, 1):
        beside = offset_copy(axes.transAxes, axes.figure, 7, -LINE * (line + 0.5), "points")
        axes.plot([1], [1], transform=beside, clip_on=False, in_layout=False,
                  **marks.marker_style(palette[column], 3.8))
        gaps = marks.gap_counts(curves.grid.column(column))
        value = "–" if exponent.gap else fixed(exponent.value, 2)
        text = " ".join(filter(None, [value, STEEP_MARK * is_steep, gaps and f"({gaps})"]))
        write(line, 12, text, marks.GAP_COLOUR if is_steep or gaps else "black")


def draw_panel(axes: Axes, curves: Curves, show: Format, palette: Palette) -> None:
    scale = log_scale(curves.grid.flat(), show)
    scale.apply(axes, "y", 6)
    span = set_size_axis(axes, [size for size in curves.sizes if size > 0])
    count = len(curves.grid.columns)
    for index, column in enumerate(curves.grid.columns):
        look = palette[column]
        nudge = span ** (min(0.035, 0.13 / count) * (index - (count - 1) / 2))
        placed = [(n * nudge, r) for n, r in zip(curves.sizes, curves.grid.column(column)) if n > 0]
        heights = [math.nan if r.gap else scale.place(r.value) for _, r in placed]
        axes.plot([size for size, _ in placed], heights, color=look.colour, linewidth=0.8)
        marks.draw_intervals(axes, placed)
        marks.draw_markers(axes, placed, look, 3.6, scale.place)
    list_exponents(axes, curves, palette)


def draw(programs: Sequence[Curves], label: str, show: Format, palette: Palette,
         note: str) -> Figure:
    columns = programs[0].grid.columns
    across = 2 if len(programs) == 4 else min(len(programs), 3)
    down = math.ceil(len(programs) / across)
    sheet = Sheet(COLUMN if across == 1 else PAGE, down * panel_height(len(columns)))
    titles = lettering.labels([c.program for c in programs], sheet.width * POINTS / across - 70)
    for index, (curves, title) in enumerate(zip(programs, titles)):
        axes = sheet.figure.add_subplot(down, across, index + 1)
        draw_panel(axes, curves, show, palette)
        axes.set(title=title, ylabel="" if index % across else label)
    readings = [reading for curves in programs for reading in curves.grid.flat()]
    return sheet.finish(marks.key_to(readings, note), palette, columns)
