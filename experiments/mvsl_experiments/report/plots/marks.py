"""How a reading is drawn: a marker, hollow if noisy, on its interval; or a letter for its gap."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from ...results import Status
from ..readings import NO_BASELINE, NO_DATA, NO_GAIN, OVER_ZERO, Reading
from .lettering import NO_BREAK
from .palette import Look

GAP_COLOUR = "#b00020"
GAP_LETTERS = {
    Status.FAILED.value: "F",
    Status.TIMED_OUT.value: "T",
    Status.SKIPPED.value: "S",
    Status.PENDING.value: "N",
    NO_BASELINE: "B",
    OVER_ZERO: "Z",
    NO_DATA: "?",
    NO_GAIN: "–",
}
# Evens out how large the shapes look.
MARKER_SCALES = {"*": 1.4, "D": 0.8, "s": 0.85, "P": 1.1, "X": 1.1}

Placed = tuple[float, Reading]  # with its position on the axis that does not show the value


def marker_style(look: Look, size: float, hollow: bool = False) -> dict[str, Any]:
    return {
        "linestyle": "none",
        "marker": look.marker,
        "markersize": size * MARKER_SCALES.get(look.marker, 1),
        "markerfacecolor": "white" if hollow else look.colour,
        "markeredgecolor": [0.7 * part for part in to_rgb(look.colour)],  # pale shapes fade in grey
        "markeredgewidth": 0.55 if hollow else 0.35,
    }


def draw_markers(axes: Axes, placed: Sequence[Placed], look: Look, size: float,
                 place: Callable[[float], float], *, horizontal: bool = False,
                 alpha: float = 1.0) -> None:
    for hollow in (False, True):
        points = [(at, place(r.value)) for at, r in placed if not r.gap and r.noisy == hollow]
        if points:
            positions, values = zip(*points)
            axes.plot(*((values, positions) if horizontal else (positions, values)), alpha=alpha,
                      zorder=4 if alpha == 1 else 2, clip_on=False, in_layout=False,
                      **marker_style(look, size, hollow))


def draw_intervals(axes: Axes, placed: Sequence[Placed], *, horizontal: bool = False) -> None:
    """Horizontal ones have room for caps."""
    spans = [(at, *r.bounds) for at, r in placed if r.bounds and r.bounds[0] < r.bounds[1]]
    if not spans:
        return
    positions, lows, highs = zip(*spans)
    draw = axes.hlines if horizontal else axes.vlines
    draw(positions, lows, highs, colors="#222222", linewidth=0.6, zorder=3)
    if horizontal:
        axes.plot(lows + highs, positions * 2, "|", color="#222222", markersize=3.5,
                  markeredgewidth=0.5, zorder=3)


def gap_counts(readings: Iterable[Reading]) -> str:
    """As in "2 F, 1 T"."""
    counts = Counter(reading.gap for reading in readings)
    return ", ".join(f"{counts[gap]} {GAP_LETTERS[gap]}" for gap in GAP_LETTERS if counts[gap])


def unbroken(phrase: str) -> str:
    return phrase.replace(" ", NO_BREAK)


def key_to(readings: Sequence[Reading], *more: str) -> str:
    """Explains the flags that these readings bear."""
    gaps = {reading.gap for reading in readings}
    parts = ["Hollow: noisy."] if any(reading.noisy for reading in readings) else []
    parts += [unbroken(f"{letter}: {gap}.") for gap, letter in GAP_LETTERS.items() if gap in gaps]
    return " ".join([*parts, *filter(None, more)])
