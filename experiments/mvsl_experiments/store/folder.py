"""The folder of one experiment's results.

    experiment.json     the format's version, the plan, and the record of tools and seeds
    raw/samples.jsonl   the journal
    raw/drawn.json      the files that were made from those two
    earlier/DATE/       results that a change has put out of date, each a folder like this one

Every step leaves a plan and a journal that belong together, so a kill needs no repair.
"""

import contextlib
import fcntl
import itertools
import json
import os
import shutil
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..errors import Error
from ..files import write_whole
from ..plan import Plan
from . import format_1, journal
from .carry import Change
from .codec import decode, encode, expect
from .entries import Entry
from .ledger import Ledger

FORMAT = 2
MANIFEST, JOURNAL, DRAWN = "experiment.json", "raw/samples.jsonl", "raw/drawn.json"
CACHE = "raw/mvsl-cache"
OUTPUTS = ("results.csv", "index.html", "figures", "tables")


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextlib.contextmanager
    def _lock(self, name: str, flags: int = 0) -> Iterator[None]:
        (self.path / "raw").mkdir(parents=True, exist_ok=True)
        with (self.path / "raw" / name).open("a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | flags)
            except BlockingIOError:
                raise Error(f"another run is writing to '{self.path}'; wait for it, "
                            "or name another folder") from None
            yield

    def running(self) -> contextlib.AbstractContextManager[None]:
        """To be held by whoever adds to the journal."""
        self._check_ours()
        return self._lock(".run.lock", fcntl.LOCK_NB)

    def drawing(self) -> contextlib.AbstractContextManager[None]:
        """To be held while drawing, and while the plan is replaced."""
        return self._lock(".plot.lock")

    @contextlib.contextmanager
    def comparing(self) -> Iterator[None]:
        """Makes this a folder for `compare`, without what an earlier one drew."""
        if (self.path / MANIFEST).exists():
            raise Error(f"'{self.path}' holds an experiment's results; name another folder")
        if not (self.path / DRAWN).exists():
            self._check_ours("a comparison")
        with self.drawing():
            self._remove_drawn()
            self.note_drawn([])
            yield

    def _check_ours(self, writer: str = "a run") -> None:
        if self.path.exists() and not self.path.is_dir():
            raise Error(f"'{self.path}' is not a folder")
        if (self.path / MANIFEST).exists():
            self.plan()
            return
        for path in (self.path / name for name in (*OUTPUTS, JOURNAL, DRAWN)):
            if any(path.iterdir()) if path.is_dir() else os.path.lexists(path):
                raise Error(f"{writer} would overwrite '{path}', which is not from an experiment; "
                            "move it, or name another folder")

    def plan(self) -> Plan:
        path = self.path / MANIFEST
        if not path.is_file():
            raise Error(f"'{self.path}' holds no results: it has no {MANIFEST}")
        try:
            manifest = expect(json.loads(path.read_bytes()), dict)
            if expect(manifest.get("format"), int) > FORMAT:
                raise Error(f"'{self.path}' is in format {manifest['format']}, and this version "
                            f"reads up to format {FORMAT}; use a newer mvsl-experiment")
            plan: Plan = decode(Plan, manifest["plan"])
            if not plan.rows:
                raise ValueError("it has no cells")
        except (ValueError, KeyError) as error:
            raise Error(f"'{path}' is damaged, or is not an experiment's: {error}") from None
        return plan

    def ledger(self) -> Ledger:
        plan, entries = self.plan(), journal.read(self.path / JOURNAL)
        return Ledger(plan if plan.counters else format_1.with_counters(plan, entries), entries)

    def append(self, entry: Entry) -> None:
        journal.append(self.path / JOURNAL, entry)

    def adopt(self, plan: Plan, text: str) -> str:
        """Makes `plan` the folder's, and keeps the entries that still hold. Gives what the user
        should know of the others."""
        notice = ""
        with self.drawing():
            if (self.path / MANIFEST).exists():
                old, entries = self.plan(), journal.read(self.path / JOURNAL)
                change = Change(old, plan)
                kept = change.surviving(entries)
                if len(kept) < len(entries):
                    notice = (f"{change.reason().capitalize()} has changed. "
                              f"The results so far are now in {self._set_aside()}")
                elif old != plan:  # a figure that is not drawn again would pass for a new one
                    self._remove_drawn()
                journal.rewrite(self.path / JOURNAL, kept)  # also drops an unfinished line
            manifest = {"format": FORMAT, "plan": encode(plan), "file": text}
            write_whole(self.path / MANIFEST, json.dumps(manifest, indent=1).encode() + b"\n")
        return notice

    def _set_aside(self) -> Path:
        date = time.strftime("%Y-%m-%d-%H%M%S", time.gmtime())
        names = itertools.chain([date], (f"{date}-{number}" for number in itertools.count(2)))
        paths = (self.path / "earlier" / name for name in names)
        earlier = next(path for path in paths if not path.exists())
        for name in filter(lambda name: (self.path / name).exists(), (JOURNAL, DRAWN, MANIFEST)):
            write_whole(earlier / name, (self.path / name).read_bytes())
        for name in self._drawn():
            (earlier / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(self.path / name, earlier / name)
        return earlier

    def _drawn(self) -> list[str]:
        """Those that are still there, and inside the folder."""
        try:
            names = decode(tuple[str, ...], json.loads((self.path / DRAWN).read_bytes()))
        except (OSError, ValueError):
            return []
        inside = self.path.resolve()
        return [name for name in names
                if (self.path / name).is_file() and inside in (self.path / name).resolve().parents]

    def _remove_drawn(self) -> None:
        for name in self._drawn():
            (self.path / name).unlink()

    def note_drawn(self, paths: Iterable[Path]) -> None:
        names = {*self._drawn(), *(os.path.relpath(path, self.path) for path in paths)}
        write_whole(self.path / DRAWN, json.dumps(sorted(names), indent=1).encode() + b"\n")
