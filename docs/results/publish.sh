#!/bin/sh
# Writes the manual's tables and charts from paper.json. A test fails while they are out of date.
# PRNGBENCH may name a binary to use.
set -eu
cd "$(dirname "$0")/../.."
report=$(mktemp -d)
trap 'rm -r "$report"' EXIT
prngbench() { ${PRNGBENCH:-cargo run --quiet --} "$@" >/dev/null; }

prngbench report docs/results/paper.json --out "$report"
cp "$report/study.md" docs/results/
for chart in load-against-speed fairness-ring-adaptive time-ring-adaptive; do
    cp "$report/charts/$chart.svg" docs/images/
done
prngbench pattern randu --view triples --out docs/images/randu-triples.png
