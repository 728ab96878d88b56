"""What the commands share: how they read options, and how they end."""

import argparse
import contextlib
import io
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..errors import Error, UsageError


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options, allow_abbrev=False,
                         formatter_class=argparse.RawDescriptionHelpFormatter)


def path(word: str) -> Path:
    if not word:
        raise argparse.ArgumentTypeError("expected a path, found nothing")
    return Path(word)


def count(word: str) -> int:
    if not (word.isascii() and word.isdigit() and int(word) > 0):
        raise argparse.ArgumentTypeError(f"expected a positive whole number, found '{word}'")
    return int(word)


def exit_status(name: str, command: Callable[[], bool]) -> int:
    """`command` gives whether it succeeded."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # no name is worth losing a run's end
    try:
        succeeded = command()
        print(end="", flush=True)
        return 0 if succeeded else 1
    except Error as error:
        print(f"{error.place or name}: error: {error.message}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        subject = f"'{error.filename}': " if error.filename else ""
        print(f"{name}: error: {subject}{error.strerror or error}", file=sys.stderr)
        with contextlib.suppress(OSError):  # or Python tries a failed write again as it exits
            if sys.stdout:
                sys.stdout.close()
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
