"""The errors that end a command with a message. A cell that fails is a result, and no error."""

import difflib
from collections.abc import Collection, Iterable


class Error(Exception):
    """`place` is FILE:LINE:COLUMN, or empty where the command's name is all there is to say."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message, place)
        self.message, self.place = message, place


class UsageError(Error):
    """A wrong command line."""


def alternatives(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The end of a message that proposes the nearest valid name, or nothing if none is near."""
    names = {name.lower(): name for name in valid}
    nearest = difflib.get_close_matches(word.lower().replace("c++", "cpp"), names, n=1)
    return f"; did you mean '{names[nearest[0]]}'?" if nearest else ""


def unknown(kind: str, word: str, valid: Collection[str]) -> str:
    advice = suggestion(word, valid) or f"; expected {alternatives(valid)}"
    return f"unknown {kind} '{word}'{advice}"
