"""Saves a program again in each form of text, as FORM.mvs in the current folder."""

import sys
import unicodedata
from pathlib import Path

text = Path(sys.argv[1]).read_text(encoding="utf-8")
first, rest = text.split("\n", 1)

FORMS = {
    "bom": text.encode("utf-8-sig"),
    "crlf": text.replace("\n", "\r\n").encode(),
    "cr": text.replace("\n", "\r").encode(),
    "little": ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "big": ("\ufeff" + text).encode("utf-16-be"),
    "no-break-spaces": text.replace(" ", "\u00a0").encode(),
    "tabs": text.replace(" ", "\t").encode(),
    "no-last-line-end": text.rstrip().encode(),
    "latin-1-comment": first.encode() + b" // caf\xe9 \x00\n" + rest.encode(),
    "mixed-accents": (first + "\n" + unicodedata.normalize("NFD", rest)).encode(),
}

for name, contents in FORMS.items():
    Path(f"{name}.mvs").write_bytes(contents)
