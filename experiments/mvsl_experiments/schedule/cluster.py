"""The workers of a Dask cluster as a pool.

Dask carries each task to the worker that the runner chose, and its result back. It never chooses
or retries by itself, since it would move a program's timings to another worker.
"""

import contextlib
import logging
import os
import pickle
import queue
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import distributed

from ..errors import Error, UsageError
from ..plan import Provenance
from ..store.entries import Station
from ..toolchain import Toolchain
from ..work.remote import Greeting, Introduction, Order, method_identity
from ..work.tasks import Task
from .pool import Done, Worker

COMMAND = "mvsl-experiment"
CONNECT_SECONDS = 10
POLL_SECONDS = 1  # between looks for workers that have come or gone
# What a call to a worker that has died ends in.
LOSSES = (distributed.KilledWorker, distributed.comm.CommClosedError, CancelledError, TimeoutError)


@dataclass
class Member:
    """One life of a Dask worker. One that is restarted may have the same address."""

    address: str
    facts: dict[str, Any]  # the scheduler's
    command: str = ""
    stamp: str = ""
    worker: Worker | None = None  # once it is accepted
    is_refused: bool = False


@dataclass(frozen=True)
class Call:
    member: Member
    task: Task | None  # None while the member is being introduced


def answer_in(done: subprocess.CompletedProcess[bytes]) -> Any:
    if done.returncode != 0:
        said = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])
        raise Error(f"{done.args[0]} ended with status {done.returncode}: {said}")
    try:
        answer = pickle.loads(done.stdout)
    except Exception:  # which kind depends on the bytes
        raise Error(f"{done.args[0]} gave an answer that this version cannot read") from None
    if isinstance(answer, Exception):
        raise Error(answer.message if isinstance(answer, Error) else str(answer))
    return answer


class ClusterPool:
    batch = 16

    def __init__(self, client: Any, toolchain: Toolchain, provenance: Provenance,
                 say: Callable[[str], None]) -> None:
        self._client, self._provenance, self._say = client, provenance, say
        self._own_command = str(toolchain.prefix / "bin" / COMMAND)
        self._members: dict[str, Member] = {}
        self._calls: dict[Any, Call] = {}  # by future
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._is_waiting = False
        self._next_roll = 0.0
        self._take_roll()

    def workers(self) -> list[Worker]:
        return [member.worker for member in self._members.values() if member.worker]

    def submit(self, worker: Worker, task: Task) -> None:
        member = self._members[worker.station.worker]
        cache = os.path.join(member.facts["local_directory"], "mvsl-cache")
        self._request(Call(member, task), Order(task, worker.station, member.stamp, cache))

    def wait(self) -> list[Done]:
        futures = []
        with contextlib.suppress(queue.Empty):
            futures.append(self._ended.get(timeout=POLL_SECONDS))
            while True:
                futures.append(self._ended.get_nowait())
        done = [self._receive(future) for future in futures if future in self._calls]
        return [*filter(None, done), *self._take_roll()]

    def _start(self, call: Call, function: Any, *arguments: Any, **options: Any) -> None:
        future = self._client.submit(function, *arguments, **options, pure=False,
                                     workers=[call.member.address], allow_other_workers=False)
        self._calls[future] = call
        future.add_done_callback(self._ended.put)

    def _request(self, call: Call, request: Greeting | Order) -> None:
        self._start(call, subprocess.run, [call.member.command, "work"],
                    input=pickle.dumps(request), capture_output=True)

    def _receive(self, future: Any) -> Done | None:
        call = self._calls.pop(future)
        member = call.member
        try:
            result = future.result(timeout=CONNECT_SECONDS)
        except LOSSES:
            result = None
        except OSError as error:  # from starting the command
            reason = f"{error.strerror}; put {COMMAND} on the worker's PATH"
            result = subprocess.CompletedProcess([member.command], 127, b"", reason.encode())
        if not call.task:
            self._introduce(member, result)
            return None
        assert member.worker
        if result is None or result.returncode < 0:  # it was killed, and its worker may be next
            return Done(member.worker, call.task, None)
        try:
            return Done(member.worker, call.task, answer_in(result))
        except Error as error:
            raise Error(f"on the worker {member.address}: {error.message}") from None

    def _introduce(self, member: Member, result: Any) -> None:
        """Takes the next step: from finding the worker's command, to accepting or refusing it."""
        if not member.command or result is None:
            member.command = member.command or result or self._own_command
            greeting = Greeting(tuple(self._provenance.peers), bool(self._provenance.instructions))
            self._request(Call(member, None), greeting)
            return
        try:
            introduction: Introduction = answer_in(result)
            self._check(member, introduction)
        except Error as error:
            member.is_refused = True
            self._say(f"Refused the worker {member.address}: {error.message}")
            return
        member.stamp = introduction.stamp
        member.worker = Worker(Station(introduction.machine, member.address),
                               member.facts["nthreads"])

    def _check(self, member: Member, introduction: Introduction) -> None:
        if introduction.method != method_identity():
            raise Error(f"its {member.command} is another version")
        if introduction.compiler != self._provenance.compiler:
            raise Error(f"its {member.command} has another compiler")
        if introduction.instructions != self._provenance.instructions:
            raise Error(f"it has '{introduction.instructions}', and we have "
                        f"'{self._provenance.instructions}'")
        for peer, compiler in self._provenance.peers.items():
            if (own := introduction.peers[peer]) != compiler:
                raise Error(f"for the peer {peer} it has '{own}', and we have '{compiler}'")

    def _take_roll(self) -> list[Done]:
        """Greets the workers that have come, and gives the tasks of those that have gone."""
        if time.monotonic() < self._next_roll:
            return []
        self._next_roll = time.monotonic() + POLL_SECONDS
        present = self._present()
        lost = []
        for address, member in list(self._members.items()):
            if present.get(address, {}).get("local_directory") != member.facts["local_directory"]:
                lost += self._dismiss(member)
        for address in present.keys() - self._members.keys():
            self._members[address] = Member(address, present[address])
            self._start(Call(self._members[address], None), shutil.which, COMMAND)
        if self._members and all(member.is_refused for member in self._members.values()):
            raise Error("every worker of the cluster was refused")
        if not self._members and not self._is_waiting:
            self._say("Waiting for a worker to join the cluster")
        self._is_waiting = not self._members
        return lost

    def _present(self) -> dict[str, dict[str, Any]]:
        client = self._client
        with contextlib.suppress(OSError, *LOSSES):
            if client.status == "running":
                return dict(client.sync(client.scheduler.identity,
                                        callback_timeout=CONNECT_SECONDS * 6)["workers"])
        raise Error("lost the connection to the scheduler")

    def _dismiss(self, member: Member) -> list[Done]:
        del self._members[member.address]
        futures = [future for future, call in self._calls.items() if call.member is member]
        tasks = [self._calls.pop(future).task for future in futures]
        self._client.cancel(futures)
        if not member.worker:
            return []
        self._say(f"Lost the worker {member.address}; others take over its work")
        return [Done(member.worker, task, None) for task in tasks if task]


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    logging.disable()  # Dask logs a traceback for each failure that we go on to explain
    try:
        distributed.comm.get_address_host_port(address)  # a client given a wrong one hangs at exit
    except ValueError as error:
        raise UsageError(f"expected a scheduler's address, as in tcp://HOST:8786, "
                         f"found '{address}' ({error})") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise Error(f"cannot reach a Dask scheduler at '{address}': {error}") from None
    with client:
        yield client
