#!/usr/bin/env python3
"""Holds MVSL programs to the outcome that their comments state, under each strategy.

  // expect: TEXT           the next line of output; together they are all of it
  // expect-error           compiling fails, and the first error is on this line
  // expect-trap            the run ends in a run-time error on this line
  // budget: COUNTER <= N   holds under the `full` strategy

After a normal end, allocations must also equal frees.
"""

import argparse
import difflib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

STRATEGIES = ["naive", "move", "cow", "paper", "static", "full"]
FAILURES = {"expect-error": (1, "error"), "expect-trap": (3, "runtime error")}
COMMENT = re.compile(r"//\s*(expect:|budget:|expect-error\b|expect-trap\b) ?(.*)")


@dataclass
class Outcome:
    output: list = field(default_factory=list)
    status: int = 0
    error: tuple = ()  # line and kind of the first diagnostic
    budgets: list = field(default_factory=list)


def source_lines(path):
    data = path.read_bytes()
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    # Not splitlines(), which also breaks at characters that end no MVSL line.
    return re.split(r"\r\n|\r|\n", data.decode(encoding, errors="replace"))


def stated_outcome(path):
    outcome = Outcome()
    for number, line in enumerate(source_lines(path), 1):
        if not (comment := COMMENT.search(line)):
            continue
        keyword, text = comment[1], comment[2].rstrip()
        if keyword == "expect:":
            outcome.output.append(text)
        elif keyword in FAILURES:
            outcome.status, kind = FAILURES[keyword]
            outcome.error = (number, kind)
        elif budget := re.fullmatch(r"(\w+) *<= *(\d+)", text):
            outcome.budgets.append((budget[1], int(budget[2])))
        else:
            raise ValueError(f"line {number}: expected `// budget: COUNTER <= N`")
    if not outcome.output and not outcome.error:
        raise ValueError("no `// expect` comment states an outcome")
    return outcome


def default_strategies(path, outcome, options):
    """All six, or as many as the purpose of the run needs."""
    if outcome.status == FAILURES["expect-error"][0]:
        return ["full"]  # the frontend knows no strategy
    draw = zlib.crc32(path.name.encode())
    if options.sanitized and options.slice:
        # LLVM is not instrumented, so it need only optimise where a budget may depend on the level.
        full = "full" if outcome.budgets else "full -O0"
        return [full, "naive -O0"] if draw % 4 == 0 else [full]
    if options.slice and outcome.budgets:
        return [STRATEGIES[draw % (len(STRATEGIES) - 1)], "full"]
    return STRATEGIES


def first_diagnostic(path, errors):
    pattern = rf"^{re.escape(str(path))}:(\d+):\d+: (error|runtime error): "
    found = re.search(pattern, errors, re.MULTILINE)
    return (int(found[1]), found[2]) if found else ()


def result_faults(path, outcome, result):
    if result.returncode != outcome.status:
        yield f"expected exit status {outcome.status}, found {result.returncode}"
    if result.stdout != "".join(line + "\n" for line in outcome.output):
        yield "the output differs:"
        found = result.stdout.splitlines()
        yield from difflib.unified_diff(outcome.output, found, "expected", "found", lineterm="")
    if outcome.error and first_diagnostic(path, result.stderr) != outcome.error:
        yield "expected the first diagnostic on line {}: {}".format(*outcome.error)


def counter_faults(counters, budgets):
    if counters["allocations"] != counters["frees"]:
        yield "{allocations} allocations, but {frees} frees".format(**counters)
    for name, limit in budgets:
        if name not in counters:
            yield f"there is no counter `{name}`"
        elif counters[name] > limit:
            yield f"{name} is {counters[name]}, over its budget of {limit}"


def faults_under(strategy, path, outcome, options):
    name, *flags = shlex.split(strategy)
    is_compiled = name != "interpret"
    with tempfile.TemporaryDirectory() as folder:
        stats = Path(folder, "stats.json")
        command = [options.mvsl, "run", path, f"--strategy={name}", f"--stats={stats}", *flags]
        if not is_compiled:
            command = [options.mvsl, "interpret", path, *flags]
        try:
            result = subprocess.run(
                command,
                capture_output=True,
                errors="replace",
                timeout=options.timeout,
                env=options.environment,
            )
        except subprocess.TimeoutExpired:
            return [f"still running after {options.timeout} seconds"]
        faults = list(result_faults(path, outcome, result))
        if result.returncode == 0 and is_compiled:
            budgets = outcome.budgets if name == "full" else []
            faults += counter_faults(json.loads(stats.read_text()), budgets)
    return faults + result.stderr.splitlines()[:20] if faults else []


def report_on(path, options):
    """Gives the lines that say how a program failed: none if it passed."""
    try:
        outcome = stated_outcome(path)
    except (OSError, ValueError) as error:
        return [f"FAIL {path}: {error}"]
    strategies_by_fault = {}
    for strategy in options.strategy or default_strategies(path, outcome, options):
        if faults := faults_under(strategy, path, outcome, options):
            strategies_by_fault.setdefault(tuple(faults), []).append(strategy)
    report = []
    for faults, strategies in strategies_by_fault.items():
        report += [f"FAIL {path} under {'; '.join(strategies)}", *(f"  {f}" for f in faults)]
    return report


def parse_options(words=None, environment=None):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a file or a folder")
    parser.add_argument(
        "--strategy",
        action="append",
        help="such as 'full,-unique -O0', or 'interpret'; may be repeated (default: all six)",
    )
    parser.add_argument(
        "--slice", action="store_true", help="for a program with a budget: full and one other"
    )
    parser.add_argument(
        "--sanitized", action="store_true", help="with --slice: full, and naive for one in four"
    )
    parser.add_argument("--mvsl", help="the compiler (default: on PATH, or else in build/bin)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="programs at a time")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for each run")
    options = parser.parse_args(words)
    options.environment = environment
    built = Path(__file__).resolve().parent.parent / "build/bin/mvsl"
    options.mvsl = shutil.which(options.mvsl or shutil.which("mvsl") or built)
    if not options.mvsl:
        parser.error("found no compiler: build it, or name it with --mvsl")
    return options


def main():
    options = parse_options()
    programs = []
    for path in options.paths:
        programs += sorted(path.rglob("*.mvs")) if path.is_dir() else [path]
    passed = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for report in pool.map(lambda path: report_on(path, options), programs):
            if report:
                print("\n".join(report), flush=True)
            else:
                passed += 1
    print(f"{passed} of {len(programs)} programs gave their stated outcome")
    return 0 if programs and passed == len(programs) else 1


if __name__ == "__main__":
    sys.exit(main())
