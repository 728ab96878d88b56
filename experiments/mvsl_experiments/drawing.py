"""Makes the files that come from a folder's samples, and says which cells went wrong."""

import collections
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path

from .errors import Error
from .files import write_whole
from .results import Cell, Results, Status
from .store.folder import Folder
from .store.tidy import tidy_csv
from .work.lock import machine_lock

MOST_LISTED = 20


def require_matplotlib() -> None:
    if not importlib.util.find_spec("matplotlib"):
        raise Error(f"{sys.executable} cannot import matplotlib; install python3-matplotlib")


def draw(folder: Folder,
         write: Callable[[Results, Path], list[Path]]) -> tuple[Results, list[Path]]:
    """`write` makes all but the CSV, and gives the files that it made, as this does."""
    folder.plan()  # so that nothing is created in a folder that holds no results
    with folder.drawing(), machine_lock():
        ledger = folder.ledger()
        results = ledger.results()
        table = folder.path / "results.csv"
        write_whole(table, tidy_csv(ledger, results))
        paths = write(results, folder.path)
        folder.note_drawn([table, *paths])
    return results, paths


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
