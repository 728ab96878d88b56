"""For each measure, what each pass gains and which pairs depend on each other."""

import itertools
from dataclasses import replace

from ...results import TIME, Ablation, Results
from .. import games, wording
from ..games import NONE, Answer, Game
from ..plots import pair_map, passes
from ..plots.passes import Question
from ..readings import NO_GAIN, Reading, census, from_log, gap_of
from ..statistics import Estimate, is_noisy
from ..tables import Table, entry
from . import Plot, Section

CONFIDENCE = "Intervals are at 95% confidence."
SMALLEST_INTERACTION = 0.005  # that the map prints


class Findings:
    """The answers of one game, as readings."""

    def __init__(self, results: Results, study: Ablation, measure: str) -> None:
        self.game = game = Game(results, study, measure)
        self.seed, self.strategy = results.seed, results.label(study.strategy)
        self.is_time = measure == TIME
        self.total = self.gain(game.ask(games.added(study.passes, NONE)))
        self.alone = [self.gain(game.ask(games.added([p], NONE))) for p in study.passes]
        self.left_out = [self.gain(game.ask(games.added([p], game.everyone - {p})))
                         for p in study.passes]
        shapley = game.shapley()
        self.shapley = [self.gain(answer) for answer in shapley]
        self.shares = self.shares_of(shapley)
        answers = {
            (i, j): game.ask(games.interaction(first, second, game.everyone))
            for (i, first), (j, second) in itertools.combinations(enumerate(study.passes), 2)
        }
        self.pairs = {pair: self.interaction(answer) for pair, answer in answers.items()}
        # A pair whose cells share their code is exactly zero, and cannot be marked by chance.
        questions = sum(bool(a.estimate and a.estimate.sources()) for a in answers.values())
        self.clear_pairs = {pair for pair, answer in answers.items()
                            if answer.estimate and answer.estimate.is_nonzero(questions)
                            and abs(self.pairs[pair].value) >= SMALLEST_INTERACTION}

    def plain(self, estimate: Estimate, answer: Answer) -> Reading:
        return Reading(estimate.value, estimate.bounds(self.seed), coverage=answer.coverage)

    def gain(self, answer: Answer) -> Reading:
        """A factor of time, or a share of a count."""
        if answer.estimate is None:
            return Reading(gap=answer.gap)
        if self.is_time:
            return replace(from_log(answer.estimate, self.seed), coverage=answer.coverage)
        return self.plain(answer.estimate, answer)

    def interaction(self, answer: Answer) -> Reading:
        """A share in either case: for time, how far the factor is from 1."""
        reading = self.gain(answer)
        if reading.gap or not self.is_time:
            return reading
        bounds = (reading.bounds[0] - 1, reading.bounds[1] - 1) if reading.bounds else None
        return Reading(reading.value - 1, bounds, coverage=reading.coverage)

    def shares_of(self, answers: list[Answer]) -> list[Reading]:
        shares = games.shares([answer.estimate for answer in answers if answer.estimate])
        # Shares of a speed-up that may be none at all are ratios of noise to noise.
        is_doubtful = self.is_time and self.total.bounds and self.total.bounds[0] <= 1
        if shares is None or is_doubtful:
            return [Reading(gap=answer.gap or NO_GAIN) for answer in answers]
        return [self.plain(share, answer) for share, answer in zip(shares, answers)]

    def show(self, gain: float) -> str:
        return f"{wording.factor(gain)}×" if self.is_time else wording.percent(gain)

    def census(self) -> str:
        return census([
            Reading(gap=gap_of(cell, self.game.measure), noisy=self.is_time and is_noisy(cell))
            for cells in self.game.cells.values() for cell in cells.values()
        ])


def scope(findings: Findings) -> str:
    """Says what is averaged over which programs, and what all the passes gain."""
    game, total = findings.game, findings.total
    name = wording.measure_name(game.measure)
    if not game.subjects:
        return f"No program has any {name}, with these passes or without."
    programs = wording.counted(len(game.subjects), "program")
    if idle := len(game.study.subjects) - len(game.subjects):
        programs += f" (besides {idle:,} with no {name})"
    together = entry(total, findings.show)
    others = f"Any other passes of {findings.strategy} stay on throughout."
    if findings.is_time:
        return f"Geometric means over {programs}. Speed-up with all of these: {together}. {others}"
    return (f"Shares of the count with none of these passes, averaged over {programs}. Drop with "
            f"all of them: {together}. {others}")


def method(findings: Findings) -> str:
    study = findings.game.study
    shapley = ("are computed from every subset of the passes" if study.orders is None
               else f"are sampled from {wording.counted(len(study.orders), 'random order')}")
    unit = ", and divide up the logarithm of the speed-up" if findings.is_time else ""
    is_exact = study.orders is None and not findings.is_time
    return f"Shapley values {shapley}{unit}." + ("" if is_exact else f" {CONFIDENCE}")


def questions(findings: Findings) -> list[Question]:
    name = wording.measure_name(findings.game.measure)
    alone, left_out = f"Drop in {name}", f"Rise in {name}"
    if findings.is_time:
        alone, left_out = "Speed-up over none of these", "Slow-down from all of these"
    return [
        Question("Alone", alone, findings.alone, findings.show, findings.is_time),
        Question("Left out", left_out, findings.left_out, findings.show, findings.is_time),
        Question("Shapley value", "Share of the whole gain", findings.shares, wording.percent,
                 False),
    ]


def each_pass(findings: Findings, name: str) -> tuple[Plot, Table]:
    study = findings.game.study
    caption = (f"What each of these passes of {findings.strategy} gains in "
               f"{wording.measure_name(findings.game.measure)}: alone, beside all the others, and "
               f"as its Shapley share. {scope(findings)} {method(findings)}")
    rows = [
        [player, *(entry(gain, findings.show) for gain in gains), entry(share, wording.percent)]
        for player, share, *gains in zip(study.passes, findings.shares, findings.alone,
                                         findings.left_out, findings.shapley)
    ]
    note = f"{scope(findings)} {findings.census()}"
    header = ["pass", "alone", "left out", "Shapley value", "Shapley share"]
    return (Plot(name, caption, lambda: passes.draw(study.passes, questions(findings), note)),
            Table(name, f"{caption} {findings.census()}".strip(), header, rows))


def each_pair(findings: Findings, name: str) -> tuple[Plot | None, Table]:
    players, measure = findings.game.study.passes, wording.measure_name(findings.game.measure)
    unit = "its speed-up" if findings.is_time else "the count with none of these passes"
    caption = (f"How passes depend on each other in {measure}: how much more one gains with the "
               f"other than without it, when all the rest are on, in percent of {unit}. Positive "
               "pairs need each other, and negative ones stand in for each other.")
    slight = f"under {SMALLEST_INTERACTION:.1%}" + ", or within the noise" * findings.is_time
    strongest = sorted(findings.pairs.items(), key=lambda p: 0 if p[1].gap else -abs(p[1].value))
    rows = [[players[i], players[j], entry(r, wording.percent)] for (i, j), r in strongest]
    intervals = f" {CONFIDENCE}" if findings.is_time else ""
    table = Table(name, caption + intervals, ["pass", "with", "interaction"], rows, keys=2)
    shown = pair_map.shown_passes(findings.pairs, findings.clear_pairs)
    if not shown or not findings.game.subjects:
        why = f"Every pair is {slight}" if findings.game.subjects else f"There are no {measure}"
        return None, replace(table, caption=f"{table.caption} {why}, so there is no map.")
    blank = f"Blank: {slight}."
    if hidden := len(players) - len(shown):
        blank += f" Not shown: {hidden} of {len(players)} passes, whose pairs are all blank."
    title, note = f"{wording.sentence_case(measure)}, %", f"{blank}\n{findings.census()}".strip()
    return Plot(name, f"{caption} {blank}", lambda: pair_map.draw(
        players, findings.pairs, findings.clear_pairs, title, note)), table


def section(results: Results, study: Ablation) -> Section:
    parts: list[tuple[Plot | None, Table]] = []
    for measure in study.measures:
        findings = Findings(results, study, measure)
        name = f"ablation-{wording.file_name(measure)}"
        parts.append(each_pass(findings, name))
        if findings.pairs:
            parts.append(each_pair(findings, f"{name}-pairs"))
    plots = [plot for plot, _ in parts if plot]
    return Section("Ablation", plots, [table for _, table in parts])
