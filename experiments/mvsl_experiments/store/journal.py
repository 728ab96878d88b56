"""The raw samples: a file to which each finished task adds one line of JSON.

A line counts once its newline is written, so a kill can cost only the task that was being recorded.
"""

import json
import os
from collections.abc import Iterable
from pathlib import Path

from ..errors import Error
from ..files import write_whole
from .codec import decode, encode, expect
from .entries import KINDS, Entry

NAMES = {kind: name for name, kind in KINDS.items()}


def line_of(entry: Entry) -> bytes:
    return json.dumps({"kind": NAMES[type(entry)], **encode(entry)}).encode() + b"\n"


def read(path: Path) -> list[Entry]:
    *lines, _unfinished = (path.read_bytes() if path.exists() else b"").split(b"\n")
    entries = []
    for number, line in enumerate(lines, 1):
        try:
            data = expect(json.loads(line), dict)
            entries.append(decode(KINDS[data["kind"]], data))
        except (ValueError, KeyError, TypeError):
            raise Error("this line is damaged; delete it, and a run will measure its part again",
                        f"{path}:{number}:1") from None
    return entries


def rewrite(path: Path, entries: Iterable[Entry]) -> None:
    write_whole(path, b"".join(map(line_of, entries)))


def append(path: Path, entry: Entry) -> None:
    with path.open("ab") as file:
        file.write(line_of(entry))
        file.flush()
        os.fsync(file.fileno())
