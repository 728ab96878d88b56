"""A group of marks for each program, one for each column, in as many strips as they need."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ..readings import Grid
from ..wording import Format
from . import lettering, marks
from .lettering import SMALL
from .palette import Palette
from .scales import LogScale, log_scale, times
from .sheet import COLUMN, PAGE, POINTS, Sheet

# In points.
AXIS_ROOM = 46
NARROWEST_SLOT = 3.2
NARROWEST_GROUP = 18
TWO_LINES = 30  # of a slanted name
SLANTED_ROOM = 64
LABEL_ROOM = 92

MOST_STRIPS = 6


@dataclass(frozen=True)
class Panel:
    grid: Grid
    label: str
    show: Format  # `times` for ratios, whose bars start from 1
    captions: Sequence[str] = ()  # a second line for the name of each row
    summarised: bool = False  # whether the last row sums up the others


def groups_across(grid: Grid, width: float) -> int:
    group = max(NARROWEST_SLOT * (len(grid.columns) + 1), NARROWEST_GROUP)
    return int((width * POINTS - AXIS_ROOM) / group)


def capacity(grid: Grid) -> int:
    """How many rows with these columns fit on a page."""
    return MOST_STRIPS * groups_across(grid, PAGE)


def fits(grid: Grid) -> bool:
    return len(grid.rows) <= capacity(grid)


class Layout:
    """Which rows go into which strip, and how they are named."""

    def __init__(self, panel: Panel, width: float) -> None:
        count = len(panel.grid.rows)
        strips = max(1, math.ceil(count / max(groups_across(panel.grid, width), 1)))
        self.across = max(1, math.ceil(count / strips))
        self.strips = [range(start, min(start + self.across, count))
                       for start in range(0, max(count, 1), self.across)]
        self.group = group = (width * POINTS - AXIS_ROOM) / self.across
        self.slot = group / (len(panel.grid.columns) + 1)
        names = lettering.labels(panel.grid.rows, max(group - 4, SLANTED_ROOM), lettering.TICK)
        captions = panel.captions or [""] * count
        self.labels = [f"{name}\n{caption}".rstrip("\n") for name, caption in zip(names, captions)]
        widest = max((lettering.width(label, lettering.TICK) for label in self.labels), default=0)
        self.slanted = widest > group - 3
        if self.slanted and group < TWO_LINES:
            self.labels = [label.replace("\n", " ") for label in self.labels]
            widest = max(lettering.width(label, lettering.TICK) for label in self.labels)
        plot = 1.45 if strips <= 3 else 1.0
        self.height = plot + (0.6 * widest / POINTS + 0.15 if self.slanted else 0.28)


def draw_column(axes: Axes, placed: Sequence[marks.Placed], column: str, palette: Palette,
                scale: LogScale, layout: Layout) -> None:
    look = palette[column]
    half = min(0.42, 4 / layout.slot) * layout.slot / layout.group
    base = 1.0 if scale.show is times else scale.floor or scale.low
    bars = [[(x - half, base), (x - half, r.value), (x + half, r.value), (x + half, base)]
            for x, r in placed if not r.gap and r.value > 0]
    axes.add_collection(PolyCollection(bars, facecolors=look.colour, alpha=0.4, linewidths=0,
                                       zorder=2), autolim=False)
    marks.draw_intervals(axes, placed)
    marks.draw_markers(axes, placed, look, min(0.85 * layout.slot, 4.5), scale.place)
    for x, reading in placed:
        if reading.gap:
            axes.text(x, 0.015, marks.GAP_LETTERS[reading.gap], size=min(SMALL, 1.3 * layout.slot),
                      color=marks.GAP_COLOUR, ha="center", va="bottom", in_layout=False,
                      transform=axes.get_xaxis_transform())


def draw_frame(axes: Axes, panel: Panel, rows: range, layout: Layout) -> None:
    axes.set_xlim(-0.5, layout.across - 0.5)
    slant = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if layout.slanted else {}
    axes.set_xticks(range(len(rows)), [layout.labels[row] for row in rows], **slant)
    axes.tick_params(axis="x", length=0, pad=3)
    for x in range(1, len(rows), 2):
        axes.axvspan(x - 0.5, x + 0.5, color="#f4f4f4", linewidth=0, zorder=0)
    if panel.summarised and rows.stop == len(panel.grid.rows):
        axes.axvline(len(rows) - 1.5, color="#222222", linewidth=0.5)
    if panel.show is times:
        axes.axhline(1, color="#222222", linewidth=0.5, zorder=2.5)
    axes.set_ylabel(lettering.wrapped(panel.label, LABEL_ROOM, lettering.SIZE))


def draw_panel(strips: Sequence[Axes], panel: Panel, layout: Layout, palette: Palette) -> None:
    grid = panel.grid
    foot = 0.1 if any(reading.gap for reading in grid.flat()) else 0.0
    scale = log_scale(grid.flat(), panel.show, [1.0] if panel.show is times else [], foot)
    for axes, rows in zip(strips, layout.strips):
        scale.apply(axes, "y", 8)
        draw_frame(axes, panel, rows, layout)
        for index, column in enumerate(grid.columns):
            offset = (index + 1) / (len(grid.columns) + 1) - 0.5
            placed = [(x + offset, grid.readings[row][index]) for x, row in enumerate(rows)]
            draw_column(axes, placed, column, palette, scale, layout)


def draw(panels: Sequence[Panel], palette: Palette, note: str = "", wide: bool = False) -> Figure:
    """Takes one column of the page if that has room."""
    is_small = all(len(p.grid.rows) <= min(groups_across(p.grid, COLUMN), 5) for p in panels)
    width = COLUMN if is_small and not wide else PAGE
    layouts = [Layout(panel, width) for panel in panels]
    sheet = Sheet(width, sum(layout.height * len(layout.strips) for layout in layouts))
    count = sum(len(layout.strips) for layout in layouts)
    strips = iter(sheet.figure.subplots(count, squeeze=False).flat)
    for panel, layout in zip(panels, layouts):
        draw_panel([next(strips) for _ in layout.strips], panel, layout, palette)
    readings = [reading for panel in panels for reading in panel.grid.flat()]
    columns = list(dict.fromkeys(column for panel in panels for column in panel.grid.columns))
    return sheet.finish(marks.key_to(readings, note), palette, columns)
