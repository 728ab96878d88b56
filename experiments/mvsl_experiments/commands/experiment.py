"""Measures what an experiment file asks for, and makes figures and tables of it."""

import argparse
import sys
from collections.abc import Sequence

from .. import report
from ..design.experiment import Experiment, read_experiment
from ..drawing import draw, draw_comparison, report_trouble, require_libraries
from ..errors import UsageError
from ..measuring import Means, measure
from ..plan import Need, Plan
from ..store.folder import Folder
from ..toolchain import Toolchain
from ..work.lock import machine_lock
from .frame import Parser, count, path

NAME = "mvsl-experiment"
USAGE = f"""{NAME} run FILE.toml -o DIR [--jobs=N] [--cache=DIR] [--scheduler=ADDRESS]
       {NAME} plan FILE.toml
       {NAME} plot DIR [--counter=NAME]...
       {NAME} compare OLD NEW -o DIR [--measure=NAME]"""
EPILOG = """`run --help` describes the options, and docs/experiments.md the file.

Exit status: 0 if all is well; 1 for a mistake in the file or in a program, if a cell failed or
timed out, or if there is nothing to compare; 2 for a wrong command line."""


def parse_options(words: list[str], version: str) -> argparse.Namespace:
    parser = Parser(prog=NAME, usage=USAGE, description=__doc__, epilog=EPILOG)
    parser.add_argument("--version", action="version", version=f"{NAME} {version}")
    verbs = parser.add_subparsers(dest="verb", metavar="VERB", required=True, prog=NAME)
    run = verbs.add_parser("run", help="measure what DIR lacks, and then plot")
    plan = verbs.add_parser("plan", help="check the file and its programs, and count the cells")
    plot = verbs.add_parser("plot", help="make the figures and tables from the samples alone")
    compare = verbs.add_parser("compare", help="give the ratio of each cell in NEW to that in OLD")
    for verb in run, plan:
        verb.add_argument("file", type=path, metavar="FILE.toml",
                          help="the experiment; docs/experiments.md describes its keys")
    plot.add_argument("folder", type=path, metavar="DIR", help="a folder that `run` wrote")
    plot.add_argument("--counter", dest="counters", action="append", default=[], metavar="NAME",
                      help="draw this counter too; may be repeated")
    for side in "old", "new":
        compare.add_argument(side, type=path, metavar=side.upper(), help="a folder of results")
    compare.add_argument("-o", "--output", dest="folder", type=path, metavar="DIR", required=True,
                         help="the folder for the comparison")
    compare.add_argument("--measure", metavar="NAME",
                         help="time or a counter (default: time, where both have it)")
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


def read(options: argparse.Namespace, toolchain: Toolchain) -> Experiment:
    experiment = read_experiment(options.file, toolchain)
    for note in experiment.notes:
        print(note, file=sys.stderr)
    return experiment


def plan(experiment: Experiment, toolchain: Toolchain) -> bool:
    """Gives whether every program compiles."""
    print(describe(experiment.plan), flush=True)
    with machine_lock():
        faults = list(filter(None, map(toolchain.faults_in, experiment.files)))
    for fault in faults:
        print(fault, file=sys.stderr)
    if faults:
        programs = "1 program does" if len(faults) == 1 else f"{len(faults)} programs do"
        print(f"{NAME}: error: {programs} not compile", file=sys.stderr)
    return not faults


def plot(folder: Folder, counters: Sequence[str] = ()) -> bool:
    """Gives whether no cell failed or timed out."""
    results, paths = draw(folder, report.write_report, counters)
    for table in (each for each in paths if each.match("tables/*ratios.md")):
        print(table.read_text(encoding="utf-8"))
    print(f"Wrote {folder.path / 'index.html'}, with figures/, tables/ and results.csv", flush=True)
    return not report_trouble(results, NAME)


def run(experiment: Experiment, options: argparse.Namespace, toolchain: Toolchain) -> bool:
    folder = Folder(options.folder)
    measure(experiment, folder, Means(toolchain, options.jobs, options.scheduler, options.cache))
    return plot(folder)


def main(words: list[str], version: str, toolchain: Toolchain) -> bool:
    options = parse_options(words, version)
    if options.verb == "plan":
        return plan(read(options, toolchain), toolchain)
    require_libraries()
    if options.verb == "plot":
        return plot(Folder(options.folder), options.counters)
    if options.verb == "compare":
        draw_comparison(Folder(options.old), Folder(options.new), options.measure,
                        Folder(options.folder))
        return True
    if options.scheduler is not None and (options.jobs or options.cache):
        raise UsageError("--jobs and --cache are for this machine, and do not go with --scheduler")
    return run(read(options, toolchain), options, toolchain)
