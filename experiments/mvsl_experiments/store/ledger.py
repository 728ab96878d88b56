"""What the entries of a journal amount to: which cells are known, and what is left to do.

Measuring and plotting both ask this, so they cannot differ on what a sample means.
"""

import collections
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..plan import Need, Plan, Row
from ..results import COMPILE_SECONDS, PEERS, STATISTIC, Cell, Results, Status, Subject
from .entries import Check, Entry, Fingerprints, Outcome, Output, Reference, Round, Station

PENDING = Outcome(Status.PENDING)


@dataclass(frozen=True)
class Verdict:
    """What a subject must print, and who says so. With no output, nobody can say."""

    output: Output | None
    source: str = ""

    def on(self, check: Outcome) -> Outcome:
        if check.output is None or check.output == self.output:
            return check
        if self.output is None:
            return Outcome(Status.FAILED, "the columns disagree on the output, and neither the "
                                          "interpreter nor a majority settles it")
        return Outcome(Status.FAILED, f"{check.output.difference(self.output)} {self.source}")


@dataclass
class Page:
    """What is known of one subject."""

    subject: Subject
    row: Row
    fingerprints: dict[str, str] = field(default_factory=dict)
    checks: dict[str, Outcome] = field(default_factory=dict)
    reference: Reference | None = None
    rounds: dict[int, Round] = field(default_factory=dict)

    def to_fingerprint(self) -> list[str]:
        needs = self.row.needs
        timed = {column for column in needs if Need.TIMED in needs[column] and column not in PEERS}
        return [column for column, need in needs.items() if column not in self.fingerprints
                and (Need.SHARED in need or (column in timed and len(timed) > 1))]

    def stand_ins(self) -> dict[str, str]:
        """For each column, the one that is built and counted for it: the first that has the same
        code, and of which as much is wanted."""
        needs = self.row.needs
        measured: dict[str, list[str]] = {}  # by fingerprint
        stand_ins = {}
        for column, need in needs.items():
            fingerprint = self.fingerprints.get(column)
            alike = measured.setdefault(fingerprint, []) if fingerprint else []
            fitting = (each for each in alike if need & ~Need.SHARED in needs[each])
            stand_ins[column] = column if Need.OWN in need else next(fitting, column)
            if stand_ins[column] == column:
                alike.append(column)
        return stand_ins

    def timed_as(self) -> dict[str, str]:
        """For each measured column, the one that is timed for it. One piece of code has one time,
        whatever it is called and in whichever study. Timings that a column has are its own."""
        has_timings = {column for each in self.rounds.values() for column in each.outcomes}
        first: dict[str, str] = {}
        timed_as = {}
        for column in self.measured():
            fingerprint = self.fingerprints.get(column)
            is_sound = self.checks.get(column, PENDING).status is Status.OK
            timed_as[column] = column
            if fingerprint and is_sound and Need.TIMED in self.row.needs[column]:
                earliest = first.setdefault(fingerprint, column)
                timed_as[column] = column if column in has_timings else earliest
        return timed_as

    def measured(self) -> list[str]:
        return list(dict.fromkeys(self.stand_ins().values()))

    def to_check(self) -> list[str]:
        return [column for column in self.measured() if column not in self.checks]

    def _votes(self) -> list[tuple[Output, int]]:
        outputs = (self.checks.get(column, PENDING).output for column in self.measured())
        return collections.Counter(filter(None, outputs)).most_common()

    def verdict(self) -> Verdict | None:
        """None while a disagreement waits for the interpreter."""
        votes = self._votes()
        if len(votes) < 2:
            return Verdict(votes[0][0] if votes else None)
        if self.reference is None:
            return None
        if self.reference.output:
            return Verdict(self.reference.output, "by the interpreter")
        return Verdict(votes[0][0] if votes[0][1] > votes[1][1] else None, "by most columns")

    def outcomes(self) -> dict[str, Outcome]:
        """For each measured column, its first failure, or else its check."""
        verdict = self.verdict()
        outcomes = {}
        for column, timed in self.timed_as().items():
            check = self.checks.get(column, PENDING)
            judged = verdict.on(check) if verdict else PENDING if check.output else check
            failures = (each for each in self._timings(timed).values()
                        if each.status is not Status.OK)
            outcomes[column] = next(failures, judged)
        return outcomes

    def _timings(self, column: str) -> dict[int, Outcome]:
        rounds = sorted(self.rounds.items())
        return {number: each.outcomes[column] for number, each in rounds if column in each.outcomes}

    def to_time(self) -> list[str]:
        timed_as = self.timed_as()
        return [column for column, outcome in self.outcomes().items()
                if outcome.status is Status.OK and Need.TIMED in self.row.needs[column]
                and timed_as[column] == column]

    def rounds_left(self) -> list[int]:
        """A round that lacks a column is made again whole, since its columns are compared."""
        columns = set(self.to_time())
        return [number for number in range(self.row.timing.rounds if columns else 0)
                if number not in self.rounds or columns - self.rounds[number].outcomes.keys()]

    def cells(self) -> Iterable[Cell]:
        outcomes, timed_as = self.outcomes(), self.timed_as()
        for column, stand_in in self.stand_ins().items():
            yield self._cell(column, stand_in, timed_as[stand_in], outcomes[stand_in])

    def _cell(self, column: str, stand_in: str, timed: str, outcome: Outcome) -> Cell:
        same_as = "" if timed == column else timed
        if outcome.status is not Status.OK:
            return Cell(self.subject, column, outcome.status, outcome.message, same_as=same_as)
        timings, counters = self._timings(timed), dict(outcome.counters)
        if timings and timed == stand_in:  # compile time and code size, from the machine that timed
            counters |= next(iter(timings.values())).counters
        if stand_in != column:  # other passes came to the same code
            counters = {name: count for name, count in counters.items()
                        if name != COMPILE_SECONDS and not name.startswith(STATISTIC)}
        wanted = self.row.timing.rounds if Need.TIMED in self.row.needs[column] else 0
        status, message = Status.OK, ""
        if len(timings) < wanted:
            status, message = Status.PENDING, f"timed in {len(timings)} of {wanted} rounds"
        seconds = {number: each.seconds for number, each in timings.items()}
        return Cell(self.subject, column, status, message, seconds, counters, same_as)


class Ledger:
    def __init__(self, plan: Plan, entries: Iterable[Entry]) -> None:
        self.plan = plan
        self.pages = {subject: Page(subject, row) for subject, row in plan.rows.items()}
        self.programs: dict[str, list[Page]] = {}
        for page in self.pages.values():
            self.programs.setdefault(page.subject.program, []).append(page)
        self.homes: dict[str, Station] = {}  # by program, where its timings come from
        self._machines: dict[str, None] = {}
        self._times: list[str] = []
        for entry in entries:
            self.add(entry)

    def add(self, entry: Entry) -> None:
        if entry.subject not in self.pages:
            return
        page = self.pages[entry.subject]
        self._machines[entry.station.machine] = None
        self._times = [min([entry.at, *self._times]), max([entry.at, *self._times])]
        if isinstance(entry, Fingerprints):
            page.fingerprints |= entry.digests
        elif isinstance(entry, Check):
            page.checks[entry.column] = entry.outcome
        elif isinstance(entry, Reference):
            page.reference = entry
        else:
            self.settle(entry.subject.program, entry.station)
            page.rounds[entry.number] = entry

    def settle(self, program: str, station: Station) -> None:
        """Makes `station` the program's home. Timings from anywhere else no longer count."""
        if self.homes.get(program) != station:
            self.homes[program] = station
            for page in self.programs[program]:
                page.rounds.clear()

    def results(self) -> Results:
        plan = self.plan
        cells = {(cell.subject, cell.column): cell
                 for page in self.pages.values() for cell in page.cells()}
        return Results(plan.title, plan.seed, plan.figures, self._record(), cells,
                       plan.comparison, plan.synthetic, plan.ablation, plan.growth, plan.labels,
                       plan.counters, plan.drawn, plan.provenance.programs)

    def _record(self) -> dict[str, str]:
        record = {"Measured": f"{' to '.join(self._times)} UTC"} if self._times else {}
        for number, machine in enumerate(self._machines, 1):
            record["Machine" if len(self._machines) == 1 else f"Machine {number}"] = machine
        record |= self.plan.record
        for study in self.plan.studies:
            if any(Need.TIMED in need for need in study.row.needs.values()):
                record[f"Timing of {study.name}"] = str(study.row.timing)
        return record | {"Time-out": f"{self.plan.timeout:g} s"}
