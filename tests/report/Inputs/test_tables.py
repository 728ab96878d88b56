import dataclasses
import re
import unittest

import trial_data
from mvsl_experiments.report import latex, markdown, wording
from mvsl_experiments.report.full_report import sections_of
from mvsl_experiments.report.tables import Table
from mvsl_experiments.results import Cell, Comparison, Results, Status, Subject


def tables_of(results):
    return {table.name: table for section in sections_of(results) for table in section.tables}


def known():
    rounds = {("p", "full"): [1, 1], ("p", "c"): [2, 2], ("q", "full"): [8, 16], ("q", "c"): [1, 2],
              ("r", "full"): [5, 5]}
    cells = [Cell(Subject(program), column, Status.OK, "",
                  {number: (time / 1000,) for number, time in enumerate(times)},
                  {"peak_bytes": 1500} | ({} if column == "c" else {"bytes_copied": 0}))
             for (program, column), times in rounds.items()]
    cells.append(Cell(Subject("r"), "c", Status.TIMED_OUT))
    study = Comparison(tuple(map(Subject, "pqr")), ("full", "c"), "full", (("full", "c"),))
    by_key = {(cell.subject, cell.column): cell for cell in cells}
    return Results("", 0, ("time", "counters"), {}, by_key, study, counters=trial_data.COUNTERS)


class Contents(unittest.TestCase):
    def test_times_bear_their_flags(self):
        table = tables_of(known())["time"]
        self.assertEqual(table.rows, [["p", "1.00", "2.00"], ["q", "11.3†", "1.41†"],
                                      ["r", "5.00", "timed out"]])
        self.assertEqual(table.footer, [["geometric mean", "3.84", "1.68, 2 of 3"]])
        self.assertIn("† marks a noisy cell", table.full_caption)

    def test_a_pair_has_its_mean_and_worst_program(self):
        tables = tables_of(known())
        self.assertEqual(tables["ratios"].rows, [["full", "c", "2 of 3", "2.00", "q", "8.00†"]])
        self.assertEqual([row[1] for row in tables["ratios-by-program"].rows],
                         ["0.50", "8.00†", "timed out"])

    def test_a_peer_has_only_the_counters_that_it_reports(self):
        tables = tables_of(known())
        self.assertEqual(tables["bytes-copied"].header, ["program", "full"])
        self.assertEqual(tables["peak-bytes"].rows[0], ["p", "1.5 kB", "1.5 kB"])
        self.assertEqual(tables["allocations"].rows[0], ["p", "not measured"])

    def test_a_counter_is_whatever_the_harness_lists(self):
        results = known()
        results.cell(Subject("p"), "full").counters["my/hits"] = 7
        results = dataclasses.replace(results, counters={"my/hits": "Hits."}, drawn=("my/hits",))
        section = list(sections_of(results))[-1]
        self.assertEqual([plot.name for plot in section.plots], ["my-hits"])
        self.assertEqual([(t.caption, t.rows[0]) for t in section.tables], [("Hits.", ["p", "7"])])

    def test_statistics_of_passes_add_up_over_programs(self):
        results = known()
        for program, count in ("p", 1200), ("q", 34):
            results.cell(Subject(program), "full").counters["pass.inline.calls"] = count
        table = tables_of(results)["pass-statistics"]
        self.assertEqual([table.header, *table.rows],
                         [["pass", "statistic", "full"], ["inline", "calls", "1,234, 2 of 3"]])

    def test_a_label_takes_the_place_of_its_column_everywhere(self):
        labels = {"full": "Ours", "cpp": "Theirs", "full,+reuse": "All"}
        results = dataclasses.replace(trial_data.spoiled(trial_data.small(), 0.1), labels=labels)
        sections = list(sections_of(results))
        words = {word for section in sections for part in [*section.tables, *section.plots]
                 for word in re.findall(r"[\w+]+", repr(part))}
        self.assertLessEqual(set(labels.values()), words)
        self.assertFalse(words & {"full", "cpp"})

    def test_an_ablation_owns_up_to_the_passes_that_stay_on(self):
        for name, table in tables_of(trial_data.small()).items():
            self.assertNotIn("no passes", table.caption)
            if name == "ablation-time":
                self.assertIn("Any other passes of full,+reuse stay on", table.caption)

    def test_quadratic_growth_is_marked(self):
        results = trial_data.small(columns=[*trial_data.WASTE][:5])
        table = tables_of(results)["growth-bytes-copied-exponents"]
        self.assertEqual(table.rows, [["bounce", "! 2.00", "! 2.00", *["1.00"] * 3]])

    def test_any_growth_is_marked_beside_a_cost_of_zero(self):
        results = trial_data.small(columns=trial_data.WASTE)
        table = tables_of(results)["growth-bytes-copied-exponents"]
        self.assertEqual(table.rows[0][-2:], ["! 1.00", "no fit"])

    def test_synthetic_times_are_relative_to_the_fastest(self):
        for _, _, *entries in tables_of(trial_data.small())["synthetic-by-program"].rows:
            self.assertEqual(min(float(entry.rstrip("†").split()[0]) for entry in entries), 1)

    def test_only_what_is_asked_for_and_exists_is_reported(self):
        results = dataclasses.replace(trial_data.small(), figures=("growth", "ablation"),
                                      ablation=None)
        self.assertEqual([section.title for section in sections_of(results)], ["Growth"])

    def test_numbers_round_into_the_next_unit(self):
        self.assertEqual(wording.size(999_600), "1 MB")
        self.assertEqual(wording.duration(1000), "1,000 s")
        self.assertEqual(wording.significant(9.996), "10.0")
        self.assertEqual(wording.percent(-1e-9), "0.0%")


class Markup(unittest.TestCase):
    def test_latex_names_stay_text(self):
        for name, expected in {
            "$a_1 & 5% #{}": r"\$a\_1 \& 5\% \#\{\}",
            "full --x---y": "full -{}-x-{}-{}-y",
            "<|\\input~^": r"\textless{}\textbar{}\textbackslash{}input\textasciitilde{}"
                           r"\textasciicircum{}",
            "[1]*\n": r"{[}1{]}{*}\textbackslash{}n",
            "éЖ": r"é\mvslletter{0416}{Ж}",
        }.items():
            self.assertEqual(latex.escape(name), expected)

    def test_markdown_names_stay_text(self):
        text = markdown.render(Table("t", "<i>", ["_a_", "b|c"], [["$`\\\n", "[*&]"]]))
        self.assertEqual(text.splitlines(), [
            r"\<i\>", "", r"| \_a\_ | b\|c |", "| :-- | --: |", r"| \$\`\\\\n | \[\*\&\] |",
        ])

    def test_a_large_latex_table_is_split_and_loses_nothing(self):
        rows = [[f"row{r}", *(f"<{r}:{c}>" for c in range(30))] for r in range(120)]
        text = latex.render(Table("t", "", ["name", *map(str, range(30))], rows))
        self.assertEqual(text.count(r"\textless"), 120 * 30)
        self.assertEqual(text.count(r"\label"), 1)
        for page in text.split(r"\end{table*}"):
            self.assertLessEqual(page.count(r"\\"), latex.PAGE_LINES)
        self.assertLess(max(line.count("&") for line in text.splitlines()), 15)
