# shellcheck shell=bash
# Sourced by the scripts beside it. Moves to the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# install_packages LIST...: installs what is missing of scripts/packages/LIST.txt.
install_packages() {
  local list package wanted=() missing=() as_root=()
  for list in "$@"; do
    mapfile -t -O "${#wanted[@]}" wanted < "scripts/packages/$list.txt"
  done
  if ! command -v apt-get > /dev/null; then
    echo "There is no apt-get here, so make sure that you have the equivalents of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing the missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo > /dev/null; then
      echo "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -q || echo "Some package lists could not be updated; going on with what is here." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# build_preset PRESET [OPTION...]: the options are those of `cmake --build`.
build_preset() {
  cmake --build --preset "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "${@:2}"
}

# test_preset PRESET [OPTION...]: builds everything and runs the tests. The options are those of ctest.
test_preset() {
  cmake --preset "$1" --log-level=WARNING > /dev/null
  build_preset "$1"
  ctest --preset "$1" --parallel "$(nproc)" "${@:2}"
}
