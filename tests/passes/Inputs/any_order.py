"""Runs a program under each pass alone, and under all of them backwards and twice."""

import sys

from commands import mvsl, pass_names

program, names = sys.argv[1], pass_names()
assert names, "`mvsl list` names no pass"
expected = mvsl("interpret", program)
for passes in [*names, ",".join(2 * names[::-1])]:
    for strategy in ["cow", "naive"]:
        options = [f"--strategy={strategy}", f"--passes={passes}"]
        found = mvsl("run", program, "-O0", "--audit", *options)
        assert found == expected, f"under {options}, expected {expected} but found {found}"
