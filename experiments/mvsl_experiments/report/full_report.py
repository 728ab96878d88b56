"""Writes the figures and tables that an experiment asks for, and their index."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..results import Results
from . import index, latex, markdown
from .files import save
from .plots import sheet
from .plots.palette import palette_of
from .sections import Section, ablation, counters, growth, pass_statistics, synthetic, time


def sections_of(results: Results) -> Iterator[Section]:
    palette = palette_of(results)
    if "time" in results.figures and results.comparison:
        yield time.section(results, results.comparison, palette)
    if "counters" in results.figures and results.comparison:
        yield counters.section(results, results.comparison, palette)
    if "synthetic" in results.figures and results.synthetic:
        yield synthetic.section(results, results.synthetic, palette)
    if "ablation" in results.figures and results.ablation:
        yield ablation.section(results, results.ablation)
    if "growth" in results.figures and results.growth:
        yield growth.section(results, results.growth, palette)
    if (passes := pass_statistics.section(results)).tables:
        yield passes


def write_sections(sections: Sequence[Section],
                   folder: Path) -> tuple[list[Path], dict[str, float]]:
    """Gives the files, and the width of each plot in inches."""
    paths = []
    for table in (table for section in sections for table in section.tables):
        for suffix, render in (("tex", latex.render), ("md", markdown.render)):
            paths.append(save(folder / "tables" / f"{table.name}.{suffix}", render(table)))
    widths = {}
    with sheet.style():
        for plot in (plot for section in sections for plot in section.plots):
            figure = plot.draw()
            widths[plot.name] = figure.get_figwidth()
            for suffix in ("pdf", "svg", "png"):
                path = folder / "figures" / f"{plot.name}.{suffix}"
                paths.append(save(path, sheet.render(figure, suffix)))
    return paths, widths


def write(results: Results, folder: Path) -> list[Path]:
    sections = list(sections_of(results))
    paths, widths = write_sections(sections, folder)
    return [*paths, save(folder / "index.html", index.render(results, sections, widths))]
