"""Measures what an experiment file asks for, and makes figures and tables of it."""

import argparse

from .. import report
from ..design.experiment import Experiment, read_experiment
from ..drawing import draw, report_trouble, require_matplotlib
from ..errors import UsageError
from ..measuring import Means, measure
from ..plan import Need, Plan
from ..store.folder import Folder
from ..toolchain import Toolchain
from ..work.remote import serve
from .frame import Parser, count, path

NAME = "mvsl-experiment"
USAGE = f"""{NAME} run FILE.toml -o DIR [--jobs=N] [--cache=DIR] [--scheduler=ADDRESS]
       {NAME} plan FILE.toml
       {NAME} plot DIR"""
EPILOG = """`run --help` describes the options, and docs/experiments.md the file.

Exit status: 0 if all is well; 1 for a mistake in the file, or if a cell failed or timed out;
2 for a wrong command line."""


def parse_options(words: list[str], version: str) -> argparse.Namespace:
    parser = Parser(prog=NAME, usage=USAGE, description=__doc__, epilog=EPILOG)
    parser.add_argument("--version", action="version", version=f"{NAME} {version}")
    verbs = parser.add_subparsers(dest="verb", metavar="VERB", required=True, prog=NAME)
    run = verbs.add_parser("run", help="measure what DIR lacks, and then plot")
    plan = verbs.add_parser("plan", help="check the file and count its cells; measure nothing")
    plot = verbs.add_parser("plot", help="make the figures and tables from the samples alone")
    for verb in run, plan:
        verb.add_argument("file", type=path, metavar="FILE.toml",
                          help="the experiment; docs/experiments.md describes its keys")
    plot.add_argument("folder", type=path, metavar="DIR", help="a folder that `run` wrote")
    add = run.add_argument
    add("-o", "--output", dest="folder", type=path, metavar="DIR", required=True,
        help="the folder for the results; a run that was stopped goes on from it")
    add("--jobs", type=count, metavar="N", help="builds at a time (default: one for each core)")
    add("--cache", type=path, metavar="DIR", help="keep compiled code there, for other runs")
    add("--scheduler", metavar="ADDRESS", help="do the work on this Dask cluster")
    return parser.parse_args(words)


def describe(plan: Plan) -> str:
    lines = [f"{'study':<12}{'subjects':>9}{'columns':>9}{'cells':>11}  timing"]
    for study in plan.studies:
        subjects, needs = len(study.subjects), study.row.needs
        is_timed = any(Need.TIMED in need for need in needs.values())
        lines.append(f"{study.name:<12}{subjects:>9}{len(needs):>9}{subjects * len(needs):>11}  "
                     f"{study.row.timing if is_timed else 'none'}")
    cells = sum(len(row.needs) for row in plan.rows.values())
    lines.append(f"{'in all':<12}{len(plan.rows):>9}{'':>9}{cells:>11}")
    return "\n".join([plan.title, *lines, f"figures: {', '.join(plan.figures)}"])


def plot(folder: Folder) -> bool:
    """Gives whether no cell failed or timed out."""
    results, paths = draw(folder, report.write_report)
    for table in (each for each in paths if each.match("tables/*ratios.md")):
        print(table.read_text(encoding="utf-8"))
    print(f"Wrote {folder.path / 'index.html'}, with figures/, tables/ and results.csv", flush=True)
    return not report_trouble(results, NAME)


def run(experiment: Experiment, options: argparse.Namespace, toolchain: Toolchain) -> bool:
    folder = Folder(options.folder)
    measure(experiment, folder, Means(toolchain, options.jobs, options.scheduler, options.cache))
    return plot(folder)


def main(words: list[str], version: str, toolchain: Toolchain) -> bool:
    if words == ["work"]:
        serve(toolchain)
        return True
    options = parse_options(words, version)
    if options.verb == "plan":
        print(describe(read_experiment(options.file, toolchain).plan))
        return True
    require_matplotlib()
    if options.verb == "plot":
        return plot(Folder(options.folder))
    if options.scheduler is not None and (options.jobs or options.cache):
        raise UsageError("--jobs and --cache are for this machine, and do not go with --scheduler")
    return run(read_experiment(options.file, toolchain), options, toolchain)
