#!/usr/bin/env python3
"""Measures how the time and memory of compiling grow with the source, to IR and to native code.

Each shape of program is compiled at a size and at ten times that size. A compiler that works in
step with its source shows ratios of about 10. The ratios are taken after subtracting what an empty
program costs, which would otherwise flatter them.
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

SET = "fun set(a: [Int], i: Int, v: Int) -> [Int] { var b = a in b[i] = v in b } in"
STATEMENTS_PER_FUNCTION = 20


def statements(count: int) -> Iterator[str]:
    """Writes, copies, calls and branches over an array `a`, a matrix `m` and an Int `k`."""
    for i in range(count):
        cycle = (
            f"a[imod(k + {i}, 8)] = a[1] + {i} in",
            f"let b{i} = a in",
            f"k = iand(k + b{i - 1}[2], 1023) in",
            "m[1][imod(k, 2)] = k in",
            "a = set(a, 3, k) in",
            f"_ = if k > {i} ? (m[0] = a in 0) ! 0 in",
            f"var c{i} = [k, {i}] in",
            f"k = k + c{i - 1}[1] in",
        )
        yield cycle[i % len(cycle)]


def one_function(size: int) -> Iterator[str]:
    yield SET
    yield "var a = repeat(0, 8) in var m = [a, a] in var k = input(0, 0) in"
    yield from statements(size)
    yield "k + m[0][1]"


def many_functions(size: int) -> Iterator[str]:
    """Each function calls the one before it."""
    count = size // STATEMENTS_PER_FUNCTION
    yield SET
    yield "fun f0(start: [Int]) -> Int { 0 } in"
    for f in range(1, count + 1):
        yield f"fun f{f}(start: [Int]) -> Int {{"
        yield "var a = start in var m = [a, a] in var k = 0 in"
        yield from statements(STATEMENTS_PER_FUNCTION - 4)  # the declarations are the other four
        yield f"k + m[0][1] + f{f - 1}(a) }} in"
    yield f"f{count}(repeat(input(0, 0), 8))"


def nested_loops(depth: int) -> Iterator[str]:
    """Each loop writes to one array, and keeps a copy of it alive across the loops inside."""
    yield "var a = repeat(0, 8) in var saved = a in"
    for i in range(depth):
        yield f"var i{i} = 0 in while i{i} < 1 {{ a[i{i}] = {i} in let t{i} = a in"
    yield "saved = a in"
    for i in reversed(range(depth)):
        yield f"i{i} = i{i} + t{i}[0] + 1 in 0 }} in"
    yield "a[0] + saved[0]"


def many_calls(count: int) -> Iterator[str]:
    """A sorting network."""
    yield "fun order(a: inout [[Int]], i: Int, j: Int) -> Int {"
    yield "if a[i][0] > a[j][0] ? (let t = a[i] in a[i] = a[j] in a[j] = t in 0) ! 0 } in"
    yield "var a = repeat([input(0, 1)], 16) in"
    for i in range(count):
        yield f"_ = order(&a, {i % 16}, {(7 * i + 3) % 16}) in"
    yield "a"


def many_loops(count: int) -> Iterator[str]:
    """Each can be vectorised."""
    yield "let n = input(0, 100) in var a = repeat(0, n) in let b = repeat(1, input(1, 100)) in"
    for i in range(count):
        yield f"var i = 0 in while i < n {{ a[i] = a[i] + b[i] * {i + 2} in i = i + 1 in 0 }} in"
    yield "a[0]"


def wide_struct(count: int) -> Iterator[str]:
    """A struct of arrays, with a pure function that updates each."""
    yield "struct W { " + "; ".join(f"var f{i}: [Int]" for i in range(count)) + " } in"
    for i in range(count):
        update = f"v.f{i}[0] = v.f{(i + 1) % count}[0] + 1"
        yield f"fun set{i}(w: W) -> W {{ var v = w in {update} in v }} in"
    yield "var w = W(" + ", ".join(count * ["[1, 2]"]) + ") in"
    yield "var i = 0 in while i < 10 {"
    for i in range(count):
        yield f"w = set{i}(w) in"
    yield "i = i + 1 in 0 } in w.f0"


def long_choice(arms: int) -> Iterator[str]:
    """The loop of an interpreter with a few registers."""
    yield "var a = repeat(0, 9) in var t = 0 in while t < input(0, 5) { _ = ("
    for i in range(arms):
        yield f"if t == {i} ? (a[{i % 9}] = a[{(i + 1) % 9}] + {i} in 0) !"
    yield "0) in t = t + 1 in 0 } in a"


@dataclass(frozen=True)
class Shape:
    write: Callable[[int], Iterator[str]]
    size: int
    stage: str  # of `mvsl emit`


SHAPES = {
    "one-function": Shape(one_function, 10_000, "ir"),
    "many-functions": Shape(many_functions, 10_000, "ir"),
    "nested-loops": Shape(nested_loops, 100, "ir"),
    "one-function-native": Shape(one_function, 300, "asm"),
    "many-functions-native": Shape(many_functions, 300, "asm"),
    "many-calls-native": Shape(many_calls, 200, "asm"),
    "many-loops-native": Shape(many_loops, 40, "asm"),
    "long-choice-native": Shape(long_choice, 50, "asm"),
    "wide-struct-native": Shape(wide_struct, 80, "asm"),
}


@dataclass(frozen=True)
class Cost:
    seconds: float  # of processor time, which other work on the machine disturbs least
    mebibytes: float  # the peak of resident memory


def compile_once(command: list[str]) -> Cost:
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    if status != 0:
        raise ChildProcessError(f"{command[0]} ended with {os.waitstatus_to_exitcode(status)}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def measure(name: str, lines: Iterator[str], stage: str, options: argparse.Namespace) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(options.keep or scratch, f"{name}.mvs").absolute()
        source.parent.mkdir(parents=True, exist_ok=True)
        with source.open("w") as file:
            file.writelines(line + "\n" for line in lines)
        command = [options.mvsl, "emit", str(source), f"--to={stage}", "-o", os.devnull]
        command.append(f"--strategy={options.strategy}")
        costs = [compile_once(command) for _ in range(options.repetitions)]
    return Cost(min(cost.seconds for cost in costs), min(cost.mebibytes for cost in costs))


def ratio(large: float, small: float, empty: float, noise: float) -> str:
    """A dash if the smaller program is within the noise, a share, of an empty one."""
    return f"{(large - empty) / (small - empty):.1f}" if small > (1 + noise) * empty else "-"


def print_row(*cells: object) -> None:
    print(f"{cells[0]:<22}" + "".join(f"{cell:>14}" for cell in cells[1:]), flush=True)


def print_cost(name: str, size: int, cost: Cost, *ratios: str) -> None:
    print_row(name, size, f"{cost.seconds:.3f}", f"{cost.mebibytes:.1f}", *ratios)


def report(options: argparse.Namespace) -> None:
    print_row("shape", "size", "CPU seconds", "peak MiB", "time ratio", "memory ratio")
    empties = {stage: measure("empty", iter(["0"]), stage, options) for stage in ("ir", "asm")}
    print_cost("empty", 0, empties["ir"])
    for name in options.shape or SHAPES:
        shape = SHAPES[name]
        empty = empties[shape.stage]
        size = max(1, shape.size // options.shrink)
        small = measure(f"{name}-{size}", shape.write(size), shape.stage, options)
        print_cost(name, size, small)
        large = measure(f"{name}-{10 * size}", shape.write(10 * size), shape.stage, options)
        time = ratio(large.seconds, small.seconds, empty.seconds, noise=0.1)
        memory = ratio(large.mebibytes, small.mebibytes, empty.mebibytes, noise=0.005)
        print_cost(name, 10 * size, large, time, memory)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("expected a number from 1 up")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--mvsl", default="mvsl", help="the compiler (default: on PATH)")
    parser.add_argument("--strategy", default="full", help="(default: full)")
    parser.add_argument("--shape", action="append", choices=SHAPES, help="(default: all)")
    parser.add_argument("--repetitions", type=positive, default=3, help="the least counts (3)")
    parser.add_argument("--shrink", type=positive, default=1, help="divides every size")
    parser.add_argument("--keep", metavar="FOLDER", help="leaves the programs there")
    try:
        report(parser.parse_args())
    except OSError as error:
        sys.exit(f"growth: error: {error}")


if __name__ == "__main__":
    main()
