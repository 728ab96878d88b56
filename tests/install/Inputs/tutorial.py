"""tutorial.py PAGE: runs the page's `sh` blocks in one shell, in the current folder.

Each line of a `text` block must be part of what the `sh` block before it printed, in order.
"""

import re
import subprocess
import sys
from pathlib import Path

MARK = "=== end of block ==="

steps = re.findall(
    r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", Path(sys.argv[1]).read_text("utf-8"), re.DOTALL
)
script = "".join(f"{commands}echo '{MARK}'\n" for commands, _ in steps)
done = subprocess.run(
    ["bash", "-euo", "pipefail", "-c", script],
    stdout=subprocess.PIPE,
    stderr=subprocess.STDOUT,
    encoding="utf-8",
)
print(done.stdout)
if done.returncode or not steps:
    sys.exit(f"the tutorial's {len(steps)} blocks ended with status {done.returncode}")
for (commands, expected), output in zip(steps, done.stdout.split(MARK)):
    for line in expected.splitlines():
        _, found, output = output.partition(line)
        if not found:
            sys.exit(f"expected {line!r} from:\n{commands}")
