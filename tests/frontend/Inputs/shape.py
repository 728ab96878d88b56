"""shape.py SHAPE N: prints a program that is N deep or N long in one respect."""

import sys

shape, n = sys.argv[1], int(sys.argv[2])


def nested(before, after=""):
    """Inside a function, around statements and a call."""
    body = before * n + "x = x + 1 in print(x)" + after * n
    return f"fun f() -> Int {{ var x = 0 in _ = {body} in x }} in f()"


def each(pattern):
    return "".join(pattern.format(i=i, next=i + 1) for i in range(n))


def inouts(arguments):
    """A call that passes each of `arguments` for each i."""
    types = "inout Int, " * arguments.count("&") * n
    return f"(f: ({types}) -> Int, a: inout [[Int]], j: Int) -> Int {{ f({each(arguments)}) }}"


SHAPES = {
    "loops": lambda: nested("while x < 1 { ", " } in 0"),
    "branches": lambda: nested("if x ? 0 ! "),
    "parentheses": lambda: nested("(", ")"),
    "arrays": lambda: nested("[", "]"),
    "indices": lambda: nested("[0][", "]"),
    "calls": lambda: "opaque(" * n + "1" + ")" * n,
    "functions": lambda: "() -> Int { " * n + "1" + " }()" * n,
    "array-types": lambda: f"(a: {'[' * n}Int{']' * n}) -> Int {{ 0 }}",
    "function-types": lambda: f"[] as [{'() -> ' * n}Int]",
    "inferred-types": lambda: "let a = 0 in " + "let a = [a] in " * n + "0",
    "struct-types": lambda: (
        "struct S0 {} in " + each("struct S{next} {{ var s: S{i} }} in ") + "0"
    ),
    "negations": lambda: "-" * n + "1",
    "call-chain": lambda: "f" + "()" * n,
    "open-forms": lambda: "1 + let x = 1 in " * n + "1",
    "initialisers": lambda: "let x = " * n + "1" + " in x" * n,
    "statements": lambda: "var x = [0] in " + "x[0] = 1 in _ = x in let y = x in " * n + "x",
    "operators": lambda: "1" + " * 2 + 3" * n + " == 1" * n,
    "casts": lambda: "1" + " as Any as Int" * n,
    "captures": lambda: (
        each("var v{i} = 0 in ") + "() -> Int { " + each("v{i} = 1 in ") + "0 }"
    ),
    "forwarded-captures": lambda: (
        each("let v{i} = 0 in ") + "() -> Int { " * 1000 + each("v{i} + ") + "0" + " }()" * 1000
    ),
    "fields": lambda: (
        f"struct S {{ {each('var f{i}: Int ')} }} in (s: S) -> Int {{ {each('s.f{i} + ')} 0 }}"
    ),
    "inouts": lambda: inouts("&a[{i}][0], &a[j][{next}], "),
}

print(SHAPES[shape]())
