#!/bin/sh
# Installs the peers if they are missing, and runs the benchmark with the commands on PATH.
set -eu
cd "$(dirname "$0")/.."
command -v ripser >/dev/null || sh scripts/prerequisites.sh ripser
if ! python3 -c 'import ase, gudhi, highspy, homcloud, oat_python, redzed_tda' 2>/dev/null; then
    venv=${XDG_CACHE_HOME:-$HOME/.cache}/mincycle/bench-venv
    [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
    PATH=$venv/bin:$PATH
    python3 -m pip install --quiet --disable-pip-version-check ase gudhi highspy homcloud oat-python redzed-tda
fi
exec python3 benches/bench.py "$@"
