import itertools
import math
import random
import unittest

from mvsl_experiments.report import games
from mvsl_experiments.report.sections.ablation import Findings, each_pair
from mvsl_experiments.results import TIME, Ablation, Cell, Results, Status, Subject


def findings(players, *costs, measure="count", orders=None, noise=0):
    """Each cost is a program's, as a function of the passes that are on. None is a failure.
    With any pass on, one round is `noise` slower than that and the other as much faster."""
    subjects = tuple(Subject(str(number)) for number in range(len(costs)))
    study = Ablation(subjects, "full", tuple(players), (measure,), orders)
    cells = {}
    for (subject, cost), on in itertools.product(zip(subjects, costs), games.coalitions(study)):
        key, value = (subject, study.column(on)), cost(on)
        spread = 1 + noise * bool(on)
        seconds = {0: (value * spread,), 1: (value / spread,)} if measure == TIME else {}
        cells[key] = (Cell(*key, Status.FAILED) if value is None
                      else Cell(*key, Status.OK, "", seconds, {"count": value}))
    return Findings(Results("", 0, (), {}, cells), study, measure)


def gloves(on):
    """The left glove, a, pairs with either right one. Its Shapley value is 2/3."""
    return 0 if "a" in on and on & {"b", "c"} else 100


def airport(on):
    """Players need runways of 1 to 4, and those who use a stretch share it equally."""
    return 4 - max((1 + "abcd".index(player) for player in on), default=0)


AIRPORT_SHARES = [3 / 48, 7 / 48, 13 / 48, 25 / 48]


class Games(unittest.TestCase):
    def assert_values(self, readings, expected, delta=1e-9):
        self.assertEqual(len(readings), len(expected))
        for reading, value in zip(readings, expected):
            self.assertAlmostEqual(reading.value, value, delta=delta)

    def test_gloves_and_a_bystander(self):
        found = findings("abcd", gloves)
        self.assert_values(found.shares, [2 / 3, 1 / 6, 1 / 6, 0])
        self.assert_values(found.alone, [0, 0, 0, 0])
        self.assert_values(found.left_out, [1, 0, 0, 0])

    def test_airport(self):
        self.assert_values(findings("abcd", airport).shares, AIRPORT_SHARES)

    def test_all_orders_give_the_exact_values(self):
        orders = tuple(itertools.permutations("abcd"))
        self.assert_values(findings("abcd", airport, orders=orders).shares, AIRPORT_SHARES)

    def sampled(self, count, seed):
        chance = random.Random(seed)
        orders = tuple(tuple(chance.sample("abcd", 4)) for _ in range(count))
        return findings("abcd", airport, orders=orders).shares

    def test_samples_converge(self):
        few, many = self.sampled(20, 0), self.sampled(2000, 0)
        self.assert_values(many, AIRPORT_SHARES, delta=0.015)
        self.assertAlmostEqual(sum(share.value for share in few), 1)
        for wide, narrow in zip(few, many):
            self.assertLess(5 * math.dist(*zip(narrow.bounds)), math.dist(*zip(wide.bounds)))

    def test_intervals_of_samples_hold_the_exact_values(self):
        held = [share.bounds[0] <= exact <= share.bounds[1] for seed in range(50)
                for share, exact in zip(self.sampled(30, seed), AIRPORT_SHARES)]
        self.assertTrue(0.9 <= sum(held) / len(held) < 1, sum(held))

    def test_an_order_and_its_reverse_are_one_draw(self):
        # Of two passes that stand in for each other, each comes first once in every such draw.
        orders = tuple(map(tuple, ["abc", "cba", "acb", "bca"]))
        share = findings("abc", lambda on: 0 if on & {"a", "b"} else 9, orders=orders).shares[0]
        self.assertEqual((share.value, share.bounds), (0.5, (0.5, 0.5)))

    def test_signs_of_interactions(self):
        both_needed = findings("ab", lambda on: 0 if len(on) == 2 else 9)
        either_will_do = findings("ab", lambda on: 0 if on else 9)
        self.assert_values([both_needed.pairs[0, 1], either_will_do.pairs[0, 1]], [1, -1])

    def test_a_map_has_only_passes_that_interact_and_is_never_blank(self):
        plot, _ = each_pair(findings("abcd", gloves), "map")
        self.assertIn("Not shown: 2 of 4 passes", plot.caption)
        plot, table = each_pair(findings("ab", lambda on: 9 - len(on)), "map")
        self.assertIsNone(plot)
        self.assertIn("Every pair is under 0.5%, so there is no map", table.caption)

    def test_an_interaction_within_the_noise_is_not_marked(self):
        for noise, marked in (0.0001, {(0, 1)}), (0.05, set()):
            found = findings("ab", lambda on: 1 if on else 1.1, measure=TIME, noise=noise)
            self.assertEqual(found.clear_pairs, marked)

    def test_independent_speed_ups_do_not_interact(self):
        found = findings("ab", lambda on: 1 / (2 if "a" in on else 1) / (8 if "b" in on else 1),
                         measure=TIME)
        self.assert_values([*found.alone, *found.left_out, *found.shapley], [2, 8] * 3)
        self.assert_values([found.total, *found.shares, found.pairs[0, 1]], [16, 0.25, 0.75, 0])

    def test_programs_weigh_the_same_and_those_with_no_count_nothing(self):
        found = findings("ab", lambda on: 1e12 * ("a" not in on), lambda on: "b" not in on,
                         lambda on: 0)
        self.assert_values(found.alone, [0.5, 0.5])
        self.assertEqual(found.total.coverage, (2, 2))

    def test_a_count_that_rises_from_zero_is_no_gain(self):
        found = findings("ab", lambda on: 5 * ("a" in on))
        self.assert_values(found.alone, [-1, 0])
        self.assertEqual(found.shares[0].gap, "no gain to share")

    def test_a_speed_up_within_the_noise_has_no_shares(self):
        for speed_up, gap in (1.01, "no gain to share"), (10, ""):
            found = findings("ab", lambda on: speed_up ** -len(on), measure=TIME, noise=0.02)
            self.assertEqual([share.gap for share in found.shares], [gap, gap])

    def test_a_failure_costs_only_the_answers_that_need_it(self):
        def broken(on):
            return None if on == {"b"} else gloves(on)

        found = findings("abc", gloves, broken)
        self.assertEqual([gain.coverage[0] for gain in found.alone], [2, 1, 2])
        self.assertEqual([share.coverage for share in found.shares], [(1, 2)] * 3)
        self.assertEqual([gain.gap for gain in findings("abc", broken).alone], ["", "failed", ""])
