#!/bin/sh
# Installs the peers if they are missing, and runs the benchmark with the commands on PATH.
set -eu
cd "$(dirname "$0")/.."
command -v ripser >/dev/null || sh scripts/prerequisites.sh ripser
python=$(sh scripts/python.sh ase cripser gudhi highspy homcloud oat-python redzed-tda ripser scipy)
exec "$python" benches/bench.py "$@"
