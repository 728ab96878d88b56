"""The lock that keeps a machine quiet while a cell is timed.

Timing holds it alone, and all other work shares it. It is an flock, so it covers every run and
worker of every user, and the kernel releases it when its holder dies. flock alone would let a
stream of sharers keep a timing out for ever. So everyone passes through a turnstile first, and
stays in it while waiting, which holds back those who come later.
"""

import contextlib
import fcntl
import os
import stat
import sys
import threading
from collections.abc import Iterator

from ..errors import Error

VARIABLE = "MVSL_EXPERIMENT_LOCK"
PATIENCE = 10  # seconds, after which a wait is explained


def lock_path() -> str:
    is_public = os.access("/run/lock", os.W_OK) and os.stat("/run/lock").st_mode & stat.S_IWOTH
    folder = "/run/lock" if is_public else "/tmp"
    return os.environ.get(VARIABLE) or f"{folder}/mvsl-experiment.lock"


def open_for_everyone(path: str) -> int:
    """Reading is enough for flock. Linux may refuse O_CREAT on a file that another user made."""
    try:
        with contextlib.suppress(FileExistsError):
            file = os.open(path, os.O_RDONLY | os.O_CREAT | os.O_EXCL)
            os.fchmod(file, 0o444)
            return file
        return os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)
    except OSError as error:
        raise Error(f"cannot open the machine's lock '{path}': {error.strerror}; "
                    f"set {VARIABLE} to the path of another") from None


def acquire(file: int, mode: int) -> None:
    with contextlib.suppress(BlockingIOError):
        return fcntl.flock(file, mode | fcntl.LOCK_NB)
    message = f"Waiting for another experiment on this machine, which holds {lock_path()}"
    notice = threading.Timer(PATIENCE, print, [message], {"file": sys.stderr})
    notice.daemon = True
    notice.start()
    try:
        fcntl.flock(file, mode)
    finally:
        notice.cancel()


@contextlib.contextmanager
def machine_lock(alone: bool = False) -> Iterator[None]:
    """Must not be nested: a timing that came between the two would wait for the outer one."""
    with open(open_for_everyone(lock_path()), "rb") as lock:
        with open(open_for_everyone(f"{lock_path()}.turnstile"), "rb") as turnstile:
            acquire(turnstile.fileno(), fcntl.LOCK_EX)
            acquire(lock.fileno(), fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
        yield
