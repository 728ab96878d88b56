"""Typical times, ratios, geometric means and exponents, with bootstrap confidence intervals.

On a log scale each of these is a weighted sum of the cells' times. So an `Estimate` keeps, beside
its value, what each round of each subject adds to it, and is resampled only when its interval is
asked for. What slows a whole round thereby cancels from the ratio of two cells that share it.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median, quantiles

import numpy
from numpy.typing import NDArray
from scipy.special import ndtri, stdtrit

from ..results import Cell

Vector = NDArray[numpy.float64]
Bounds = tuple[float, float]

RESAMPLES = 2000
TAIL = 0.025  # on either side of a 95% interval
NOISY_SPREAD = 0.1  # the interquartile range of a cell's repetitions, over their median
SHORTEST_SECONDS = 1e-9  # a clock may read zero, which has no logarithm
MEDIAN_ERROR = math.sqrt(math.pi / 2)  # the standard error of a median, over that of a mean


@dataclass(frozen=True)
class Estimate:
    value: float
    # By independent source of error, such as the rounds of one subject, how far each of its
    # observations would put the value. An exact value has none.
    errors: Mapping[Hashable, Vector] = field(default_factory=dict)

    def sources(self) -> list[Vector] | None:
        """Those that err at all, or None if one has a single observation."""
        if any(len(errors) < 2 for errors in self.errors.values()):
            return None
        return [errors for errors in self.errors.values() if numpy.abs(errors).max() > 1e-12]

    def is_nonzero(self, questions: int) -> bool:
        """By Welch's t test, with Bonferroni's rule: of so many questions whose true answer is
        zero, any is said not to be with a chance of 5% in all.

        A bootstrap of a few rounds knows nothing of tails that far out.
        """
        sources = self.sources()
        if not sources:
            return sources is not None and self.value != 0
        error, freedom = standard_error(sources)
        return abs(self.value) > error * float(stdtrit(freedom, 1 - TAIL / questions))

    def bounds(self, seed: int) -> Bounds | None:
        """The 95% interval, or None if it would rest on a single observation."""
        sources = self.sources()
        if not sources:
            return None if sources is None else (self.value, self.value)
        generator = numpy.random.default_rng(abs(seed))
        replicates = numpy.zeros(RESAMPLES)
        for errors in sources:
            replicates += resampled_means(errors, generator)
        replicates.sort()
        tail = round(RESAMPLES * TAIL)
        low, high = replicates[[tail, -1 - tail]] * widening(sources)
        return self.value + min(float(low), 0), self.value + max(float(high), 0)


def resampled_means(errors: Vector, generator: numpy.random.Generator) -> Vector:
    """Resampling n observations understates their variance by (n - 1) / n, which is made good."""
    count = len(errors)
    drawn = errors[generator.integers(count, size=(count, RESAMPLES))]
    means: Vector = drawn.sum(axis=0) / math.sqrt(count * (count - 1))
    return means


def standard_error(sources: Sequence[Vector]) -> tuple[float, float]:
    """Gives it with its degrees of freedom, by Welch and Satterthwaite."""
    freedoms = numpy.array([len(errors) - 1 for errors in sources])
    variances = numpy.array([errors @ errors for errors in sources]) / (freedoms * (freedoms + 1))
    total = float(variances.sum())
    return math.sqrt(total), 1 / float(((variances / total) ** 2 / freedoms).sum())


def widening(sources: Sequence[Vector]) -> float:
    """Student's t over the normal quantile.

    Without it, a "95%" interval from three rounds holds the truth about four times in five.
    """
    _, freedom = standard_error(sources)
    return float(stdtrit(freedom, 1 - TAIL) / ndtri(1 - TAIL))


def apart(estimate: Estimate, name: Hashable) -> Estimate:
    """The estimate with errors that no other shares, as those of another run."""
    return Estimate(estimate.value, {(name, key): each for key, each in estimate.errors.items()})


def weighted_sum(terms: Iterable[tuple[float, Estimate]]) -> Estimate:
    value = 0.0
    errors: dict[Hashable, Vector] = {}
    for weight, term in terms:
        value += weight * term.value
        for source, part in term.errors.items():
            errors[source] = weight * part + errors.get(source, 0.0)
    return Estimate(value, errors)


def mean(estimates: Sequence[Estimate]) -> Estimate:
    """The mean of just these. Of logarithms, it is the logarithm of the geometric mean."""
    return weighted_sum((1 / len(estimates), estimate) for estimate in estimates)


def sample_mean(values: Sequence[float], source: Hashable) -> Estimate:
    """The mean of the population from which the values were drawn at random."""
    centre = fmean(values)
    return Estimate(centre, {source: numpy.array(values, dtype=float) - centre})


def log_seconds(cell: Cell) -> Estimate:
    """The logarithm of the geometric mean of the rounds' medians. The cell must have been timed."""
    rounds = {
        number: [max(seconds, SHORTEST_SECONDS) for seconds in repetitions]
        for number, repetitions in sorted(cell.seconds.items())
        if repetitions
    }
    medians = [math.log(median(repetitions)) for repetitions in rounds.values()]
    if len(rounds) != 1:
        # A round's median carries the noise of its repetitions: resampling those too would count
        # it twice.
        return sample_mean(medians, (cell.subject, tuple(rounds)))
    logs = numpy.log(next(iter(rounds.values())))
    source = cell.subject, cell.same_as or cell.column
    return Estimate(medians[0], {source: (logs - logs.mean()) * MEDIAN_ERROR})


def log_ratio(numerator: Cell, denominator: Cell) -> Estimate:
    if numerator == denominator:
        return Estimate(0.0)
    return weighted_sum([(1, log_seconds(numerator)), (-1, log_seconds(denominator))])


def fitted_exponent(sizes: Sequence[int], logs: Sequence[Estimate]) -> Estimate:
    """The k of cost = c * size ** k, by least squares on the logarithms of the costs."""
    offsets = numpy.log(numpy.array(sizes, dtype=float))
    offsets -= offsets.mean()
    return weighted_sum(zip((offsets / (offsets @ offsets)).tolist(), logs))


def repetitions_of(cell: Cell) -> list[float]:
    return [seconds for repetitions in cell.seconds.values() for seconds in repetitions]


def typical_seconds(cell: Cell) -> float:
    """The time that tables and figures show. The cell must have been timed."""
    return math.exp(log_seconds(cell).value)


def interval(cell: Cell, seed: int) -> Bounds | None:
    """The 95% interval of `typical_seconds`, or None if there are fewer than two repetitions."""
    bounds = log_seconds(cell).bounds(seed) if repetitions_of(cell) else None
    return (math.exp(bounds[0]), math.exp(bounds[1])) if bounds else None


def spread(cell: Cell) -> float:
    """The interquartile range of the repetitions of all rounds, over their median."""
    repetitions = repetitions_of(cell)
    if len(repetitions) < 2:
        return 0.0
    low, middle, high = quantiles(repetitions, method="inclusive")
    return (high - low) / max(middle, SHORTEST_SECONDS)


def is_noisy(cell: Cell) -> bool:
    return spread(cell) > NOISY_SPREAD
