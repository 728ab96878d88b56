"""A comparison of two runs as text, figures, tables, CSV and a page."""

import csv
import html
import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ...results import TIME, Results
from ...store.tidy import as_text
from .. import index, wording
from ..files import save
from ..full_report import write_sections
from ..plots import grouped, rows
from ..plots.palette import palette_for
from ..plots.scales import times
from ..readings import Grid, Reading, read, subject_name
from ..sections import Plot, Section
from ..sections.time import coverage_note
from ..tables import MEAN, Table, entry
from .matching import Key, Match, Part

CSV = "ratios.csv"
MOST_ROWS = 40  # in a figure of means
MOST_IN_LEGEND = 16
MOST_PRINTED = 20  # of the cells that only one run has


def subject_of(match: Match) -> str:
    """As it starts a caption."""
    name = wording.sentence_case(wording.measure_name(match.measure))
    return f"{name} in the new run over that in the old"


def with_intervals(match: Match, part: Part) -> str:
    is_exact = match.measure != TIME and part.study != "synthetic"
    return "" if is_exact else ", with 95% confidence intervals"


def readings_of(match: Match, key: Key) -> list[Reading]:
    return [read(run.cell(*key), match.measure, run.seed) for run in (match.old, match.new)]


def factor(value: float) -> str:
    """Has a digit more than usual, since versions often differ by under a percent."""
    return f"{value:.3f}" if 0.1 <= value < 10 else wording.significant(value)


def tables(match: Match, part: Part) -> list[Table]:
    show = wording.format_of(match.measure)
    cells = [[subject_name(key[0]), match.new.label(key[1]),
              *(entry(each, show, interval=False) for each in readings_of(match, key)),
              entry(ratio, factor)] for key, ratio in part.ratios.items()]
    means = [[label, entry(mean, factor)] for label, mean in zip(part.grid.columns, part.means)]
    caption = f"{subject_of(match)}{with_intervals(match, part)}"
    return [
        Table(part.study, f"{caption}.", ["program", "column", "old", "new", "ratio"], cells,
              keys=2),
        Table(f"{part.study}-mean", f"{caption}: means over the programs.", ["column", MEAN],
              means),
    ]


def plots(match: Match, part: Part) -> Iterator[Plot]:
    grid, palette = part.grid, palette_for(part.columns, match.new.labels)
    label = f"{wording.sentence_case(wording.measure_name(match.measure))}, new over old"
    caption = f"{subject_of(match)}{with_intervals(match, part)}; lower is better."
    first = Grid(grid.rows, grid.columns[:MOST_ROWS], [row[:MOST_ROWS] for row in grid.readings])
    some = f" The first {MOST_ROWS} of {len(grid.columns):,} columns; the table has all."
    yield Plot(f"{part.study}-mean",
               f"{caption} Geometric means over {wording.counted(len(grid.rows), 'program')}."
               + some * (len(grid.columns) > MOST_ROWS),
               lambda: rows.draw_means(first, part.means[:MOST_ROWS], f"{label}\n({MEAN})",
                                       palette))
    if len(grid.columns) > MOST_IN_LEGEND or len(grid.rows) == 1:
        return
    with_mean = grid.with_row("mean", part.means)
    if grouped.fits(with_mean):
        panel = grouped.Panel(with_mean, label, times, summarised=True)
        yield Plot(part.study, caption,
                   lambda: grouped.draw([panel], palette, coverage_note(grid, part.means)))
    else:
        yield Plot(part.study, f"{subject_of(match)}. {rows.DISTRIBUTION_CAPTION}",
                   lambda: rows.draw_distributions(grid, part.means, label, times, palette))


def sides(match: Match) -> list[tuple[str, Results, Sequence[Key]]]:
    return [("OLD", match.old, match.only_old), ("NEW", match.new, match.only_new)]


def one_sided(match: Match) -> Table:
    cells = [[side, subject_name(subject), run.label(column)]
             for side, run, keys in sides(match) for subject, column in keys]
    caption = (f"Only OLD has {wording.counted(len(match.only_old), 'cell')}, and only NEW has "
               f"{len(match.only_new):,}." if cells else "Both runs have the same cells.")
    if match.unmeasured:
        caption += (f" Neither has {wording.measure_name(match.measure)} for "
                    f"{wording.counted(match.unmeasured, 'cell')} that they share.")
    return Table("one-sided", caption, ["only in", "program", "column"], cells, keys=3)


def aligned(table: Table, most: int | None = None) -> Iterator[str]:
    yield table.full_caption
    lines = [[*map(wording.one_line, row)] for row in (table.header, *table.rows[:most])]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines if table.rows else []:
        yield "  " + "  ".join(map(str.ljust, line, widths)).rstrip()
    if most and len(table.rows) > most:
        yield f"  and {len(table.rows) - most:,} more, which {CSV} lists"
    yield ""


def text(match: Match) -> str:
    lines = []
    for part in match.parts:
        lines += [f"[{part.study}]"] * (len(match.parts) > 1)
        lines += (line for table in tables(match, part) for line in aligned(table))
    return "\n".join([*lines, *aligned(one_sided(match), MOST_PRINTED)])


def ratios_csv(match: Match) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(["program", "arguments", "column", "label", "measure", "status", "old", "new",
                     "ratio", "low", "high"])

    def write(run: Results, key: Key, status: str, ratio: Reading) -> None:
        subject, column = key
        names = subject.program, " ".join(map(str, subject.arguments)), column, run.label(column)
        values = ("" if each.gap else each.value for each in (*readings_of(match, key), ratio))
        writer.writerow([*map(as_text, names), match.measure, status, *values,
                         *(ratio.bounds or ("", ""))])

    for key, ratio in {k: r for part in match.parts for k, r in part.ratios.items()}.items():
        write(match.new, key, ratio.gap or "ok", ratio)
    for side, run, keys in sides(match):
        for key in keys:
            write(run, key, f"only in {side}", Reading(gap=side))
    return stream.getvalue()


def body(match: Match, folders: tuple[str, str], sections: Sequence[Section],
         widths: Mapping[str, float]) -> Iterator[str]:
    yield f'<nav><a href="{CSV}">{CSV}</a></nav>'
    for warning in match.warnings:
        yield f'<p class="gap">{html.escape(wording.sentence_case(warning))}.</p>'
    yield from index.contents(sections, widths)
    lone = one_sided(match)
    yield index.heading("Cells of one run only")
    yield f"<p>{html.escape(lone.caption)}</p>"
    yield index.grid(lone) if lone.rows else ""
    records = match.old.record, match.new.record
    items = [[key, *(run.get(key, "") for run in records)] for key in {**records[0], **records[1]}]
    yield index.heading("Records")
    yield index.grid(Table("records", "", ["item", "OLD", "NEW"], [["Folder", *folders], *items],
                           keys=3))


def write(match: Match, folders: tuple[str, str], folder: Path) -> list[Path]:
    sections = [Section(wording.sentence_case(part.study), list(plots(match, part)),
                        tables(match, part)[::-1]) for part in match.parts]
    paths, widths = write_sections(sections, folder)
    page = index.page(f"{folders[1]} against {folders[0]}", body(match, folders, sections, widths))
    return [*paths, save(folder / CSV, ratios_csv(match)), save(folder / "index.html", page)]
