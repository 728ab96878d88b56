"""A table as plain text in rows and columns, before any markup."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .readings import Grid, Reading
from .wording import NOISY_RULE, Format

NOISY_MARK = "†"
NOISY_NOTE = f"{NOISY_MARK} marks a noisy cell: {NOISY_RULE}."
NOTES = {
    re.compile(f"{NOISY_MARK}$"): NOISY_NOTE,
    re.compile(r", [\d,]+ of "): "An entry with n of m rests on only n of its m programs or sizes.",
}
MEAN = "geometric mean"

Row = Sequence[str]


@dataclass(frozen=True)
class Table:
    name: str  # of its files
    caption: str
    header: Row
    rows: Sequence[Row]
    footer: Sequence[Row] = ()
    keys: int = 1  # how many columns, from the left, name a row

    @property
    def full_caption(self) -> str:
        """Explains the flags that the entries bear."""
        entries = [text for row in [*self.rows, *self.footer] for text in row[self.keys:]]
        notes = [note for flag, note in NOTES.items() if any(map(flag.search, entries))]
        return " ".join([self.caption, *notes])


def entry(reading: Reading, show: Format, interval: bool = True) -> str:
    if reading.gap:
        return reading.gap
    text = show(reading.value)
    if interval and reading.bounds and reading.bounds[0] < reading.bounds[1]:
        text += f" ({show(reading.bounds[0])}, {show(reading.bounds[1])})"
    if reading.is_partial:
        text += ", {:,} of {:,}".format(*reading.coverage)
    return text + (NOISY_MARK if reading.noisy else "")


def grid_table(name: str, caption: str, grid: Grid, show: Format, *, interval: bool = True,
               means: Sequence[Reading] = (), corner: str = "program") -> Table:
    rows = [
        [row, *(entry(reading, show, interval) for reading in readings)]
        for row, readings in zip(grid.rows, grid.readings)
    ]
    footer = [[MEAN, *(entry(mean, show, interval) for mean in means)]] if means else []
    return Table(name, caption, [corner, *grid.columns], rows, footer)
