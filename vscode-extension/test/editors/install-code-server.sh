#!/usr/bin/env bash
# Installs code-server (VS Code with its workbench in a browser) in the user's cache folder,
# unless it is there already, and prints the path of its entry script.
set -euo pipefail

version=4.100.3
home=${XDG_CACHE_HOME:-$HOME/.cache}/hcongr/code-server-$version

install() {
  rm -rf "$home"
  mkdir -p "$home"
  cd "$home"
  echo '{"private": true}' >package.json
  # Its install scripts download binaries. Only argon2 is needed, and it builds from source.
  npm install --ignore-scripts --no-audit --no-fund "code-server@$version"
  npm_config_nodedir=$(dirname "$(dirname "$(node -p process.execPath)")") \
    npm_config_build_from_source=true npm rebuild argon2
  cd node_modules/code-server/lib/vscode
  npm install --ignore-scripts --no-audit --no-fund --omit=dev
  ln -s node_modules node_modules.asar
  touch "$home/complete"
}

[ -e "$home/complete" ] || install >&2
echo "$home/node_modules/code-server/out/node/entry.js"
