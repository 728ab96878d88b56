"""Compares the strategies on the benchmark suite, in a table and a figure."""

import argparse
import sys
import time
from pathlib import Path

from mvsl_experiments.figures import save_time_and_bytes
from mvsl_experiments.measure import Bench, BenchError, Results
from mvsl_experiments.tables import time_and_bytes_tables


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run demo", description=__doc__)
    parser.add_argument("--bin", type=Path, required=True, help="the folder of mvsl-bench")
    parser.add_argument("--output", type=Path, required=True, help="the folder for the results")
    parser.add_argument("--program", action="append", help="a file or suite name; may be repeated")
    parser.add_argument("--strategy", action="append", help="a strategy; may be repeated")
    options = parser.parse_args()
    stems = [Path(program).stem for program in options.program or []]
    if len(set(stems)) < len(stems):
        parser.error("the programs' file names must differ, since they label the results")
    return options


def measure(bench: Bench, programs: list[str], strategies: list[str], raw: Path) -> Results:
    print(f"Timing each program under: {'; '.join(strategies)}", file=sys.stderr)
    raw.mkdir(parents=True, exist_ok=True)
    results = Results()
    for number, program in enumerate(programs, 1):
        name = Path(program).stem
        print(f"[{number}/{len(programs)}] {name:<12}", end="", file=sys.stderr, flush=True)
        start = time.monotonic()
        results.cells += bench.measure(program, strategies, raw / f"{name}.json")
        print(f"{time.monotonic() - start:5.1f} s", file=sys.stderr)
    return results


def run_demo(options: argparse.Namespace) -> bool:
    """Gives whether every cell was measured."""
    bench = Bench(options.bin / "mvsl-bench", repetitions=3, min_seconds=0.05)
    programs, strategies = bench.suite()
    results = measure(
        bench, options.program or programs, options.strategy or strategies, options.output / "raw"
    )

    tables = time_and_bytes_tables(results)
    print(f"\n{tables}")
    table_path = options.output / "strategies.txt"
    table_path.write_text(tables, encoding="utf-8")
    for path in [table_path, *save_time_and_bytes(results, options.output / "strategies")]:
        print(f"Wrote {path}", flush=True)

    failed = [cell for cell in results.cells if cell.failure]
    for cell in failed:
        print(f"demo: error: {cell.program}/{cell.strategy}: {cell.failure}", file=sys.stderr)
    return not failed


def main() -> int:
    try:
        return 0 if run_demo(parse_options()) else 1
    except (BenchError, OSError) as error:
        print(f"\ndemo: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
