"""Typical times, ratios, geometric means and exponents, with bootstrap confidence intervals.

On a log scale each of these is a weighted sum of the cells' times. So an `Estimate` keeps, beside
its value, what each round of each subject adds to it, and is resampled only when its interval is
asked for. What slows a whole round thereby cancels from the ratio of two cells that share it.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import NormalDist, fmean, median, quantiles

import numpy
from numpy.typing import NDArray

from ..results import Cell

Vector = NDArray[numpy.float64]
Bounds = tuple[float, float]

RESAMPLES = 2000
NOISY_SPREAD = 0.1  # the interquartile range of a cell's repetitions, over their median
SHORTEST_SECONDS = 1e-9  # a clock may read zero, which has no logarithm
MEDIAN_ERROR = math.sqrt(math.pi / 2)  # the standard error of a median, over that of a mean

# The 97.5th percentile of Student's t by degrees of freedom. It is nearly linear in their inverse.
STUDENT = {math.inf: 1.960, 30: 2.042, 15: 2.131, 10: 2.228, 7: 2.365, 5: 2.571, 4: 2.776,
           3: 3.182, 2: 4.303, 1.5: 6.017, 1: 12.706}


@dataclass(frozen=True)
class Estimate:
    value: float
    # By independent source of error, such as the rounds of one subject, how far each of its
    # observations would put the value. An exact value has none.
    errors: Mapping[Hashable, Vector] = field(default_factory=dict)

    def bounds(self, seed: int) -> Bounds | None:
        """The 95% interval, or None if it would rest on a single observation."""
        if any(len(errors) < 2 for errors in self.errors.values()):
            return None
        sources = [errors for errors in self.errors.values() if numpy.abs(errors).max() > 1e-12]
        if not sources:
            return self.value, self.value
        generator = numpy.random.default_rng(abs(seed))
        replicates = numpy.zeros(RESAMPLES)
        for errors in sources:
            replicates += resampled_means(errors, generator)
        replicates.sort()
        tail = RESAMPLES // 40
        low, high = replicates[[tail, -1 - tail]] * widening(sources)
        return self.value + min(float(low), 0), self.value + max(float(high), 0)


def resampled_means(errors: Vector, generator: numpy.random.Generator) -> Vector:
    """Resampling n observations understates their variance by (n - 1) / n, which is made good."""
    count = len(errors)
    drawn = errors[generator.integers(count, size=(count, RESAMPLES))]
    means: Vector = drawn.sum(axis=0) / math.sqrt(count * (count - 1))
    return means


def widening(sources: Sequence[Vector]) -> float:
    """Student's t over the normal quantile, at Welch and Satterthwaite's degrees of freedom.

    Without it, a "95%" interval from three rounds holds the truth about four times in five.
    """
    freedoms = numpy.array([len(errors) - 1 for errors in sources])
    variances = numpy.array([errors @ errors for errors in sources]) / (freedoms * (freedoms + 1))
    inverse_freedom = ((variances / variances.sum()) ** 2 / freedoms).sum()
    quantile = numpy.interp(inverse_freedom, [1 / n for n in STUDENT], list(STUDENT.values()))
    return float(quantile) / STUDENT[math.inf]


def is_nonzero(value: float, bounds: Bounds, questions: int) -> bool:
    """Whether a 95% interval leaves out zero, once stretched by Bonferroni's rule.

    Of a hundred intervals as they stand, five would do so by chance.
    """
    stretch = NormalDist().inv_cdf(1 - 0.025 / questions) / STUDENT[math.inf]
    low, high = (value + stretch * (end - value) for end in bounds)
    return low > 0 or high < 0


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
