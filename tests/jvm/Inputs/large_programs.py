"""Writes programs that are past what one Java method or class can hold.

Usage: large_programs.py FOLDER SIZE
"""

import sys
from pathlib import Path


def each(count, text, separator=" "):
    return separator.join(text.replace("#", str(i)) for i in range(count))


def long_function(n):
    """Many variables that live across parts, in a loop that is cut and in loops that are not."""
    return f"""
fun noinlineWork(total: inout Int, rounds: Int) -> Int {{
  {each(n, "var x# = opaque(#) in")}
  var a = [1, 2, 3] in
  var r = 0 in
  while r < rounds {{
    {each(n, "x# = x# * 3 + a[imod(x# * x#, 3)] in")}
    var i = 0 in
    while i < 3 {{ a[i] = a[i] + x1 in x2 = x2 + i in i = i + 1 in 0 }} in
    total = total + r in r = r + 1 in 0
  }} in
  {each(n, "x#", " + ")}
}} in
var total = 5 in
_ = print(noinlineWork(&total, 2)) in total"""


def many_parameters(n):
    """They are passed by value, as inouts and through a closure, and the result is large."""
    parameters = each(n, "i#: inout Int, f#: Float, a#: inout [Int]", ", ")
    arguments = each(n, "&i#, #.5, &a#", ", ")
    return f"""
struct R {{ {each(n, "let r#: Float", "; ")} }} in
fun noinlineAll({parameters}) -> R {{
  {each(n, "i# = i# + append(&a#, i#) in")} R({each(n, "f#", ", ")})
}} in
{each(n, "var i# = # in var a# = [#] in")}
_ = print(noinlineAll({arguments})) in
_ = opaque(noinlineAll)({arguments}) in
_ = print([{each(n, "a#", ", ")}]) in [{each(n, "i#", ", ")}]"""


def wide_struct(n):
    return f"""
struct W {{ {each(n, "var i#: Int; var f#: Float; var a#: [Any]", "; ")} }} in
struct Outer {{ var id: Int; var w: W; var f: () -> Int }} in
fun noinlineBump(w: inout W) -> W {{
  let old = w in w.i1 = 7 in _ = append(&w.a2, old as Any) in old
}} in
fun noinlineStep(x: inout Float) -> Int {{ x = x + 1.0 in 0 }} in
let w = W({each(n, "#, #.25, [# as Any]", ", ")}) in
var all = repeat(Outer(1, w, () -> Int {{ w.i2 }}), 3) in
let before = all in
let old = noinlineBump(&all[1].w) in
_ = noinlineStep(&all[2].w.f1) in
_ = print([old == w, all == before, all[0] == before[0], opaque(all[1]).f()]) in
var last = pop(&all) in
_ = noinlineBump(&last.w) in
_ = print((last.w.a2[1] as W).f1) in all[1]"""


def long_literal(n):
    return f"""
let x = opaque(1) in
_ = print([{each(n, "# * x", ", ")}]) in
[{each(20 * n, "[#.125]", ", ")}]"""


def many_closures(n):
    return f"""
let k = opaque(2) in
let all = [{each(n, "(x: Int) -> Int { x * k + # }", ", ")}] in
var sum = 0 in var i = 0 in
while i < count(all) {{ sum = sum * 3 + all[i](i) in i = i + 1 in 0 }} in sum"""


def deep_nesting(n):
    depth = min(n, 450)
    loops = each(depth, "var j# = 0 in while j# < x { j# = j# + 1 in if x > 0 - # ? (")
    return f"""
let x = opaque(1) in var s = 0 in
{loops} s = s + 1 in 0 {each(depth, ") ! 0 } in s")}"""


folder, size = Path(sys.argv[1]), int(sys.argv[2])
folder.mkdir(exist_ok=True)
for make in long_function, many_parameters, wide_struct, long_literal, many_closures, deep_nesting:
    (folder / f"{make.__name__}.mvs").write_text(make(size) + "\n")
