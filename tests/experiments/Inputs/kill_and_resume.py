"""Kills a run while it builds and while it times, and holds the next to what was left to do."""

import collections
import csv
import os
import subprocess
from pathlib import Path

from harness import INPUTS, PATIENCE, entries, is_alive, lines, started, until, use_probe

SIZES, ROUNDS, JOURNAL = (10, 20, 30), 3, "out/raw/samples.jsonl"
RUN = ("mvsl-experiment", "run", "probe.toml", "-o", "out", "--jobs=2")


def statuses():
    with open("out/results.csv") as file:
        return collections.Counter(row["status"] for row in csv.DictReader(file)
                                   if row["measure"] == "time")


use_probe()
Path("probe.toml").write_text(f"""
programs = ["{INPUTS}/probe.mvs"]
sizes = {[[size, 4] for size in SIZES]}
strategies = ["cow", "full"]
peers = ["c"]
figures = ["time"]
rounds = {ROUNDS}
repetitions = 2
min_time = 0.001
timeout = {PATIENCE}
""")

with started(*RUN, log="first.log"):
    until(lambda: len(entries("out", "check")) >= 2, "two checks")
after_first = lines(JOURNAL)
with open(JOURNAL, "a") as journal:
    journal.write('{"kind": "check", "subj')  # as if the kill had come in the middle of a line

Path("gate").write_text("8")
with started(*RUN, log="second.log"):
    *_, child, bench = until(lambda: lines("waiting"), "the eighth round")[0].split()
    assert is_alive(child) and is_alive(bench)
    rival = subprocess.run(RUN, capture_output=True, text=True,
                           env={**os.environ, "MVSL_EXPERIMENT_LOCK": "other.lock"})
    assert rival.returncode == 1 and "another run is writing to 'out'" in rival.stderr, rival
until(lambda: not is_alive(child) and not is_alive(bench), "the end of a killed run's children")
after_second = lines(JOURNAL)
assert after_second[:len(after_first)] == after_first
assert [entry["number"] for entry in entries("out", "round")] == [0, 0, 0, 1, 1, 1, 2]

# One subject has all its rounds, and the others show as unfinished.
plot = subprocess.run(["mvsl-experiment", "plot", "out"], capture_output=True, text=True)
assert plot.returncode == 0 and "6 of 9 cells are not measured yet" in plot.stderr, plot
assert statuses() == {"ok": 3 * 3 * 2, "not measured": 6 * 2 * 2}, statuses()

before_third = len(lines("log"))
with started(*RUN, log="third.log") as run:
    assert run.wait(PATIENCE) == 0
assert "probe: 9 cells, 3 finished" in lines("third.log")
assert lines(JOURNAL)[:len(after_second)] == after_second
assert len(entries("out", "check")) == 9 and len(entries("out", "round")) == len(SIZES) * ROUNDS
assert statuses() == {"ok": 9 * ROUNDS * 2}, statuses()
assert sum(line.startswith("timed") for line in lines("log")[before_third:]) == 2

# The twin saw the lock from inside. One that was killed may have seen it released.
seen = {(line.split()[0], line.split()[2]) for line in lines("log")} - {("checked", "free")}
assert seen == {("checked", "shared"), ("timed", "exclusive")}, seen
