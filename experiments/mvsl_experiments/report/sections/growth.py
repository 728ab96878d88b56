"""How time and counters grow with the size of the input."""

from collections.abc import Sequence

from ...results import TIME, Growth, Results, Subject
from .. import wording
from ..plots import curves
from ..plots.curves import STEEP_MARK, Curves
from ..plots.palette import Palette
from ..readings import Grid, Reading, columns_with, commonest_gap, present, read
from ..statistics import fitted_exponent
from ..tables import Table, entry
from . import Plot, Section

FITTED_SIZES = 3  # the largest: at small sizes, fixed costs hide the growth
STEEP = 0.5  # above the least exponent on the same program
STEEP_NOTE = f"{STEEP_MARK} marks an exponent that is {STEEP} or more above the program's least."
NO_FIT = "no fit"


def size_of(subject: Subject) -> int:
    return subject.arguments[0] if subject.arguments else 0


def exponent(sizes: Sequence[int], readings: Sequence[Reading], seed: int) -> Reading:
    usable = {size: (r.log, r.noisy) for size, r in zip(sizes, readings) if r.log and size > 0}
    fitted = sorted(usable)[-FITTED_SIZES:]
    if len(fitted) < 2:
        gaps = [reading.gap for reading in readings if reading.gap]
        return Reading(gap=commonest_gap(gaps) if gaps else NO_FIT)
    slope = fitted_exponent(fitted, [usable[size][0] for size in fitted])
    return Reading(slope.value, slope.bounds(seed), noisy=any(usable[size][1] for size in fitted),
                   coverage=(len(present(readings)), len(readings)))


def least_exponent(grid: Grid, exponents: Sequence[Reading]) -> float:
    """A cost that is always zero has no fit, but does not grow either."""
    flat = [0.0 for column in grid.columns if all(r.value == 0 for r in grid.column(column))]
    return min([*flat, *(reading.value for reading in present(exponents))], default=0.0)


def curves_of(results: Results, study: Growth, measure: str) -> list[Curves]:
    columns = columns_with(results, study.subjects, study.columns, measure)
    by_program: dict[str, list[Subject]] = {}
    for subject in study.subjects:
        by_program.setdefault(subject.program, []).append(subject)
    programs = []
    for program, subjects in by_program.items():
        sizes = [size_of(subject) for subject in subjects]
        readings = [[read(results.cell(subject, column), measure, results.seed)
                     for column in columns] for subject in subjects]
        grid = Grid([f"{size:,}" for size in sizes], [*map(results.label, columns)], readings)
        exponents = [exponent(sizes, grid.column(column), results.seed) for column in grid.columns]
        least = least_exponent(grid, exponents)
        steep = [reading.value >= least + STEEP for reading in exponents]
        programs.append(Curves(program, sizes, grid, exponents, steep))
    return programs


def plot(programs: Sequence[Curves], measure: str, name: str, palette: Palette) -> Plot:
    label = wording.sentence_case(wording.measure_name(measure))
    most = curves.most_panels(len(programs[0].grid.columns))
    notes = [STEEP_NOTE] if any(any(program.steep) for program in programs) else []
    if len(programs) > most:
        notes.append(f"{most} of {len(programs):,} programs, those with a marked exponent first.")
        programs = sorted(programs, key=lambda program: not any(program.steep))[:most]
    if any(reading.gap for program in programs for reading in program.exponents):
        notes.append("A dash: fewer than two values above zero to fit.")
    if any(size <= 0 for program in programs for size in program.sizes):
        notes.append("Sizes below 1 are only in the table.")
    caption = (f"{label} against the size of the input, on logarithmic axes. An exponent is the "
               f"slope over the largest sizes, up to {FITTED_SIZES}: 1 is linear, and 2 "
               "quadratic. Curves are set slightly apart, so that none hides another.")
    caption += " Vertical lines are 95% confidence intervals." if measure == TIME else ""
    show = wording.format_of(measure)
    return Plot(name, caption, lambda: curves.draw(programs, label, show, palette, " ".join(notes)))


def tables(programs: Sequence[Curves], measure: str, name: str) -> list[Table]:
    subject, columns = wording.measure_name(measure), programs[0].grid.columns
    show = wording.milliseconds if measure == TIME else wording.format_of(measure)
    exponents = [
        [c.program, *(f"{STEEP_MARK} " * steep + entry(reading, lambda k: wording.fixed(k, 2))
                      for reading, steep in zip(c.exponents, c.steep))]
        for c in programs
    ]
    costs = [[c.program, size, *(entry(reading, show) for reading in readings)]
             for c in programs for size, readings in zip(c.grid.rows, c.grid.readings)]
    intervals = ", with 95% confidence intervals" if measure == TIME else ""
    unit = ", in milliseconds" if measure == TIME else ""
    return [
        Table(f"{name}-exponents", f"The exponent of {subject} in the input's size, "
              f"fitted to the largest sizes, up to {FITTED_SIZES}{intervals}. {STEEP_NOTE}",
              ["program", *columns], exponents),
        Table(name, f"{wording.sentence_case(subject)} by the input's size{unit}{intervals}.",
              ["program", "size", *columns], costs, keys=2),
    ]


def section(results: Results, study: Growth, palette: Palette) -> Section:
    plots, all_tables = [], []
    for measure in study.measures:
        if programs := curves_of(results, study, measure):
            name = f"growth-{wording.file_name(measure)}"
            plots.append(plot(programs, measure, name, palette))
            all_tables += tables(programs, measure, name)
    return Section("Growth", plots, all_tables)
