"""Fits names into the room that a figure has for them. Widths are in points."""

import functools
import unicodedata
from collections import Counter
from collections.abc import Sequence

from matplotlib import font_manager, ft2font

from ..wording import one_line

FONT = "DejaVu Sans"  # comes with Matplotlib, so that every machine draws the same
SIZE = 7.0
TICK = 6.5
SMALL = 6.0
NO_BREAK = "\N{NO-BREAK SPACE}"


@functools.cache
def advance(character: str) -> float | None:
    """The width of a character at size 1, or None if the font lacks it."""
    font = font_manager.get_font(font_manager.findfont(FONT))
    if not font.get_char_index(ord(character)):
        return None
    font.set_size(100, 72)
    glyph = font.load_char(ord(character), flags=ft2font.LOAD_NO_HINTING)
    return float(glyph.linearHoriAdvance) / 65536 / 100


def drawable(name: str) -> str:
    """Spells out what the font lacks, since a row of empty boxes would name nothing."""
    composed = unicodedata.normalize("NFC", one_line(name))
    return "".join(ascii(c)[1:-1] if advance(c) is None else c for c in composed)


def width(text: str, size: float = SIZE) -> float:
    return size * max(sum(advance(c) or 0 for c in line) for line in text.split("\n"))


def shortened(name: str, room: float, size: float = SIZE) -> str:
    """Cuts from the middle: names tend to differ at one end or the other."""
    whole = text = drawable(name)
    kept = min(len(whole) // 2, int(room))
    while width(text, size) > room and kept > 0:
        text = whole[:kept] + "…" + whole[-kept:]
        kept -= 1
    return text


def labels(names: Sequence[str], room: float, size: float = SIZE) -> list[str]:
    """Shortens names, and numbers those that would then be alike by their place in the list."""
    short = [shortened(name, room, size) for name in names]
    uses = Counter(short)
    return [
        text if uses[text] == 1 else f"{shortened(name, room - 3.5 * size, size)} #{place}"
        for place, (name, text) in enumerate(zip(names, short), 1)
    ]


def wrapped(text: str, room: float, size: float) -> str:
    if "\n" in text:
        return "\n".join(wrapped(line, room, size) for line in text.split("\n"))
    lines: list[str] = []
    for word in drawable(text).split(" "):
        if lines and width(f"{lines[-1]} {word}", size) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, room, size))
    return "\n".join(lines)
