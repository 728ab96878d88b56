"""The pool of processes on this machine. Each has a thread, which only starts it and waits."""

import queue
import sys
import threading

from ..store.entries import Station
from ..work.machine import describe_machine
from ..work.tasks import Task
from ..work.workshop import Workshop
from .pool import Done, Worker


class LocalPool:
    batch = sys.maxsize

    def __init__(self, workshop: Workshop, jobs: int) -> None:
        self._workshop = workshop
        self._worker = Worker(Station(describe_machine(), "local"), jobs)
        self._ended: queue.SimpleQueue[Done | Exception] = queue.SimpleQueue()

    def workers(self) -> list[Worker]:
        return [self._worker]

    def submit(self, worker: Worker, task: Task) -> None:
        # A daemon does not hold up an interrupted run, whose end then ends the process too.
        threading.Thread(target=self._perform, args=[task], daemon=True).start()

    def _perform(self, task: Task) -> None:
        try:
            entry = task.perform(self._workshop, self._worker.station)
            self._ended.put(Done(self._worker, task, entry))
        except Exception as error:
            self._ended.put(error)

    def wait(self) -> list[Done]:
        ended = self._ended.get()
        if isinstance(ended, Exception):
            raise ended
        return [ended]
