"""Runs the table of each-pass-matters.test, whose programs are in the folder that is named."""

import sys
from pathlib import Path

from commands import pass_names, run

folder = Path(sys.argv[1])
rows = [line.split() for line in (folder / "table").read_text().splitlines() if line]
early = set(pass_names()) - set(pass_names("late"))
faults = [f"{name} has no row" for name in early - {row[0] for row in rows}]
for name, strategy, counter, program in rows:
    output, with_it = run(folder / program, strategy)
    other_output, without_it = run(folder / program, f"{strategy},-{name}")
    change = f"{name}: {counter} is {with_it[counter]} with it, {without_it[counter]} without"
    print(change)
    if output != other_output:
        faults.append(f"{name} changes the output of {program}")
    if without_it[counter] <= with_it[counter]:
        faults.append(change)
sys.exit("\n".join(faults) or None)
