"""Fails if the passes treat a program of a batch otherwise than alone: alone.py STRIDE BATCH...

Every STRIDE-th program of the batches is compared.
"""

import re
import subprocess
import sys
from pathlib import Path

PROGRAM = re.compile(r"^fun noinline_(\d+)\(.*?^\} in\n", re.M | re.S)
FUNCTION = re.compile(r"^  func\.func (?:private )?@([\w.$]+)\(.*?^  \}", re.M | re.S)
SYMBOL = re.compile(r"@([\w.$]+)")


def functions(source):
    command = ["mvsl", "emit", "-", "--to=ir", "--strategy=full"]
    ir = subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True, check=True).stdout
    ir = re.sub(r" loc\([^()]*\)", "", ir)
    # Structs that differ in which arrays are flat are numbered through the whole module.
    aliases = dict(re.findall(r"^(!\w+) = (.*)", ir, re.M))
    ir = re.sub(r"!\w+\b(?!\.)", lambda alias: aliases.get(alias[0], alias[0]), ir)
    return {match[1]: match[0] for match in FUNCTION.finditer(ir)}


def code_of(number, bodies):
    """The program and all that it calls, with symbols numbered in the order of their use."""
    names = [f"noinline_{number}"]
    for name in names:
        names += [used for used in dict.fromkeys(SYMBOL.findall(bodies[name])) if used not in names]
    text = "\n".join(bodies[name] for name in names)
    return SYMBOL.sub(lambda symbol: f"@{names.index(symbol[1])}", text)


compared = seen = 0
for path in sys.argv[2:]:
    source = Path(path).read_text()
    together = functions(source)
    for number in PROGRAM.findall(source):
        seen += 1
        if seen % int(sys.argv[1]):
            continue
        alone = PROGRAM.sub(lambda match: match[0] if match[1] == number else "", source)
        alone = re.sub(r"opaque\(\[noinline_.*\]\)", f"opaque([noinline_{number}])", alone)
        expected, found = code_of(number, functions(alone)), code_of(number, together)
        assert expected == found, f"{path}: alone\n{expected}\nand in the batch\n{found}"
        compared += 1
print(f"compared {compared}")
