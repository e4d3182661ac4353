#!/bin/sh
# Runs a fuzz target briefly: run.sh TARGET SEEDS. What it finds stays out of the seeds' folder.
set -eu
corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
UBSAN_OPTIONS="${UBSAN_OPTIONS:-}:halt_on_error=1" \
    "$1" -seed=1 -max_total_time=10 -timeout=30 "$corpus" "$2"
