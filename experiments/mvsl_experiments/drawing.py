"""Makes the files that come from a folder's samples, and says which cells went wrong."""

import collections
import importlib.util
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from .errors import Error, UsageError, unknown
from .files import write_whole
from .results import INSTRUCTIONS, TIME, Cell, Results, Status
from .store.folder import Folder
from .store.tidy import tidy_csv
from .work.lock import machine_lock

MOST_LISTED = 20


def require_libraries() -> None:
    for name in "matplotlib", "scipy":
        if not importlib.util.find_spec(name):
            raise Error(f"{sys.executable} cannot import {name}; install python3-{name}")


def check_counters(names: Sequence[str], *runs: Results, others: Sequence[str] = ()) -> None:
    known = list(dict.fromkeys([*others, *(name for run in runs for name in run.counters)]))
    for name in names:
        if name == INSTRUCTIONS and name not in known:
            raise Error(f"{name} were not counted; name them in 'counters', and run again")
        if name not in known:
            raise UsageError(unknown("measure" if others else "counter", name, known))


def with_figures_of(counters: Sequence[str], results: Results) -> Results:
    check_counters(counters, results)
    if not results.comparison:
        raise Error("counters are drawn for the 'programs' at the top of an experiment, and this "
                    "one has only studies")
    drawn = results.drawn if "counters" in results.figures else ()
    return replace(results, figures=(*results.figures, "counters"), drawn=(*drawn, *counters))


def draw(folder: Folder, write: Callable[[Results, Path], list[Path]],
         counters: Sequence[str] = ()) -> tuple[Results, list[Path]]:
    """`write` makes all but the CSV, and gives the files that it made, as this does. `counters`
    are drawn besides those that the experiment names."""
    folder.plan()  # so that nothing is created in a folder that holds no results
    with folder.drawing(), machine_lock():
        ledger = folder.ledger()
        results = ledger.results()
        if counters:
            results = with_figures_of(counters, results)
        table = folder.path / "results.csv"
        write_whole(table, tidy_csv(ledger, results))
        paths = write(results, folder.path)
        folder.note_drawn([table, *paths])
    return results, paths


def draw_comparison(old: Folder, new: Folder, measure: str | None, folder: Folder) -> None:
    from .report.compare import matching, page

    runs = old.ledger().results(), new.ledger().results()
    check_counters([measure] if measure else [], *runs, others=[TIME])
    match = matching.match(*runs, measure)
    with folder.comparing(), machine_lock():
        folder.note_drawn(page.write(match, (str(old.path), str(new.path)), folder.path))
    print(page.text(match), f"Wrote {folder.path / 'index.html'}, with figures/, tables/ and "
          f"{page.CSV}", sep="\n", flush=True)
    for warning in match.warnings:
        print(f"mvsl-experiment: warning: {warning}", file=sys.stderr)


def name_of(cell: Cell) -> str:
    arguments = ", ".join(map(str, cell.subject.arguments))
    return f"{cell.subject.program}{f'({arguments})' if arguments else ''}/{cell.column}"


def report_trouble(results: Results, command: str) -> bool:
    """Gives whether any cell failed or timed out."""
    def having(*statuses: Status) -> list[Cell]:
        return [cell for cell in results.cells.values() if cell.status in statuses]

    skips = collections.Counter((cell.column, cell.message) for cell in having(Status.SKIPPED))
    lines = [f"skipped {peer} in {count} cell{'s' * (count > 1)}: {reason}"
             for (peer, reason), count in skips.items()]
    if pending := having(Status.PENDING):
        lines.append(f"{len(pending)} of {len(results.cells)} cells are not measured yet")
    failed = having(Status.FAILED, Status.TIMED_OUT)
    lines += (f"error: {name_of(cell)}: {cell.message}" for cell in failed[:MOST_LISTED])
    if len(failed) > MOST_LISTED:
        lines.append(f"error: and {len(failed) - MOST_LISTED} more, which results.csv lists")
    for line in lines:
        print(f"{command}: {line}", file=sys.stderr)
    return bool(failed)
