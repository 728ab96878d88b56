"""The commands that an experiment runs, and what tells one build of them from another."""

import functools
import hashlib
import os
import re
import subprocess
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import Error
from .results import INSTRUCTIONS

# These change the speed of a program as surely as a flag of the compiler does.
ENVIRONMENT = ("LD_PRELOAD", "GLIBC_TUNABLES", "JAVA_TOOL_OPTIONS")


def digest(*parts: bytes) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        hasher.update(b"%d:" % len(part) + part)
    return hasher.hexdigest()[:24]


def ask(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", errors="replace")


def output_of(*command: str) -> str:
    done = ask(*command)
    if done.returncode != 0:
        raise Error(f"{command[0]} ended with status {done.returncode}: {done.stderr.strip()}")
    return done.stdout


@functools.cache
def remembered_output(stamp: str, *command: str) -> str:
    return output_of(*command)


@dataclass(frozen=True)
class Toolchain:
    prefix: Path  # of an installation, or a build folder, which has the same layout

    @property
    def mvsl(self) -> str:
        return str(self.prefix / "bin/mvsl")

    @property
    def bench(self) -> str:
        return str(self.prefix / "bin/mvsl-bench")

    @property
    def suite(self) -> Path:
        return self.prefix / "share/mvsl/benchmarks"

    @property
    def twins(self) -> Path:
        return self.prefix / "share/mvsl/twins"

    @property
    def experiments(self) -> Path:
        return self.prefix / "share/mvsl/experiments"

    def _files(self) -> list[Path]:
        return [Path(self.mvsl), Path(self.bench), self.prefix / "lib/libmvsl.so"]

    def stamp(self) -> str:
        """Cheap to take, and different once anything is rebuilt."""
        stats = [file.stat() for file in self._files() if file.exists()]
        return repr([(stat.st_size, stat.st_mtime_ns) for stat in stats])

    def identity(self) -> str:
        """The same for any copy of one build, wherever it lies."""
        settings = [self._answer(self.bench, "--version"), *self._environment().values()]
        return digest(*(file.read_bytes() for file in self._files()), *map(os.fsencode, settings))

    @staticmethod
    def _environment() -> dict[str, str]:
        return {name: os.environ[name] for name in ENVIRONMENT if os.environ.get(name)}

    def record(self) -> dict[str, str]:
        build = (self.prefix / "share/mvsl/build.txt").read_text(encoding="utf-8")
        versions = self._answer(self.bench, "--version").splitlines()
        return {
            "Compiler": ", ".join([*versions, f"digest {self.identity()}"]),
            "Flags": "-O3 --cpu=native --allocator=system, unless a strategy says otherwise",
            **dict(re.findall(r"^(.+?): (.*)$", build, re.MULTILINE)),
            **self._environment(),
        }

    def peers(self, names: Collection[str]) -> dict[str, str]:
        """The compiler and flags of each."""
        lines = self._answer(self.bench, "--list-peers").splitlines() if names else []
        return {name: rest for name, rest in (line.split(None, 1) for line in lines)
                if name in names}

    def listed(self, kind: str, flags: list[str]) -> dict[str, str]:
        """The names and summaries that `mvsl list` has for passes or for strategies."""
        listing = self._answer(self.mvsl, "list", flags)
        return dict(re.findall(rf"^{kind} +(\S+) *(.*)$", listing, re.MULTILINE))

    def counters(self, flags: Sequence[str]) -> dict[str, str]:
        """The names and summaries of those that mvsl-bench reports under these flags."""
        listing = self._answer(self.bench, "--list-counters", flags)
        return dict(re.findall(r"^\S+ +(\S+) *(.*)$", listing, re.MULTILINE))

    def instructions(self) -> str:
        """Says how this machine counts them."""
        return self.counters(["--instructions"])[INSTRUCTIONS]

    def faults_in(self, program: Path) -> str:
        """What keeps a program from compiling, if anything."""
        done = ask(self.mvsl, "check", "--", str(program))
        ending = f"{program}: error: mvsl check ended with status {done.returncode}"
        return (done.stderr.rstrip() or ending) if done.returncode else ""

    def complaint(self, flags: list[str]) -> str:
        """What mvsl-bench has against these flags, if anything."""
        any_program = f"--program={min(self.suite.glob('[!.]*.mvs'), default=self.suite)}"
        done = ask(self.bench, *flags, any_program, "--benchmark_list_tests")
        if done.returncode == 0:
            return ""
        said = done.stderr.strip().removeprefix("mvsl-bench: error: ")
        return said or f"mvsl-bench ended with status {done.returncode}"

    def _answer(self, command: str, question: str, flags: Sequence[str] = ()) -> str:
        """Without flags, which may name files, one build always gives the same answer."""
        if flags:
            return output_of(command, question, *flags)
        return remembered_output(self.stamp(), command, question)
