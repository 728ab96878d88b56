"""Turns what a ledger lacks into tasks, and reckons how much work they are."""

import collections
import random

from ..design.experiment import Experiment
from ..plan import Need, Timing
from ..results import PEERS
from ..store.ledger import Ledger, Page
from ..work.bench import Job
from ..work.tasks import CheckTask, FingerprintTask, ReferenceTask, RoundTask, Task
from .progress import FINGERPRINT, STRATEGY, TIMING, Work

FINGERPRINTS_PER_TASK = 64
DISTINCT_SHARE = 0.25  # about this many of an ablation's subsets have an IR of their own
START_SECONDS = 0.03  # for each column of a round


def kind_of(column: str) -> str:
    return column if column in PEERS else STRATEGY


def timing_units(columns: float, timing: Timing) -> float:
    return columns * (timing.repetitions * timing.min_time + START_SECONDS)


def work_of(task: Task) -> Work:
    if isinstance(task, FingerprintTask):
        return {FINGERPRINT: len(task.columns)}
    if isinstance(task, CheckTask):
        return {kind_of(task.column): 1}
    if isinstance(task, RoundTask):
        return {TIMING: timing_units(len(task.columns), task.timing)}
    return {}


def work_left(ledger: Ledger) -> dict[str, float]:
    left: dict[str, float] = collections.defaultdict(float)
    for page in ledger.pages.values():
        unknown = set(page.to_fingerprint())
        left[FINGERPRINT] += len(unknown)
        timed: float = len(page.to_time())
        for column in page.to_check():
            is_shared = column in unknown and Need.OWN not in page.row.needs[column]
            chance = DISTINCT_SHARE if is_shared else 1
            left[kind_of(column)] += chance
            timed += chance * (Need.TIMED in page.row.needs[column])
        rounds = page.row.timing.rounds - len(page.rounds)
        left[TIMING] += rounds * timing_units(timed, page.row.timing)
    return left


class Workload:
    def __init__(self, experiment: Experiment, ledger: Ledger) -> None:
        self._experiment, self._pages = experiment, ledger.pages.values()

    def _job(self, page: Page) -> Job:
        experiment = self._experiment
        return Job(page.subject, experiment.sources[page.subject.program], experiment.plugins,
                   page.row.model, experiment.plan.timeout, tuple(experiment.own_plugins.items()),
                   tuple(experiment.plan.counters))

    def fingerprints(self) -> list[Task]:
        tasks: list[Task] = []
        for page in self._pages:
            columns, job = tuple(page.to_fingerprint()), self._job(page)
            tasks += (FingerprintTask(job, columns[first:first + FINGERPRINTS_PER_TASK])
                      for first in range(0, len(columns), FINGERPRINTS_PER_TASK))
        return tasks

    def checks(self) -> list[Task]:
        """Shuffled, so that the pace of the first says something about the rest."""
        tasks: list[Task] = []
        for page in self._pages:
            job = self._job(page)
            tasks += (CheckTask(job, column, page.row.needs[column]) for column in page.to_check())
        random.Random(self._experiment.plan.seed).shuffle(tasks)
        return tasks

    def references(self) -> list[Task]:
        return [ReferenceTask(self._job(page)) for page in self._pages if page.verdict() is None]

    def round(self, page: Page, number: int, built: set[str]) -> RoundTask | None:
        """None if every column has failed. `built` are those that the worker has compiled."""
        columns, verdict = tuple(page.to_time()), page.verdict()
        if not columns or not verdict or not verdict.output:
            return None
        unbuilt = tuple(column for column in columns if column not in built)
        return RoundTask(self._job(page), number, columns, unbuilt, page.row.timing,
                         verdict.output, self._experiment.plan.seed)
