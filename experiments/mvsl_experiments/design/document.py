"""An experiment file as values that know their place, and that refuse to be what they are not."""

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from ..errors import Error, UsageError, unknown
from .positions import Positions, Route

KINDS = {bool: "a boolean", int: "an integer", float: "a number", str: "a string",
         list: "a list", dict: "a table"}


@dataclass(frozen=True)
class Value:
    data: Any  # a list or a table holds Values
    folder: Path  # from which a relative path starts
    place: str = ""  # empty for what came from the command line
    key_place: str = ""

    def refuse(self, message: str) -> NoReturn:
        raise Error(message, self.place) if self.place else UsageError(message)

    def _expect(self, what: str) -> NoReturn:
        kind = KINDS.get(type(self.data), "a date or time")
        shown = repr(self.data) if type(self.data) in (int, float, str) else kind
        self.refuse(f"expected {what}, found {shown}")

    def text(self) -> str:
        if not isinstance(self.data, str) or not self.data.strip():
            self._expect("a string with something in it" if self.data == "" else "a string")
        if re.search(r"[\0-\x1f\x7f]", self.data):
            self.refuse(f"{self.data!r} holds a control character")
        return self.data

    def choice(self, kind: str, valid: Collection[str]) -> str:
        if self.text() not in valid:
            self.refuse(unknown(kind, self.text(), valid))
        return self.text()

    def path(self) -> Path:
        return self.folder / self.text()

    def neighbours(self, *suffixes: str) -> list[str]:
        """The files beside the one that this names, spelled as they would be in its place."""
        files = (file for suffix in suffixes for file in self.path().parent.glob(f"*{suffix}"))
        return sorted(str(Path(self.text()).parent / file.name) for file in files)

    def integer(self, least: int = -2**63, most: int = 2**63 - 1) -> int:
        if type(self.data) is not int:
            self._expect("an integer")
        if not least <= self.data <= most:
            self._expect(f"an integer from {least} to {most}")
        return self.data

    def number(self, least: float, most: float) -> float:
        if type(self.data) not in (int, float) or not least <= self.data <= most:
            self._expect(f"a number from {least:g} to {most:g}")
        return float(self.data)

    def items(self, may_be_empty: bool = False) -> Sequence["Value"]:
        if not isinstance(self.data, list):
            self._expect("a list in [ ]")
        if not self.data and not may_be_empty:
            self.refuse("expected at least one item, found an empty list")
        return self.data

    def table(self, keys: Collection[str]) -> dict[str, "Value"]:
        if not isinstance(self.data, dict):
            self._expect("a table")
        for key, value in self.data.items():
            if key not in keys:
                raise Error(unknown("key", key, keys), value.key_place)
        return self.data


Table = dict[str, Value]


def place_of(path: Path, text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"{path}:{line}:{column}"


def read_text(path: Path) -> str:
    """Decodes as a byte-order mark says, and otherwise as UTF-8."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Error(f"cannot read '{path}': {error.strerror}") from None
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = "utf-16" if is_wide else "utf-8"
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[:error.start].decode(encoding, "replace")
        place = place_of(path, before, len(before))
        raise Error(f"this is not {encoding.upper()}; save the file as UTF-8", place) from None
    if "\0" in text:
        place = place_of(path, text, text.index("\0"))
        raise Error("found a zero byte; save the file as UTF-8", place)
    return re.sub(r"\r\n?", "\n", text)


def syntax_error(path: Path, text: str, error: tomllib.TOMLDecodeError) -> Error:
    message, _, where = str(error).rpartition(" (at ")
    numbers = re.findall(r"\d+", where)
    place = ":".join([str(path), *numbers]) if numbers else place_of(path, text, len(text))
    found = text.split("\n")[int(numbers[0]) - 1][int(numbers[1]) - 1:][:1] if numbers else ""
    if not found.isascii():  # pasted from a page, it looks like the space or quote that was meant
        message += f"; found U+{ord(found):04X} ({unicodedata.name(found, 'unnamed').lower()})"
    return Error(f"not valid TOML: {message[:1].lower()}{message[1:]}", place)


def parse(path: Path, text: str) -> Value:
    def wrap(data: Any, route: Route) -> Value:
        if isinstance(data, dict):
            data = {key: wrap(item, (*route, key)) for key, item in data.items()}
        elif isinstance(data, list):
            data = [wrap(item, (*route, index)) for index, item in enumerate(data)]
        offsets = positions.values[route], positions.keys.get(route, 0)
        return Value(data, path.parent, *(place_of(path, text, offset) for offset in offsets))

    try:
        document = tomllib.loads(text)
        positions = Positions(text)
        return wrap(document, ())
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(path, text, error) from None
    except (RecursionError, ValueError):
        raise Error("a value is nested too deeply or is too long", f"{path}:1:1") from None


def from_command_line(words: Sequence[str]) -> Value:
    return Value([Value(word, Path()) for word in words], Path())
