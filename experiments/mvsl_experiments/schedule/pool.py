"""What the runner needs of those that do its tasks."""

from dataclasses import dataclass
from typing import Protocol

from ..store.entries import Entry, Station
from ..work.tasks import Task


@dataclass(frozen=True)
class Worker:
    station: Station
    slots: int  # tasks that it can do at once


@dataclass(frozen=True)
class Done:
    worker: Worker
    task: Task
    entry: Entry | None  # None if the worker died


class Pool(Protocol):
    # How many programs a worker takes on to time at once. Their rounds alternate, so more spread
    # each program's over a longer time. But all that are unfinished are lost if the worker dies.
    batch: int

    def workers(self) -> list[Worker]:
        """Those that are there now."""

    def submit(self, worker: Worker, task: Task) -> None:
        """Starts the task at once."""

    def wait(self) -> list[Done]:
        """Sleeps until a task ends, or there may be other workers. Raises a task's error."""
