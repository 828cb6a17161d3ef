#!/bin/sh
# Checks the page of `offstage ui` with Prettier, ESLint and TypeScript, at pinned versions.
# It needs npm. Building and running the page do not.
#
#   lint-page.sh [--write]     --write formats the files first
set -eu

cli=$(cd "$(dirname "$0")" && pwd)
page=$cli/src/main/resources/dev/offstage/cli/ui
tests=$cli/src/test/js
marked=$(sed -n '/<artifactId>marked</{n;s/.*>\(.*\)<.*/\1/p;}' "$cli/pom.xml")
packages="prettier@3.10.2 eslint@10.16.0 @eslint/js@10.0.1 globals@17.14.0 typescript@7.0.2 marked@$marked"
tools=$HOME/.cache/offstage-page-lint

if [ "$(cat "$tools/installed" 2>/dev/null)" != "$packages" ]; then
  # shellcheck disable=SC2086 # One word a package.
  npm install --prefix "$tools" --ignore-scripts --no-audit --no-fund --loglevel error $packages >&2
  echo "$packages" >"$tools/installed"
fi
PATH=$tools/node_modules/.bin:$PATH

prettier --log-level warn --print-width 110 "${1:---check}" "$page" "$tests"

# On a copy, beside the tools and with the types of the library that the jar serves.
work=$(mktemp -d "$tools/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -R "$page" page
cp -R "$tests" tests
cp "$tools/node_modules/marked/lib/marked.d.ts" page/marked.esm.d.ts
cat >eslint.config.mjs <<'CONFIG'
import js from "@eslint/js";
import globals from "globals";
export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
CONFIG
eslint --max-warnings 0 page tests
tsc --checkJs --strict --noEmit --skipLibCheck --target es2023 --module es2022 page/*.js
