import csv
import io
import random
import unittest
from dataclasses import replace

import layout
import trial_data
from mvsl_experiments.errors import Error
from mvsl_experiments.report.compare import page
from mvsl_experiments.report.compare.matching import match, time_ratio
from mvsl_experiments.report.plots import sheet
from mvsl_experiments.results import Cell, Comparison, Results, Status, Subject


def timed(program, column, *rounds, **counters):
    seconds = {number: (each,) for number, each in enumerate(rounds)}
    return Cell(Subject(program), column, Status.OK, "", seconds, counters)


def run(*cells, **more):
    subjects = tuple(dict.fromkeys(cell.subject for cell in cells))
    columns = tuple(dict.fromkeys(cell.column for cell in cells))
    by_key = {(cell.subject, cell.column): cell for cell in cells}
    return replace(Results("", 0, (), {}, by_key, Comparison(subjects, columns, "")), **more)


class Ratios(unittest.TestCase):
    def test_each_cell_and_column_has_new_over_old(self):
        old = run(timed("p", "a", 4, 4), timed("q", "a", 1, 1), timed("p", "gone", 1, 1))
        new = run(timed("p", "a", 1, 1), timed("q", "a", 16, 16), timed("r", "a", 1, 1))
        found = match(old, new, None)
        (part,) = found.parts
        cells, means = page.tables(found, part)
        self.assertEqual(cells.rows, [["p", "a", "4 s", "1 s", "0.250"],
                                      ["q", "a", "1 s", "16 s", "16.0"]])
        self.assertEqual(means.rows, [["a", "2.000"]])
        self.assertEqual(page.one_sided(found).rows, [["OLD", "p", "gone"], ["NEW", "r", "a"]])
        lines = csv.DictReader(io.StringIO(page.ratios_csv(found)))
        self.assertEqual([line["status"] for line in lines],
                         ["ok", "ok", "only in OLD", "only in NEW"])

    def test_rounds_of_two_runs_do_not_cancel(self):
        low, high = time_ratio(timed("p", "a", 1, 2, 10), timed("p", "a", 3, 6, 30), 0).bounds
        self.assertTrue(low < 1 and high > 9)

    def test_samples_that_were_kept_are_equal(self):
        cell = timed("p", "a", 1, 2, 10)
        self.assertEqual(time_ratio(cell, cell, 0).bounds, (1, 1))

    def test_coverage(self):
        chance = random.Random(0)

        def cell(seconds):
            return timed("p", "a", *(seconds * chance.lognormvariate(0, 0.05) for _ in range(3)))

        intervals = [time_ratio(cell(1), cell(2), seed).bounds for seed in range(400)]
        self.assertIn(sum(low <= 2 <= high for low, high in intervals), range(366, 395))

    def test_counts_of_zero_and_failures_are_in_no_mean(self):
        def counted(*counts):
            return run(*(Cell(Subject(str(n)), "a", Status.FAILED) if count is None
                         else timed(str(n), "a", hits=count) for n, count in enumerate(counts)))

        found = match(counted(0, 0, 5, 2, 1), counted(0, 5, 0, 8, None), "hits")
        cells, means = page.tables(found, found.parts[0])
        self.assertEqual([row[-1] for row in cells.rows],
                         ["1.000", "over zero", "0", "4.000", "failed"])
        self.assertEqual(means.rows, [["a", "2.000, 2 of 5"]])

    def test_nothing_to_compare(self):
        with self.assertRaisesRegex(Error, "no cell in common"):
            match(run(timed("p", "a", 1)), run(timed("p", "b", 1)), None)
        with self.assertRaisesRegex(Error, "no cell has hits in both"):
            match(run(timed("p", "a", 1)), run(timed("p", "a", 1, hits=1)), "hits")

    def test_warnings(self):
        record = {"Machine": "m", "Compiler": "c", "Peer c": "clang", "Measured": "today"}
        old = run(timed("p", "a", 1), record=record, sources={"p": "1"})

        def warnings(**changes):
            return match(old, replace(old, record=record | changes), None).warnings

        self.assertEqual(warnings(Measured="tomorrow"), [])
        for key, word in ("Machine 2", "machines"), ("Peer c", "Peer c"), ("LD_PRELOAD", "LD_"):
            (warning,) = warnings(**{key: "other"})
            self.assertIn(word, warning)
        self.assertEqual(match(old, replace(old, sources={"p": "2"}), None).warnings,
                         ["the source or twin differs for p"])

    def test_figures_fit_and_keep_their_labels(self):
        label = "$\\nolabel$ <b>"
        old = trial_data.small(programs=trial_data.PROGRAMS[:7], passes=trial_data.PASSES[:6])
        new = replace(trial_data.spoiled(old, 0.1), labels={"full": label})
        found = match(old, new, None)
        programs, *_, ablation = found.parts
        with sheet.style():
            for plot in *page.plots(found, programs), *page.plots(found, ablation):
                figure = plot.draw()
                texts = layout.drawn_texts(figure)
                self.assertEqual(layout.faults(figure, texts), [], plot.name)
                self.assertEqual(label in [text.get_text() for text in texts],
                                 "programs" in plot.name)
