"""Runs a command with 2 and with 22 for STEPS, and fails if the further steps fault pages in."""

import os
import subprocess
import sys

MOST_FOR_EACH_STEP = 20


def faults(steps):
    command = [word.replace("STEPS", str(steps)) for word in sys.argv[1:]]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return usage.ru_minflt


each = (faults(22) - faults(2)) / 20
print(f"{each} page faults for each step")
sys.exit(each > MOST_FOR_EACH_STEP)
