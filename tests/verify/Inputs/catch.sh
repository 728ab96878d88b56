#!/bin/sh
# catch.sh PASS FOLDER ARGUMENT...
# Runs `verify ARGUMENT...` with that unsound pass among the sound ones, and then the command that
# it prints. Both must fail, with the same passes. Prints the first report, and then "reproduced".
UNSOUND=$1
export UNSOUND
folder=$2
shift 2
rm -rf "$folder"
first=$(mvsl-unsound verify --failures="$folder" "$@")
[ $? = 1 ] || { printf 'not caught:\n%s\n' "$first"; exit 1; }
printf '%s\n' "$first"

# The second run saves what it finds in the current folder.
cd "$folder" || exit 1
second=$(eval "$(printf '%s\n' "$first" | sed -n 's/^  reproduce: //p' | head -n 1)")
[ $? = 1 ] || { printf 'not reproduced:\n%s\n' "$second"; exit 1; }
gist() { printf '%s\n' "$1" | sed -n 's/^FAIL [^:]*: \([^0-9]*\).*/\1/p; /^  passes:/p; /^  under:/{p;q;}'; }
[ "$(gist "$first")" = "$(gist "$second")" ] || { printf 'another failure:\n%s\n' "$second"; exit 1; }
echo reproduced
