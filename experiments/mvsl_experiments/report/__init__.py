"""From results to statistics, figures, tables and a page that shows them all.

`statistics` and `games` compute, `readings` turns cells into numbers with intervals, `sections`
chooses the figures and tables of each study, `plots` draws, and `latex`, `markdown` and `index`
write. Matplotlib is imported only on drawing, so that measuring can do without it.
"""

from pathlib import Path

from ..results import Results


def write_report(results: Results, folder: Path) -> list[Path]:
    """Writes figures/, tables/ and index.html into the folder, and gives the files written."""
    from . import full_report

    return full_report.write(results, folder)


def write_summary(results: Results, folder: Path) -> list[Path]:
    """Writes strategies.txt, .pdf and .png into the folder, and gives them in that order."""
    from . import summary

    return summary.write(results, folder)
