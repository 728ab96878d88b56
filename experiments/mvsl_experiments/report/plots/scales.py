"""Logarithmic axes with plain labels, and a place for zero."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.ticker import FixedFormatter, FixedLocator, NullLocator

from ..readings import Reading, present
from ..wording import Format, amount, size

# An interval may stretch the axis by this factor beyond the values. A longer one runs off it.
INTERVAL_REACH = 2.0


def times(value: float) -> str:
    return f"{value:g}×"


def round_numbers(low: float, high: float, most: int) -> list[float]:
    """The finest series of round numbers that has no more than `most` between the limits."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    series = []
    if high / low < 4:
        steps = [m * 10.0 ** (powers[0] + shift) for shift in (-2, -1, 0, 1) for m in (1, 2, 5)]
        series += [[n * step for n in range(int(low / step), int(high / step) + 2)]
                   for step in steps]
    for mantissas in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3)):
        series.append([m * 10.0**power for power in powers for m in mantissas])
    # Powers of 1000 read best, if there are enough of them.
    for stride in (1, 2, 3, 6) if high / low < 1e7 else (1, 3, 6, 12, 24):
        series.append([10.0**power for power in powers if power % stride == 0])
    within = ([tick for tick in ticks if low <= tick <= high] for ticks in series)
    return next((ticks for ticks in within if len(ticks) <= most), [])


@dataclass(frozen=True)
class LogScale:
    low: float
    high: float
    show: Format
    zero: float | None = None  # where a zero is drawn, below a break
    floor: float = 0.0  # the break

    def place(self, value: float) -> float:
        return value if value > 0 else self.zero or self.low

    def apply(self, axes: Axes, name: str, most_ticks: int) -> None:
        """Sets up the axis that is named, "x" or "y"."""
        axes.set(**{f"{name}scale": "log"})
        axes.set(**{f"{name}lim": (self.low, self.high)})
        ticks = round_numbers(max(self.low, self.floor), self.high, most_ticks)
        if self.show in (size, amount):
            ticks = [tick for tick in ticks if tick == int(tick)]
        labels = [self.show(tick) for tick in ticks]
        if self.zero:
            ticks, labels = [self.zero, *ticks], ["0", *labels]
            rule = axes.axvline if name == "x" else axes.axhline
            rule(self.floor, color="#777777", linewidth=0.5, linestyle=(0, (1, 2)))
        axis = getattr(axes, f"{name}axis")
        axis.set_major_locator(FixedLocator(ticks))
        axis.set_major_formatter(FixedFormatter(labels))
        axis.set_minor_locator(NullLocator())
        axis.grid(True)


def extent(readings: Sequence[Reading], include: Iterable[float]) -> tuple[float, float]:
    values = [r.value for r in readings if r.value > 0] + list(include) or [1.0, 1000.0]
    low, high = min(values), max(values)
    ends = [end for reading in readings for end in reading.bounds or ()]
    return (max(min([low, *ends]), low / INTERVAL_REACH),
            min(max([high, *ends]), high * INTERVAL_REACH))


def log_scale(readings: Sequence[Reading], show: Format, include: Iterable[float] = (),
              foot: float = 0.0) -> LogScale:
    """Holds the readings, and leaves the share `foot` of its length free below them."""
    shown = present(readings)
    low, high = extent(shown, include)
    if show is not times:
        low = min(low, high / 5)  # counts and times that nearly agree should look it
    span = max(high / low, 1.5)
    low, high = low / span**0.06, high * span**0.06
    if all(reading.value > 0 for reading in shown):
        return LogScale(low / span**foot, high, show)
    return LogScale(low / span ** (0.16 + foot), high, show, low / span**0.09, low)
