"""Damages a file in many small ways. `mvsl check` must accept each result, or report an error."""

import random
import subprocess
import sys
from pathlib import Path

original = Path(sys.argv[1]).read_bytes()
generator = random.Random(1)
refused = 0
for attempt in range(40):
    damaged = bytearray(original)
    at = generator.randrange(4, len(damaged))
    if attempt % 8 == 0:
        del damaged[at:]
    else:
        damaged[at] = generator.randrange(256)
    Path("damaged.mlir").write_bytes(damaged)
    result = subprocess.run(["mvsl", "check", "damaged.mlir"], capture_output=True)
    if result.returncode == 1 and b"error:" in result.stderr:
        refused += 1
    elif result.returncode != 0:
        sys.exit(f"damaged.mlir: status {result.returncode}: {result.stderr!r}")
if refused == 0:
    sys.exit("no damage was noticed")
