"""Reads stress programs on standard input, and fails if any construct is missing from them all."""

import re
import sys

PLACE = r"\w+(?:\.\w|\[[^][]*\])*"

CONSTRUCTS = {
    "a copy on some turns of a loop": rf"if i\d+ == \d \? \(c\d+ = {PLACE} in",
    "a copy in a loop's condition": r"while \w+ < \(c\d+ = ",
    "a loop that never runs": r"while \w+ < (0|opaque\(0\)) \{",
    "a write that never runs": r"if i\d+ > 8 \? \(",
    "self-assignment": r"^ *(\w+) = \1 in",
    "an element from an element": r"^ *(\w+)\[\d\] = \1\[\d\] in",
    "an element through a function": r"(\w+)\[(k\d+)\] = \w+\(\1\[\2\]\)",
    "a struct from its own fields": r"(\w+) = S\d+\(\w+\(\1\.a\), \1\.b",
    "take out, change and put back": rf"var (t\d+) = ({PLACE}) in\n.*\n *\2 = \1 in",
    "a swap": rf"let (t\d+) = ({PLACE}) in\n *\2 = ({PLACE}) in\n *\3 = \1 in",
    "a write three levels down": r"^ *\w+(\[[^][]*\]){3} = ",
    "a write to a row in a loop": r"\[y\d+\]\[x\d+\] = ",
    "a row that changes in its loop": r"(y\d+) = 1 - \1 in",
    "repeat of arrays": r"repeat\(\[\d",
    "repeat of an empty array": r"repeat\(\[\], ",
    "append": r"append\(&",
    "pop": r"pop\(&",
    "a value beside its inout": r"\(&(\w+), \1\)",
    "two inouts into one array": r"\(&(\w+)\[0\], &\1\[1\]\)",
    "two inouts into one struct": r"\(&(\w+)\.a, &\1\.b\)",
    "an effect in an index": r"\w\[\(\w[^ ]* = ",
    "an inout helper in a loop": r"f\d+\(&\w+, i\d+\)",
    "a function that is never inlined": r"fun noinline_",
    "a function that may be inlined": r"fun f\d",
    "tail recursion with an accumulator": r"^ *\w+\(n\d+ - 1, b\d+\)$",
    "tail recursion with an inout": r"! \w+\(n\d+ - 1, &a\d+\)$",
    "other recursion": r"let r\d+ = \w+\(n\d+ - 1, ",
    "a mutated capture": r"\(\) -> [^{]* \{ v\d+[^ ]* = ",
    "a fun that captures a fun": r"fun h\d+\(\) .*\{ \[g\d+\(\)",
    "a returned closure": r"^ *fun .*\) -> \(\) -> ",
    "stored closures": r"var g\d+ = \[",
    "a reassigned closure": r"^ *g\d+ = ",
    "compared closures": r"print\(g\d+ == ",
    "a higher-order function": r"^ *fun .*g\d+: \(",
    "an operator as a value": r"= \[[-+*<], ",
    "a built-in as a value": r"= sqrt in",
    "a cast to Any": r" as Any",
    "a cast from Any": r"\] as \[",
    "an array from an if": r"= if .* \? \[",
    "a nested constant": r"= \[\[\d+(, \d+)+\], \[\d+(, \d+)+\]\] in",
    "a small literal in a loop": r"let t\d+ = \[i\d+, ",
    "scratch of one size": r"var s\d+ = repeat\(.*, 3\) in",
    "scratch of changing size": r"var s\d+ = repeat\(.*, 2 \+ i\d+\) in",
    "NaN": r"0\.0 / 0\.0",
    "an empty struct": r"struct \w+ \{ \}",
    "a large struct": r"struct .* h: ",
}

text = sys.stdin.read()
missing = [name for name, form in CONSTRUCTS.items() if not re.search(form, text, re.MULTILINE)]
if missing:
    sys.exit("never generated: " + "; ".join(missing))
