"""Prints a file of counters as one line of NAME=VALUE, in a fixed order."""

import json
import sys

NAMES = """allocations frees bytes_allocated peak_bytes buffer_copies bytes_copied
retains releases uniqueness_checks""".split()

with open(sys.argv[1]) as file:
    counters = json.load(file)
print(*(f"{name}={counters[name]}" for name in NAMES))
