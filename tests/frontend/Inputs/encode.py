"""Writes one program, with a type error at 3:9, in each form of text into the current folder."""

from pathlib import Path

PROGRAM = "// \U0001f600\nlet \U00020000e\u0301 = 1 in\n\u00a0\u3000\U00020000e\u0301\u2028+ 2.0\n"

FILES = {
    "plain": PROGRAM.encode(),
    "bom": PROGRAM.encode("utf-8-sig"),
    "crlf": PROGRAM.replace("\n", "\r\n").encode(),
    "cr": PROGRAM.replace("\n", "\r").encode(),
    "little": ("\ufeff" + PROGRAM.replace("\n", "\r\n")).encode("utf-16-le"),
    "big": ("\ufeff" + PROGRAM).encode("utf-16-be"),
    "bytes-in-comment": b"/* \xff\x00\xc3*/ // \xe2\x80" + PROGRAM.encode(),
    # These hold no such program.
    "invalid": b"1 + \xe9\n",
    "surrogate": b"\xff\xfe1\x00 \x00\x00\xd8",
    "empty": b"",
    "only-bom": b"\xef\xbb\xbf",
    "binary": b"\x7fELF\x02\x01\x01\x00\x00",
    "no-bom": PROGRAM.encode("utf-16-le"),
    "tabs": b"\t1 +\t2.0\n",
    "wide": "let \u5e45\u5e45 = 1 in \u5e45\u5e45 + 2.0\n".encode(),
    "control": b"/* \x1b[2J */ 1 + \x07\n",
    "long": b"1 + " * 1000 + b"2.0" + b" + 1" * 1000,
    "huge-type": b"1 + " + b"[" * 500 + b"1" + b"]" * 500,
}

for name, contents in FILES.items():
    Path(f"{name}.mvs").write_bytes(contents)
with open("large.mvs", "wb") as large:
    large.truncate((64 << 20) + 1)
