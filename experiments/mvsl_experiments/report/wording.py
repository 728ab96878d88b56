"""How numbers, units and names are spelled, in figures and tables alike."""

import math
import re
import unicodedata
from collections.abc import Callable

from ..results import TIME
from .statistics import NOISY_SPREAD

Format = Callable[[float], str]

NOISY_RULE = f"the interquartile range of its repetitions exceeds {NOISY_SPREAD:.0%} of the median"


def significant(value: float) -> str:
    """Three significant digits, trailing zeros included, and no exponent within reason."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.3g}")
    if not 1e-5 <= abs(rounded) < 1e7:
        return f"{value:.3g}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def fixed(value: float, decimals: int) -> str:
    """Has a true minus sign, and none before a zero."""
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def factor(value: float) -> str:
    return f"{value:.2f}" if 0.1 <= value < 1 else significant(value)


def percent(share: float) -> str:
    return fixed(100 * share, 1) + "%"


def milliseconds(seconds: float) -> str:
    return significant(seconds * 1e3)


def with_unit(value: float, units: tuple[str, ...]) -> str:
    """Takes units that are each 1000 times the one before."""
    for unit in units[:-1]:
        if value < 999.5:
            return f"{value:.3g}{unit}"
        value /= 1000
    return (f"{value:.3g}" if value < 999.5 else significant(value)) + units[-1]


def duration(seconds: float) -> str:
    return with_unit(seconds * 1e9, (" ns", " µs", " ms", " s"))


def size(count: float) -> str:
    return with_unit(count, (" B", " kB", " MB", " GB", " TB"))


def amount(count: float) -> str:
    return with_unit(count, ("", " k", " M", " G", " T"))


def format_of(measure: str) -> Format:
    if measure == TIME or measure.endswith("seconds"):
        return duration
    return size if "bytes" in measure else amount


def measure_name(measure: str) -> str:
    return "CPU time" if measure == TIME else re.sub("^jvm_", "JVM ", measure).replace("_", " ")


def file_name(measure: str) -> str:
    return re.sub("[^a-zA-Z0-9]", "-", measure)


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def one_line(text: str) -> str:
    """Spells out line breaks, other control characters and undecodable bytes of a file's name."""
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") else c
        for c in text
    )
