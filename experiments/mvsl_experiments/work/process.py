"""Runs a command that may crash or hang, and lets neither it nor its children outlive us."""

import contextlib
import fcntl
import os
import re
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

STEP = re.compile(rb"mvsl-bench: at (.*)\n")  # what --trace prints
MOST_ERRORS = 1 << 20  # bytes kept
# No program does this to itself. Someone may have meant to stop the whole run.
FROM_OUTSIDE = (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGINT, -signal.SIGHUP)


@dataclass(frozen=True)
class Ended:
    status: int | None  # negative for a signal, and None after a time-out
    output: bytes
    errors: str  # without the steps
    step: str  # the last that it named


@contextlib.contextmanager
def tethered(command: Sequence[str], folder: Path, scratch: Path,
             output: int) -> Iterator[subprocess.Popen[bytes]]:
    """Starts a process group that the kernel kills once the write end of a pipe is closed, which
    happens however we end. A parent-death signal would spare the compilers that it starts."""
    read_end, write_end = os.pipe()
    with open(read_end, "rb") as lifeline, open(write_end, "wb"), subprocess.Popen(
        command, cwd=folder, env=os.environ | {"TMPDIR": str(scratch)}, stdin=subprocess.DEVNULL,
        stdout=output, stderr=subprocess.PIPE, pass_fds=[read_end], start_new_session=True,
    ) as process:
        try:
            fcntl.fcntl(lifeline, fcntl.F_SETOWN, -process.pid)
            fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
            yield process
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)


def watch(process: subprocess.Popen[bytes], timeout: float) -> tuple[int | None, bytes, bytes]:
    """Sleeps until the process ends, or spends `timeout` on one step. Gives its status, its
    standard error and its last step."""
    assert process.stderr
    errors = step = b""
    poll = select.poll()
    poll.register(process.stderr, select.POLLIN)
    deadline = time.monotonic() + timeout
    while (left := deadline - time.monotonic()) > 0 and poll.poll(1000 * left):
        if not (more := os.read(process.stderr.fileno(), 1 << 16)):
            with contextlib.suppress(subprocess.TimeoutExpired):
                return process.wait(left), errors, step
            break
        errors = (errors + more)[-MOST_ERRORS:]
        if steps := STEP.findall(errors):
            errors, step = STEP.sub(b"", errors), steps[-1]
            deadline = time.monotonic() + timeout
    return None, errors, step


def run_once(command: Sequence[str], folder: Path, scratch: Path, timeout: float) -> Ended:
    with tempfile.TemporaryFile(dir=scratch) as output:
        with tethered(command, folder, scratch, output.fileno()) as process:
            status, errors, step = watch(process, timeout)
        output.seek(0)
        return Ended(status, output.read(), errors.decode(errors="replace"),
                     step.decode(errors="replace"))


def run(command: Sequence[str], folder: Path, scratch: Path, timeout: float) -> Ended:
    """Runs it in `folder`, with its temporary files in `scratch`."""
    ended = run_once(command, folder, scratch, timeout)
    return run_once(command, folder, scratch, timeout) if ended.status in FROM_OUTSIDE else ended
