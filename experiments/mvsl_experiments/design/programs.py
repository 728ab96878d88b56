"""The programs that an experiment names, each read once, and the subjects that they make."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import suggestion, unknown
from ..results import Subject
from ..toolchain import Toolchain
from ..work.sources import Files, Generated, Source
from .document import Table, Value

Arguments = tuple[int, ...]
SUFFIXES = (".mvs", ".mlir")
GENERATOR_KEYS = ("seed", "writes", "lines")
KEYS = ("program", "name", "arguments", "sizes", *GENERATOR_KEYS)


def read_lines(table: Table) -> int:
    return table["lines"].integer(1, 100_000) if "lines" in table else 50


def read_sizes(value: Value) -> list[Arguments]:
    """A size is the first argument, or a list of all the arguments."""
    return [
        tuple(part.integer() for part in (size.items() if isinstance(size.data, list) else [size]))
        for size in value.items()
    ]


def with_headers(twin: Path, fallback: Path) -> dict[str, bytes]:
    """A C file and what it includes in quotes, by the absolute paths at which it looks for them."""
    files: dict[str, bytes] = {}
    wanted = [(twin, twin)]
    while wanted:
        place, path = wanted.pop()
        if str(place) in files or not path.is_file():
            continue
        files[str(place)] = path.read_bytes()
        for name in re.findall(rb'#\s*include\s*"([^"\0\n]+)"', files[str(place)]):
            beside = Path(os.path.normpath(place.parent / os.fsdecode(name)))
            wanted.append((beside, beside if beside.is_file() else fallback / os.fsdecode(name)))
    return files


def matches(pattern: Value) -> list[Path]:
    names = sorted(glob.glob(pattern.text(), root_dir=pattern.folder, recursive=True))
    paths = (pattern.folder / name for name in names)
    return [path for path in paths if path.suffix in SUFFIXES and path.is_file()] or pattern.refuse(
        f"no .mvs or .mlir file matches '{pattern.path()}'")


class Programs:
    def __init__(self, toolchain: Toolchain) -> None:
        self.sources: dict[str, Source] = {}  # by name
        self.synthetic: list[str] = []
        self.files: dict[Path, None] = {}  # those that are not the suite's
        self._twins = toolchain.twins
        self._suite = {path.stem: path for path in sorted(toolchain.suite.glob("[!.]*.mvs"))}

    def add(self, name: str, source: Source, origin: Value) -> str:
        if self.sources.setdefault(name, source) != source:
            origin.refuse(f"two different programs are called '{name}'; rename a file, or give one "
                          'a name as in { program = "FILE", name = "NAME" }')
        return name

    def subjects(self, entries: Value, sizes: Value | None, grows: bool = False) -> list[Subject]:
        """With `grows`, each program must come at two sizes or more."""
        subjects = []
        for entry in entries.items():
            table = entry.table(KEYS) if isinstance(entry.data, dict) else {"program": entry}
            for name in self._names(entry, table):
                chosen = self._sizes(table, sizes) or (self._stated_sizes(name) if grows else [()])
                if grows:
                    chosen = self._growing(name, chosen, entry)
                subjects += [Subject(name, arguments) for arguments in chosen]
        return list(dict.fromkeys(subjects))

    @staticmethod
    def _sizes(table: Table, shared: Value | None) -> list[Arguments]:
        if "arguments" in table:
            if "sizes" in table:
                table["sizes"].refuse("a program takes 'arguments' or 'sizes', not both")
            return [tuple(item.integer() for item in table["arguments"].items(may_be_empty=True))]
        sizes = table.get("sizes", shared)
        return read_sizes(sizes) if sizes else []

    def _stated_sizes(self, name: str) -> list[Arguments]:
        """The first of the sizes is for the interpreter, and too small to time."""
        source = self.sources[name]
        text = source.content if isinstance(source, Files) else b""
        line = re.search(rb"^// sizes:((?: +\d{1,18})+)\s*$", text, re.MULTILINE)
        return [(int(size),) for size in line[1].split()[1:]] if line else []

    @staticmethod
    def _growing(name: str, sizes: Sequence[Arguments], entry: Value) -> list[Arguments]:
        firsts = {size[0] for size in sizes if size}
        if len(firsts) < max(2, len(set(sizes))) or min(firsts) < 1:
            entry.refuse(f"growth needs two or more sizes of '{name}', with different and positive "
                         "first arguments; list them in 'sizes'")
        return sorted(sizes)

    def _names(self, entry: Value, table: Table) -> Iterator[str]:
        name = table["name"].text() if "name" in table else ""
        if "program" not in table:
            source = self._generated(entry, table)
            yield self.add(name or f"generated-{source.seed}", source, entry)
            return
        for key in set(GENERATOR_KEYS) & set(table):
            table[key].refuse(f"'{key}' is for a generated program, which has no 'program'")
        program = table["program"]
        is_synthetic = program.text() == "synthetic"
        paths = [] if is_synthetic else self._paths(program)
        if name and len(paths) != 1:
            table["name"].refuse(f"'{program.text()}' is many programs, so it cannot take a name")
        if is_synthetic:
            yield from self.synthetic or program.refuse("there is no [synthetic] study")
        for path in paths:
            own = path.name if path.suffix == ".mlir" else path.stem
            yield self.add(name or own, self._read(path, program), entry)

    @staticmethod
    def _generated(entry: Value, table: Table) -> Generated:
        if "seed" not in table:
            entry.refuse("expected 'program', or the 'seed' of a program to generate")
        writes = table["writes"].number(0, 1) if "writes" in table else 0.5
        return Generated(table["seed"].integer(0), writes, read_lines(table))

    def _paths(self, program: Value) -> list[Path]:
        word = program.text()
        if word == "suite":
            return list(self._suite.values())
        if word in self._suite:
            return [self._suite[word]]
        path = program.path()
        try:
            if path.suffix in SUFFIXES and path.is_file():
                return [path]
            if glob.escape(word) != word:
                return matches(program)
            names = [*self._suite, "suite", *program.neighbours(*SUFFIXES)]
        except OSError as error:
            program.refuse(f"cannot read '{path}': {error.strerror}")
        if not re.search("[./]", word):
            program.refuse(unknown("program", word, names))
        if path.suffix not in SUFFIXES:
            program.refuse(f"expected a .mvs or .mlir file, found '{word}'"
                           f"{suggestion(word, names)}")
        if path.exists():
            program.refuse(f"'{path}' is not a regular file")
        program.refuse(f"there is no file '{path}'{suggestion(word, names)}")

    def _read(self, path: Path, origin: Value) -> Files:
        try:
            content = path.read_bytes()
            in_suite = path.stem in self._suite and path.samefile(self._suite[path.stem])
            twin = (self._twins if in_suite else path.parent).resolve() / f"{path.stem}.c"
            files = with_headers(twin, self._twins)
            if (java := twin.with_suffix(".java")).is_file():
                files[str(java)] = java.read_bytes()
        except OSError as error:
            origin.refuse(f"cannot read '{error.filename}': {error.strerror}")
        if not in_suite:
            self.files[path] = None
        root = os.path.commonpath([twin.parent, *files])
        main = os.path.relpath(twin.with_name(path.name), root)
        others = sorted((os.path.relpath(name, root), data) for name, data in files.items())
        return Files(main, content, tuple(others))
