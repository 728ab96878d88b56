"""Writes the files of a report, each whole or not at all."""

from pathlib import Path

from ..files import write_whole


def save(path: Path, content: str | bytes) -> Path:
    """A name that came from a file's may hold bytes that are no UTF-8."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    write_whole(path, data)
    return path
