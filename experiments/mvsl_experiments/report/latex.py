"""Tables as LaTeX floats that need only booktabs, and fit a two-column paper's page.

A table that is too wide or long for a page is split. pdfLaTeX prints a letter beyond Latin-1 as its
code. XeLaTeX and LuaLaTeX get the letter itself, which the document's font must have.
"""

import itertools
import re
import textwrap
from collections.abc import Iterator, Sequence

from .tables import NOISY_MARK, Row, Table
from .wording import one_line

# What fits at \footnotesize, in digits.
COLUMN_WIDTH = 58
PAGE_WIDTH = 118
PADDING = 2
LONGEST_ENTRY = 36
PAGE_LINES = 54

SPECIAL = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: "{" + c + "}" for c in "[]*"},  # after \\ they would be its arguments
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "†": r"$^\dagger$",
    "×": r"$\times$",
    "−": "$-$",
    "µ": r"\textmu{}",
    "’": "'",
}
LATIN_LETTER = re.compile("[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")
# pdfLaTeX stops at a letter that its fonts lack. XeLaTeX and LuaLaTeX are given the letter itself.
LETTER_MACRO = r"\providecommand{\mvslletter}[2]{\ifdefined\Umathchar#2\else[U+#1]\fi}"


def escape_character(character: str) -> str:
    if character in SPECIAL:
        return SPECIAL[character]
    if character.isascii() or LATIN_LETTER.match(character):
        return character
    return rf"\mvslletter{{{ord(character):04X}}}{{{character}}}"


def escape(text: str) -> str:
    escaped = "".join(map(escape_character, one_line(text)))
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)  # doubled, these are ligatures


def wrapped(text: str) -> list[str]:
    if len(text) <= LONGEST_ENTRY:
        return [text]
    return textwrap.wrap(one_line(text), LONGEST_ENTRY, break_on_hyphens=False)


def entry(text: str, alignment: str) -> str:
    if text.endswith(NOISY_MARK):  # it hangs out, so that the digits line up
        return entry(text[:-1], alignment) + rf"\rlap{{{escape(NOISY_MARK)}}}"
    if len(text) <= LONGEST_ENTRY:
        return escape(text)
    lines = r"\\".join(map(escape, wrapped(text)))
    return rf"\begin{{tabular}}[t]{{@{{}}{alignment}@{{}}}}{lines}\end{{tabular}}"


def column_widths(table: Table) -> list[int]:
    columns = zip(table.header, *table.rows, *table.footer)
    return [min(max(map(len, column)), LONGEST_ENTRY) + PADDING for column in columns]


def column_groups(table: Table) -> list[list[int]]:
    """Splits the columns evenly into groups that fit the page, each with the rows' names."""
    widths = column_widths(table)
    keys, rest = list(range(table.keys)), list(range(table.keys, len(widths)))
    for size in sorted({-(-len(rest) // n) for n in range(1, len(rest) + 1)}, reverse=True):
        groups = [keys + rest[start:start + size] for start in range(0, len(rest), size)]
        if size == 1 or all(sum(widths[i] for i in group) <= PAGE_WIDTH for group in groups):
            return groups
    return [keys]


def tabular(table: Table, columns: Sequence[int], rows: Sequence[Row],
            footer: Sequence[Row]) -> list[str]:
    alignments = ["l" if index < table.keys else "r" for index in columns]

    def line(row: Row) -> str:
        return " & ".join(entry(row[i], a) for i, a in zip(columns, alignments)) + r" \\"

    return [
        rf"\begin{{tabular}}{{@{{}}{''.join(alignments)}@{{}}}}",
        r"\toprule",
        line(table.header),
        r"\midrule",
        *map(line, rows),
        *([r"\midrule", *map(line, footer)] if footer else []),
        r"\bottomrule",
        r"\end{tabular}\par\medskip",
    ]


def height(row: Row) -> int:
    return max(len(wrapped(text)) for text in row)


def row_groups(table: Table, room: int) -> list[list[Row]]:
    groups: list[list[Row]] = [[]]
    used = 0
    for row in table.rows:
        if used and used + height(row) > room:
            groups.append([])
            used = 0
        groups[-1].append(row)
        used += height(row)
    return groups


def pages(table: Table) -> Iterator[list[str]]:
    """Gives the tabulars of each float. A float cannot break across pages."""
    frame = height(table.header) + sum(map(height, table.footer)) + 2
    groups = row_groups(table, PAGE_LINES - frame)
    page: list[str] = []
    used = 0
    for columns, rows in itertools.product(column_groups(table), groups):
        needed = frame + sum(map(height, rows))
        if page and used + needed > PAGE_LINES:
            yield page
            page, used = [], 0
        page += tabular(table, columns, rows, table.footer if rows is groups[-1] else ())
        used += needed
    yield page


def render(table: Table) -> str:
    kind = "table" if sum(column_widths(table)) <= COLUMN_WIDTH else "table*"
    caption = rf"\caption{{{escape(table.full_caption)}}}\label{{tab:{table.name}}}\smallskip"
    lines = []
    for number, page in enumerate(pages(table), 1):
        lines += [rf"\begin{{{kind}}}[tp]", caption]
        lines += [r"\centering\footnotesize\setlength{\tabcolsep}{4pt}", *page, rf"\end{{{kind}}}"]
        if number % 10 == 0:
            lines.append(r"\clearpage")  # LaTeX holds back only so many floats
        caption = rf"\centerline{{\small Table~\ref{{tab:{table.name}}}, continued.}}\smallskip"
    text = "\n".join(lines) + "\n"
    macro = LETTER_MACRO + "\n" if r"\mvslletter" in text else ""
    return "% Needs \\usepackage{booktabs}.\n" + macro + text
