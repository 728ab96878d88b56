"""What a second run into a folder keeps, after something has changed. Nothing is drawn here."""

import os
import shutil
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from harness import INPUTS, lines
from mvsl_experiments.design.experiment import read_experiment
from mvsl_experiments.errors import Error
from mvsl_experiments.measuring import Means, measure
from mvsl_experiments.results import Status, Subject
from mvsl_experiments.store import journal
from mvsl_experiments.store.entries import Check, Fingerprints, Round, Station
from mvsl_experiments.store.folder import JOURNAL, Folder
from mvsl_experiments.toolchain import Toolchain

BUILD, START = Path(os.environ["MVSL_PREFIX"]), os.getcwd()
SETTINGS = {"programs": '["a.mvs", "b.mvs"]', "strategies": '["cow"]', "rounds": 2,
            "repetitions": 1, "min_time": 0.001}
EVERYTHING = ["a/cow", "a/round 0", "a/round 1", "b/cow", "b/round 0", "b/round 1"]


def name_of(entry):
    what = (entry.column if isinstance(entry, Check)
            else f"round {entry.number}" if isinstance(entry, Round)
            else "digests" if isinstance(entry, Fingerprints) else "interpreted")
    return f"{entry.subject.program}/{what}"


class Changes(unittest.TestCase):
    def setUp(self):
        os.chdir(tempfile.mkdtemp(dir=START))
        Path("a.mvs").write_text("1")
        Path("b.mvs").write_text("2")
        self.folder, self.toolchain = Folder(Path("out")), Toolchain(BUILD)
        self.journal = self.folder.path / JOURNAL

    def read(self, **changes):
        Path("e.toml").write_text("".join(f"{k} = {v}\n" for k, v in (SETTINGS | changes).items()))
        return read_experiment(Path("e.toml"), self.toolchain)

    def measured(self, **changes):
        """Runs, and gives what that added. What was there before must still be somewhere."""
        before = set(lines(self.journal))
        measure(self.read(**changes), self.folder, Means(self.toolchain))
        everywhere = {line for path in Path("out").rglob("*.jsonl") for line in lines(path)}
        self.assertLessEqual(before, everywhere)
        added = zip(lines(self.journal), journal.read(self.journal))
        return sorted(name_of(entry) for line, entry in added if line not in before)

    def start_measured(self):
        """Takes over the results of the usual settings, which are measured once for all tests."""
        usual = Path(START, "usual")
        if not usual.exists():
            self.assertEqual(self.measured(), EVERYTHING)
            shutil.copytree("out", usual)
        shutil.copytree(usual, "out", dirs_exist_ok=True)

    def statuses(self):
        return {cell.status for cell in self.folder.ledger().results().cells.values()}

    def copy_compiler(self):
        for folder in "bin", "lib":
            shutil.copytree(BUILD / folder, Path("copy", folder))
        Path("copy/share").symlink_to(BUILD / "share")
        self.toolchain = Toolchain(Path("copy").absolute())

    @staticmethod
    def rebuild(library):
        with open(library, "ab") as file:
            file.write(b"\0")

    def test_the_file(self):
        self.start_measured()
        self.assertEqual(self.measured(title='"Other"'), [])
        self.assertEqual(self.measured(rounds=3), ["a/round 2", "b/round 2"])
        self.assertFalse(Path("out/earlier").exists())
        self.assertEqual(self.measured(programs='["a.mvs"]', strategies='["cow", "full"]'),
                         ["a/digests", "a/full", "a/round 0", "a/round 1"])
        self.assertEqual(self.measured(programs='["a.mvs"]', strategies='["cow", "full"]',
                                       repetitions=2), ["a/round 0", "a/round 1"])
        self.assertEqual(self.statuses(), {Status.OK})

    def test_a_source(self):
        self.start_measured()
        Path("out/results.csv").write_text("old")
        self.folder.note_drawn([Path("out/results.csv")])
        old = self.folder.ledger().results()
        Path("b.mvs").write_text("3")
        self.assertEqual(self.measured(), EVERYTHING[3:])
        (earlier,) = Path("out/earlier").iterdir()
        self.assertEqual(Folder(earlier).ledger().results(), old)
        self.assertEqual((earlier / "results.csv").read_text(), "old")
        self.assertFalse(Path("out/results.csv").exists())

    def test_what_was_drawn_goes_with_its_plan(self):
        self.start_measured()
        self.measured(ratios='[["cow", "cow"]]')
        drawn, own = Path("out/ratios.tex"), Path("out/mine.tex")
        drawn.touch()
        own.touch()
        self.folder.note_drawn([drawn])
        self.measured(ratios='[["cow", "cow"]]')
        self.assertTrue(drawn.exists())
        self.assertEqual(self.measured(), [])
        self.assertEqual((drawn.exists(), own.exists()), (False, True))

    def test_the_compiler(self):
        self.start_measured()
        self.copy_compiler()
        self.assertEqual(self.measured(), [])
        self.rebuild("copy/lib/libmvsl.so")
        self.assertEqual(self.measured(), EVERYTHING)

    def test_the_compiler_during_a_run(self):
        self.copy_compiler()
        experiment = self.read()
        self.rebuild("copy/lib/libmvsl.so")
        with self.assertRaisesRegex(Error, "changed during the run"):
            measure(experiment, self.folder, Means(self.toolchain))
        self.assertEqual(lines(self.journal), [])

    def test_a_plugin(self):
        shutil.copy(BUILD / "tests/plugins/pair.so", ".")
        settings = {"programs": '["a.mvs"]', "plugins": '["pair.so"]', "rounds": 1}
        self.measured(**settings)
        self.rebuild("pair.so")
        self.folder.adopt(self.read(**settings).plan, "")
        self.assertEqual(self.statuses(), {Status.PENDING})

    def test_one_of_two_builds_of_a_plugin(self):
        shutil.copy(INPUTS / "probe.mvs", "a.mvs")
        shutil.copy(BUILD / "tests/plugins/pair.so", "old.so")
        shutil.copy(Path(START, "reckless.so"), "new build.so")
        self.folder = Folder(Path("out/my results"))
        self.journal = self.folder.path / JOURNAL
        own = '{ strategy = "cow,+reckless", plugins = ["new build.so"] }'
        settings = {"programs": '["a.mvs"]', "plugins": '["old.so"]', "rounds": 1,
                    "strategies": f'["cow,+reckless", {own}]'}
        new = "cow,+reckless --load-pass-plugin=new build.so"
        self.measured(**settings)
        cells = self.folder.ledger().results().cells
        self.assertEqual([cell.status for cell in cells.values()], [Status.OK, Status.FAILED])
        self.assertIn("printed '4'", cells[Subject("a"), new].message)
        shutil.copy("old.so", "new build.so")
        self.assertEqual(self.measured(**settings), [f"a/{new}", "a/digests", "a/round 0"])
        self.assertEqual(self.statuses(), {Status.OK})

    def test_a_peers_compiler(self):
        self.measured(peers='["c"]', rounds=1)
        plan = self.folder.plan()
        upgraded = replace(plan.provenance, peers={"c": "another clang"})
        self.folder.adopt(replace(plan, provenance=upgraded), "")
        self.assertEqual(sorted(map(name_of, journal.read(self.journal))), ["a/cow", "b/cow"])

    def test_the_machine(self):
        self.start_measured()
        elsewhere = Station("another machine", "local")
        entries = [replace(entry, station=elsewhere) for entry in journal.read(self.journal)]
        journal.rewrite(self.journal, (each for each in entries if name_of(each) != "b/round 1"))
        self.assertEqual(self.measured(), ["b/round 0", "b/round 1"])
        ledger = self.folder.ledger()
        self.assertEqual(ledger.homes["a"], elsewhere)
        stations = {each.station for each in ledger.pages[Subject("b")].rounds.values()}
        self.assertEqual(stations, {ledger.homes["b"]} - {elsewhere})

    def test_a_longer_time_out(self):
        self.start_measured()
        self.measured(timeout=50)
        entries = journal.read(self.journal)
        index = next(i for i, each in enumerate(entries) if name_of(each) == "a/round 1")
        outcome = replace(entries[index].outcomes["cow"], status=Status.TIMED_OUT)
        entries[index] = replace(entries[index], outcomes={"cow": outcome})
        journal.rewrite(self.journal, entries)
        self.assertEqual(self.measured(timeout=50), [])
        self.assertEqual(self.measured(timeout=60), ["a/round 0", "a/round 1"])

    def test_a_deleted_failure(self):
        settings = {"programs": '["a.mvs"]', "strategies": '["cow", "static"]'}
        self.measured(**settings)
        # What is left once the line is gone that said that `static` had failed its check.
        entries = [each if isinstance(each, (Check, Fingerprints))
                   else replace(each, outcomes={"cow": each.outcomes["cow"]})
                   for each in journal.read(self.journal) if name_of(each) != "a/static"]
        journal.rewrite(self.journal, entries)
        self.assertEqual(self.measured(**settings), ["a/round 0", "a/round 1", "a/static"])
        self.assertEqual(self.statuses(), {Status.OK})

    def test_a_source_during_a_run(self):
        shutil.copy(INPUTS / "probe.mvs", "a.mvs")
        experiment = self.read(programs='["a.mvs"]', rounds=1)
        Path("a.mvs").write_text("not a program")
        measure(experiment, self.folder, Means(self.toolchain))
        self.assertEqual(self.statuses(), {Status.OK})


unittest.main()
