"""Tells how far a run is, and how long it has to go.

Work is reckoned in units of several kinds, and the pace of each kind is learnt as the run goes.
"""

import collections
import math
import os
import time
from collections.abc import Mapping
from typing import TextIO

Work = Mapping[str, float]  # units, by kind
FINGERPRINT, STRATEGY, TIMING = "fingerprint", "strategy", "timing"
# Seconds for a unit, until there is experience. A peer's name is the kind of its builds.
FIRST_GUESS = {FINGERPRINT: 0.02, STRATEGY: 0.6, TIMING: 1.6, "c": 0.5}
OTHER_PEERS = 2.0
LOG_INTERVAL = 10  # seconds between lines, where they cannot replace each other


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


class Estimate:
    def __init__(self) -> None:
        self.left: dict[str, float] = {}
        self._units: dict[str, float] = collections.defaultdict(float)
        self._seconds: dict[str, float] = collections.defaultdict(float)

    def note(self, work: Work, seconds: float) -> None:
        """`work` is of one kind, and took one slot this long."""
        for kind, units in work.items():
            self.left[kind] = max(0, self.left.get(kind, 0) - units)
            self._units[kind] += units
            self._seconds[kind] += seconds

    def seconds_left(self, slots: int, timers: int) -> float:
        """`slots` tasks run at once, or `timers` timings."""
        total = 0.0
        for kind, units in self.left.items():
            # The guess counts as one unit of experience, which steadies the first estimates.
            guess = FIRST_GUESS.get(kind, OTHER_PEERS)
            pace = (self._seconds[kind] + guess) / (self._units[kind] + 1)
            total += units * pace / max(1, timers if kind == TIMING else slots)
        return total


class Progress:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._redraws = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._stage, self._shown_at = "", -math.inf
        self.done = 0  # tasks of the stage

    def say(self, message: str) -> None:
        print("\r\x1b[K" * self._redraws + message, file=self._stream, flush=True)

    def begin(self, stage: str) -> None:
        self._stage, self.done, self._shown_at = stage, 0, -math.inf

    def show(self, left: int, seconds_left: float) -> None:
        """`left` counts the stage's tasks, and `seconds_left` is for all stages."""
        if not self.done + left:
            return
        line = f"{self._stage}: {self.done}/{self.done + left}"
        if not left:
            self.say(line)
            return
        line += f", about {duration(max(1, seconds_left))} left in all"
        if self._redraws:
            print(f"\r\x1b[K{line}", end="", file=self._stream, flush=True)
        elif time.monotonic() - self._shown_at >= LOG_INTERVAL:
            self._shown_at = time.monotonic()
            self.say(line)
