"""Tries the passes of the manual's table on generated programs: upstream_passes.py PAGE SEEDS."""

import re
import subprocess
import sys
from pathlib import Path


def run(*command, given=None):
    return subprocess.run(command, input=given, capture_output=True)


(row,) = re.findall(r"^\| safe \|.*", Path(sys.argv[1]).read_text(), re.M)
flags = re.findall(r"`(--[a-z0-9-]+)`", row)
assert "--canonicalize" in flags
for seed in range(1, int(sys.argv[2]) + 1):
    source = run("mvsl", "generate", f"--seed={seed}", "--size=30").stdout
    expected = run("mvsl", "interpret", "-", given=source)
    naive = run("mvsl", "emit", "-", "--to=naive-ir", given=source).stdout
    for flag in flags:
        result = run("mvsl-opt", flag, "--mvsl-pipeline=strategy=full", flag, given=naive)
        assert result.returncode == 0, (seed, flag, result.stderr)
        result = run("mvsl", "run", "-", "-O0", "--audit", given=result.stdout)
        assert result.stdout == expected.stdout, (seed, flag, result.stderr)
        assert result.returncode == expected.returncode, (seed, flag, result.stderr)
