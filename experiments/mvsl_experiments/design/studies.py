"""Reads the four studies. A table of a study inherits from the top of the file what it omits."""

import random
from collections.abc import Sequence
from pathlib import Path

from ..plan import Timing
from ..results import (
    INSTRUCTIONS, TIME, USUAL_MEASURES, Ablation, Comparison, Growth, Subject, Synthetic,
)
from ..work.sources import Generated
from .columns import Columns
from .document import Table, Value
from .programs import Programs, read_lines, read_sizes

TIMING_KEYS = ("rounds", "repetitions", "min_time")
COMPARISON_KEYS = ("strategies", "peers", "baseline", "ratios")
KEYS = {
    "synthetic": ("count", "first_seed", "writes", "lines", *COMPARISON_KEYS, *TIMING_KEYS),
    "ablation": ("programs", "sizes", "strategy", "passes", "measures", "orders", *TIMING_KEYS),
    "growth": ("programs", "sizes", "strategies", "peers", "measures", *TIMING_KEYS),
}
DEFAULT_WRITES = tuple(tenths / 10 for tenths in range(11))
DEFAULT_ORDERS = 16
MOST_PLAYERS_BY_DEFAULT = 7  # for every subset: about as many cells as the sampled orders of more
MOST_PLAYERS = 20
ORDERS_FOR_ALL = 256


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
        self.notes: list[str] = []  # where the plan departs from the letter of the file

    def note_labels(self) -> None:
        """Those of the top hold in every study."""
        for entry in self._top["strategies"].items() if "strategies" in self._top else []:
            self._columns.strategy(entry)
        for entry in self._top["peers"].items(may_be_empty=True) if "peers" in self._top else []:
            self._columns.peer(entry)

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
        columns = self._columns_of(subjects, table, origin)
        return Growth(tuple(subjects), columns, self._measures(table))

    def counters(self, names: Value, kind: str = "counter", *others: str) -> tuple[str, ...]:
        known = [*others, *self._columns.counters(), INSTRUCTIONS]
        return tuple(dict.fromkeys(item.choice(kind, known) for item in names.items()))

    def _measures(self, table: Table) -> tuple[str, ...]:
        if "measures" not in table:
            return USUAL_MEASURES
        return self.counters(table["measures"], "measure", TIME)

    def ablation(self, table: Table, origin: Value, seed: int) -> Ablation:
        strategy = "full"
        if "strategy" in table:
            strategy = self._columns.strategy(table["strategy"], keys=["name"])
        if strategy.startswith("-") or " --passes" in strategy or " --strategy" in strategy:
            table["strategy"].refuse("an ablation switches passes off by name, so its strategy "
                                     "must be spelled NAME[,+PASS][,-PASS] and have no --passes")
        passes = self._players(strategy, table, origin)
        count = self._order_count(table, len(passes))
        orders = random_orders(passes, count, seed) if count else None
        subjects = tuple(self._subjects(table, origin))
        return Ablation(subjects, strategy, passes, self._measures(table), orders)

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

    def _order_count(self, table: Table, players: int) -> int:
        """Gives 0 for every subset."""
        orders = table.get("orders")
        if orders is None:
            return 0 if players <= MOST_PLAYERS_BY_DEFAULT else DEFAULT_ORDERS
        if not isinstance(orders.data, str):
            return orders.integer(2, 100_000)
        if orders.data != "all":
            orders.refuse(f"expected a number of orders or 'all', found {orders.data!r}")
        if players <= MOST_PLAYERS:
            return 0
        excess = f"'all' is for up to {MOST_PLAYERS} passes, and there are {players}"
        if "passes" in table:
            orders.refuse(excess)
        # The file may have been written for a compiler with fewer passes.
        self.notes.append(f"{orders.place}: warning: {excess}, so {ORDERS_FOR_ALL} orders are "
                          "sampled; list 'passes' to have every subset of those")
        return ORDERS_FOR_ALL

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
            columns += [self._columns.peer(peer) for peer in chosen["peers"].items(True)]
        self._columns.check_match(chosen.get("peers", origin), columns)
        return tuple(dict.fromkeys(columns))

    def _compare(self, subjects: list[Subject], table: Table, origin: Value) -> Comparison:
        columns = self._columns_of(subjects, table, origin)
        return Comparison(tuple(subjects), columns, self._baseline(table, columns),
                          self._ratios(table, columns))

    def _baseline(self, table: Table, columns: Sequence[str]) -> str:
        if "baseline" in table:
            return self._columns.one_of(table["baseline"], columns)
        top = self._top
        inherited = self._columns.meant(top["baseline"]) if "baseline" in top else "full"
        return next(each for each in (inherited, "full", *columns) if each in columns)

    def _ratios(self, table: Table, columns: Sequence[str]) -> tuple[tuple[str, str], ...]:
        """A study inherits those for which it has the columns."""
        chosen = self._top | table
        ratios = []
        for pair in chosen["ratios"].items(may_be_empty=True) if "ratios" in chosen else []:
            if not isinstance(pair.data, list) or len(pair.data) != 2:
                pair.refuse('expected a numerator and a denominator, as in ["full", "c"]')
            if "ratios" in table or all(self._columns.meant(side) in columns for side in pair.data):
                first, second = (self._columns.one_of(side, columns) for side in pair.data)
                ratios.append((first, second))
        return tuple(dict.fromkeys(ratios))
