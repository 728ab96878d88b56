"""Runs a program under each pass alone, and under all of them backwards and twice.

    any_order.py PROGRAM STRATEGY...
"""

import sys

from commands import mvsl, pass_names

program, *strategies = sys.argv[1:]
names = pass_names()
assert strategies, __doc__
assert names, "`mvsl list` names no pass"
expected = mvsl("interpret", program)
for passes in [*names, ",".join(2 * names[::-1])]:
    for strategy in strategies:
        options = [f"--strategy={strategy}", f"--passes={passes}"]
        found = mvsl("run", program, "-O0", "--audit", *options)
        assert found == expected, f"under {options}, expected {expected} but found {found}"
