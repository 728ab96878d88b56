"""Breaks the IR of each program in every small way, and holds the certifier to --audit.

usage: delete_checks.py [--most=N] PROGRAM.mvs...

A mutant that is certified must run without an audit failure. All assumptions are deleted first, so
only the writes are left to notice.
"""

import random
import re
import subprocess
import sys

AUDIT_FAILURE = 4


def run(*command, text):
    return subprocess.run(command, input=text, capture_output=True, text=True, timeout=120)


def is_certified(ir):
    result = run("mvsl-opt", "--mvsl-certify", "-o", "/dev/null", text=ir)
    assert result.returncode == 0 or "cannot prove" in result.stderr, result.stderr
    return result.returncode == 0


def fails_audit(ir):
    with open("mutant.mlir", "w") as file:
        file.write(ir)
    result = run("mvsl", "run", "mutant.mlir", "--audit", "-O0", "--strategy=cow", text="")
    return result.returncode == AUDIT_FAILURE


def mutants(ir):
    lines = ir.splitlines()
    for at, line in enumerate(lines):
        if "mvsl.make_unique" in line:
            yield "\n".join(lines[:at] + lines[at + 1:])
        elif "mvsl.is_unique" in line:
            always = line.split("=")[0] + "= arith.constant true"
            yield "\n".join(lines[:at] + [always] + lines[at + 1:])


def main(most, programs):
    refused = caught = accepted = 0
    for program in programs:
        for strategy in ("cow", "full"):
            ir = subprocess.check_output(
                ["mvsl", "emit", "--to=late-ir", f"--strategy={strategy}", program], text=True
            )
            ir = re.sub(r".*mvsl\.assume_unique.*\n", "", ir)
            ir = re.sub(r", mvsl\.premises = \[[^]]*\]", "", ir)
            assert is_certified(ir), program
            every = list(mutants(ir))
            for mutant in random.Random(program).sample(every, min(most, len(every))):
                if is_certified(mutant):
                    assert not fails_audit(mutant), f"mutant.mlir, of {program}, was certified"
                    accepted += 1
                else:
                    refused += 1
                    caught += caught < 3 and fails_audit(mutant)
    print(f"{refused} refused, {accepted} certified and audited")
    assert accepted and caught == 3, "the mutants test nothing"


if __name__ == "__main__":
    has_most = sys.argv[1].startswith("--most=")
    main(int(sys.argv[1][len("--most="):]) if has_most else sys.maxsize, sys.argv[1 + has_most:])
