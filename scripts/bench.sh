#!/bin/sh
# Installs the peers if they are missing, and runs the benchmark with the commands on PATH.
set -eu
cd "$(dirname "$0")/.."
command -v ripser >/dev/null || sh scripts/prerequisites.sh ripser
command -v chromedriver >/dev/null || sh scripts/prerequisites.sh chromium chromium-driver
python=$(sh scripts/python.sh ase cripser dreimac gudhi highspy homcloud matplotlib matscipy oat-python redzed-tda ripser scikit-learn scipy selenium)
exec "$python" benches/bench.py "$@"
