"""Holds each C twin to its program. Arguments: the benchmarks folder, and one to build in."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CLANG = ["clang", "-O3", "-march=native", "-ffp-contract=off", "-DMVSL_PEER_LIBRARY"]
WRAP_HEAP = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free"
# A second argument counts rounds, and some defaults are too many for the interpreter at any size.
FEW_ROUNDS = "60"

benchmarks, scratch = map(Path, sys.argv[1:])
caller = scratch / "call_twice.o"


def output_of(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def faults_of(name):
    program, twin = benchmarks / f"programs/{name}.mvs", benchmarks / f"twins/{name}.c"
    if not (program.exists() and twin.exists()):
        return [f"{name}: expected both {program} and {twin}"]
    source = program.read_text()
    line = re.search(r"^// sizes:((?: \d+){4})$", source, re.MULTILINE)
    sizes = line[1].split() if line else []
    if not sizes or sizes != sorted(set(sizes), key=int):
        return [f"{name}: expected `// sizes:` and four growing numbers"]

    executable = scratch / name
    output_of(*CLANG, twin, caller, WRAP_HEAP, "-lm", "-o", executable)
    stated = "".join(re.findall(r"^// expect: (.*\n)", source, re.MULTILINE))
    small = [sizes[0], FEW_ROUNDS]
    interpreted = output_of("mvsl", "interpret", program, "--", *small)
    faults = []
    for arguments, expected in ([], stated), (small, interpreted):
        found = output_of(executable, *arguments)
        if found != 2 * expected:
            faults.append(f"{name} {arguments}: expected {expected!r} twice, found {found!r}")
    return faults


files = [*benchmarks.glob("programs/*.mvs"), *benchmarks.glob("twins/*.c")]
if not files:
    sys.exit(f"no programs in {benchmarks}")
output_of(*CLANG, "-c", Path(__file__).with_name("call_twice.c"), "-o", caller)
with ThreadPoolExecutor(2) as pool:
    reports = pool.map(faults_of, sorted({file.stem for file in files}))
    sys.exit("\n".join(fault for report in reports for fault in report) or None)
