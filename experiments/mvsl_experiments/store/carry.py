"""Decides which entries, made under one plan, still hold under another.

    a change of                                 has this measured again
    the compiler, one of `plugins`, LD_PRELOAD, everything
      GLIBC_TUNABLES or JAVA_TOOL_OPTIONS
    a program, its twin, or a header that the   that program
      twin includes in quotes
    a peer's compiler, the JDK, or a column's   its cells, and the rounds that they are in
      own plugin
    a subject's columns, `repetitions` or       its rounds, and the checks of new columns
      `min_time`, or fewer `rounds`
    more `rounds`                               only the new rounds
    a longer `timeout`                          what timed out, and the rounds of its subject
    the machine                                 all rounds of each program that lacks some; the
                                                journal keeps the old ones, which no longer count
"""

from collections.abc import Iterable

from ..plan import Need, Plan
from ..results import PEERS, Status, Subject, compiler_of
from .entries import Check, Entry, Fingerprints, Outcome, Reference, Round


class Change:
    def __init__(self, old: Plan, new: Plan) -> None:
        self._old, self._new = old, new

    def reason(self) -> str:
        """Why entries may be lost."""
        old, new = self._old.provenance, self._new.provenance
        causes = {
            "the compiler": old.compiler != new.compiler,
            "a plugin or runtime": old.plugins != new.plugins or any(
                old.own_plugins.get(column, own) != own for column, own in new.own_plugins.items()),
            "a program": any(old.programs.get(name, own) != own
                             for name, own in new.programs.items()),
            "a peer's compiler": any(old.peers.get(name, own) != own
                                     for name, own in new.peers.items()),
        }
        return next((cause for cause, holds in causes.items() if holds), "the experiment")

    def surviving(self, entries: list[Entry]) -> list[Entry]:
        kept = [entry for entry in entries if self._holds(entry)]
        # The columns of a round are timed together, so one that is redone takes the rest along.
        identities = set(map(id, kept))
        redone = {entry.subject for entry in entries if id(entry) not in identities}
        return [entry for entry in kept
                if not isinstance(entry, Round) or entry.subject not in redone]

    def _holds(self, entry: Entry) -> bool:
        subject = entry.subject
        if not self._same_program(subject):
            return False
        if isinstance(entry, Fingerprints):
            return all(map(self._same_plugins, entry.digests))
        if isinstance(entry, Reference):
            return entry.output is not None or not self._has_more_time()
        if isinstance(entry, Check):
            return self._same_cell(subject, entry.column) and self._final([entry.outcome])
        return self._same_round(entry) and self._final(entry.outcomes.values())

    def _same_program(self, subject: Subject) -> bool:
        old, new = self._old.provenance, self._new.provenance
        return (subject in self._old.rows and subject in self._new.rows
                and (old.compiler, old.plugins) == (new.compiler, new.plugins)
                and old.programs[subject.program] == new.programs[subject.program])

    def _same_plugins(self, column: str) -> bool:
        old, new = self._old.provenance, self._new.provenance
        return old.own_plugins.get(column) == new.own_plugins.get(column)

    def _same_cell(self, subject: Subject, column: str) -> bool:
        old, new = self._old.rows[subject], self._new.rows[subject]
        if column not in new.needs or old.needs.get(column) != new.needs[column]:
            return False
        before, after = self._old.provenance, self._new.provenance
        if Need.INSTRUCTIONS in new.needs[column] and before.instructions != after.instructions:
            return False
        if before.peers.get(compiler_of(column)) != after.peers.get(compiler_of(column)):
            return False
        return old.model == new.model if column in PEERS else self._same_plugins(column)

    def _same_round(self, entry: Round) -> bool:
        """More rounds can be added to those that there are."""
        old, new = self._old.rows[entry.subject], self._new.rows[entry.subject]
        return (list(old.needs.items()) == list(new.needs.items())
                and old.timing.rounds <= new.timing.rounds
                and old.timing.repetitions == new.timing.repetitions
                and old.timing.min_time == new.timing.min_time)

    def _has_more_time(self) -> bool:
        return self._new.timeout > self._old.timeout

    def _final(self, outcomes: Iterable[Outcome]) -> bool:
        return not self._has_more_time() or all(o.status is not Status.TIMED_OUT for o in outcomes)
