"""The lines of the journal. Changing a field here or in plan.py changes the format of results."""

import itertools
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..results import Status, Subject
from ..toolchain import digest

KEPT_OUTPUT = 400  # characters


def now() -> str:
    return time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime())


@dataclass(frozen=True)
class Output:
    """What a run printed."""

    digest: str
    start: str

    @staticmethod
    def of(text: str) -> "Output":
        return Output(digest(text.encode()), text[:KEPT_OUTPUT])

    def difference(self, other: "Output") -> str:
        pairs = itertools.zip_longest(self.start.splitlines(), other.start.splitlines())
        for number, pair in enumerate(pairs, 1):
            if pair[0] != pair[1]:
                found, expected = ("nothing" if line is None else f"'{line}'" for line in pair)
                return f"printed {found} as line {number}, against {expected}"
        return f"printed, past its first {KEPT_OUTPUT} characters, something else than was printed"


@dataclass(frozen=True)
class Outcome:
    """What one process found of one cell."""

    status: Status
    message: str = ""
    output: Output | None = None
    counters: Mapping[str, float] = field(default_factory=dict)
    seconds: tuple[float, ...] = ()  # CPU time of one run, by repetition
    iterations: int = 0  # the runs of which each of those is the mean


@dataclass(frozen=True)
class Station:
    """Where work is done."""

    machine: str  # its description
    worker: str  # an address, or "local"


@dataclass(frozen=True)
class Fingerprints:
    subject: Subject
    station: Station
    digests: Mapping[str, str]  # of what decides the code, by column; empty where the passes failed
    at: str = field(default_factory=now)


@dataclass(frozen=True)
class Check:
    subject: Subject
    station: Station
    column: str
    outcome: Outcome
    at: str = field(default_factory=now)


@dataclass(frozen=True)
class Reference:
    subject: Subject
    station: Station
    output: Output | None  # the interpreter's, if it came to an end in time
    at: str = field(default_factory=now)


@dataclass(frozen=True)
class Round:
    subject: Subject
    station: Station
    number: int  # from 0
    outcomes: Mapping[str, Outcome]  # by column
    at: str = field(default_factory=now)


Entry = Fingerprints | Check | Reference | Round
KINDS: dict[str, type[Entry]] = {
    "fingerprints": Fingerprints, "check": Check, "reference": Reference, "round": Round,
}
