"""index.html: every figure and table, the flagged cells and the record, on one page."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..results import Results, Status
from .flags import NOISY, flagged_cells
from .readings import NO_BASELINE
from .sections import Plot, Section
from .tables import Row, Table

OPEN_ROWS = 40  # a longer table starts folded
SCREEN_PIXELS_PER_INCH = 150
GAPS = {NO_BASELINE, *(status.value for status in Status if status is not Status.OK)}

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 1080px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h2 { border-bottom: 1px solid #ccc; margin-top: 2em; }
nav a { margin-right: 1em; }
figure, details { margin: 1.8em 0; }
img { max-width: 100%; }
figcaption, summary { color: #444; font-size: 14px; }
.scroll { overflow-x: auto; margin-top: .5em; }
table { border-collapse: collapse; border-block: 1.5px solid; font-size: 13px;
        font-variant-numeric: tabular-nums; }
th, td { padding: .15em .6em; text-align: right; white-space: nowrap; vertical-align: top; }
thead { border-bottom: 1px solid; }
tfoot { border-top: 1px solid; }
tbody tr:nth-child(even) { background: #f5f5f5; }
.name { text-align: left; }
.prose td { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 8em; }
.gap { color: #b00020; }
"""


def links(folder: str, name: str, suffixes: Sequence[str]) -> str:
    return " ".join(f'<a href="{folder}/{name}.{s}">{name}.{s}</a>' for s in suffixes)


def figure(plot: Plot, width: float) -> str:
    caption = html.escape(plot.caption)
    return (
        f'<figure><img src="figures/{plot.name}.svg" alt="{caption}" '
        f'width="{round(width * SCREEN_PIXELS_PER_INCH)}">\n<figcaption>{caption} '
        f'{links("figures", plot.name, ["pdf", "svg", "png"])}</figcaption></figure>'
    )


def table_row(row: Row, keys: int, tag: str = "td") -> str:
    entries = []
    for index, text in enumerate(row):
        classes = " ".join(["name"] * (index < keys) + ["gap"] * (text in GAPS))
        attribute = f' class="{classes}"' if classes else ""
        entries.append(f"<{tag}{attribute}>{html.escape(text)}</{tag}>")
    return f"<tr>{''.join(entries)}</tr>"


def grid(table: Table) -> str:
    kind = ' class="prose"' if table.keys == len(table.header) else ""
    body = "\n".join(table_row(row, table.keys) for row in table.rows)
    footer = "".join(table_row(row, table.keys) for row in table.footer)
    return (
        f'<div class="scroll"><table{kind}>'
        f'<thead>{table_row(table.header, table.keys, "th")}</thead>\n<tbody>{body}</tbody>'
        f'{f"<tfoot>{footer}</tfoot>" if footer else ""}</table></div>'
    )


def folding_table(table: Table) -> str:
    return (
        f'<details{" open" if len(table.rows) <= OPEN_ROWS else ""}><summary>'
        f'{html.escape(table.full_caption)} {links("tables", table.name, ["tex", "md"])}'
        f"</summary>\n{grid(table)}</details>"
    )


def heading(title: str) -> str:
    return f'<h2 id="{title.split()[0].lower()}">{title}</h2>'


def warning(flagged: Table) -> str:
    flags = [flag for flag in dict.fromkeys(row[0] for row in flagged.rows)]
    if not flags:
        return "<p>Every cell was measured, and none is noisy.</p>"
    kind = "" if flags == [NOISY] else ' class="gap"'
    return f'<p{kind}>Some cells are <a href="#flagged">flagged</a>: {", ".join(flags)}.</p>'


def contents(sections: Sequence[Section], widths: Mapping[str, float]) -> Iterator[str]:
    for section in sections:
        yield heading(section.title)
        yield from (figure(plot, widths[plot.name]) for plot in section.plots)
        yield from map(folding_table, section.tables)


def body(results: Results, sections: Sequence[Section],
         widths: Mapping[str, float]) -> Iterator[str]:
    flagged = flagged_cells(results)
    titles = [*(section.title for section in sections), "Flagged cells", "Record"]
    yield "<nav>"
    yield from (f'<a href="#{title.split()[0].lower()}">{title}</a>' for title in titles)
    yield '<a href="results.csv">results.csv</a></nav>'
    yield warning(flagged)
    yield from contents(sections, widths)
    yield heading("Flagged cells")
    yield f"<p>{html.escape(flagged.caption)}</p>"
    yield grid(flagged) if flagged.rows else "<p>No cell is flagged.</p>"
    yield heading("Record")
    yield grid(Table("record", "", ["item", "value"], list(results.record.items()), keys=2))


def render(results: Results, sections: Sequence[Section], widths: Mapping[str, float]) -> str:
    """Takes the width of each plot, in inches."""
    return page(results.title, body(results, sections, widths))


def page(title: str, lines: Iterable[str]) -> str:
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(title)}</title>\n<style>{STYLE}</style>\n</head>\n<body>",
        f"<h1>{html.escape(title)}</h1>",
        *lines,
        "</body>\n</html>\n",
    ])
