"""The one colour and marker of each strategy and peer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...results import Results


@dataclass(frozen=True)
class Look:
    colour: str
    marker: str  # tells columns apart in grey


Palette = dict[str, Look]  # by label

# The hue is the memory model, orange for eager and blue for copy-on-write, a pair that
# colour-blind readers tell apart. More passes make it darker.
FIXED = {
    "naive": Look("#f0ad4e", "v"),
    "move": Look("#dd6e0f", "^"),
    "static": Look("#8f3500", "D"),
    "cow": Look("#7dbbe6", ">"),  # back to back with its neighbour, it would look like a diamond
    "paper": Look("#2f86c6", "<"),
    "full": Look("#0b3d7a", "o"),
    "full --unchecked": Look("#8064c8", "s"),
    "full --atomic": Look("#4b2a85", "h"),
    "c": Look("#111111", "*"),
    "cpp": Look("#8a8a8a", "P"),
    "swift": Look("#009e73", "d"),
    "swift-unchecked": Look("#cc79a7", "X"),
    "java": Look("#5a3a1a", "8"),
}
# The two counts have no common factor, so that 63 further columns differ in one or the other.
SPARE_COLOURS = ["#882255", "#44aa99", "#999933", "#ee3377", "#117733", "#aa4499", "#e0c200",
                 "#cc3311", "#556677"]
SPARE_MARKERS = ["p", "H", "s", "^", "D", "v", "o"]


def palette_of(results: Results) -> Palette:
    """Goes over all studies, so that a column looks the same in each."""
    studies = [results.comparison, results.synthetic and results.synthetic.comparison,
               results.growth]
    columns = (column for study in studies if study for column in study.columns)
    return palette_for(columns, results.labels)


def palette_for(columns: Iterable[str], labels: Mapping[str, str]) -> Palette:
    palette = dict(FIXED)
    for column in columns:
        spare = len(palette) - len(FIXED)
        look = Look(SPARE_COLOURS[spare % len(SPARE_COLOURS)],
                    SPARE_MARKERS[spare % len(SPARE_MARKERS)])
        palette.setdefault(column, look)
    return palette | {labels[column]: palette[column] for column in labels if column in palette}
