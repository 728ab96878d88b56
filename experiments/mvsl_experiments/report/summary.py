"""The demo's outputs: time and bytes copied, as plain text and as one figure."""

from pathlib import Path

from matplotlib.figure import Figure

from ..results import TIME, Results
from . import wording
from .files import save
from .plots import grouped, sheet
from .plots.palette import Palette, palette_of
from .readings import Grid, measured
from .tables import NOISY_MARK, NOISY_NOTE, entry

TIME_TITLE = "CPU time of one run, in ms (median, averaged over rounds)"


def text_table(title: str, grid: Grid, show: wording.Format) -> str:
    """Every entry ends in a flag or a space, so that the digits line up."""
    rows = [["program", *(f"{wording.one_line(column)} " for column in grid.columns)]]
    for name, readings in zip(grid.rows, grid.readings):
        texts = [entry(r, show, interval=False) + ("" if r.noisy else " ") for r in readings]
        rows.append([wording.one_line(name), *texts])
    name_width, *widths = (max(map(len, column)) for column in zip(*rows))
    lines = [
        name.ljust(name_width) + "".join(t.rjust(max(w, 8) + 2) for t, w in zip(texts, widths))
        for name, *texts in rows
    ]
    header, *body = (line.rstrip() for line in lines)
    notes = [NOISY_NOTE] if any(NOISY_MARK in line for line in body) else []
    return "\n".join([title, header, "-" * len(header), *body, *notes]) + "\n"


def draw(times: Grid, copies: Grid, palette: Palette) -> Figure:
    most = max(1, grouped.capacity(times) // 2)
    note = "Lines: 95% confidence intervals."
    if len(times.rows) > most:
        note += f" The first {most:,} of {len(times.rows):,} programs; the table has all."
    panels = [grouped.Panel(times.first(most), "CPU time of one run", wording.duration),
              grouped.Panel(copies.first(most), "Bytes copied in one run", wording.size)]
    return grouped.draw(panels, palette, note, wide=True)


def write(results: Results, folder: Path) -> list[Path]:
    if results.comparison is None:
        raise ValueError("a summary needs programs and strategies to compare")
    times = measured(results, results.comparison, TIME)
    copies = measured(results, results.comparison, "bytes_copied")
    text = "\n".join([
        text_table(TIME_TITLE, times, wording.milliseconds),
        text_table("Bytes copied in one run", copies, wording.size),
    ])
    paths = [save(folder / "strategies.txt", text)]
    with sheet.style():
        figure = draw(times, copies, palette_of(results))
        for suffix in ("pdf", "png"):
            paths.append(save(folder / f"strategies.{suffix}", sheet.render(figure, suffix)))
    return paths
