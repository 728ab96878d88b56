"""Prints IR with a fault in the scan of rows of @noinline_column."""

import re
import sys

text = open(sys.argv[1]).read()
start = text.index("func.func private @noinline_column")
end = text.index("func.func", start + 1)
scan = text.rindex("scf.while", start, text.rindex("mvsl.is_unique", start, end))
if sys.argv[2] == "start":
    at = text.rindex("arith.constant 0", start, scan)
    print(text[:at] + text[at:].replace("constant 0", "constant 1", 1))
elif sys.argv[2] == "step":
    print(text[:scan] + text[scan:].replace("constant 1", "constant 2", 1))
else:
    print(text[:scan] + re.sub("cmpi eq", "cmpi sle", text[scan:], count=1))
