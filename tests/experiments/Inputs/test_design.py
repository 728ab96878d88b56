"""What an experiment file means, and how its mistakes are reported."""

import codecs
import math
import os
import unittest
from pathlib import Path
from unittest import mock

from mvsl_experiments.design import studies
from mvsl_experiments.design.experiment import read_experiment
from mvsl_experiments.design.positions import Positions
from mvsl_experiments.errors import Error
from mvsl_experiments.plan import Need, subsets
from mvsl_experiments.results import Subject
from mvsl_experiments.toolchain import Toolchain

TOOLCHAIN = Toolchain(Path(os.environ["MVSL_PREFIX"]))
PLUGIN = f'plugins = ["{TOOLCHAIN.prefix}/tests/plugins/pair.so"]\n'

# In each text, ^ marks the place that the error must name.
MISTAKES = {
    '^# nothing': "the file is empty",
    '^program = ["sieve"]': "unknown key 'program'; did you mean 'programs'?",
    '[^ablaton]': "did you mean 'ablation'?",
    '[ablation]\n^order = 4': "did you mean 'orders'?",
    '[growth]\n^timeout = 4': "it belongs above the first [table]",
    'programs = [\n  "sieve", # ] "\n  ^"quens"]': "did you mean 'queens'?",
    'programs = [^"mien.mvs"]': "no file 'study/mien.mvs'; did you mean 'mine.mvs'?",
    'programs = [^"other/mien.mvs"]': "did you mean 'other/mine.mvs'?",
    'programs = [^"mine"]': "did you mean 'mine.mvs'?",
    'programs = [^"mine.msv"]': "did you mean 'mine.mvs'?",
    'programs = [^"queens.mvs"]': "did you mean 'queens'?",
    'plugins = [^"my_pass.so"]': "did you mean 'my-pass.so'?",
    'peers = [^"C++"]': "did you mean 'cpp'?",
    '^passes = ["inline"]': "'passes' belongs in [ablation]",
    '^strategy = "full"': "did you mean 'strategies'?",
    '[ablation]\n^strategies = ["full"]': "did you mean 'strategy'?",
    '[synthetic]\n^seed = 4': "did you mean 'first_seed'?",
    '^sizes = [10]\n[ablation]\nprograms = ["sieve"]': "no study takes these 'sizes'",
    '^sizes = [10]\n[synthetic]': "no study takes these 'sizes'",
    '^peers = ["c"]\n[ablation]': "no study takes 'peers'",
    'figures = ["time"]\n[ablation]\npasses = [^"inlin"]': "did you mean 'inline'?",
    'programs = [^"none/*.mvs"]': "no .mvs or .mlir file matches 'study/none/*.mvs'",
    'programs = [{ program = "*.mvs", name = ^"all" }]': "is many programs",
    'strategies = [^{ name = "Ours" }]': "expected 'strategy'",
    'strategies = [{ strategy = "full", ^label = "Ours" }]': "unknown key 'label'",
    'strategies = [{ strategy = "full", name = ^"cow" }, "cow"]': "would name both",
    'strategies = [{ strategy = "full", name = ^"A" }]\npeers = [{ peer = "c", name = "A" }]':
        "'A' would name both 'full' and 'c'",
    'strategies = [{ strategy = "full", name = "A" }, { strategy = "full", name = ^"B" }]':
        "is called 'A' elsewhere",
    'strategies = [{ strategy = "full", plugins = [^"my_pass.so"] }]': "did you mean 'my-pass.so'?",
    'strategies = [{ strategy = ^"full", plugins = ["my-pass.so"] }]':
        "cannot load the plugin 'study/my-pass.so'",
    'counters = [^"retain"]': "did you mean 'retains'?",
    'programs = [^"notes.txt"]': "expected a .mvs or .mlir file",
    'programs = ["mine.mvs", ^"other/mine.mvs"]': "two different programs are called 'mine'",
    'programs = [{ program = "sieve", ^argments = [1] }]': "did you mean 'arguments'?",
    '[[programs]]\nprogram = "sieve"\n[[programs]]\nprogram = ^"undoo"': "did you mean 'undo'?",
    'programs = [^{ writes = 0.5 }]': "the 'seed' of a program to generate",
    'programs = [^"synthetic"]': "there is no [synthetic] study",
    'programs = ^"sieve"': "expected a list",
    'programs = ^[]': "at least one item",
    'sizes = [1, ^2.5]': "expected an integer, found 2.5",
    'sizes = [^9223372036854775808]': "expected an integer from",
    'strategies = ["cow", ^"ful"]': "did you mean 'full'?",
    'strategies = [^"full,-uniqe"]': "did you mean 'unique'?",
    'strategies = [^"full --uncheked"]': "did you mean '--unchecked'?",
    'strategies = [^"full,+idle"]': "unknown pass 'idle'",
    PLUGIN + 'strategies = [^"full,+reckles"]': "did you mean 'reckless'?",
    'strategies = [^"c"]': "list it in 'peers'",
    'strategies = [^"full --load-pass-plugin=a.so"]': "name the plugin in 'plugins'",
    'plugins = [^"absent.so"]': "cannot load the plugin 'study/absent.so'",
    'peers = [^"swfit"]': "did you mean 'swift'?",
    'strategies = ["cow", "cow --cpu=generic"]\npeers = ^["c"]': "differ in them",
    'figures = [^"times"]': "did you mean 'time'?",
    'strategies = ["cow"]\nbaseline = ^"full"': "unknown column 'full'; expected cow",
    'ratios = [["full", ^"c"]]': "unknown column 'c'",
    'ratios = [^"full"]': "a numerator and a denominator",
    'rounds = ^0': "an integer from 1 to",
    'repetitions = ^true': "expected an integer, found a boolean",
    'min_time = ^nan': "expected a number",
    'min_time = 1\ntimeout = ^2': "at least four times 'min_time'",
    'title = ^2024-01-01': "found a date or time",
    'synthetic.writes = [0.5, ^50]': "a number from 0 to 1",
    'ablation = ^true': "expected a table",
    '[ablation]\nmeasures = [^"bytes-copied"]': "did you mean 'bytes_copied'?",
    '[ablation]\npasses = [^"inlin"]': "did you mean 'inline'?",
    '[ablation]\nstrategy = "paper"\npasses = [^"inline"]': "does not run 'inline'",
    '[ablation]\nstrategy = ^"cow"': "has no passes",
    '[ablation]\nstrategy = ^"cow --passes=inline"': "have no --passes",
    '[ablation]\norders = ^"every"': "a number of orders or 'all'",
    '[growth]\nprograms = [^"mine.mvs"]': "needs two or more sizes of 'mine'",
    'programs = ["sieve" ^"undo"]': "not valid TOML",
    'programs = ["sieve",^': "not valid TOML",
    'rounds =^\u00a02': "found U+00A0 (no-break space)",
    'title = ^\u201cmine\u201d': "found U+201C (left double quotation mark)",
}


def read(content):
    path = Path("study/experiment.toml")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_experiment(path, TOOLCHAIN)


def setUpModule():
    Path("study/other").mkdir(parents=True)
    for name, text in ("mine.mvs", "1"), ("other/mine.mvs", "2"), ("mine.mlir", ""), \
            ("sieve.mvs", "3"), ("my-pass.so", ""):
        Path("study", name).write_text(text)


class Mistakes(unittest.TestCase):
    def refusal(self, content):
        with self.assertRaises(Error) as caught:
            read(content)
        return caught.exception

    def test_each_has_its_place_and_its_advice(self):
        for marked, advice in MISTAKES.items():
            with self.subTest(marked):
                before = marked.partition("^")[0].split("\n")
                error = self.refusal(marked.replace("^", ""))
                self.assertIn(advice, error.message)
                self.assertEqual(error.place,
                                 f"study/experiment.toml:{len(before)}:{len(before[-1]) + 1}")

    def test_a_mark_and_line_ends_move_no_place(self):
        error = self.refusal(codecs.BOM_UTF8 + b'title = "a"\r\n\r\nrounds = 0\r\n')
        self.assertEqual(error.place, "study/experiment.toml:3:10")

    def test_a_code_page_is_not_guessed(self):
        error = self.refusal('\ntitle = "Größe"'.encode("latin-1"))
        self.assertEqual(error.place, "study/experiment.toml:2:12")
        self.assertIn("save the file as UTF-8", error.message)

    def test_positions_see_through_strings(self):
        text = 'a = """x = [\n"" \\""" # """""\n'
        text += """"b.c" . 'd' = [ '#]', {e.f = 1979-05-27 07:32:00} ]"""
        values = Positions(text).values
        self.assertEqual(values["b.c", "d", 0], text.index("'#]'"))
        self.assertEqual(values["b.c", "d", 1, "e", "f"], text.index("1979"))


class Meaning(unittest.TestCase):
    def test_encodings_agree(self):
        text = 'title = "Größe"\nprograms = ["mine.mvs"]\n'
        for encoding in "utf-8-sig", "utf-16":
            saved = text.replace("\n", "\r\n").encode(encoding)
            self.assertEqual(read(saved).plan, read(text).plan)

    def test_the_default_is_the_strategies_on_the_suite(self):
        plan = read("seed = 1").plan
        self.assertEqual(plan.figures, ("time", "counters"))
        self.assertEqual(plan.comparison.columns,
                         ("naive", "move", "cow", "paper", "static", "full"))
        self.assertEqual(plan.comparison.baseline, "full")
        self.assertEqual(len(plan.rows), len(list(TOOLCHAIN.suite.glob("*.mvs"))))

    def test_a_pattern_names_files_in_order(self):
        plan = read('programs = ["*.mvs", "mine.ml*"]').plan
        self.assertEqual([each.program for each in plan.rows], ["mine", "sieve", "mine.mlir"])

    def test_a_label_stands_for_its_column_in_every_study(self):
        plan = read('strategies = ["cow", { strategy = "full , -inline", name = "Ours, é" }]\n'
                    'baseline = "Ours, e\u0301"\nratios = [["cow", "full, -inline"]]\n'
                    '[synthetic]\nstrategies = ["naive", "full,-inline"]').plan
        self.assertEqual(plan.labels, {"full,-inline": "Ours, é"})
        self.assertEqual(plan.synthetic.comparison.baseline, "full,-inline")

    def test_ir_gets_no_further_passes(self):
        self.assertEqual(read('programs = ["mine.mlir"]').plan.comparison.columns, ("cow",))

    def test_counters_need_no_timing(self):
        (row,) = read('programs = ["sieve"]\nfigures = ["counters"]').plan.rows.values()
        self.assertFalse(any(Need.TIMED in need for need in row.needs.values()))

    def test_a_study_alone_measures_nothing_else(self):
        plan = read('[growth]\nprograms = ["sieve.mvs"]\nsizes = [20, 10]').plan
        self.assertEqual(list(plan.rows), [Subject("sieve", (10,)), Subject("sieve", (20,))])

    def test_only_what_a_figure_shows_is_measured(self):
        plan = read('programs = ["synthetic"]\nfigures = ["time"]\n'
                    '[synthetic]\ncount = 2\n[ablation]\n[growth]\nsizes = [1, 2]').plan
        self.assertEqual([study.name for study in plan.studies], ["comparison"])
        self.assertEqual(len(plan.rows), 2)

    def test_growth_takes_the_sizes_that_a_program_states(self):
        subjects = read('[growth]\nprograms = ["towers"]').plan.growth.subjects
        self.assertEqual([subject.arguments for subject in subjects], [(14,), (18,), (22,)])

    def test_a_study_inherits(self):
        plan = read('strategies = ["cow", "full"]\npeers = ["c", "cpp"]\nbaseline = "cow"\n'
                    'ratios = [["full", "c"], ["full", "cpp"]]\nrounds = 7\n'
                    '[synthetic]\ncount = 3\nfirst_seed = 5\nwrites = [0, 1]\npeers = ["cpp"]').plan
        study = plan.synthetic
        self.assertEqual(study.writes, {"synthetic-5": 0, "synthetic-6": 1, "synthetic-7": 0})
        self.assertEqual(study.comparison.columns, ("cow", "full", "cpp"))
        self.assertEqual(study.comparison.baseline, "cow")
        self.assertEqual(study.comparison.ratios, (("full", "cpp"),))
        self.assertEqual(plan.timings["synthetic"].rounds, 7)

    def test_a_twin_is_known_by_its_headers_too(self):
        Path("study/other/mine.c").write_text('#include "../shared.h"\n#include "twin.h"\n')
        identities = set()
        for header in "1", "2":
            Path("study/shared.h").write_text(header)
            source = read('programs = ["other/mine.mvs"]').sources["mine"]
            identities.add(source.identity)
        self.assertEqual(len(identities), 2)
        self.assertEqual([source.main, *dict(source.others)],
                         ["other/mine.mvs", "other/mine.c", "other/twin.h", "shared.h"])


class Ablations(unittest.TestCase):
    def test_few_passes_get_every_subset(self):
        game = read(PLUGIN + '[ablation]\nstrategy = "paper,-move-last-use,+idle"').plan.ablation
        self.assertEqual(game.passes, ("move-temporaries", "borrow-constants", "idle"))
        self.assertIsNone(game.orders)
        self.assertEqual(len(set(subsets(game))), 8)

    def test_many_get_seeded_orders_and_every_pair(self):
        game = read("[ablation]").plan.ablation
        self.assertEqual(game, read("[ablation]").plan.ablation)
        self.assertNotEqual(game.orders, read("seed = 2\n[ablation]").plan.ablation.orders)
        self.assertEqual(game.orders[1], game.orders[0][::-1])
        chosen, players = set(subsets(game)), len(game.passes)
        for order in game.orders:
            self.assertCountEqual(order, game.passes)
            self.assertLessEqual({frozenset(order[:n]) for n in range(players + 1)}, chosen)
        for size in 1, players - 2, players - 1:
            self.assertEqual(sum(len(on) == size for on in chosen), math.comb(players, size))

    def test_late_passes_and_groups_play_when_they_are_named(self):
        self.assertNotIn("unroll", read("[ablation]").plan.ablation.passes)
        game = read('[ablation]\npasses = ["unroll", "reuse", "keep-selects"]').plan.ablation
        self.assertEqual(game.passes, ("unroll", "reuse", "keep-selects"))
        self.assertEqual(game.column(["reuse"]), "full,-unroll,-keep-selects")

    def test_every_subset_on_request_or_of_groups_or_else_a_sample(self):
        text = '[ablation]\nstrategy = "paper,+reuse,+inline,+unique"\norders = "all"'
        game = read(text).plan.ablation
        self.assertEqual(len(set(subsets(game))), 2 ** 8)
        with mock.patch.object(studies, "MOST_PLAYERS", 6):
            game = read(text).plan.ablation
        self.assertEqual((len(set(subsets(game))), game.passes[-1]), (2 ** 6, "reuse"))
        with mock.patch.object(studies, "MOST_PLAYERS", 5):
            experiment = read(text)
        self.assertEqual(len(experiment.plan.ablation.orders), 256)
        self.assertRegex(experiment.notes[0], "toml:3:10: warning: .* 256 orders are sampled")


unittest.main()
