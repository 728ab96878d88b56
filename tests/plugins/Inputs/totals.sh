#!/bin/sh
# totals.sh PLUGIN WITHIN PROGRAM...
# Puts tallies in the naive IR, and fails unless they add up to the same after all the passes. A
# program may end in a run-time error.
set -eu
plugin=$1 within=$2
shift 2
for program in "$@"; do
  mvsl emit "$program" "$plugin" --passes="scatter:within=$within" --to=ir -o before.mlir
  mvsl emit before.mlir --strategy=full --to=late-ir -o after.mlir
  for stage in before after; do
    mvsl run $stage.mlir -O0 --stats=$stage.json > /dev/null 2>&1 || [ $? = 3 ]
    grep -o '"weight": [0-9]*' $stage.json > $stage.total
  done
  echo "$program $(cat after.total)"
  diff before.total after.total
done
