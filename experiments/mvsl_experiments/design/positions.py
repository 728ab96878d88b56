"""Finds where the keys and values of a TOML text are, which tomllib does not tell.

The text is known to be valid, so this only has to follow its structure.
"""

import re
import tomllib

Route = tuple[str | int, ...]  # keys and indices, from the top of the document

STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*\''''
KEY = re.compile(rf"{STRING}|[\w-]+", re.DOTALL)
SCALAR = re.compile(rf"{STRING}|[^,\]}}#\n]+", re.DOTALL)
BLANK = re.compile(r"(?:\s|#.*)*")


class Positions:
    """Offsets into the text, by route."""

    def __init__(self, text: str) -> None:
        self.keys: dict[Route, int] = {}
        self.values: dict[Route, int] = {(): 0}
        self._text, self._at = text, 0
        self._last_index: dict[Route, int] = {}  # of each array of tables
        table: Route = ()
        while self._skip_blanks() < len(text):
            if self._take("["):
                table = self._header()
            else:
                self._pair(table)

    def _skip_blanks(self) -> int:
        self._match(BLANK)
        return self._at

    def _match(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self._text, self._at)
        assert match
        self._at = match.end()
        return match[0]

    def _take(self, mark: str) -> bool:
        is_there = self._text.startswith(mark, self._skip_blanks())
        self._at += is_there
        return is_there

    def _dotted_key(self, route: Route) -> Route:
        while True:
            start = self._skip_blanks()
            route += tuple(tomllib.loads(f"{self._match(KEY)} = 0"))
            self.keys.setdefault(route, start)
            self.values.setdefault(route, start)
            if not self._take("."):
                return route
            if route in self._last_index:
                route += (self._last_index[route],)

    def _header(self) -> Route:
        start = self._at
        is_array = self._take("[")
        route = self._dotted_key(())
        if is_array:
            self._last_index[route] = self._last_index.get(route, -1) + 1
            route += (self._last_index[route],)
            self.values[route] = start
            self._take("]")
        self._take("]")
        return route

    def _pair(self, table: Route) -> None:
        route = self._dotted_key(table)
        self._take("=")
        self._value(route)

    def _value(self, route: Route) -> None:
        self.values[route] = self._skip_blanks()
        if self._take("["):
            index = 0
            while not self._take("]"):
                self._value((*route, index))
                self._take(",")
                index += 1
        elif self._take("{"):
            while not self._take("}"):
                self._pair(route)
                self._take(",")
        else:
            self._match(SCALAR)
