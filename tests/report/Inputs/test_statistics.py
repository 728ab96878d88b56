import math
import random
import subprocess
import sys
import unittest

from mvsl_experiments.report import readings, statistics
from mvsl_experiments.report.statistics import Estimate
from mvsl_experiments.results import Cell, Status, Subject


def timed(*rounds, program="p", column="a", first=0):
    return Cell(Subject(program), column, Status.OK, "", dict(enumerate(map(tuple, rounds), first)))


def simulated_pair(chance, program, rounds, repetitions, between, within):
    """Two cells whose true ratio is 2, in processes whose speeds differ greatly."""
    speeds = [chance.gauss(0, 0.3) for _ in range(rounds)]

    def cell(column, seconds):
        centres = [speed + chance.gauss(0, between) for speed in speeds]
        times = [[seconds * chance.lognormvariate(centre, within) for _ in range(repetitions)]
                 for centre in centres]
        return timed(*times, program=program, column=column)

    return cell("a", 2), cell("b", 1)


class Times(unittest.TestCase):
    def test_typical_time_is_the_geometric_mean_of_the_medians(self):
        self.assertAlmostEqual(statistics.typical_seconds(timed([1, 2, 90], [8, 8, 7])), 4)

    def test_one_repetition_has_no_interval(self):
        self.assertIsNone(statistics.interval(timed([1]), 0))
        self.assertIsNone(statistics.interval(timed(), 0))

    def test_a_zero_has_a_time(self):
        self.assertAlmostEqual(statistics.typical_seconds(timed([0, 0])), 0)

    def test_interval_depends_on_the_seed_alone(self):
        cell = timed(*([1 + n**2 / 50] for n in range(9)))
        self.assertEqual(statistics.interval(cell, 1), statistics.interval(cell, 1))
        self.assertNotEqual(statistics.interval(cell, 1), statistics.interval(cell, 2))

    def test_interval_agrees_with_students(self):
        # Eleven logarithms with mean 0 and variance 0.11: the standard error is 0.1.
        low, high = statistics.interval(timed(*([math.exp(n / 10)] for n in range(-5, 6))), 0)
        self.assertAlmostEqual(math.log(high), 0.2228, delta=0.02)
        self.assertAlmostEqual(math.log(low), -0.2228, delta=0.02)

    def test_a_slow_round_is_noisy_and_one_outlier_is_not(self):
        self.assertTrue(statistics.is_noisy(timed([1, 1, 1], [1, 1, 1], [1.2, 1.2, 1.2])))
        self.assertFalse(statistics.is_noisy(timed([1, 1, 1], [1, 1, 1], [1.05, 1.05, 9])))
        self.assertFalse(statistics.is_noisy(timed()))

    def test_matplotlib_is_not_needed(self):
        code = "import sys, mvsl_experiments.report.statistics; print('matplotlib' in sys.modules)"
        self.assertEqual(subprocess.check_output([sys.executable, "-Bc", code]), b"False\n")


class Ratios(unittest.TestCase):
    def test_what_slows_a_whole_round_cancels(self):
        ratio = readings.ratio(timed([3], [6], [30]), timed([1], [2], [10], column="b"), 0)
        for value in (ratio.value, *ratio.bounds):
            self.assertAlmostEqual(value, 3)

    def test_different_rounds_do_not_cancel(self):
        other = timed([1], [2], [10], column="b", first=3)
        low, high = readings.ratio(timed([3], [6], [30]), other, 0).bounds
        self.assertTrue(low < 1 and high > 9)

    def test_geometric_mean_says_what_it_lacks(self):
        one = timed([1], column="b")
        failed = Cell(Subject("p"), "a", Status.FAILED)
        ratios = [readings.ratio(cell, one, 0) for cell in (timed([2]), failed, timed([32]))]
        mean = readings.geometric_mean(ratios, 0)
        self.assertAlmostEqual(mean.value, 8)
        self.assertEqual(mean.coverage, (2, 3))
        self.assertEqual(readings.ratio(one, failed, 0).gap, "no baseline")

    def assert_covers(self, reading_of):
        """400 trials put the standard error of a coverage of 95% at 1.1 points."""
        chance = random.Random(0)
        intervals = [reading_of(chance, seed).bounds for seed in range(400)]
        coverage = sum(low <= 2 <= high for low, high in intervals) / len(intervals)
        self.assertTrue(0.915 <= coverage <= 0.985, coverage)

    def test_coverage_of_a_ratio(self):
        for shape in [(2, 3, 0.05, 0.02), (3, 3, 0.05, 0.01), (3, 3, 0, 0.05), (8, 1, 0.02, 0.05),
                      (1, 7, 0, 0.05)]:
            with self.subTest(shape):
                self.assert_covers(
                    lambda chance, seed: readings.ratio(*simulated_pair(chance, "p", *shape), seed))

    def test_coverage_of_a_geometric_mean(self):
        def mean(chance, seed):
            pairs = [simulated_pair(chance, str(n), 3, 2, 0.02 * n, 0.03) for n in range(5)]
            logs = [readings.Reading(log=statistics.log_ratio(*pair)) for pair in pairs]
            return readings.geometric_mean(logs, seed)

        self.assert_covers(mean)

    def test_coverage_over_random_programs(self):
        def mean(chance, seed):
            logs = [Estimate(chance.gauss(math.log(2), 1)) for _ in range(20)]
            return readings.geometric_mean([readings.Reading(log=log) for log in logs], seed, True)

        self.assert_covers(mean)

    def test_many_questions_need_more_evidence(self):
        # Three rounds with a standard error of 1. Student's t at two degrees of freedom has its
        # quantile p at (2p - 1) / sqrt(2p(1 - p)): 4.30 for one question, and 45.8 for 105.
        def is_nonzero(value, questions):
            rounds = [value + math.sqrt(3) * step for step in (-1, 0, 1)]
            return statistics.sample_mean(rounds, "rounds").is_nonzero(questions)

        self.assertEqual([is_nonzero(value, 1) for value in (4.2, -4.4)], [False, True])
        self.assertEqual([is_nonzero(value, 105) for value in (-45.7, 45.9)], [False, True])
        self.assertTrue(Estimate(0.1).is_nonzero(105))
        self.assertFalse(statistics.sample_mean([9], "rounds").is_nonzero(1))

    def test_false_marks_are_as_rare_as_is_claimed(self):
        """Of 100 maps of 105 pairs without any effect, about 5 should have a mark."""
        chance = random.Random(0)
        pairs = (statistics.sample_mean([chance.gauss(0, 1) for _ in range(3)], "rounds")
                 for _ in range(100 * 105))
        self.assertIn(sum(pair.is_nonzero(105) for pair in pairs), range(1, 12))


class Exponents(unittest.TestCase):
    def test_powers_are_found(self):
        sizes = [10, 30, 1000]
        for power in (0, 1, 1.5, 2):
            logs = [Estimate(math.log(7 * size**power)) for size in sizes]
            self.assertAlmostEqual(statistics.fitted_exponent(sizes, logs).value, power)

    def test_noise_gives_an_interval(self):
        cells = [timed([0.9 * n**2], [n**2], [n**2 / 0.9], program=str(n)) for n in (1, 4, 16)]
        exponent = statistics.fitted_exponent([1, 4, 16], [*map(statistics.log_seconds, cells)])
        low, high = exponent.bounds(0)
        self.assertTrue(1.8 < low < 1.95 and 2.05 < high < 2.2, (low, high))
