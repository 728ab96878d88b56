"""The lock, the verdict on outputs, the sharing of cells, and the estimate of the time left."""

import fcntl
import io
import os
import threading
import unittest
from pathlib import Path

from harness import INPUTS, until
from mvsl_experiments.design.experiment import read_experiment
from mvsl_experiments.measuring import Means, measure
from mvsl_experiments.plan import Need, Row, Timing
from mvsl_experiments.results import Status, Subject
from mvsl_experiments.schedule.progress import STRATEGY, TIMING, Estimate, Progress
from mvsl_experiments.store.entries import Outcome, Output, Reference, Round, Station
from mvsl_experiments.store.folder import Folder
from mvsl_experiments.store.ledger import Page
from mvsl_experiments.toolchain import Toolchain
from mvsl_experiments.work.bench import Bench, Job
from mvsl_experiments.work.lock import lock_path, machine_lock
from mvsl_experiments.work.sources import Files
from mvsl_experiments.work.workshop import Workshop

TOOLCHAIN = Toolchain(Path(os.environ["MVSL_PREFIX"]))


def is_held(path):
    with open(path) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


class Lock(unittest.TestCase):
    def test_a_timing_goes_before_those_who_come_later(self):
        order = []

        def enter(name, alone):
            with machine_lock(alone):
                order.append((name, is_held(lock_path())))

        timing, later = (threading.Thread(target=enter, args=each)
                         for each in (("timing", True), ("later", False)))
        with machine_lock():
            enter("sharer", False)
            timing.start()
            until(lambda: is_held(f"{lock_path()}.turnstile"), "the timing in the turnstile")
            later.start()
            order.append("released")
        timing.join()
        later.join()
        self.assertEqual(order, [("sharer", False), "released", ("timing", True), ("later", False)])

    def test_other_users_can_open_it(self):
        self.addCleanup(os.umask, os.umask(0o077))
        Path(lock_path()).unlink(missing_ok=True)
        with machine_lock():
            self.assertEqual(os.stat(lock_path()).st_mode & 0o444, 0o444)


class Verdicts(unittest.TestCase):
    """Where the interpreter cannot say what is right."""

    def statuses(self, outputs, has_tried=True):
        checks = {str(column): Outcome(Status.OK, output=Output.of(text))
                  for column, text in enumerate(outputs)}
        page = Page(Subject("p"), Row(dict.fromkeys(checks, Need.OWN), Timing(1, 1, 1)), {}, checks)
        if has_tried:
            page.reference = Reference(page.subject, Station("", ""), None)
        return [cell.status for cell in page.cells()]

    def test_the_majority_wins_over_the_first(self):
        self.assertEqual(self.statuses("211"), [Status.FAILED, Status.OK, Status.OK])

    def test_a_tie_clears_nobody(self):
        self.assertEqual(self.statuses("21"), [Status.FAILED] * 2)

    def test_nobody_is_blamed_before_the_interpreter_has_tried(self):
        self.assertEqual(self.statuses("211", has_tried=False), [Status.PENDING] * 3)

    def test_all_of_a_long_output_counts(self):
        start = "1\n" * 1000
        self.assertEqual(self.statuses([start + end for end in "211"])[0], Status.FAILED)


class Sharing(unittest.TestCase):
    def cells(self, name, measures):
        Path("game.toml").write_text(f"""
            [ablation]
            programs = [{{ program = "ledger", arguments = [10, 10] }}]
            strategy = "paper,+conventions,+static-arrays -O0"
            passes = ["move-last-use", "conventions", "static-arrays"]
            measures = {measures}""")
        folder = Folder(Path(name))
        measure(read_experiment(Path("game.toml"), TOOLCHAIN), folder, Means(TOOLCHAIN))
        return list(folder.ledger().results().cells.values())

    def test_a_stand_in_counts_what_the_cell_would(self):
        shared = self.cells("shared", ["bytes_copied"])
        own = self.cells("own", ["bytes_copied", "compile_seconds"])
        self.assertTrue(any(cell.same_as for cell in shared))
        self.assertFalse(any(cell.same_as or cell.seconds for cell in own))
        self.assertGreater(len({cell.counters["bytes_copied"] for cell in shared}), 1)
        for first, second in zip(shared, own, strict=True):
            self.assertNotIn("code_bytes", first.counters)
            self.assertLess(first.counters.items(), second.counters.items())

    def test_one_code_has_one_time_in_every_study(self):
        Path("both.toml").write_text(f"""
            programs = ["{INPUTS}/probe.mvs"]
            plugins = ["{TOOLCHAIN.prefix}/tests/plugins/pair.so"]
            strategies = ["naive", "cow", "cow,+idle"]
            rounds = 2
            min_time = 0.001
            [ablation]
            strategy = "cow,+idle"
            measures = ["time", "instructions"]""")
        folder = Folder(Path("both"))
        measure(read_experiment(Path("both.toml"), TOOLCHAIN), folder, Means(TOOLCHAIN))
        results = folder.ledger().results()
        naive, cow, *others = results.cells.values()
        self.assertEqual([cell.column for cell in others], ["cow,+idle", "cow,+idle,-idle"])
        self.assertNotEqual(naive.seconds, cow.seconds)
        for cell in others:
            self.assertEqual((cell.seconds, cell.same_as), (cow.seconds, "cow"))
            self.assertGreater(cell.counters["instructions"], 0)
        self.assertIn("compile_seconds", others[0].counters)
        self.assertNotIn("instructions", cow.counters)
        self.assertIn("counted by", results.record["Instructions"])

    def test_timings_that_were_made_apart_stay_apart(self):
        """As in format 1."""
        checks = dict.fromkeys("ab", Outcome(Status.OK))
        row = Row(dict.fromkeys("ab", Need.OWN | Need.TIMED), Timing(1, 1, 1))
        page = Page(Subject("p"), row, dict.fromkeys("ab", "same"), checks)
        self.assertEqual(page.to_time(), ["a"])
        timings = {"a": Outcome(Status.OK, seconds=(1,)), "b": Outcome(Status.OK, seconds=(2,))}
        page.rounds[0] = Round(page.subject, Station("", ""), 0, timings)
        self.assertEqual([cell.seconds for cell in page.cells()], [{0: (1,)}, {0: (2,)}])

    def test_a_pass_that_crashes_costs_only_its_own_digest(self):
        library = (TOOLCHAIN.prefix / "tests/plugins/faulty.so").read_bytes()
        source = Files("p.mvs", (INPUTS / "probe.mvs").read_bytes(), ())
        job = Job(Subject("p"), source, (library,), "cow", 60, (), ())
        bench = Bench(Workshop(TOOLCHAIN, TOOLCHAIN.stamp(), Path("cache").absolute()), job)
        digests = bench.fingerprints(["cow", "cow,+faulty:fault=1", "naive"])
        self.assertEqual([*map(bool, digests.values())], [True, False, True])


class TimeLeft(unittest.TestCase):
    def test_the_pace_is_learnt(self):
        estimate = Estimate()
        estimate.left = {STRATEGY: 2000, TIMING: 1100}
        estimate.note({STRATEGY: 1000}, 4000)
        estimate.note({TIMING: 1000}, 3000)
        self.assertAlmostEqual(estimate.seconds_left(slots=2, timers=1), 2000 + 300, delta=5)

    def test_a_log_gets_few_lines_and_no_escapes(self):
        log = io.StringIO()
        progress = Progress(log)
        progress.begin("Timing")
        for progress.done in range(101):
            progress.show(100 - progress.done, 4000)
        self.assertEqual(log.getvalue(),
                         "Timing: 0/100, about 1 h 7 min left in all\nTiming: 100/100\n")


unittest.main()
