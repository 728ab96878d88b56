"""Takes an experiment through its stages, and records each task as it ends.

1. Fingerprint: find the cells of a subject that have the same code.
2. Check: build and run each cell on its own, for its counters and its output.
3. Interpret the subjects whose columns disagree.
4. Time the cells that passed, round by round.
"""

import collections
import time
from collections.abc import Callable, Iterator

from ..design.experiment import Experiment
from ..errors import Error
from ..plan import Need
from ..results import Subject
from ..store.entries import Entry, Station
from ..store.ledger import Ledger
from ..work.tasks import CheckTask, RoundTask, Task
from .pool import Done, Pool, Worker
from .progress import Estimate, Progress
from .rota import Rota
from .workload import Workload, work_left, work_of

MOST_LOSSES = 5  # of workers on one task, before it is taken to be their killer


class Runner:
    def __init__(self, experiment: Experiment, ledger: Ledger, pool: Pool, progress: Progress,
                 record: Callable[[Entry], None]) -> None:
        self._ledger, self._pool, self._progress, self._record = ledger, pool, progress, record
        self._workload = Workload(experiment, ledger)
        self._estimate = Estimate()
        self._busy: collections.Counter[Station] = collections.Counter()
        self._started: dict[int, float] = {}  # by the id of each running task
        self._built: dict[tuple[Station, Subject], set[str]] = collections.defaultdict(set)
        self._losses: collections.Counter[Task] = collections.Counter()

    def run(self) -> None:
        self._spread("Comparing IR", self._workload.fingerprints())
        self._spread("Building and checking", self._workload.checks())
        self._spread("Interpreting", self._workload.references())
        self._time()

    def _spread(self, stage: str, tasks: list[Task]) -> None:
        waiting = collections.deque(tasks)
        self._begin(stage)
        while self._show(len(waiting)):
            for worker in self._pool.workers():
                while waiting and self._busy[worker.station] < worker.slots:
                    self._submit(worker, waiting.popleft())
            waiting.extend(done.task for done in self._collect() if not done.entry)

    def _time(self) -> None:
        rota = Rota(self._ledger, self._pool.batch)
        self._begin("Timing rounds")
        self._hand_out(rota)
        while self._show(len(rota)):
            for done in self._collect():
                if not done.entry and isinstance(done.task, RoundTask):
                    page = self._ledger.pages[done.task.job.subject]
                    rota.give_back(done.worker.station, (page, done.task.number))
            self._hand_out(rota)

    def _hand_out(self, rota: Rota) -> None:
        workers = self._pool.workers()
        present = {worker.station for worker in workers}
        rota.release_absent(present)
        for worker in workers:
            while not self._busy[worker.station] and (turn := rota.take(worker.station, present)):
                page, number = turn
                built = self._built[worker.station, page.subject]
                if task := self._workload.round(page, number, built):
                    self._submit(worker, task)

    def _begin(self, stage: str) -> None:
        self._estimate.left = work_left(self._ledger)
        self._progress.begin(stage)

    def _show(self, waiting: int) -> int:
        """Gives how many tasks of the stage are left."""
        left, workers = waiting + len(self._started), self._pool.workers()
        # Workers that take turns on one machine seem slow in just that proportion.
        seconds = self._estimate.seconds_left(sum(worker.slots for worker in workers), len(workers))
        self._progress.show(left, seconds)
        return left

    def _submit(self, worker: Worker, task: Task) -> None:
        self._busy[worker.station] += 1
        self._started[id(task)] = time.monotonic()
        self._pool.submit(worker, task)

    def _collect(self) -> Iterator[Done]:
        for done in self._pool.wait():
            self._busy[done.worker.station] -= 1
            seconds = time.monotonic() - self._started.pop(id(done.task))
            if done.entry:
                self._record(done.entry)
                self._ledger.add(done.entry)
                self._note_builds(done)
                self._estimate.note(work_of(done.task), seconds)
                self._progress.done += 1
            else:
                self._note_loss(done.task)
            yield done

    def _note_builds(self, done: Done) -> None:
        task = done.task
        if isinstance(task, CheckTask) and Need.BUILT in task.need:
            self._built[done.worker.station, task.job.subject].add(task.column)
        elif isinstance(task, RoundTask):
            self._built[done.worker.station, task.job.subject].update(task.columns)

    def _note_loss(self, task: Task) -> None:
        self._losses[task] += 1
        if self._losses[task] == MOST_LOSSES:
            raise Error(f"{MOST_LOSSES} workers died while at '{task.job.subject.program}'")
