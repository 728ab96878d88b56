#!/bin/sh
# usage: compare.sh STATUS 'ARGUMENTS' FILE…
# Fails unless each program ends with STATUS, interpreted and compiled, after printing the same.
status=$1 arguments=$2
shift 2

outcome() {
  # shellcheck disable=SC2086 # the arguments are numbers, to be split
  mvsl "$@" -- $arguments 2>&1
  echo "status $?"
}

for program in "$@"; do
  interpreted=$(outcome interpret "$program")
  compiled=$(outcome run -O0 "$program")
  if [ "$interpreted" != "$compiled" ] || [ "${compiled##*status }" != "$status" ]; then
    printf '%s\ninterpreted: %s\ncompiled: %s\n' "$program" "$interpreted" "$compiled"
    exit 1
  fi
done
