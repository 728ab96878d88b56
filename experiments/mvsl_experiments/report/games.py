"""An ablation as a cooperative game: what each pass gains alone, last, and on average.

A *coalition* is a set of passes that are on. A question about the game is a weighted sum of the
coalitions' values. For time, a value is the logarithm of the speed-up over the empty coalition. For
a counter, which may be zero, it is the share of the count that is removed. Either is averaged over
the programs, so that each weighs the same however long it runs.
"""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy

from .. import plan
from ..results import TIME, Ablation, Results, Subject
from . import statistics
from .readings import commonest_gap, gap_of
from .statistics import Estimate

Coalition = frozenset[str]
Weights = Mapping[Coalition, float]
NONE: Coalition = frozenset()


def coalitions(study: Ablation) -> list[Coalition]:
    """Those that are measured."""
    return list(dict.fromkeys(plan.subsets(study)))


def added(players: Iterable[str], others: Coalition) -> Weights:
    """What the players gain when they join the others."""
    joined = others.union(players)
    return {joined: 1, others: -1} if joined != others else {others: 0}


def interaction(first: str, second: str, everyone: Coalition) -> Weights:
    """How much more the first gains with the second than without, when all the rest are on."""
    rest = everyone - {first, second}
    return {everyone: 1, rest | {first}: -1, rest | {second}: -1, rest: 1}


def exact_shapley(player: str, players: Sequence[str]) -> Weights:
    others = [other for other in players if other != player]
    weights: dict[Coalition, float] = {}
    for size in range(len(players)):
        weight = 1 / (len(players) * math.comb(len(others), size))
        for chosen in itertools.combinations(others, size):
            before = frozenset(chosen)
            weights |= {before | {player}: weight, before: -weight}
    return weights


def added_in_order(player: str, order: Sequence[str]) -> Weights:
    return added([player], frozenset(order[:order.index(player)]))


def draws(orders: Sequence[Sequence[str]]) -> int:
    """How many of the orders are independent: one that reverses the one before is not."""
    pairs = zip(orders[::2], orders[1::2])
    is_paired = len(orders) % 2 == 0 and all(first[::-1] == second for first, second in pairs)
    return len(orders) // 2 if is_paired else len(orders)


@dataclass(frozen=True)
class Answer:
    estimate: Estimate | None
    gap: str  # why there is no estimate
    coverage: tuple[int, int]  # the programs in it, and those in the game


class Game:
    def __init__(self, results: Results, study: Ablation, measure: str) -> None:
        self.study = study
        self.measure = measure
        self.everyone = frozenset(study.passes)
        columns = {on: study.column(on) for on in coalitions(study)}
        self.cells = {s: {on: results.cell(s, column) for on, column in columns.items()}
                      for s in study.subjects}
        # A program in which there is nothing to count says nothing about any pass.
        self.subjects = [subject for subject in study.subjects if self.scale(subject) != 0]
        self.values = {subject: self.values_of(subject) for subject in self.subjects}

    def scale(self, subject: Subject) -> float | None:
        """The count that shares are taken of. It is that with no player on, unless all raise it."""
        ends = [self.cells[subject][on] for on in (NONE, self.everyone)]
        if self.measure == TIME or any(gap_of(cell, self.measure) for cell in ends):
            return None
        return max(cell.counters[self.measure] for cell in ends)

    def values_of(self, subject: Subject) -> dict[Coalition, Estimate]:
        """Leaves out a constant, which cancels since the weights of a question sum to zero."""
        cells = {on: c for on, c in self.cells[subject].items() if not gap_of(c, self.measure)}
        if self.measure == TIME:
            return {on: statistics.weighted_sum([(-1, statistics.log_seconds(cell))])
                    for on, cell in cells.items()}
        scale = self.scale(subject)
        return {on: Estimate(-c.counters[self.measure] / scale) for on, c in cells.items() if scale}

    def having(self, needed: Iterable[Coalition]) -> list[Subject]:
        wanted = set(needed)
        return [subject for subject in self.subjects if wanted <= self.values[subject].keys()]

    def mean(self, weights: Weights, subjects: Sequence[Subject]) -> Estimate:
        return statistics.weighted_sum(
            (weight / len(subjects), self.values[subject][on])
            for subject in subjects for on, weight in weights.items()
        )

    def unanswered(self, needed: Iterable[Coalition]) -> Answer:
        wanted = [*needed, NONE, self.everyone]
        gaps = (gap_of(self.cells[s][on], self.measure) for s in self.subjects for on in wanted)
        return Answer(None, commonest_gap(gaps), (0, len(self.subjects)))

    def ask(self, weights: Weights) -> Answer:
        """Answers over the programs that have every cell which the question needs."""
        subjects = self.having(weights)
        if not subjects:
            return self.unanswered(weights)
        return Answer(self.mean(weights, subjects), "", (len(subjects), len(self.subjects)))

    def sampled_shapley(self, player: str, subjects: Sequence[Subject]) -> Estimate:
        """Errs by the choice of orders as well as by timing."""
        orders = self.study.orders or ()
        gains = [self.mean(added_in_order(player, order), subjects) for order in orders]
        timed = statistics.mean(gains)
        by_draw = numpy.reshape([gain.value for gain in gains], (draws(orders), -1)).mean(axis=1)
        sampled = statistics.sample_mean(by_draw.tolist(), "orders")
        return Estimate(timed.value, {**timed.errors, **sampled.errors})

    def shapley(self) -> list[Answer]:
        """Each pass's value, all over the same programs, so that they add up to the whole gain."""
        players, orders = self.study.passes, self.study.orders
        needed = coalitions(self.study) if orders is None else [
            frozenset(order[:n]) for order in orders for n in range(len(order) + 1)
        ]
        subjects = self.having(needed)
        if not subjects or not needed:
            return [self.unanswered(needed)] * len(players)
        values = [
            self.mean(exact_shapley(player, players), subjects) if orders is None
            else self.sampled_shapley(player, subjects)
            for player in players
        ]
        return [Answer(value, "", (len(subjects), len(self.subjects))) for value in values]


def shares(values: Sequence[Estimate]) -> list[Estimate] | None:
    """Each value over their sum, whose error counts to first order. None if nothing is gained."""
    total = statistics.weighted_sum((1, value) for value in values)
    if total.value < 1e-9:
        return None
    return [
        Estimate(value.value / total.value, statistics.weighted_sum(
            [(1 / total.value, value), (-value.value / total.value**2, total)]
        ).errors)
        for value in values
    ]
