"""Compares `full` with `paper` on the five programs, which are in the folder that is named."""

import sys
from pathlib import Path

from commands import run

SIZES = {"bounce": [100, 50], "mandelbrot": [40], "nbody": [500], "permute": [6], "queens": [8, 10]}

faults, compared = [], 0
for name, sizes in SIZES.items():
    program = Path(sys.argv[1], f"{name}.mvs")
    expected, paper = run(program, "paper", *sizes)
    output, full = run(program, "full", *sizes)
    before, after = paper["uniqueness_checks"], full["uniqueness_checks"]
    print(f"{name}: {before} checks under paper, {after} under full")
    if output != expected:
        faults.append(f"{name}: the outputs differ")
    if full["bytes_copied"]:
        faults.append(f"{name}: full copies {full['bytes_copied']} bytes")
    if before > 1000:
        compared += 1
        if 100 * after > before:
            faults.append(f"{name}: full leaves {after} of {before} checks")
# Mandelbrot has no arrays.
if compared < len(SIZES) - 1:
    faults.append(f"only {compared} programs run over a thousand checks: raise the sizes")
sys.exit("\n".join(faults) or None)
