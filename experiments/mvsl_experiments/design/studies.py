"""Reads the four studies. A table of a study inherits from the top of the file what it omits."""

import random
from collections.abc import Sequence
from pathlib import Path

from ..plan import MEASURES, Timing
from ..results import PEERS, TIME, Ablation, Comparison, Growth, Subject, Synthetic
from ..work.sources import Generated
from .columns import Columns, one_of, spelling
from .document import Table, Value
from .programs import Programs, read_lines, read_sizes

TIMING_KEYS = ("rounds", "repetitions", "min_time")
COMPARISON_KEYS = ("strategies", "peers", "baseline", "ratios")
KEYS = {
    "synthetic": ("count", "first_seed", "writes", "lines", *COMPARISON_KEYS, *TIMING_KEYS),
    "ablation": ("programs", "sizes", "strategy", "passes", "measures", "orders", *TIMING_KEYS),
    "growth": ("programs", "sizes", "strategies", "peers", *TIMING_KEYS),
}
DEFAULT_WRITES = tuple(tenths / 10 for tenths in range(11))
DEFAULT_ORDERS = 16
MOST_PLAYERS_BY_DEFAULT = 7  # for every subset: about as many cells as the sampled orders of more
MOST_PLAYERS = 20


def read_timing(table: Table) -> Timing:
    return Timing(
        table["rounds"].integer(1, 1000) if "rounds" in table else 3,
        table["repetitions"].integer(1, 1000) if "repetitions" in table else 3,
        table["min_time"].number(1e-6, 3600) if "min_time" in table else 0.05,
    )


def random_orders(passes: Sequence[str], count: int, seed: int) -> tuple[tuple[str, ...], ...]:
    """Every second order is the one before it reversed, which cancels much of the variance."""
    generator = random.Random(seed)
    orders: list[tuple[str, ...]] = []
    while len(orders) < count:
        order = tuple(sorted(passes, key=lambda _: generator.random()))
        orders += [order, order[::-1]]
    return tuple(orders[:count])


class Studies:
    def __init__(self, top: Table, programs: Programs, columns: Columns) -> None:
        self._top, self._programs, self._columns = top, programs, columns

    def comparison(self, origin: Value, is_wanted: bool) -> Comparison | None:
        """Its keys are checked even if it is not wanted."""
        subjects = self._subjects({}, origin) if is_wanted or "programs" in self._top else []
        if "sizes" in self._top:
            read_sizes(self._top["sizes"])
        comparison = self._compare(subjects, self._top, origin)
        return comparison if is_wanted else None

    def synthetic(self, table: Table, origin: Value) -> Synthetic:
        count = table["count"].integer(1, 1_000_000) if "count" in table else 22
        first = table["first_seed"].integer(0, 2**62) if "first_seed" in table else 1
        shares = list(DEFAULT_WRITES)
        if "writes" in table:
            shares = [share.number(0, 1) for share in table["writes"].items()]
        writes = {}
        for index in range(count):
            source = Generated(first + index, shares[index % len(shares)], read_lines(table))
            writes[self._programs.add(f"synthetic-{source.seed}", source, origin)] = source.writes
        self._programs.synthetic = list(writes)
        return Synthetic(self._compare([Subject(name) for name in writes], table, origin), writes)

    def growth(self, table: Table, origin: Value) -> Growth:
        subjects = self._subjects(table, origin, grows=True)
        return Growth(tuple(subjects), self._columns_of(subjects, table, origin))

    def ablation(self, table: Table, origin: Value, seed: int) -> Ablation:
        strategy = self._columns.strategy(table["strategy"]) if "strategy" in table else "full"
        if strategy.startswith("-") or " --passes" in strategy or " --strategy" in strategy:
            table["strategy"].refuse("an ablation switches passes off by name, so its strategy "
                                     "must be spelled NAME[,+PASS][,-PASS] and have no --passes")
        passes = self._players(strategy, table, origin)
        measures = [TIME, "bytes_copied"]
        if "measures" in table:
            measures = [item.choice("measure", MEASURES) for item in table["measures"].items()]
        count = self._order_count(table.get("orders"), len(passes))
        orders = random_orders(passes, count, seed) if count else None
        subjects = tuple(self._subjects(table, origin))
        return Ablation(subjects, strategy, passes, tuple(dict.fromkeys(measures)), orders)

    def _players(self, strategy: str, table: Table, origin: Value) -> tuple[str, ...]:
        held = self._columns.passes_of(strategy)
        if "passes" not in table:
            early = tuple(each for each in held if each not in self._columns.late)
            if "orders" in table and table["orders"].data == "all" and len(early) > MOST_PLAYERS:
                early = self._in_groups(early)
            return early or table.get("strategy", origin).refuse(
                f"'{strategy}' has no passes to switch off")
        groups = self._columns.groups
        known = list(dict.fromkeys([*self._columns.passes, *groups]))
        named = [item.choice("pass", known) for item in table["passes"].items()]
        players = tuple(dict.fromkeys(named))
        for item in table["passes"].items():
            members = groups.get(item.text(), [item.text()])
            if not set(members) & set(held):
                item.refuse(f"the strategy '{strategy}' does not run '{item.text()}'; "
                            f"add it to 'strategy' with ,+{item.text()}")
            if item.text() not in members and set(members) & set(players):
                item.refuse(f"'{item.text()}' stands for {', '.join(members)}; "
                            "name either it or those")
        return players

    def _in_groups(self, passes: tuple[str, ...]) -> tuple[str, ...]:
        group_of = {member: name for name, members in self._columns.groups.items()
                    for member in members}
        return tuple(dict.fromkeys(group_of.get(each, each) for each in passes))

    @staticmethod
    def _order_count(orders: Value | None, players: int) -> int:
        """Gives 0 for every subset."""
        if orders is None:
            return 0 if players <= MOST_PLAYERS_BY_DEFAULT else DEFAULT_ORDERS
        if not isinstance(orders.data, str):
            return orders.integer(2, 100_000)
        if orders.data != "all":
            orders.refuse(f"expected a number of orders or 'all', found {orders.data!r}")
        if players > MOST_PLAYERS:
            orders.refuse(f"'all' is for up to {MOST_PLAYERS} passes, and there are {players}")
        return 0

    def _subjects(self, table: Table, origin: Value, grows: bool = False) -> list[Subject]:
        """Sizes belong to the programs beside them, so those of the top go only with its own."""
        suite = Value([Value("suite", Path(), origin.place)], Path())
        chosen = table if "programs" in table else self._top | table
        return self._programs.subjects(chosen.get("programs", suite), chosen.get("sizes"), grows)

    def _columns_of(self, subjects: list[Subject], table: Table, origin: Value) -> tuple[str, ...]:
        chosen = self._top | table
        if "strategies" in chosen:
            columns = [self._columns.strategy(item) for item in chosen["strategies"].items()]
        elif {self._programs.sources[subject.program].is_ir for subject in subjects} == {True}:
            columns = ["cow"]  # IR has been through its author's passes, which are what to measure
        else:
            columns = list(self._columns.named)
        if "peers" in chosen:
            columns += [peer.choice("peer", PEERS) for peer in chosen["peers"].items(True)]
        self._columns.check_match(chosen.get("peers", origin), columns)
        return tuple(dict.fromkeys(columns))

    def _compare(self, subjects: list[Subject], table: Table, origin: Value) -> Comparison:
        columns = self._columns_of(subjects, table, origin)
        return Comparison(tuple(subjects), columns, self._baseline(table, columns),
                          self._ratios(table, columns))

    def _baseline(self, table: Table, columns: Sequence[str]) -> str:
        if "baseline" in table:
            return one_of(table["baseline"], columns)
        inherited = spelling(self._top["baseline"]) if "baseline" in self._top else "full"
        return next(each for each in (inherited, "full", *columns) if each in columns)

    def _ratios(self, table: Table, columns: Sequence[str]) -> tuple[tuple[str, str], ...]:
        """A study inherits those for which it has the columns."""
        chosen = self._top | table
        ratios = []
        for pair in chosen["ratios"].items(may_be_empty=True) if "ratios" in chosen else []:
            if not isinstance(pair.data, list) or len(pair.data) != 2:
                pair.refuse('expected a numerator and a denominator, as in ["full", "c"]')
            if "ratios" in table or all(spelling(side) in columns for side in pair.data):
                ratios.append((one_of(pair.data[0], columns), one_of(pair.data[1], columns)))
        return tuple(dict.fromkeys(ratios))
