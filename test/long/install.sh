#!/usr/bin/env bash
# Installs the package outside the checkout, from `npm pack` and from a git URL, and follows the tutorial
# with each. It needs the npm registry, so it is not part of `npm test`.
set -euo pipefail
checkout=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tarball=$scratch/$(npm pack "$checkout" --ignore-scripts --silent --pack-destination "$scratch")
for source in "$tarball" "git+file://$checkout"; do
  cd "$(mktemp -d -p "$scratch")"
  npm init --yes >/dev/null
  npm install --silent "$source"
  node "$checkout/test/support/tutorial.mjs" node_modules/chirpscan/docs/tutorial.md
  echo "Works when installed from $source"
done
