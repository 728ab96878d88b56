"""Strategies, peers and plugins. What is a valid strategy is left to the compiler to say."""

from collections.abc import Sequence
from pathlib import Path

from ..errors import suggestion, unknown
from ..results import PEERS
from ..toolchain import Toolchain
from .document import Value

PLUGIN_OPTION = "--load-pass-plugin"


class Columns:
    def __init__(self, toolchain: Toolchain, plugins: Sequence[Value]) -> None:
        self._toolchain = toolchain
        self._valid: set[str] = set()
        self.plugins: list[Path] = []
        for plugin in plugins:
            if plugin.path().resolve() not in [path.resolve() for path in self.plugins]:
                self.plugins.append(plugin.path())
                self._check_loads(plugin)
        self.passes = list(toolchain.listed("pass", self._plugin_flags()))
        self._built_in = list(toolchain.listed("pass", []))
        self.late = list(toolchain.listed("late", []))
        self.groups = {name: members.split(",")
                       for name, members in toolchain.listed("group", []).items()}
        self.named = toolchain.listed("strategy", [])  # each with its summary

    def _plugin_flags(self) -> list[str]:
        return [f"{PLUGIN_OPTION}={path}" for path in self.plugins]

    def _check_loads(self, plugin: Value) -> None:
        if complaint := self._toolchain.complaint(self._plugin_flags()):
            others = [] if plugin.path().exists() else plugin.neighbours(".so")
            plugin.refuse(complaint + suggestion(plugin.text(), others))

    def _ask(self, origin: Value, flags: list[str]) -> None:
        if complaint := self._toolchain.complaint([*self._plugin_flags(), *flags]):
            origin.refuse(complaint)

    def strategy(self, value: Value) -> str:
        strategy = spelling(value)
        if strategy in PEERS:
            value.refuse(f"'{strategy}' is a peer and not a strategy; list it in 'peers'")
        if PLUGIN_OPTION in strategy:
            value.refuse(f"name the plugin in 'plugins', and not with {PLUGIN_OPTION}")
        if strategy not in self._valid and strategy not in self.named:
            self._ask(value, [f"--strategy={strategy}"])
            self._valid.add(strategy)
        return strategy

    def check_match(self, origin: Value, columns: Sequence[str]) -> None:
        """Peers are built once for a row, so its strategies must agree on what peers follow."""
        if peers := [f"--peer={column}" for column in columns if column in PEERS]:
            strategies = {options_of(column): column for column in columns if column not in PEERS}
            self._ask(origin, [*peers, *(f"--strategy={each}" for each in strategies.values())])

    def passes_of(self, strategy: str) -> list[str]:
        name, *changes = strategy.partition(" ")[0].split(",")
        held = self.named[name].partition(", ")[2]
        on = set(self._built_in if held.startswith("all ") else held.split(",") + self.late)
        for change in changes:
            word = change[1:].partition(":")[0]
            members = self.groups.get(word, [word if word in self.passes else word[:-len("-only")]])
            (on.update if change[0] == "+" else on.difference_update)(members)
        return [each for each in self.passes if each in on]


def spelling(column: Value) -> str:
    return " ".join(column.text().split())


def options_of(strategy: str) -> tuple[str, ...]:
    return tuple(strategy.split()[not strategy.startswith("-"):])


def one_of(value: Value, columns: Sequence[str]) -> str:
    column = spelling(value)
    if column not in columns:
        value.refuse(unknown("column", column, columns))
    return column
