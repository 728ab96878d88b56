"""Tables in GitHub's Markdown."""

import re

from .tables import Row, Table
from .wording import one_line


def escape(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", one_line(text))


def line(row: Row) -> str:
    return "| " + " | ".join(map(escape, row)) + " |"


def render(table: Table) -> str:
    rule = "|" + " :-- |" * table.keys + " --: |" * (len(table.header) - table.keys)
    body = map(line, [*table.rows, *table.footer])
    return "\n".join([escape(table.full_caption), "", line(table.header), rule, *body]) + "\n"
