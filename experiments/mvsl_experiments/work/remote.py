"""`mvsl-experiment work`: does one request of a run on another machine.

A Dask worker starts this as a process, with the request on standard input, and so needs to import
nothing of ours. Requests and answers are pickles, as all that Dask sends is.
"""

import os
import pickle
import select
import sys
import threading
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error, UsageError
from ..store.entries import Entry, Station
from ..toolchain import Toolchain, digest
from .lock import machine_lock
from .machine import describe_machine
from .tasks import Task
from .workshop import Workshop


def method_identity() -> str:
    """A digest of the code that measures."""
    return digest(*(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


@dataclass(frozen=True)
class Introduction:
    machine: str
    stamp: str
    compiler: str
    method: str
    peers: dict[str, str]
    instructions: str


@dataclass(frozen=True)
class Greeting:
    peers: tuple[str, ...]
    counts_instructions: bool

    def answer(self, toolchain: Toolchain) -> Introduction:
        with machine_lock():
            return Introduction(describe_machine(), toolchain.stamp(), toolchain.identity(),
                                method_identity(), toolchain.peers(self.peers),
                                toolchain.instructions() if self.counts_instructions else "")


@dataclass(frozen=True)
class Order:
    task: Task
    station: Station
    stamp: str
    cache: str

    def answer(self, toolchain: Toolchain) -> Entry:
        workshop = Workshop(toolchain, self.stamp, Path(self.cache).absolute())
        return self.task.perform(workshop, self.station)


def end_with_reader() -> None:
    """When the worker dies, so does its end of our output. Our own children then die with us."""
    poll = select.poll()
    poll.register(sys.stdout, 0)
    poll.poll()
    os._exit(1)


def serve(toolchain: Toolchain) -> None:
    if sys.stdin.isatty() or not (sent := sys.stdin.buffer.read()):
        raise UsageError("'work' is for the workers of a cluster; expected run, plan, plot or "
                         "compare")
    threading.Thread(target=end_with_reader, daemon=True).start()
    request: Greeting | Order = pickle.loads(sent)
    answer: object
    try:
        answer = request.answer(toolchain)
    except (Error, OSError) as error:
        answer = error
    pickle.dump(answer, sys.stdout.buffer)
