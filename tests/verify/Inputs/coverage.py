"""Fails if the enumeration repeats a program, or lacks a pair of statements in some block."""

import itertools
import re
import sys
from pathlib import Path

programs = [
    program
    for path in sys.argv[1:]
    for program in re.findall(r"^fun noinline_\d+(.*?)^\} in", Path(path).read_text(), re.M | re.S)
]
assert len(set(programs)) == len(programs)

WRITES = [r"@ = @ in", r"_ = \(let old = ", r"@\[i\] = ", r"_ = append\(&@", r"s = .* pop\(&@"]
OTHERS = [r"let c = @ in", r"let c = if ", r"let c = @ as Any", r"let c = \(\) -> ",
          r"_ = print\(@\)", r"s = .* @\[j\]", r"s = .*\(@ == @\)"]
BLOCKS = [r"var s = 0 in", r"_ = if k \? \(", r"while t < n \{", r"fun noinline_callee.*"]

for block in BLOCKS:
    inside = re.findall(block + r"\n(.*\n.*)", "".join(programs))
    for write, other in itertools.product(WRITES, WRITES + OTHERS):
        for first, second in (write, other), (other, write):
            pair = re.compile(f" *{first}.*\n *{second}".replace("@", "[abxy]"))
            assert any(map(pair.match, inside)), (block, first, second)
assert any("while u < n" in program for program in programs)
