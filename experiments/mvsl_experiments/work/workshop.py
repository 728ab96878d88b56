"""One worker's means: its commands, and a folder in which it keeps sources and compiled code."""

import errno
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error
from ..files import write_whole
from ..toolchain import Toolchain, digest
from . import process
from .sources import Files, Source

GENERATOR_TIMEOUT = 600


@dataclass(frozen=True)
class Workshop:
    toolchain: Toolchain
    stamp: str  # of the toolchain, when it was found to be the right one
    cache: Path  # absolute; everything in it is named by its content, so runs may share it

    def run(self, command: Sequence[str], folder: Path, timeout: float) -> process.Ended:
        """Raises an error for trouble that is not the cell's, so that it is not recorded."""
        scratch = self.cache / "scratch"
        scratch.mkdir(parents=True, exist_ok=True)
        self._check_stamp()
        ended = process.run(command, folder, scratch, timeout)
        self._check_stamp()
        for reason in map(os.strerror, (errno.ENOSPC, errno.EDQUOT)):
            if ended.status != 0 and reason in ended.errors:
                raise Error(f"cannot write to '{self.cache}': {reason}")
        return ended

    def _check_stamp(self) -> None:
        if self.toolchain.stamp() != self.stamp:
            raise Error(f"the compiler in '{self.toolchain.prefix}' changed during the run")

    def program(self, source: Source) -> Path:
        """Gives the program's file, which is written last and so vouches for the others."""
        generator = "" if isinstance(source, Files) else self.stamp
        folder = self.cache / "sources" / digest(source.identity.encode(), generator.encode())
        path = folder / source.main
        if not path.exists():
            for name, data in self._files(source):
                write_whole(folder / name, data)
        return path

    def _files(self, source: Source) -> list[tuple[str, bytes]]:
        if isinstance(source, Files):
            return [*source.others, (source.main, source.content)]
        command = [self.toolchain.mvsl, "generate", *source.flags]
        ended = self.run(command, self.cache, GENERATOR_TIMEOUT)
        if ended.status != 0:
            raise Error(f"mvsl {source.identity} failed: {ended.errors.strip()}")
        return [(source.main, ended.output)]

    def plugin(self, library: bytes) -> Path:
        path = self.cache / "plugins" / f"{digest(library)}.so"
        if not path.exists():
            write_whole(path, library)
        return path
