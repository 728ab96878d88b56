"""cells.py DIR [MEASURE]...: a line for each cell of results.csv, with its count of timings."""

import csv
import itertools
import sys

folder, *measures = sys.argv[1:]
with open(f"{folder}/results.csv", newline="", encoding="utf-8") as file:
    rows = list(csv.DictReader(file))
for key, group in itertools.groupby(rows, lambda r: (r["program"], r["arguments"], r["column"])):
    lines = list(group)
    timings = sum(line["measure"] == "time" and float(line["value"]) > 0 for line in lines)
    values = [f"{line['measure']}={line['value']}" for line in lines if line["measure"] in measures]
    words = [lines[0]["status"], f"timings={timings}", *values, lines[0]["message"]]
    print("{}({})/{}:".format(*key), *filter(None, words))
