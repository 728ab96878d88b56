#!/usr/bin/env bash
# usage: fuzz.sh BIN OUTPUT LIBFUZZER-OPTION…
#
# Runs each fuzzer in BIN in turn, seeded with the project's programs, and stops at the first fault.
# OUTPUT keeps the inputs that reached new code, for the next run, and any input that failed.
set -euo pipefail
here=$(dirname "${BASH_SOURCE[0]}")
bin=$1 output=$2
shift 2
seeds=("$here"/../{conformance,paper,frontend} "$here/../../benchmarks/programs")

# The commands give the frontend a large stack too.
ulimit -S -s 262144 || ulimit -S -s hard

for stage in lexer parser checker; do
  echo "fuzzing the $stage"
  mkdir -p "$output/$stage"
  "$bin/mvsl-fuzz-$stage" -dict="$here/tokens.dict" -max_len=4096 -timeout=25 -verbosity=0 \
    -print_funcs=0 -print_final_stats=1 -artifact_prefix="$output/$stage-" "$@" \
    "$output/$stage" "${seeds[@]}"
done
echo "fuzzing found no fault"
