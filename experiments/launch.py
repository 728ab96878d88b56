"""What mvsl-experiment and mvsl-demo start: launch.py COMMAND VERSION PREFIX [WORD]..."""

import sys
from pathlib import Path

from mvsl_experiments.commands import demo, experiment
from mvsl_experiments.commands.frame import exit_status
from mvsl_experiments.toolchain import Toolchain

if __name__ == "__main__":
    name, version, prefix, *words = sys.argv[1:]
    main = {demo.NAME: demo.main, experiment.NAME: experiment.main}[name]
    sys.exit(exit_status(name, lambda: main(words, version, Toolchain(Path(prefix)))))
