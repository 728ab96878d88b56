"""results.csv: a line for each number, and one for each cell that has none."""

import csv
import io
from collections.abc import Iterator

from ..results import TIME, Cell, Results
from .ledger import Ledger

HEADER = ("program", "arguments", "writes", "column", "studies", "status", "measure", "round",
          "repetition", "value", "same_as", "timed_on", "message", "label")


def as_text(name: str) -> str:
    """A spreadsheet would take these beginnings for a formula, and an apostrophe stops it."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


def observations(cell: Cell) -> Iterator[tuple[object, ...]]:
    for number, samples in cell.seconds.items():
        for repetition, seconds in enumerate(samples, 1):
            yield TIME, number + 1, repetition, seconds
    for name, value in cell.counters.items():
        yield name, "", "", int(value) if value == int(value) else value
    if not cell.seconds and not cell.counters:
        yield "", "", "", ""


def tidy_csv(ledger: Ledger, results: Results) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER)
    writes = results.synthetic.writes if results.synthetic else {}
    members = [(study, set(study.subjects)) for study in ledger.plan.studies]
    for (subject, column), cell in results.cells.items():
        studies = [study.name for study, subjects in members
                   if subject in subjects and column in study.row.needs]
        host = ledger.homes[subject.program].machine.partition(": ")[0] if cell.seconds else ""
        before = (as_text(subject.program), as_text(" ".join(map(str, subject.arguments))),
                  writes.get(subject.program, ""), as_text(column), " ".join(studies),
                  cell.status.value)
        after = tuple(map(as_text, (cell.same_as, host, cell.message, results.label(column))))
        writer.writerows(before + observation + after for observation in observations(cell))
    return text.getvalue().encode(errors="replace")
