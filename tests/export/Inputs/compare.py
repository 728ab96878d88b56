"""Exports programs, builds and runs them, and compares their output with `mvsl run`'s.

    compare.py swift|cpp FOLDER [--flag=FLAG]... PROGRAM...

A PROGRAM is a file, or PROFILE:FIRST..LAST for generated ones. Those that do not end normally, or
that compare functions, are left out. Starting a compiler costs more than a program does, so all are
built as one file that has one prelude.
"""

import pathlib
import subprocess
import sys

COMPILERS = {"swift": ["swiftc", "-suppress-warnings"], "cpp": ["clang++-22", "-std=c++20", "-w"]}
STARTS = {"swift": "private enum Program {", "cpp": "struct Program {"}
ENDS = {"swift": "@_cdecl", "cpp": "} // namespace peer"}
CALLS = {"swift": "Program.runProgram()", "cpp": "peer::Program::runProgram();"}
SEPARATORS = {"swift": 'put("--\\n"); fflush(stdout)', "cpp": 'puts("--"); fflush(stdout);'}


def run(*command: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([str(word) for word in command], capture_output=True, text=True)


def sources(word: str, folder: pathlib.Path) -> list[pathlib.Path]:
    if word.endswith(".mvs"):
        return [pathlib.Path(word)]
    profile, seeds = word.split(":")
    first, last = map(int, seeds.split(".."))
    paths = {seed: folder / f"{profile}-{seed}.mvs" for seed in range(first, last + 1)}
    for seed, path in paths.items():
        run("mvsl", "generate", f"--seed={seed}", f"--profile={profile}", "-o", path)
    return list(paths.values())


def combine(language: str, texts: list[str]) -> str:
    start, end, call = STARTS[language], ENDS[language], CALLS[language]
    bodies, calls = "", ""
    for number, text in enumerate(texts):
        body = start + text.partition(start)[2].partition(end)[0]
        bodies += body.replace("Program", f"Part{number}", 1)
        calls += f"{call.replace('Program', f'Part{number}', 1)}\n{SEPARATORS[language]}\n"
    before, after = texts[0].partition(start)[0], end + texts[0].partition(end)[2]
    return before + bodies + after.replace(call, calls)


def main() -> None:
    language, folder = sys.argv[1], pathlib.Path(sys.argv[2])
    flags = [word.removeprefix("--flag=") for word in sys.argv[3:] if word.startswith("--flag=")]
    folder.mkdir(parents=True, exist_ok=True)
    paths = [p for word in sys.argv[3:] if word[0] != "-" for p in sources(word, folder)]
    cases = []
    for path in paths:
        exported = run("mvsl", "emit", path, f"--to={language}")
        if "cannot export function equality" in exported.stderr:
            continue
        if exported.returncode:
            sys.exit(f"{path}: {exported.stderr}")
        ours = run("mvsl", "run", "-O1", path)
        if ours.returncode == 0:
            cases.append((path, exported.stdout, ours.stdout))

    source, program = folder / f"all.{language}", folder / "all"
    source.write_text(combine(language, [text for _, text, _ in cases]))
    subprocess.run([*COMPILERS[language], *flags, str(source), "-o", str(program)], check=True)
    theirs = run(program)
    outputs = theirs.stdout.split("--\n")
    wrong = [str(case[0]) for case, output in zip(cases, outputs) if output != case[2]]
    if wrong or theirs.returncode:
        sys.exit(f"exit {theirs.returncode}; other output from: {wrong}\n{theirs.stderr}")
    print(f"{len(cases)} of {len(paths)} programs compared, and all agree")


main()
