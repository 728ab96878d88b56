#!/usr/bin/env python3
"""Prints, as Markdown, our time over that of C, C++ and Swift, against the project's targets.

Everything is first compiled, counted and checked in parallel. Then one program at a time is timed,
with its strategies and peers interleaved in one process. A ratio is one of medians of CPU time.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

CHECKED, UNCHECKED = "full", "full --unchecked"
PEERS = {"c": "C twin", "cpp": "C++", "swift": "Swift -O", "swift-unchecked": "Swift -Ounchecked"}
HEAP_FACTOR, HEAP_SLACK = 1.25, 64 * 1024


@dataclass(frozen=True)
class Target:
    ours: str
    peer: str
    group: str
    mean: float
    worst: float | None = None


TARGETS = (
    Target(UNCHECKED, "c", "suite", 1.05, 1.3),
    Target(CHECKED, "c", "suite", 1.20, 1.8),
    Target(CHECKED, "swift", "suite", 0.70, 1.05),
    Target(UNCHECKED, "swift-unchecked", "suite", 0.85, 1.05),
    Target(UNCHECKED, "swift-unchecked", "synthetic", 0.50),
    Target(UNCHECKED, "cpp", "synthetic", 0.80),
)


@dataclass
class Program:
    """What is known of one program. The dictionaries are by strategy or peer."""

    argument: str
    group: str
    targets: list[Target]
    milliseconds: dict[str, float] = field(default_factory=dict)
    peak_bytes: dict[str, int] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    skips: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return Path(self.argument).stem

    def ratio(self, target: Target) -> float | None:
        ours, peer = self.milliseconds.get(target.ours), self.milliseconds.get(target.peer)
        return ours / peer if ours and peer else None

    def absence(self, *columns: str) -> str:
        return "failed" if self.failures.keys() & {"", *columns} else "skipped"


def unique(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))


def bench(options: argparse.Namespace, program: Program, *flags: str) -> list[tuple[str, Any]]:
    """Gives the good runs with their strategy or peer, and notes the others in `program`."""
    command = [options.bin / "mvsl-bench", f"--program={program.argument}", *flags]
    command += [f"--strategy={ours}" for ours in unique(t.ours for t in program.targets)]
    command += [f"--peer={target.peer}" for target in program.targets]
    command += [f"--cache={options.cache}", "--benchmark_format=json"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    prefix = "mvsl-bench: skipped "
    lines = done.stderr.splitlines()
    program.skips = [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]
    if done.returncode != 0:
        print(done.stderr, end="", file=sys.stderr)
    try:
        report = json.loads(done.stdout)["benchmarks"]
    except json.JSONDecodeError:
        program.failures[""] = f"mvsl-bench ended with status {done.returncode}"
        return []
    runs = [(r["run_name"].rpartition("/")[2], r) for r in report if r["run_type"] == "iteration"]
    for column, run in runs:
        if run.get("error_occurred"):
            program.failures.setdefault(column, run["error_message"])
    return [(column, run) for column, run in runs if column not in program.failures]


def build(options: argparse.Namespace, program: Program) -> None:
    has_twin = any(target.peer == "c" for target in program.targets)
    flags = ["--counters-only"] if has_twin else ["--counters-only", "--no-counters"]
    for column, run in bench(options, program, *flags):
        if "peak_bytes" in run:
            program.peak_bytes[column] = round(run["peak_bytes"])
    print(f"built {program.name}", file=sys.stderr)


def time(options: argparse.Namespace, program: Program) -> None:
    samples: dict[str, list[float]] = {}
    flags = [
        "--no-counters",
        "--benchmark_time_unit=ms",
        f"--benchmark_repetitions={options.repetitions}",
        f"--benchmark_min_time={options.min_time}",
    ]
    for column, run in bench(options, program, *flags):
        samples.setdefault(column, []).append(run["cpu_time"])
    program.milliseconds = {column: median(times) for column, times in samples.items()}
    print(f"timed {program.name}", file=sys.stderr)


def choose_programs(options: argparse.Namespace, folder: Path) -> list[Program]:
    def targets(group: str) -> list[Target]:
        return [t for t in TARGETS if t.group == group and t.peer in options.peer]

    programs = []
    if targets("suite") and not options.no_suite:
        command = [options.bin / "mvsl-bench", "--strategy=full", "--benchmark_list_tests"]
        suite = subprocess.check_output(command, text=True).splitlines()
        names = unique(options.program) or [line.removesuffix("/full") for line in suite]
        programs += [Program(name, "suite", targets("suite")) for name in names]
    for seed in range(1, options.synthetic + 1 if targets("synthetic") else 0):
        path = folder / f"synthetic-{seed}.mvs"
        generate = ["generate", "--profile=synthetic", f"--seed={seed}", "-o", str(path)]
        subprocess.run([options.bin / "mvsl", *generate], check=True)
        programs.append(Program(str(path), "synthetic", targets("synthetic")))
    return programs


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    if not rows:
        return
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |")
    print()


def target_row(target: Target, programs: list[Program]) -> list[str]:
    ratios = [(ratio, p.name) for p in programs if (ratio := p.ratio(target))]
    count = f"{len(ratios)}" + (f" of {len(programs)}" if len(ratios) < len(programs) else "")
    row = [f"`{target.ours}`", PEERS[target.peer], f"{target.group}, {count}"]
    limits = [f"{target.mean:.2f}", f"{target.worst:.2f}" if target.worst else ""]
    if not ratios:
        return [*row, "", limits[0], "", limits[1], "not measured"]
    mean, (worst, name) = geometric_mean(ratio for ratio, _ in ratios), max(ratios)
    met = mean <= target.mean and (target.worst is None or worst <= target.worst)
    verdict = "no" if not met else "yes" if len(ratios) == len(programs) else "in those measured"
    return [*row, f"{mean:.2f}", limits[0], f"{worst:.2f} ({name})", limits[1], verdict]


def print_targets(programs: list[Program]) -> None:
    rows = []
    for target in TARGETS:
        if chosen := [program for program in programs if target in program.targets]:
            rows.append(target_row(target, chosen))
    header = ["Ours", "Peer", "Programs", "Mean", "Target", "Worst", "Target", "Met"]
    print_table("Our time over the peer's", header, rows)


def print_programs(title: str, programs: list[Program]) -> None:
    if not programs:
        return
    targets = programs[0].targets
    strategies = unique(target.ours for target in targets)
    header = ["Program", *(f"`{ours}`, ms" for ours in strategies)]
    header += [f"`{target.ours}` / {PEERS[target.peer]}" for target in targets]
    rows = []
    for program in programs:
        row = [program.name]
        for ours in strategies:
            taken = program.milliseconds.get(ours)
            row.append(f"{taken:.4g}" if taken else program.absence(ours))
        for target in targets:
            ratio = program.ratio(target)
            row.append(f"{ratio:.2f}" if ratio else program.absence(target.ours, target.peer))
        rows.append(row)
    print_table(title, header, rows)


def print_heap(programs: list[Program]) -> None:
    rows = []
    for program in programs:
        ours, twin = program.peak_bytes.get(CHECKED), program.peak_bytes.get("c")
        if ours is not None and twin is not None:
            limit = int(HEAP_FACTOR * twin) + HEAP_SLACK
            sizes = [f"{size:,}" for size in (ours, twin, limit)]
            rows.append([program.name, *sizes, "yes" if ours <= limit else "no"])
    print_table("Peak heap, in bytes", ["Program", f"`{CHECKED}`", "C twin", "Limit", "Met"], rows)


def print_report(programs: list[Program]) -> None:
    print_targets(programs)
    print_programs("The suite", [p for p in programs if p.group == "suite"])
    print_heap(programs)
    print_programs("Synthetic programs", [p for p in programs if p.group == "synthetic"])
    rows = [skip.split(": ", 1) for program in programs for skip in program.skips]
    reasons = unique(reason for _, reason in rows)
    skipped = [[", ".join(name for name, why in rows if why == each), each] for each in reasons]
    print_table("Skipped", ["Benchmarks", "Why"], skipped)
    failed = [[f"{p.name}/{c or '*'}", why] for p in programs for c, why in p.failures.items()]
    print_table("Failed", ["Benchmark", "Why"], failed)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="ratios", description=__doc__)
    add = parser.add_argument
    add("--bin", type=Path, required=True, help="the folder of mvsl and mvsl-bench")
    add("--peer", action="append", default=[], help=f"some of {','.join(PEERS)} (default: all)")
    add("--program", action="append", default=[], help="a file or name, in place of the suite")
    add("--no-suite", action="store_true", help="measure only synthetic programs")
    add("--synthetic", type=int, metavar="N", help="how many (default: 100; 0 with --program)")
    add("--repetitions", type=int, default=7, metavar="N", help="of each timing (default: 7)")
    add("--min-time", type=float, default=0.05, metavar="S", help="of each (default: 0.05)")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="builds at a time")
    add("--cache", type=Path, metavar="DIR", help="keep what is compiled there")
    options = parser.parse_args()
    options.peer = ",".join(options.peer or PEERS).split(",")
    for peer in options.peer:
        if peer not in PEERS:
            parser.error(f"found the peer '{peer}', expected one of {', '.join(PEERS)}")
    if options.synthetic is None:
        options.synthetic = 0 if options.program else 100
    if min(options.repetitions, options.jobs, options.min_time) <= 0 or options.synthetic < 0:
        parser.error("counts and times must be positive")
    return options


def measure(options: argparse.Namespace, scratch: Path) -> list[Program]:
    options.cache = options.cache or scratch
    # A source's path is part of its key, so generated ones need a lasting place too.
    folder = options.cache / "synthetic"
    folder.mkdir(parents=True, exist_ok=True)
    programs = choose_programs(options, folder)
    with ThreadPoolExecutor(options.jobs) as pool:
        list(pool.map(lambda program: build(options, program), programs))
    for program in programs:
        if "" not in program.failures:
            time(options, program)
    return programs


def main() -> int:
    options = parse_options()
    try:
        with tempfile.TemporaryDirectory(prefix="mvsl-ratios-") as scratch:
            programs = measure(options, Path(scratch))
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"ratios: error: {error}", file=sys.stderr)
        return 1
    if not programs:
        print("ratios: error: no target has these peers and programs", file=sys.stderr)
        return 2
    print_report(programs)
    return 1 if any(program.failures for program in programs) else 0


if __name__ == "__main__":
    sys.exit(main())
