"""Holds the wasted bytes of small programs to figures worked out from the definition."""

import json
import subprocess

# `a` and `b` are copies of 80 bytes, or of 16 bytes around two such rows.
FLAT = "var a = repeat(0, 10) in var b = a in "
NESTED = "var a = [repeat(0, 10), repeat(0, 10)] in var b = a in "

# The program, then (copied, wasted) under eager memory and under cow.
CASES = [
    (FLAT + "a[0] + b[0]", (80, 80), (0, 0)),
    (FLAT + "b[0] = 1 in a[0]", (80, 0), (80, 0)),
    (FLAT + "a[0] = 1 in b[0]", (80, 0), (80, 0)),
    (FLAT + "_ = a[0] in b[0] = 1 in b[0]", (80, 80), (80, 80)),
    (FLAT + "b[0] = 1 in a[1] = 2 in 0", (80, 80), (80, 80)),
    (FLAT + "b[0] = 1 in b = [] in a[0]", (80, 0), (80, 0)),
    (FLAT + "b[0] = 1 in print(a)", (80, 0), (80, 0)),
    (FLAT + "b[0] = 1 in a == []", (80, 0), (80, 0)),
    (FLAT + "_ = append(&b, 1) in count(a)", (80, 0), (80, 0)),
    (FLAT + "_ = pop(&b) in pop(&a)", (80, 0), (80, 0)),
    # The buffer that is read has grown, and so moved, since the duplicate.
    (FLAT + "b[0] = 1 in var i = 0 in while i < 99999 { _ = append(&a, i) in i = i + 1 in 0 } in "
     "a[0]", (80, 0), (80, 0)),
    # Duplicating `a` for `c` reads it.
    (FLAT + "b[0] = 1 in var c = a in c[0] = 2 in 0", (160, 80), (160, 80)),
    # The outer array is needed, and the row that is written is not.
    (NESTED + "b[0][0] = 1 in a[1][0]", (176, 160), (96, 80)),
    (NESTED + "b[0][0] = 1 in a[0][0]", (176, 80), (96, 0)),
    (NESTED + "b[0][0] = 1 in b[0][0]", (176, 176), (96, 96)),
    ("fun set(x: inout Int) -> Int { x = 1 in 0 } in " + FLAT + "_ = set(&b[0]) in a[0]",
     (80, 0), (80, 0)),
    # One address serves many buffers in turn, and only the even turns need theirs.
    ("var i = 0 in while i < 100 { " + FLAT + "b[0] = 1 in _ = if imod(i, 2) ? 0 ! a[0] in "
     "i = i + 1 in 0 } in 0", (8000, 4000), (8000, 4000)),
]

for source, *expected in CASES:
    command = ["mvsl", "explain", "-", "-O0", "--format=json", "--passes=move-temporaries"]
    output = subprocess.check_output([*command, "--strategy=naive", "--strategy=cow"],
                                     input=source, text=True)
    totals = [account["totals"] for account in json.loads(output)["strategies"]]
    found = [(total["bytes_copied"], total["wasted_bytes"]) for total in totals]
    assert found == expected, f"{source}\nexpected {expected}, found {found}"
