"""A triangle with a square for each pair of passes, which shows how they depend on each other."""

from collections.abc import Collection, Mapping, Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..readings import Reading
from ..wording import fixed
from . import lettering, marks
from .sheet import COLUMN, PAGE, POINTS, Sheet

# In points.
NAME_ROOM = 68
LARGEST_SQUARE = 26
SMALLEST_SQUARE = 11.5

FULL_COLOUR = 0.2  # at least: otherwise a map of trifles would look dramatic
NEUTRAL = "#f1f1f1"

Pair = tuple[int, int]  # the places of two passes in the list, the earlier first


def draw_squares(axes: Axes, squares: Mapping[Pair, Reading], clear: Collection[Pair],
                 side: float) -> None:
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


def shown_passes(pairs: Mapping[Pair, Reading], clear: Collection[Pair]) -> list[int]:
    """Those whose row and column would not be blank."""
    return sorted({place for pair, reading in pairs.items() if pair in clear or reading.gap
                   for place in pair})


def draw(passes: Sequence[str], pairs: Mapping[Pair, Reading], clear: Collection[Pair], title: str,
         note: str) -> Figure:
    """Prints the pairs that are `clear`. Some pass must be shown."""
    places = {old: new for new, old in enumerate(shown_passes(pairs, clear))}
    pairs = {(places[i], places[j]): reading for (i, j), reading in pairs.items()
             if i in places and j in places}
    clear = {(places[i], places[j]) for i, j in clear}
    count = len(places) - 1
    labels = lettering.labels(passes, NAME_ROOM, 6)
    names = [labels[place] for place in places]
    margin = max(lettering.width(name, 6) for name in names) + 8
    width = COLUMN if COLUMN * POINTS - margin >= count * SMALLEST_SQUARE else PAGE
    side = min((width * POINTS - margin) / count, LARGEST_SQUARE)
    sheet = Sheet(width, (count * side + 0.72 * margin + 6) / POINTS)
    axes = sheet.figure.subplots()
    draw_squares(axes, pairs, clear, side)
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
