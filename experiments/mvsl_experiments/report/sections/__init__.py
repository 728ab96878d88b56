"""For each kind of figure that an experiment can name, its figures and tables with captions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from ..tables import Table


@dataclass(frozen=True)
class Plot:
    name: str  # of its files
    caption: str
    draw: Callable[[], Figure]


@dataclass(frozen=True)
class Section:
    title: str
    plots: Sequence[Plot]
    tables: Sequence[Table]
