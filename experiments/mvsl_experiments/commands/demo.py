"""Compares the strategies on the benchmark suite, in a table and a figure."""

import argparse
from pathlib import Path

from .. import report
from ..design.document import from_command_line
from ..design.experiment import read_experiment
from ..drawing import draw, report_trouble, require_libraries
from ..measuring import Means, measure
from ..store.folder import Folder
from ..toolchain import Toolchain
from .frame import Parser, path

NAME = "mvsl-demo"


def parse_options(words: list[str], version: str) -> argparse.Namespace:
    parser = Parser(prog=NAME, description=__doc__)
    add = parser.add_argument
    add("--program", dest="programs", action="append", metavar="FILE",
        help="a file, or a name from the suite; may be repeated (default: the suite)")
    add("--strategy", dest="strategies", action="append", metavar="S",
        help="a strategy and its options; may be repeated (default: all that `mvsl list` names)")
    add("--output", type=path, default=Path(NAME), metavar="DIR",
        help=f"the folder for the results (default: {NAME})")
    add("--version", action="version", version=f"{NAME} {version}")
    return parser.parse_args(words)


def main(words: list[str], version: str, toolchain: Toolchain) -> bool:
    options = parse_options(words, version)
    require_libraries()
    changes = {key: from_command_line(given)
               for key in ("programs", "strategies") if (given := getattr(options, key))}
    experiment = read_experiment(toolchain.experiments / "demo.toml", toolchain, changes)
    folder = Folder(options.output)
    measure(experiment, folder, Means(toolchain))
    results, paths = draw(folder, report.write_summary)
    tables = paths[0].read_text(encoding="utf-8")
    print(f"\n{tables}", *(f"Wrote {each}" for each in paths), sep="\n", flush=True)
    return not report_trouble(results, NAME)
