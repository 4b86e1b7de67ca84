#!/bin/sh
# Prints the path of a Python that has the packages named as arguments: python3 itself, or else that of an
# environment in the user's cache, where they are installed.
set -eu

has_packages() {
    python=$1
    shift
    "$python" -c 'import importlib.metadata as m, sys; [m.version(name) for name in sys.argv[1:]]' pip "$@" 2>/dev/null
}

if has_packages python3 "$@"; then
    exec python3 -c 'import sys; print(sys.executable)'
fi
venv=${XDG_CACHE_HOME:-$HOME/.cache}/mincycle/venv
if ! has_packages "$venv/bin/python3"; then
    python3 -c 'import ensurepip' 2>/dev/null || sh "$(dirname "$0")/prerequisites.sh" python3-venv
    python3 -m venv --clear "$venv"
fi
has_packages "$venv/bin/python3" "$@" || "$venv/bin/python3" -m pip install --quiet --disable-pip-version-check "$@" >&2
echo "$venv/bin/python3"
