"""Who times which program. All the rounds of a program, at all its sizes, go to one worker."""

import collections
import random
from collections.abc import Collection

from ..store.entries import Station
from ..store.ledger import Ledger, Page

Turn = tuple[Page, int]  # a round's subject and number


class Rota:
    def __init__(self, ledger: Ledger, batch: int) -> None:
        self._ledger, self._batch = ledger, batch
        programs = list(ledger.programs)
        random.Random(ledger.plan.seed).shuffle(programs)
        # Those that no worker has taken on, with the rounds that they lack.
        self._waiting = {each: left for each in programs if (left := len(self._turns([each])))}
        self._queues: dict[Station, collections.deque[Turn]] = {}

    def _turns(self, programs: Collection[str]) -> list[Turn]:
        """Every first round comes before any second, so that each subject's lie far apart."""
        pages = (page for program in programs for page in self._ledger.programs[program])
        turns = ((page, number) for page in pages for number in page.rounds_left())
        return sorted(turns, key=lambda turn: turn[1])

    def __len__(self) -> int:
        """The rounds that have not been handed out."""
        return sum(self._waiting.values()) + sum(map(len, self._queues.values()))

    def take(self, station: Station, present: Collection[Station]) -> Turn | None:
        if not self._queues.get(station):
            self._queues[station] = collections.deque(self._turns(self._claim(station, present)))
        return self._queues[station].popleft() if self._queues[station] else None

    def _claim(self, station: Station, present: Collection[Station]) -> list[str]:
        """A program that was begun stays at its home while that is there."""
        homes = self._ledger.homes
        own = [program for program in self._waiting if homes.get(program) == station]
        free = [program for program in self._waiting if homes.get(program) not in present]
        share = min(self._batch, -(-len(self._waiting) // len(present)))
        claimed = own + free[:max(0, share - len(own))]
        for program in claimed:
            del self._waiting[program]
            self._ledger.settle(program, station)
        return claimed

    def give_back(self, station: Station, turn: Turn) -> None:
        self._queues.setdefault(station, collections.deque()).appendleft(turn)

    def release_absent(self, present: Collection[Station]) -> None:
        """Frees the unfinished programs of the workers that are gone."""
        for station in self._queues.keys() - set(present):
            turns = self._queues.pop(station)
            self._waiting |= collections.Counter(page.subject.program for page, _ in turns)
