"""A triangle with a square for each pair of passes, which shows how they depend on each other."""

from collections.abc import Mapping, Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..readings import Reading
from ..statistics import is_nonzero
from ..wording import fixed
from . import lettering, marks
from .sheet import COLUMN, PAGE, POINTS, Sheet

# In points.
NAME_ROOM = 68
LARGEST_SQUARE = 26
SMALLEST_SQUARE = 11.5

SMALLEST_SHOWN = 0.005
FULL_COLOUR = 0.2  # at least: otherwise a map of trifles would look dramatic
NEUTRAL = "#f1f1f1"


def is_clear(reading: Reading, pairs: int) -> bool:
    """Whether the interaction is large enough to print, and is unlikely to be noise."""
    if reading.gap or reading.bounds is None or abs(reading.value) < SMALLEST_SHOWN:
        return False
    return is_nonzero(reading.value, reading.bounds, pairs)


def draw_squares(axes: Axes, squares: Mapping[tuple[int, int], Reading], side: float) -> None:
    clear = {place for place, reading in squares.items() if is_clear(reading, len(squares))}
    limit = max([FULL_COLOUR, *(abs(squares[place].value) for place in clear)])
    colours = []
    for (x, y), reading in squares.items():
        text, ink, colour = marks.GAP_LETTERS.get(reading.gap, ""), marks.GAP_COLOUR, NEUTRAL
        if (x, y) in clear:
            strength = reading.value / limit
            text = "+" * (strength > 0) + fixed(100 * reading.value, 0)
            ink = "white" if abs(strength) > 0.55 else "black"
            shades = matplotlib.colormaps["Greens" if strength > 0 else "Purples"]
            colour = shades(0.25 + 0.7 * abs(strength))
        text += "°" * reading.is_partial
        colours.append(colour)
        if text:
            size = min(6.5, (side - 1.2) / lettering.width(text, 1), 0.5 * side)
            axes.text(x, y, text, size=size, color=ink, ha="center", va="center_baseline",
                      in_layout=False)
    patches = [Rectangle((x - 0.5, y - 0.5), 1, 1) for x, y in squares]
    axes.add_collection(PatchCollection(patches, facecolors=colours, edgecolors="white",
                                        linewidths=0.6))


def draw(passes: Sequence[str], pairs: Mapping[tuple[int, int], Reading], title: str,
         note: str) -> Figure:
    """A pair's key is the places of its passes in the list, the earlier first."""
    count = len(passes) - 1
    names = lettering.labels(passes, NAME_ROOM, 6)
    margin = max(lettering.width(name, 6) for name in names) + 8
    width = COLUMN if COLUMN * POINTS - margin >= count * SMALLEST_SQUARE else PAGE
    side = min((width * POINTS - margin) / count, LARGEST_SQUARE)
    sheet = Sheet(width, (count * side + 0.72 * margin + 6) / POINTS)
    axes = sheet.figure.subplots()
    draw_squares(axes, pairs, side)
    # The axes fill the width whatever the number of passes, so that the squares stay square.
    axes.set(xlim=(-0.5, (width * POINTS - margin) / side - 0.5), ylim=(count + 0.5, 0.5))
    axes.set_xticks(range(count), names[:-1], rotation=45, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(1, count + 1), names[1:])
    axes.tick_params(length=0, labelsize=6)
    axes.spines[:].set_visible(False)
    legend = f"{title}\n+  need each other\n−  stand in for each other"
    axes.text(1, 1, legend, transform=axes.transAxes, ha="right", va="top", ma="left", size=6.5,
              linespacing=1.4, in_layout=False)
    readings = [Reading(gap=reading.gap) for reading in pairs.values()]
    partial = "°: over fewer programs." if any(r.is_partial for r in pairs.values()) else ""
    return sheet.finish(marks.key_to(readings, partial, note))
