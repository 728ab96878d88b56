"""Fails if a file includes a header from a folder that its own may not use: layers.py ROOT."""

import re
import sys
from pathlib import Path

ANALYSIS = ("support/", "dialect/", "passes/analysis/")
REWRITES = (*ANALYSIS, "passes/framework/", "passes/rewrites/")
DRIVER = (*REWRITES, "frontend/", "lowering/", "runtime/", "driver/")
MAY_USE = {  # the longest prefix counts; a file may always use its own folder
    "support/": (),
    "runtime/": (),
    "frontend/": ("support/", "frontend/"),
    "dialect/": ("support/", "dialect/"),
    "passes/": REWRITES,
    "passes/analysis/": ANALYSIS,
    "passes/framework/": ANALYSIS,
    "lowering/": (*ANALYSIS, "frontend/", "runtime/", "lowering/program.h"),
    "driver/": DRIVER,
    "tools/": (*DRIVER, "tools/"),
    "benchmarks/harness/": (*DRIVER, "tools/export/"),
}

root = Path(sys.argv[1])
faults, seen = [], 0
for path in sorted(path for top in MAY_USE for path in (root / top).rglob("*.[ch]")):
    name = str(path.relative_to(root))
    allowed = MAY_USE[max((top for top in MAY_USE if name.startswith(top)), key=len)]
    for header in re.findall(r'#include "(.*)"', path.read_text()):
        seen += 1
        if Path(header).parent != Path(name).parent and not header.startswith(allowed):
            faults.append(f"{name} includes {header}")
assert seen > 500
sys.exit("\n".join(faults) or None)
