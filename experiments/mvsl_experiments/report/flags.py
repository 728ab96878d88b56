"""Lists every cell that has no result, or a noisy one."""

from collections.abc import Iterator

from ..results import Cell, Results, Status, Subject
from .games import coalitions
from .readings import subject_name
from .statistics import is_noisy, spread
from .tables import Table
from .wording import NOISY_RULE

NOISY = "noisy"
ORDER = [*(status.value for status in Status), NOISY]


def planned(results: Results) -> Iterator[tuple[Subject, str]]:
    """Includes the cells that a stopped run never came to."""
    for study in (results.comparison, results.synthetic and results.synthetic.comparison,
                  results.growth):
        if study:
            yield from ((s, column) for s in study.subjects for column in study.columns)
    if results.ablation:
        columns = [results.ablation.column(on) for on in coalitions(results.ablation)]
        yield from ((s, column) for s in results.ablation.subjects for column in columns)
    yield from sorted(results.cells, key=lambda key: (key[0].program, key[0].arguments, key[1]))


def flag_of(cell: Cell) -> str:
    if cell.status is not Status.OK:
        return str(cell.status.value)
    return NOISY if is_noisy(cell) else ""


def flagged_cells(results: Results) -> Table:
    """Cells of one program with the same flag and message share a row."""
    groups: dict[tuple[str, str, str], list[str]] = {}
    for key in dict.fromkeys(planned(results)):
        cell = results.cell(*key)
        if flag := flag_of(cell):
            column = results.label(cell.column) + (f" ({spread(cell):.0%})" * (flag == NOISY))
            groups.setdefault((flag, subject_name(cell.subject), cell.message), []).append(column)
    rows = [[flag, program, "\n".join(columns), message]
            for (flag, program, message), columns in groups.items()]
    rows.sort(key=lambda row: ORDER.index(row[0]))
    caption = f"A cell is noisy if {NOISY_RULE}. That share is in parentheses."
    return Table("flagged", caption, ["flag", "program", "columns", "message"], rows, keys=4)
