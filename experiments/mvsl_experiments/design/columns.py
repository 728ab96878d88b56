"""Strategies, peers and plugins. What is a valid strategy is left to the compiler to say."""

import contextlib
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..errors import suggestion, unknown
from ..results import JAVA, PEERS, compiler_of
from ..toolchain import Toolchain
from ..work.bench import PLUGIN_OPTION, with_plugins
from .document import Table, Value


class Columns:
    """A column is known by its strategy, followed by an option for each plugin of its own."""

    def __init__(self, toolchain: Toolchain, plugins: Sequence[Value]) -> None:
        self._toolchain = toolchain
        self.plugins: list[Path] = []
        self.own_plugins: dict[str, list[Path]] = {}  # by column
        self.labels: dict[str, str] = {}
        self._known: set[str] = set()
        self._label_origins: list[tuple[str, Value]] = []
        for plugin in plugins:
            if plugin.path().resolve() not in [path.resolve() for path in self.plugins]:
                self.plugins.append(plugin.path())
                if complaint := toolchain.complaint(self._plugin_flags()):
                    refuse_plugin(plugin, complaint)
        self.passes = list(toolchain.listed("pass", self._plugin_flags()))
        self._built_in = list(toolchain.listed("pass", []))
        self.late = list(toolchain.listed("late", []))
        self.groups = {name: members.split(",")
                       for name, members in toolchain.listed("group", []).items()}
        self.named = toolchain.listed("strategy", [])  # each with its summary

    def _plugin_flags(self) -> list[str]:
        return [f"{PLUGIN_OPTION}={path}" for path in self.plugins]

    @contextlib.contextmanager
    def _flags(self, columns: Iterable[str]) -> Iterator[tuple[list[str], dict[str, Path]]]:
        """Gives flags of mvsl-bench, and the plugin that each path in them stands for. A path
        inside a strategy can have no spaces, and that of an open file has none."""
        flags = self._plugin_flags()
        paths: dict[str, Path] = {}
        with contextlib.ExitStack() as files:
            for column in columns:
                own = {f"/proc/{os.getpid()}/fd/{files.enter_context(path.open('rb')).fileno()}":
                       path for path in self.own_plugins.get(column, [])}
                paths |= own
                flags.append(f"--peer={column}" if column in PEERS
                             else f"--strategy={with_plugins(column, own)}")
            yield flags, paths

    def _ask(self, origin: Value, columns: Iterable[str]) -> None:
        with self._flags(columns) as (flags, paths):
            if complaint := self._toolchain.complaint(flags):
                origin.refuse(re.sub(r"/proc/\d+/fd/\d+",
                                     lambda path: str(paths.get(path[0], path[0])), complaint))

    def counters(self) -> dict[str, str]:
        """Those that mvsl-bench reports of the columns so far, with their summaries."""
        with self._flags(self.own_plugins) as (flags, _):
            counters = self._toolchain.counters(flags)
        return counters | (self._toolchain.counters([f"--peer={JAVA}"]) if self.use_jvm() else {})

    def use_jvm(self) -> bool:
        return any(compiler_of(column) == JAVA for column in self._known)

    def strategy(self, entry: Value, keys: Sequence[str] = ("name", "plugins")) -> str:
        table = as_table(entry, "strategy", keys)
        value, column = table["strategy"], spelling(table["strategy"])
        if column in PEERS:
            value.refuse(f"'{column}' is a peer and not a strategy; list it in 'peers'")
        if PLUGIN_OPTION in column:
            value.refuse(f"name the plugin in 'plugins', and not with {PLUGIN_OPTION}")
        if plugins := table["plugins"].items(may_be_empty=True) if "plugins" in table else []:
            for plugin in plugins:
                if not plugin.path().is_file():
                    refuse_plugin(plugin, f"there is no file '{plugin.path()}'")
            column = with_plugins(column, (plugin.text() for plugin in plugins))
            self.own_plugins[column] = [plugin.path() for plugin in plugins]
        if column not in self._known and column not in self.named:
            self._ask(value, [column])
        return self._note(column, table)

    def peer(self, entry: Value) -> str:
        table = as_table(entry, "peer", ["name"])
        return self._note(table["peer"].choice("peer", PEERS), table)

    def _note(self, column: str, table: Table) -> str:
        self._known.add(column)
        if "name" in table:
            label = label_in(table["name"])
            if self.labels.setdefault(column, label) != label:
                table["name"].refuse(f"'{column}' is called '{self.labels[column]}' elsewhere")
            self._label_origins.append((column, table["name"]))
        for labelled, origin in self._label_origins:
            for other in sorted(self._known - {labelled}):
                if label_in(origin) in (other, self.labels.get(other)):
                    origin.refuse(f"'{origin.text()}' would name both '{labelled}' and '{other}'")
        return column

    def meant(self, value: Value) -> str:
        """The column that a label or a spelling refers to."""
        by_label = {label: column for column, label in self.labels.items()}
        return by_label.get(label_in(value), spelling(value))

    def one_of(self, value: Value, columns: Sequence[str]) -> str:
        if self.meant(value) not in columns:
            names = [self.labels.get(column, column) for column in columns]
            value.refuse(unknown("column", spelling(value), names))
        return self.meant(value)

    def check_match(self, origin: Value, columns: Sequence[str]) -> None:
        """Peers are built once for a row, so its strategies must agree on what peers follow."""
        if peers := [column for column in columns if column in PEERS]:
            strategies = {options_of(column): column for column in columns if column not in PEERS}
            self._ask(origin, [*peers, *strategies.values()])

    def passes_of(self, strategy: str) -> list[str]:
        name, *changes = strategy.partition(" ")[0].split(",")
        held = self.named[name].partition(", ")[2]
        on = set(self._built_in if held.startswith("all ") else held.split(",") + self.late)
        on -= set(held.partition("built-in passes but ")[2].split(","))
        for change in changes:
            word = change[1:].partition(":")[0]
            members = self.groups.get(word, [word if word in self.passes else word[:-len("-only")]])
            (on.update if change[0] == "+" else on.difference_update)(members)
        return [each for each in self.passes if each in on]


def refuse_plugin(plugin: Value, complaint: str) -> None:
    others = [] if plugin.path().exists() else plugin.neighbours(".so")
    plugin.refuse(complaint + suggestion(plugin.text(), others))


def as_table(entry: Value, key: str, others: Sequence[str]) -> Table:
    """A string is short for a table with only that key."""
    table = entry.table([key, *others]) if isinstance(entry.data, dict) else {key: entry}
    if key not in table:
        entry.refuse(f"expected '{key}', as in {{ {key} = \"...\", name = \"...\" }}")
    return table


def label_in(value: Value) -> str:
    """An accent may be typed with its letter in one place, and after it in another."""
    return unicodedata.normalize("NFC", value.text())


def spelling(column: Value) -> str:
    return re.sub(" ?, ?", ",", " ".join(column.text().split()))


def options_of(strategy: str) -> tuple[str, ...]:
    return tuple(strategy.split()[not strategy.startswith("-"):])
