"""Prints a shape of the growth benchmark: shapes.py SOURCE_ROOT SHAPE SIZE."""

import runpy
import sys

root, shape, size = sys.argv[1:]
print("\n".join(runpy.run_path(f"{root}/benchmarks/growth.py")[shape](int(size))))
