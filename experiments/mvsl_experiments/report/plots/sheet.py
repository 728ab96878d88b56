"""A figure of an exact width, with its legend above and its key to flags below."""

import io
import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import cast

import matplotlib.style
from fontTools import subset
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D

from . import lettering
from .lettering import SIZE, SMALL
from .marks import marker_style
from .palette import Palette

# ACM's column and page, in inches.
COLUMN = 3.33
PAGE = 7.0
POINTS = 72
LEGEND_HANDLE = 2.6 * SIZE  # a marker and the space around it
GAPS = {"wspace": 0.07, "hspace": 0.06}  # between plots, so that a label is nearest to its own

STYLE = {
    "font.family": lettering.FONT,
    "font.size": SIZE,
    "axes.titlesize": SIZE,
    "axes.titlepad": 4,
    "axes.labelpad": 3,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    **{f"{axis}tick.labelsize": lettering.TICK for axis in "xy"},
    **{f"{axis}tick.major.{key}": value
       for axis in "xy" for key, value in (("size", 2), ("width", 0.5), ("pad", 2))},
    "figure.dpi": 300,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "svg.hashsalt": "mvsl",  # or else identifiers are random
    "text.hinting": "none",  # so that text is as wide in PNG as in PDF
    "text.parse_math": False,  # a name may hold a dollar sign
}
# Without dates, the same data gives the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {},
}

# A PDF places each letter itself and never reads these tables of a font. To cut them down to the
# letters in use would take a third of the time of drawing, and Matplotlib has no setting for it.
getattr(subset.Options, "_drop_tables_default", []).extend(["GDEF", "GPOS", "GSUB", "MATH", "kern"])


def style() -> AbstractContextManager[None]:
    """Must surround drawing and rendering. It sets aside the user's matplotlibrc."""
    return cast(AbstractContextManager[None], matplotlib.style.context(["default", STYLE]))


class Sheet:
    """The height is that of the plots. The legend and the key add to it. Both are in inches."""

    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self.figure = Figure(figsize=(width, height))
        FigureCanvasAgg(self.figure)

    def finish(self, key: str = "", palette: Palette | None = None,
               columns: Sequence[str] = ()) -> Figure:
        """Lays the figure out once, so that no format has to do it again."""
        above = self.add_legend(palette, columns) if palette and columns else 0.0
        below = self.add_key(key) if key else 0.0
        height = math.ceil((above + self.height + below) * 50) / 50
        self.figure.set_size_inches(self.width, height)
        plots = (0, below / height, 1, 1 - (above + below) / height)
        engine = ConstrainedLayoutEngine(rect=plots, w_pad=0.03, h_pad=0.03, **GAPS)
        engine.execute(self.figure)
        return self.figure

    def add_legend(self, palette: Palette, columns: Sequence[str]) -> float:
        room = self.width * POINTS - 8
        names = lettering.labels(columns, min(room - LEGEND_HANDLE, 205))
        across = legend_columns([lettering.width(name) + LEGEND_HANDLE for name in names], room)
        # Matplotlib fills a legend downwards, and readers go across, as the marks do.
        order = sorted(range(len(names)), key=lambda index: index % across)
        handles = [Line2D([], [], **marker_style(palette[columns[i]], 4.5)) for i in order]
        legend = self.figure.legend(
            handles, ["name"] * len(names), loc="upper center", ncols=across, frameon=False,
            handlelength=1, handletextpad=0.4, columnspacing=1.1, labelspacing=0.3,
            borderpad=0.2, borderaxespad=0.1,
        )
        # A label that starts with an underscore would have been left out.
        for text, index in zip(legend.get_texts(), order):
            text.set_text(names[index])
        return float(legend.get_window_extent().height / self.figure.dpi) + 0.03

    def add_key(self, key: str) -> float:
        lines = lettering.wrapped(key, self.width * POINTS - 8, SMALL)
        text = self.figure.text(0.04, 0.03, lines, size=SMALL, va="bottom", color="#444444",
                                transform=self.figure.dpi_scale_trans)
        return float(text.get_window_extent().height / self.figure.dpi) + 0.06


def legend_columns(widths: Sequence[float], room: float) -> int:
    """How many entries to put side by side, for the fewest rows."""
    for rows in range(1, len(widths)):
        across = math.ceil(len(widths) / rows)
        if sum(max(widths[start::across]) for start in range(across)) <= room:
            return across
    return 1


def render(figure: Figure, suffix: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=suffix, metadata=METADATA[suffix])
    return stream.getvalue()
