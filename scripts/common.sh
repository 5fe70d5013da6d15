# shellcheck shell=bash
# Sourced by the scripts beside it. Moves to the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2> /dev/null) == installed* ]]; }

is_offered() { [[ -n $(apt-cache madison "$1" 2> /dev/null) ]]; }

# first_that TEST A|B...: prints the first of the alternatives that passes, and fails where none does.
first_that() {
  local one
  for one in ${2//|/ }; do
    if "$1" "$one"; then echo "$one" && return; fi
  done
  return 1
}

# install_packages LIST...: installs what is missing of scripts/packages/LIST.txt. A line A|B takes either.
install_packages() {
  local list line package wanted=() missing=() offered=() unknown=() as_root=()
  for list in "$@"; do
    mapfile -t -O "${#wanted[@]}" wanted < "scripts/packages/$list.txt"
  done
  if ! command -v apt-get > /dev/null; then
    echo "There is no apt-get here, so make sure that you have the equivalents of Debian's: ${wanted[*]}" >&2
    return
  fi
  for line in "${wanted[@]}"; do
    first_that is_installed "$line" > /dev/null || missing+=("$line")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing the missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo > /dev/null; then
      echo "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]%%|*}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -q || echo "Some package lists could not be updated; going on with what is here." >&2
  for line in "${missing[@]}"; do
    if package=$(first_that is_offered "$line"); then offered+=("$package"); else unknown+=("$line"); fi
  done
  if ((${#offered[@]} > 0)); then
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${offered[@]}"
  fi
  if ((${#unknown[@]} > 0)); then
    echo "This system doesn't offer these, so make sure that you have their equivalents: ${unknown[*]}" >&2
  fi
}

# install_requirements LIST...: makes build/venv, and installs what it lacks of scripts/requirements/LIST.txt.
# PYTHON names the interpreter of a new one. By default it is the system's, whose headers are in python3-dev.
install_requirements() {
  local list
  install_packages python
  if ! build/venv/bin/python -m pip --version &> /dev/null; then
    "${PYTHON:-$(PATH=/usr/bin:$PATH type -P python3)}" -m venv --clear build/venv
  fi
  for list in "$@"; do
    build/venv/bin/python -m pip install --quiet --requirement "scripts/requirements/$list.txt"
  done
}

# configure_with_python PRESET: adds the Python package, for the interpreter of build/venv.
configure_with_python() {
  cmake --preset "$1" --log-level=WARNING -DTOURLOOP_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python" \
    > /dev/null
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
