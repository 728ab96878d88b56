"""What each pass says that it did, added up over the programs."""

from collections.abc import Sequence

from ...results import STATISTIC, Cell, Results, Status, Subject
from ..readings import Reading
from ..tables import Table, entry
from . import Section

NOT_RUN = "–"


def total(cells: Sequence[Cell], name: str) -> str:
    counts = [cell.counters[name] for cell in cells if name in cell.counters]
    reading = Reading(sum(counts), coverage=(len(counts), len(cells)))
    return entry(reading, "{:,.0f}".format) if counts else NOT_RUN


def tables(results: Results, name: str, subjects: Sequence[Subject],
           columns: Sequence[str]) -> list[Table]:
    cells = {column: [results.cell(subject, column) for subject in subjects] for column in columns}
    names = {column: {name for cell in each if cell.status is Status.OK for name in cell.counters
                      if name.startswith(STATISTIC)} for column, each in cells.items()}
    shown = [column for column in columns if names[column]]
    rows = [[*statistic.removeprefix(STATISTIC).split(".", 1),
             *(total(cells[column], statistic) for column in shown)]
            for statistic in sorted(set().union(*names.values()))]
    caption = ("What each pass counted while compiling, added up over its runs and the programs. "
               f"{NOT_RUN} marks a pass that did not run.")
    header = ["pass", "statistic", *map(results.label, shown)]
    return [Table(name, caption, header, rows, keys=2)] if rows else []


def section(results: Results) -> Section:
    found = []
    if study := results.comparison:
        found += tables(results, "pass-statistics", study.subjects, study.columns)
    if game := results.ablation:
        found += tables(results, "ablation-pass-statistics", game.subjects, [game.strategy])
    return Section("Passes", [], found)
