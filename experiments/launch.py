"""What mvsl-experiment and mvsl-demo start: launch.py COMMAND VERSION PREFIX [WORD]..."""

import sys
from pathlib import Path

from mvsl_experiments.commands.frame import exit_status
from mvsl_experiments.toolchain import Toolchain


def main(name: str, version: str, prefix: str, *words: str) -> bool:
    """A cluster starts `work` for every task, so each command imports only what it needs."""
    toolchain = Toolchain(Path(prefix))
    if name == "mvsl-demo":
        from mvsl_experiments.commands import demo
        return demo.main(list(words), version, toolchain)
    if words == ("work",):
        from mvsl_experiments.work.remote import serve
        serve(toolchain)
        return True
    from mvsl_experiments.commands import experiment
    return experiment.main(list(words), version, toolchain)


if __name__ == "__main__":
    sys.exit(exit_status(sys.argv[1], lambda: main(*sys.argv[1:])))
