"""Results as plain-text tables: a row for each program, a column for each strategy."""

from collections.abc import Callable

from .measure import Cell, Results


def format_milliseconds(seconds: float) -> str:
    milliseconds = seconds * 1e3
    return f"{milliseconds:.1f}" if milliseconds >= 1 else f"{milliseconds:.2g}"


def format_bytes(count: float) -> str:
    """Three significant digits, in powers of 1000."""
    for unit in ("B", "kB", "MB", "GB"):
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:.3g} TB"


def text_table(title: str, results: Results, show: Callable[[Cell], str]) -> str:
    rows = [["program", *results.strategies]]
    for program in results.programs:
        rows.append([program, *("failed" if c.failure else show(c) for c in results.row(program))])
    name_width, *widths = (max(map(len, column)) for column in zip(*rows))
    lines = [
        name.ljust(name_width) + "".join(t.rjust(max(w, 7) + 3) for t, w in zip(texts, widths))
        for name, *texts in rows
    ]
    return "\n".join([title, lines[0], "-" * len(lines[0]), *lines[1:]])


def time_and_bytes_tables(results: Results) -> str:
    title = "CPU time of one run, in ms (median)"
    times = text_table(title, results, lambda c: format_milliseconds(c.median_seconds))
    copies = text_table("Bytes copied in one run", results, lambda c: format_bytes(c.bytes_copied))
    return f"{times}\n\n{copies}\n"
