"""What the tests that start and kill processes share. They wait for events, never for a time."""

import contextlib
import json
import os
import subprocess
import time
from pathlib import Path

INPUTS = Path(__file__).parent
PATIENCE = 300  # seconds, after which a test that hangs fails


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"never saw {what}"
        time.sleep(0.02)
    return result


def lines(path):
    """Only those that are whole."""
    return Path(path).read_text().split("\n")[:-1] if Path(path).exists() else []


def entries(folder, kind):
    every = map(json.loads, lines(f"{folder}/raw/samples.jsonl"))
    return [entry for entry in every if entry["kind"] == kind]


def is_alive(pid):
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


def use_probe():
    os.environ["PROBE"] = os.getcwd()
    os.environ["MVSL_EXPERIMENT_LOCK"] = os.path.abspath("machine.lock")


@contextlib.contextmanager
def started(*command, log, **options):
    with open(log, "w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=file, **options)
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        print(f"--- {log}", *lines(log)[-30:], sep="\n")
