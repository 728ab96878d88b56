"""Fails if a function of the LLVM IR on standard input has more lines than the argument."""

import re
import sys

functions = re.findall(r"^define .*?^}", sys.stdin.read(), re.S | re.M)
largest = max(functions, key=lambda text: text.count("\n"))
if largest.count("\n") > int(sys.argv[1]):
    sys.exit(f"{len(largest.splitlines())} lines: {largest.splitlines()[0]}")
