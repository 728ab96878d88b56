#!/bin/sh
# totals.sh PLUGIN SETTINGS PROGRAM [ARGUMENT]...
# Scatters tallies over the naive IR, and fails unless they add up to the same after all the passes.
set -eu
plugin=$1 settings=$2 program=$3
shift 3
mvsl emit "$program" "$plugin" --passes="scatter:$settings" --to=ir -o before.mlir
mvsl emit before.mlir --strategy=full --to=late-ir -o after.mlir
for stage in before after; do
  mvsl run $stage.mlir -O0 --stats=$stage.json -- "$@" > /dev/null
  grep -o '"weight": [1-9][0-9]*' $stage.json > $stage.total
done
diff before.total after.total
