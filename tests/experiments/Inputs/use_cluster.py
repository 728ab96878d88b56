"""Runs an experiment on a scheduler and workers on loopback, and kills a worker while it times."""

import contextlib
import csv
import json
import os
import shutil
import sys
from pathlib import Path

from harness import INPUTS, PATIENCE, entries, is_alive, lines, started, until, use_probe

PROGRAMS, ROUNDS = ("one", "two"), 3
LOOPBACK = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")


def dask(role, *options, **settings):
    return started(sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options,
                   **settings)


def worker(name, address, **environment):
    """It runs in a folder of its own, from which the client's relative paths lead nowhere."""
    Path(name).mkdir()
    return dask("worker", address, "--no-nanny", "--nthreads=1", "--local-directory=.",
                log=f"{name}.log", cwd=name, env=os.environ | environment)


def other_compiler():
    """An installation whose library differs by one byte."""
    prefix = Path("other").absolute()
    for folder in "bin", "lib":
        shutil.copytree(Path(os.environ["MVSL_PREFIX"], folder), prefix / folder)
    (prefix / "share").symlink_to(Path(os.environ["MVSL_PREFIX"], "share"))
    with (prefix / "lib/libmvsl.so").open("ab") as library:
        library.write(b"\0")
    return f"{prefix}/bin:{os.environ['PATH']}"


def has(log, words):
    return any(words in line for line in lines(log))


def read_address():
    with contextlib.suppress(OSError, ValueError):
        return json.loads(Path("scheduler.json").read_text())["address"]


def parent_of(pid):
    return int(Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()[1])


def rounds_by_worker(program):
    rounds = {}
    for entry in entries("out", "round"):
        if entry["subject"]["program"] == program:
            rounds.setdefault(entry["station"]["worker"], []).append(entry)
    return list(rounds.values())


use_probe()
# Left to watch themselves, Dask's processes would use more time than the experiment.
os.environ |= {f"DASK_DISTRIBUTED__{key}": value for key, value in {
    "WORKER__PROFILE__ENABLED": "False", "ADMIN__TICK__INTERVAL": "1s",
    "ADMIN__SYSTEM_MONITOR__INTERVAL": "60s", "WORKER__MEMORY__MONITOR_INTERVAL": "60s",
    "SCHEDULER__WORK_STEALING": "False", "SCHEDULER__ACTIVE_MEMORY_MANAGER__START": "False",
}.items()}
Path("probe.toml").write_text(f"""
programs = [
  {{ program = "{INPUTS}/probe.mvs", name = "one", sizes = [[10, 4], [20, 4]] }},
  {{ program = "{INPUTS}/probe.mvs", name = "two", sizes = [[30, 4], [40, 4]] }},
]
strategies = ["cow,+idle"]
plugins = ["{os.environ['MVSL_PREFIX']}/tests/plugins/pair.so"]
peers = ["c"]
figures = ["time"]
rounds = {ROUNDS}
repetitions = 1
min_time = 0.001
timeout = {PATIENCE}
""")
# By the eighth of the twelve rounds, whichever worker has it has finished one of its own.
Path("gate").write_text("8")

with contextlib.ExitStack() as stack:
    stack.enter_context(dask("scheduler", "--port=0", "--scheduler-file=scheduler.json",
                             log="scheduler.log"))
    address = until(read_address, "the scheduler")
    workers = [stack.enter_context(worker(name, address)) for name in ("a", "b")]
    stack.enter_context(worker("stranger", address, PATH=other_compiler()))
    until(lambda: all(has(f"{name}.log", "Registered to") for name in ("a", "b", "stranger")),
          "the workers")
    run = stack.enter_context(started("mvsl-experiment", "run", "probe.toml", "-o", "out",
                                      f"--scheduler={address}", log="run.log"))
    waiting = until(lambda: lines("waiting") or run.poll() is not None, "the eighth round")
    _, size, _, child, bench = waiting[0].split()
    victim = next(each for each in workers if each.pid == parent_of(parent_of(bench)))
    victim.kill()
    until(lambda: not is_alive(child) and not is_alive(bench), "the end of a worker's children")
    assert run.wait(PATIENCE) == 0

assert has("run.log", "has another compiler") and has("run.log", "Lost the worker")
assert len(entries("out", "check")) == 8
assert len({entry["station"]["worker"] for entry in entries("out", "check")}) == 2
assert not list(Path("stranger").rglob("mvsl-cache"))
assert all(line.split()[2] == "exclusive" for line in lines("log") if line.startswith("timed"))

interrupted = "one" if int(size) < 30 else "two"
with open("out/results.csv") as file:
    timings = [row for row in csv.DictReader(file) if row["measure"] == "time"]
for program in PROGRAMS:
    *lost, kept = rounds_by_worker(program)
    assert len(lost) == (program == interrupted), (program, lost)
    assert len(kept) == 2 * ROUNDS
    samples = [each["seconds"][0] for entry in kept for each in entry["outcomes"].values()]
    reported = [float(row["value"]) for row in timings if row["program"] == program]
    assert sorted(reported) == sorted(samples)
