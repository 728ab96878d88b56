"""A row for each pass, and side by side the ways of asking what it gains."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..readings import Reading, present
from ..wording import Format
from . import marks, rows
from .scales import log_scale, times
from .sheet import PAGE, Sheet

COLOUR = "#7486a0"  # of no strategy
NAME_ROOM = 100  # points


@dataclass(frozen=True)
class Question:
    title: str
    label: str
    readings: Sequence[Reading]  # one for each pass
    show: Format
    is_factor: bool  # or else a share


def set_share_axis(axes: Axes, readings: Sequence[Reading]) -> None:
    values = [0.0, *(reading.value for reading in present(readings))]
    low, high = min(values), max(*values, 0.05)
    ends = [end for reading in readings for end in reading.bounds or ()]
    reach = high - low  # a longer interval runs off the axis
    low, high = max(min([low, *ends]), low - reach), min(max([high, *ends]), high + reach)
    axes.set_xlim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:.0%}".replace("-", "−")))
    axes.xaxis.grid(True)


def draw_question(axes: Axes, question: Question) -> None:
    readings = question.readings
    if question.is_factor:
        log_scale(readings, times, [1.0]).apply(axes, "x", 4)
    else:
        set_share_axis(axes, readings)
    rows.draw_bars(axes, readings, [COLOUR] * len(readings), 1 if question.is_factor else 0)
    for row, reading in enumerate(readings):
        if reading.gap:
            rows.write_beside(axes, row, marks.GAP_LETTERS[reading.gap], marks.GAP_COLOUR)
        else:
            coverage = f" [{reading.coverage[0]:,}]" if reading.is_partial else ""
            rows.write_beside(axes, row, question.show(reading.value) + coverage)
        if row % 2:
            axes.axhspan(row - 0.5, row + 0.5, color="#f4f4f4", linewidth=0, zorder=0)
    axes.set(title=question.title, xlabel=question.label)


def draw(passes: Sequence[str], questions: Sequence[Question], note: str) -> Figure:
    sheet = Sheet(PAGE, 0.6 + 0.14 * max(len(passes), 3))
    panels = sheet.figure.subplots(1, len(questions), squeeze=False)[0]
    for axes, question in zip(panels, questions):
        rows.name_rows(axes, passes, NAME_ROOM)
        if axes is not panels[0]:
            axes.set_yticks([])
        axes.spines["left"].set_visible(False)
        draw_question(axes, question)
    readings = [reading for question in questions for reading in question.readings]
    partial = "[n]: over only n programs." if any(r.is_partial for r in readings) else ""
    return sheet.finish(marks.key_to(readings, partial, note))
