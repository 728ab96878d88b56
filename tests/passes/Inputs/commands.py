"""What the scripts of this suite ask of `mvsl`, which is on PATH."""

import json
import subprocess
import tempfile
from pathlib import Path


def mvsl(*arguments, source=None):
    command = ["mvsl", *map(str, arguments)]
    return subprocess.run(
        command, input=source, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def pass_names(kind="pass"):
    lines = [line.split() for line in mvsl("list").splitlines()]
    return [words[1] for words in lines if words[:1] == [kind]]


def run(program, strategy, *arguments, source=None):
    """Gives the output and the counters."""
    with tempfile.TemporaryDirectory() as folder:
        stats = Path(folder, "stats.json")
        options = ["-O0", f"--strategy={strategy}", f"--stats={stats}"]
        output = mvsl("run", program, *options, "--", *arguments, source=source)
        return output, json.loads(stats.read_text())
