"""Looks at the programs that `mvsl generate` gives for a range of seeds.

    seeds.py ACTION COUNT [OPTION...]

The options go to `mvsl generate`, with each seed from 1 to COUNT. The actions:

    text     prints the programs
    digest   prints one SHA-256 of them all
    measure  prints their mean number of lines, and a rough share of writes among accesses
    run      interprets each, fails on a wrong outcome, and prints how many ended in each way
"""

import collections
import hashlib
import math
import re
import subprocess
import sys

LATE = 6  # lines from the end
MOST_OUTPUT = 1 << 20


def generate(seed: int, options: list[str]) -> str:
    command = ["mvsl", "generate", f"--seed={seed}", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def outcome(program: str, is_synthetic: bool) -> str:
    """How the program ends. Raises ValueError if a generated program must not end that way."""
    command = ["mvsl", "interpret", "-", *(["--", "2"] if is_synthetic else [])]
    run = subprocess.run(command, input=program, capture_output=True, text=True, timeout=120)
    if len(run.stdout) > MOST_OUTPUT:
        raise ValueError("too much output")
    if run.returncode == 0:
        if is_synthetic and not math.isfinite(float(run.stdout)):
            raise ValueError(f"the checksum is {run.stdout}")
        return "normal"
    error = re.match(r"<stdin>:(\d+):\d+: runtime error: (\w+)", run.stderr)
    if is_synthetic or not error or int(error[1]) < program.count("\n") - LATE:
        raise ValueError(run.stderr)
    return error[2]


def run_all(programs: list[str], is_synthetic: bool) -> None:
    outcomes: collections.Counter[str] = collections.Counter()
    for seed, program in enumerate(programs, 1):
        try:
            outcomes[outcome(program, is_synthetic)] += 1
        except ValueError as error:
            sys.exit(f"seed {seed}: {error}")
    for name, count in sorted(outcomes.items()):
        print(f"{name}: {count}")


def measure(programs: list[str], is_synthetic: bool) -> None:
    text = "".join(programs)
    if is_synthetic:
        write, read = r"^ *v\d+\S* = ", r"^ *sum = "
    else:
        write, read = r"^.*(\] = |&)", r"^ *(let|var) v\d"
    writes, reads = (len(re.findall(form, text, re.MULTILINE)) for form in (write, read))
    print("lines:", text.count("\n") // len(programs))
    print("percent written:", 100 * writes // (writes + reads))


def main() -> None:
    action, count, *options = sys.argv[1:]
    is_synthetic = "--profile=synthetic" in options
    programs = [generate(seed, options) for seed in range(1, int(count) + 1)]
    if action == "text":
        print("".join(programs))
    elif action == "digest":
        print(hashlib.sha256("".join(programs).encode()).hexdigest())
    elif action == "measure":
        measure(programs, is_synthetic)
    elif action == "run":
        run_all(programs, is_synthetic)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main()
