import dataclasses
import html.parser
import re
import shutil
import tempfile
import unittest
from pathlib import Path

import layout
import trial_data
from matplotlib.image import imread
from mvsl_experiments.report import write_report, write_summary
from mvsl_experiments.report.full_report import sections_of
from mvsl_experiments.report.plots import sheet
from mvsl_experiments.report.plots.palette import palette_of
from mvsl_experiments.results import FIGURES, Cell, Status
from trial_data import HOSTILE

LABELS = {HOSTILE[-1]: "$\\nolabel$ <b>"}


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = set(), set(), []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links |= {value for key, value in attributes if key in ("href", "src")}

    def handle_data(self, data):
        self.texts.append(data)


def scratch_folder(test):
    return Path(test.enterContext(tempfile.TemporaryDirectory()))


class Files(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        whole = trial_data.small(programs=HOSTILE, columns=HOSTILE, passes=HOSTILE[:4], orders=2,
                                 measures=("time",))
        cls.results = dataclasses.replace(trial_data.spoiled(whole, 0.1), labels=LABELS)
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.paths = write_report(cls.results, cls.folder)
        cls.page = Page(cls.folder / "index.html")

    def test_figures_have_acm_widths_and_embedded_fonts(self):
        pdfs = list(self.folder.glob("figures/*.pdf"))
        self.assertEqual(len(pdfs), 9)
        for path in pdfs:
            pdf, svg = path.read_bytes(), path.with_suffix(".svg").read_text("utf-8")
            points = float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1])
            self.assertIn(round(points / 72, 6), (3.33, 7.0))
            self.assertIn(f'width="{points:g}pt"', svg)
            self.assertEqual(imread(path.with_suffix(".png")).shape[1], round(points / 72 * 300))
            self.assertIn(b"/FontFile2", pdf)
            self.assertNotIn(b"/Type3", pdf)
            self.assertNotIn("<text", svg)

    def test_index_links_exactly_the_files(self):
        names = {path.relative_to(self.folder).as_posix() for path in self.paths}
        links = {link for link in self.page.links if not link.startswith("#")}
        self.assertEqual(links, names - {"index.html"} | {"results.csv"})
        self.assertTrue(all(path.stat().st_size for path in self.paths))

    def test_index_has_names_as_text_and_every_message(self):
        self.assertFalse(self.page.tags & {"b", "reason"})
        messages = {cell.message for cell in self.results.cells.values() if cell.message}
        expected = {*HOSTILE, *LABELS.values(), *messages, *self.results.record.values(),
                    "not measured", "noisy"}
        self.assertLessEqual(expected, set(self.page.texts))

    def test_redrawing_gives_the_same_bytes_and_no_stale_links(self):
        folder = scratch_folder(self)
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        for path in folder.glob("*/synthetic*"):
            path.unlink()
        paths = write_report(dataclasses.replace(self.results, figures=("synthetic",)), folder)
        self.assertNotIn("growth", (folder / "index.html").read_text("utf-8"))
        for path in paths[:-1]:
            earlier = self.folder / path.relative_to(folder)
            self.assertEqual(path.read_bytes(), earlier.read_bytes())

    def test_summary(self):
        results = trial_data.small()
        key = results.comparison.subjects[0], "cow"
        results.cells[key] = Cell(*key, Status.FAILED)
        paths = write_summary(results, scratch_folder(self))
        text = paths[0].read_text(encoding="utf-8")
        self.assertEqual([path.name for path in paths],
                         ["strategies.txt", "strategies.pdf", "strategies.png"])
        self.assertRegex(text, r"(?s)CPU time.*\nbounce +[\d.]+ +failed .*Bytes copied.*"
                               r"\nbounce +[\d.]+ kB +failed +0 B\n")


def kind_of(figure):
    first = figure.partition("-")[0]
    return first if first in FIGURES else "counters"


class Drawing(unittest.TestCase):
    def drawn(self, results, *names):
        """Checks the layout of the figures that are named, or of all, and gives their texts."""
        texts = {}
        if names:
            results = dataclasses.replace(results, figures=tuple(map(kind_of, names)))
        with sheet.style():
            for plot in (plot for section in sections_of(results) for plot in section.plots):
                if plot.name in names or not names:
                    figure = plot.draw()
                    shown = layout.drawn_texts(figure)
                    self.assertEqual(layout.faults(figure, shown), [], plot.name)
                    self.assertLess(figure.get_figheight(), 9, plot.name)
                    texts[plot.name] = [" ".join(text.get_text().split()) for text in shown]
        self.assertLessEqual(set(names), set(texts))
        return texts

    def test_faults_are_noticed(self):
        figure = sheet.Sheet(2, 2).figure
        figure.text(0.9, 0.1, "over the edge")
        figure.text(0.3, 0.5, "level")
        figure.text(0.3, 0.4, "slanted", rotation=45, rotation_mode="anchor")
        self.assertEqual(layout.faults(figure, layout.drawn_texts(figure)),
                         ["clipped: 'over the edge'", "overlap: 'level' and 'slanted'"])

    def test_a_papers_worth(self):
        results = trial_data.spoiled(trial_data.results(measures=("time",), synthetic=30), 0.03)
        texts = self.drawn(results, "time", "time-mean", "allocations", "synthetic-distribution",
                           "ablation-time", "ablation-time-pairs", "growth-time")
        self.assertLessEqual({*trial_data.WASTE, "F", "T", "S", "N"}, set(texts["time"]))
        self.assertTrue(any("of 17)" in text for text in texts["time-mean"]))
        self.assertTrue(any("Hollow: noisy" in text for text in texts["time"]))

    def test_every_figure_owns_up_when_every_cell_fails(self):
        results = trial_data.small(measures=("bytes_copied",))
        cells = {key: Cell(*key, Status.FAILED) for key in results.cells}
        for name, texts in self.drawn(dataclasses.replace(results, cells=cells)).items():
            self.assertTrue(any("failed" in text for text in texts), name)

    def test_one_of_everything_and_all_zero(self):
        results = trial_data.small(programs=["p"], columns=["full"], passes=["inline"], synthetic=1)
        cells = {key: Cell(*key, Status.OK, "", {0: (0.0,)}, dict.fromkeys(cell.counters, 0))
                 for key, cell in results.cells.items()}
        self.assertIn("0", self.drawn(dataclasses.replace(results, cells=cells))["bytes-copied"])

    def test_hostile_names_are_shown_and_told_apart(self):
        results = trial_data.small(programs=HOSTILE, columns=HOSTILE, passes=HOSTILE, orders=2,
                                   measures=("time",))
        results = dataclasses.replace(results, labels={HOSTILE[4]: LABELS[HOSTILE[-1]]})
        # With the cell of all passes gone, the map of pairs has a row for each.
        for subject in results.ablation.subjects:
            del results.cells[subject, results.ablation.strategy]
        names = "time-mean", "synthetic-writes", "ablation-time", "ablation-time-pairs", "time"
        for name, texts in self.drawn(results, *names).items():
            self.assertLessEqual(set(HOSTILE[:4]), set(texts), name)
            self.assertEqual({t[-2:] for t in texts if re.search(r"z #\d$", t)}, {"#7", "#8"}, name)
            self.assertEqual(LABELS[HOSTILE[-1]] in texts, "ablation" not in name, name)

    def test_thirty_columns(self):
        columns = [f"full,-pass-{number}" for number in range(30)]
        results = trial_data.small(programs=trial_data.PROGRAMS[:7], columns=columns)
        self.assertEqual(len({palette_of(results)[column] for column in columns}), 30)
        for texts in self.drawn(results, "time", "synthetic-distribution").values():
            self.assertLessEqual(set(columns), set(texts))

    def test_a_thousand_programs(self):
        results = trial_data.small(programs=[f"p{number}" for number in range(1344)], growing=40,
                                   columns=["cow", "full"], rounds=1, repetitions=1)
        texts = self.drawn(results, "time", "bytes-copied", "growth-time")
        self.assertTrue(any("12 of 40 programs" in text for text in texts["growth-time"]))
