"""Programs as they travel with a task. A worker needs no file of the user's, and a file that is
edited during a run changes nothing."""

from dataclasses import dataclass
from functools import cached_property

from ..toolchain import digest


@dataclass(frozen=True)
class Files:
    main: str  # the program's path, relative like the others
    content: bytes
    others: tuple[tuple[str, bytes], ...]  # its twins, and the headers of that in C

    @property
    def is_ir(self) -> bool:
        return self.main.endswith(".mlir")

    @cached_property
    def identity(self) -> str:
        files = (self.main, self.content), *self.others
        return digest(*(part for name, data in files for part in (ascii(name).encode(), data)))


@dataclass(frozen=True)
class Generated:
    """The arguments of `mvsl generate`, from which one compiler always makes the same program."""

    seed: int
    writes: float
    lines: int
    main = "generated.mvs"
    is_ir = False

    @property
    def flags(self) -> list[str]:
        return ["--profile=synthetic", f"--seed={self.seed}", f"--writes={self.writes:.6g}",
                f"--size={self.lines}"]

    @property
    def identity(self) -> str:
        return " ".join(["generate", *self.flags])


Source = Files | Generated
