#!/usr/bin/env bash
# Runs a follow-up and a small campaign on the newest long-term release of Node, after a build. That Node comes from
# the npm package `node`, into a folder of its own: as a dependency it would be the Node of every npm script.
set -euo pipefail
cd "$(dirname "$0")/.."

version=26.10.0
prefix="$PWD/node_modules/.cache/node-$version"
newest="$prefix/node_modules/node/bin/node"
if [ ! -x "$newest" ]; then
  # The package's install script fetches this platform's binary, from the same registry.
  npm install --prefix "$prefix" --no-save --no-audit --no-fund --ignore-scripts=false "node@$version" >&2
fi
test "$("$newest" --version)" = "v$version"

out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
chirpscan() { "$newest" dist/cli/main.js "$@"; }
chirpscan simulate --mass1 36 --mass2 29 --snr 20 --out "$out/signal"
chirpscan follow-up --strain "$out"/signal/*.hdf5 --trigger "$out/signal/trigger.xml" --preset coherent --threads 2 \
  --out "$out/candidate"
chirpscan campaign run test/campaign/small-spec.json --limit 2 --workers 1 --out "$out/campaign"

"$newest" - "$out" <<'CHECKS'
const assert = require("node:assert/strict");
const summaryOf = (name) => require(`${process.argv[2]}/${name}/summary.json`);
const trueChirpMass = (36 * 29) ** 0.6 / (36 + 29) ** 0.2;
const { median, low, high } = summaryOf("candidate").posterior.chirp_mass;
// The whole width of a 90% interval is 3.3 standard deviations.
assert.ok(Math.abs(median - trueChirpMass) < high - low, `The chirp mass is ${median}, not ${trueChirpMass}.`);
assert.equal(summaryOf("campaign").counts.ok, 2);
console.log(`A follow-up and a campaign work on Node ${process.version}.`);
CHECKS
