#!/bin/sh
# Stands in for `mvsl run FILE OPTION...`, and takes the program through upstream's passes.
set -eu
file=$2
shift 2
upstream="--canonicalize --cse --symbol-dce"
# shellcheck disable=SC2086
mvsl emit "$file" --to=naive-ir |
  mvsl-opt $upstream --mvsl-pipeline=strategy=full $upstream --emit-bytecode |
  mvsl run - -O0 --audit "$@"
