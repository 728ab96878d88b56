"""Invented results in the shapes that experiments have, the same on every run."""

import dataclasses
import math
import random

from mvsl_experiments.report.games import coalitions
from mvsl_experiments.results import (
    FIGURES, PEERS, TIME, Ablation, Cell, Comparison, Growth, Results, Status, Subject, Synthetic,
)

PROGRAMS = """bounce hashtable layers ledger mandelbrot matmul matrix mergesort nbody permute
    pipeline queens sieve stencil sudoku towers undo""".split()
PASSES = """move-temporaries move-last-use move-parts borrow-constants borrow conventions dead-store
    devirtualize inline unique unique-loops unique-calls reuse stack-arrays static-arrays""".split()
# How much of a program's avoidable work each column does.
WASTE = {"naive": 1, "move": 0.7, "cow": 0.45, "paper": 0.42, "static": 0.06, "full": 0,
         "full --unchecked": -0.04, "c": -0.15, "cpp": 0.6, "swift": 0.45, "swift-unchecked": 0.4}
COUNTERS = {name: f"The {name}." for name in (
    "allocations", "peak_bytes", "bytes_copied", "wasted_bytes", "uniqueness_checks")}
HOSTILE = ("_first", "$x$ 5% & <b>|", "back\\slash{#}~^", "full --x", "[Жук] é 行列", "*a*`\"'\n",
           "a" * 60 + "1" + "z" * 60, "a" * 60 + "2" + "z" * 60)


def cell(subject, column, seconds, waste=0.5, rounds=3, repetitions=3):
    chance = random.Random(f"{subject}/{column}")
    noise = 0.15 if chance.random() < 0.06 else 0.02
    times = {}
    for number in range(rounds):
        shared = random.Random(f"{subject}/{number}").gauss(0, 0.02)
        times[number] = tuple(seconds * math.exp(chance.gauss(shared, noise))
                              for _ in range(repetitions))
    scale = 10 ** random.Random(subject.program).uniform(3, 9.8)
    counters = {"compile_seconds": chance.uniform(0.1, 0.9), "code_bytes": int(scale) % 9000}
    if column not in PEERS[1:]:
        counters |= {"allocations": 3 + int(scale * max(waste, 0) / 500), "peak_bytes": 160_000}
    if column not in PEERS:
        copied = int(scale * max(waste, 0) ** 3)
        checks = 0 if column in ("naive", "move", "static") else int(scale * (waste + 0.05) / 30)
        counters |= {"bytes_copied": copied, "wasted_bytes": copied // 2,
                     "uniqueness_checks": max(checks, 0)}
    return Cell(subject, column, Status.OK, "", times, counters)


def compared(subject, column, reach, **shape):
    chance = random.Random(f"{subject.program}:{column}")
    waste = WASTE.get(column, chance.random())
    base = random.Random(subject.program).uniform(0.012, 0.1)
    seconds = base * reach**waste * chance.lognormvariate(0, 0.12)
    return cell(subject, column, seconds, waste, **shape)


def ablated(study, subject, on, **shape):
    """The first two passes stand in for each other, and the last two need each other."""
    players = study.passes
    waste = 0.6 if on & set(players[:2]) else 1.0
    waste *= 0.5 if on >= set(players[-2:]) else 1.0
    for player in players[2:-2]:
        if player in on:
            waste *= 1 - 0.3 * random.Random(player).random() ** 3
    return cell(subject, study.column(on), 0.02 + 0.08 * waste, waste, **shape)


def results(programs=PROGRAMS, columns=tuple(WASTE), passes=PASSES, synthetic=100, orders=8,
            measures=(TIME, "bytes_copied", "uniqueness_checks"), growing=4,
            drawn_counters=("bytes_copied", "allocations"), **shape):
    """By default, as large as a paper's evaluation."""
    chance = random.Random(1)
    columns, passes = tuple(columns), tuple(passes)
    baseline = "full" if "full" in columns else columns[0]
    ratios = tuple((baseline, other) for other in columns[-4:] if other != baseline)
    suite = Comparison(tuple(map(Subject, programs)), columns, baseline, ratios)
    writes = {f"synthetic-{n}": chance.random() for n in range(1, synthetic + 1)}
    few = tuple(c for c in columns if c not in ("c", "move", "static", "swift", "full --unchecked"))
    generated = Comparison(tuple(map(Subject, writes)), few, baseline, ratios[-1:])
    drawn = orders and tuple(tuple(chance.sample(passes, len(passes))) for _ in range(orders))
    ablation = Ablation(suite.subjects[:6], "full,+reuse", passes, tuple(measures), drawn)
    sizes = [Subject(program, (1000 * 4**n,)) for program in programs[:growing] for n in range(4)]
    growth = Growth(tuple(sizes), columns[:6])
    cells = [compared(s, c, 1 + 17 * random.Random(s.program + "!").random() ** 3, **shape)
             for s in suite.subjects for c in columns]
    cells += [compared(s, c, 2 + 30 * (1 - writes[s.program]), **shape)
              for s in generated.subjects for c in few]
    cells += [ablated(ablation, s, on, **shape)
              for s in ablation.subjects for on in coalitions(ablation)]
    for subject in sizes:
        for index, column in enumerate(growth.columns):
            size = subject.arguments[0] / 1000
            cost = size ** (2 if index < 2 else 1) * (7 - index)
            timed = cell(subject, column, 1e-5 * cost, **shape)
            copied = {"bytes_copied": 0 if index == 5 else 8000 * cost}
            cells.append(dataclasses.replace(timed, counters=copied))
    return Results("Trial", 7, FIGURES, {"processor": "none", "commit": "0000000"},
                   {(c.subject, c.column): c for c in cells}, suite, Synthetic(generated, writes),
                   ablation, growth, counters=COUNTERS, drawn=drawn_counters)


def small(**changes):
    defaults = dict(programs=PROGRAMS[:2], columns=("naive", "cow", "full", "cpp"),
                    passes=PASSES[:3], synthetic=4, orders=None, measures=(TIME, "bytes_copied"),
                    growing=1, drawn_counters=("bytes_copied",))
    return results(**defaults | changes)


def spoiled(whole, share):
    """Takes about this share of the cells' results away, for each reason in turn."""
    chance = random.Random(2)
    reasons = [Status.FAILED, Status.TIMED_OUT, Status.SKIPPED, Status.PENDING]
    cells = dict(whole.cells)
    for number, key in enumerate(key for key in whole.cells if chance.random() < share):
        cells[key] = Cell(*key, reasons[number % 4], f"<reason> {number}")
        if cells[key].status is Status.PENDING:
            del cells[key]
    return dataclasses.replace(whole, cells=cells)
