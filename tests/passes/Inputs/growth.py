"""Writes a program that tempts a pass to grow the code. The argument says which."""

import sys
from itertools import product


def known_functions(count, statements):
    yield f"fun target(f: (Int) -> Int) -> Int {{ {'_ = print(1) in ' * statements} f(0) }} in"
    yield " + ".join(f"target((n: Int) -> Int {{ n + {i} }})" for i in range(count))


def all_mixes(parameter, body, argument):
    """Calls a function of four arrays with each mix of new ones and copies of an old one."""
    yield f"fun target({', '.join(f'{p}: {parameter}' for p in 'abcd')}) -> Int {{"
    yield "".join(body.replace("@", p) for p in "abcd") + "0 } in let old = [0] in"
    for mix in product(["[0]", "old"], repeat=4):
        yield "".join(f"var {p} = {value} in " for p, value in zip("abcd", mix))
        yield f"_ = target({', '.join(argument + p for p in 'abcd')}) in"
    yield "old"


def doubling_calls(depth):
    yield "fun f0(n: Int) -> Int { n + 1 } in"
    for i in range(1, depth + 1):
        yield f"fun f{i}(n: Int) -> Int {{ f{i - 1}(f{i - 1}(n)) }} in"
    yield f"f{depth}(0)"


def nested_loops(depth):
    yield "fun target(m: inout [[Int]], n: Int) -> Int {"
    for i in range(depth):
        yield f"var i{i} = 0 in while i{i} < n {{"
        yield f"_ = if n > {i} ? (m[{i}][i{i}] = 1 in 0) ! 0 in"
    for i in reversed(range(depth)):
        yield f"i{i} = i{i} + 1 in 0 }} in"
    yield "0 } in 0"


PROGRAMS = {
    "known": known_functions(12, 0),
    "known-large": known_functions(12, 15000),
    "owned": all_mixes("[Int]", "var my_@ = @ in my_@[0] = 1 in _ = print(my_@) in ", ""),
    "unique": all_mixes("inout [Int]", "@[0] = 1 in ", "&"),
    "calls": doubling_calls(30),
    "loops": nested_loops(12),
}
print("\n".join(PROGRAMS[sys.argv[1]]))
