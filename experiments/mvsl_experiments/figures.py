"""Results as figures, sized for the full width of a two-column paper."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, NullLocator

from .measure import Cell, Results
from .tables import format_bytes

STYLE = {
    "font.size": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "savefig.dpi": 200,
    "text.parse_math": False,  # a name may hold a dollar sign
}

# The hue is the memory model, orange for eager and blue for copy-on-write, a pair that
# colour-blind readers tell apart. More passes make it darker.
COLOURS = {
    "naive": "#fdd0a2",
    "move": "#fd9a44",
    "static": "#b34700",
    "cow": "#bcd9ee",
    "paper": "#5ba3d0",
    "full": "#0b3d7a",
}
SPARE_COLOURS = ["#009e73", "#cc79a7", "#f0e442", "#777777"]
OUTLINE = {"edgecolor": "#333333", "linewidth": 0.4}
GROUP_WIDTH = 0.8
MOST_LABELLED_BARS = 54


def colour_of(strategy: str, results: Results) -> str:
    if strategy in COLOURS:
        return COLOURS[strategy]
    others = [other for other in results.strategies if other not in COLOURS]
    return SPARE_COLOURS[others.index(strategy) % len(SPARE_COLOURS)]


def placed(results: Results) -> Iterator[tuple[float, Cell]]:
    """Gives each cell with the centre of its bar. The bars of program i are grouped around i."""
    for group, program in enumerate(results.programs):
        row = results.row(program)
        for index, cell in enumerate(row):
            yield group + GROUP_WIDTH * ((index + 0.5) / len(row) - 0.5), cell


def is_crowded(results: Results) -> bool:
    """Whether bars are too narrow for a label each, and groups for a level name."""
    return len(results.cells) > MOST_LABELLED_BARS or len(results.programs) > 9


def draw_bars(axes: Axes, results: Results, height: Callable[[Cell], float]) -> None:
    """Draws on a log axis, where a zero or a failure has no bar and is written out instead."""
    width = GROUP_WIDTH / len(results.strategies)
    at_foot = {"transform": axes.get_xaxis_transform(), "ha": "center", "va": "bottom"}
    at_foot["size"] = 4.5 if is_crowded(results) else 6
    axes.set_yscale("log")
    for x, cell in placed(results):
        if cell.failure:
            axes.text(x, 0.02, "failed", rotation=90, color="#b00020", **at_foot)
        elif height(cell) == 0:
            axes.text(x, 0.01, "0", **at_foot)
        else:
            axes.bar(x, height(cell), width, color=colour_of(cell.strategy, results), **OUTLINE)
    axes.set_xlim(-0.55, len(results.programs) - 0.45)
    slant = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    names = results.programs
    axes.set_xticks(range(len(names)), names, **(slant if is_crowded(results) else {}))
    axes.tick_params(axis="x", length=0)
    axes.grid(axis="y", color="#dddddd", linewidth=0.5)


def draw_times(axes: Axes, results: Results) -> None:
    draw_bars(axes, results, lambda cell: cell.median_seconds * 1e3)
    for x, cell in placed(results):
        if not cell.failure:
            axes.vlines(x, min(cell.seconds) * 1e3, max(cell.seconds) * 1e3, "black", linewidth=0.7)
    times = [seconds * 1e3 for cell in results.cells for seconds in cell.seconds] or [1.0]
    axes.set_ylim(10 ** math.floor(math.log10(min(times) / 1.5)), max(times) * 1.5)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g} ms"))
    axes.yaxis.set_minor_formatter("")
    axes.set_title("CPU time of one run (median, and range of the repetitions)", loc="left")


def draw_bytes_copied(axes: Axes, results: Results) -> None:
    draw_bars(axes, results, lambda cell: cell.bytes_copied)
    # The axis spans so many decades that a factor of two is hard to see, so the bars are labelled.
    label = {"xytext": (0.4, 2), "textcoords": "offset points", "rotation": 90, "size": 6}
    for x, cell in placed(results):
        if (count := cell.bytes_copied) and not is_crowded(results):
            axes.annotate(format_bytes(count), (x, count), ha="center", va="bottom", **label)
    largest = max(1000, *(cell.bytes_copied for cell in results.cells))
    top = largest ** (1.05 if is_crowded(results) else 1.3)
    axes.set_yticks([1000**power for power in range(int(math.log10(top)) // 3 + 1)])
    axes.set_ylim(1, top)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: format_bytes(value)))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_title("Bytes copied in one run", loc="left")


def save_time_and_bytes(results: Results, stem: Path) -> list[Path]:
    """Draws both measures for each program and strategy, and gives the files written."""
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(7.0, 5.0), layout="constrained")
        figure.get_layout_engine().set(hspace=0.06)
        legend, times, copies = figure.subplots(3, 1, height_ratios=[1, 10, 10])
        draw_times(times, results)
        draw_bytes_copied(copies, results)
        names = results.strategies
        swatches = [Patch(facecolor=colour_of(name, results), **OUTLINE) for name in names]
        legend.legend(swatches, names, loc="center", ncols=min(len(names), 6), frameon=False)
        legend.set_axis_off()
        paths = [stem.with_suffix(suffix) for suffix in (".pdf", ".png")]
        for path in paths:
            figure.savefig(path)
    return paths
