"""Writes outputs whole or not at all, and removes those of an earlier report."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

MANIFEST = ".report-files"
OUTPUT_NAME = re.compile(r"(figures|tables)/[\w-]+\.\w+")


def write_whole(path: Path, content: str | bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return path


def remove_stale(folder: Path, written: Sequence[Path]) -> None:
    """Goes by the list that the last report left, so that a user's own files stay."""
    names = [path.relative_to(folder).as_posix() for path in written]
    manifest = folder / MANIFEST
    earlier = manifest.read_text("utf-8", "replace").splitlines() if manifest.is_file() else []
    for name in earlier:
        if name not in names and OUTPUT_NAME.fullmatch(name):
            (folder / name).unlink(missing_ok=True)
    write_whole(manifest, "".join(f"{name}\n" for name in names))
