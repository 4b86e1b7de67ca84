#!/usr/bin/env bash
#SBATCH --job-name=mincycle-join
#SBATCH --time=00:20:00
# Joins and checks the N parts that frames.sbatch wrote. If one is missing, the log says which.
# usage: sbatch --dependency=afterany:ARRAY join.sbatch OUT N
set -euo pipefail
out=$1 count=$2

# The parts are named one by one, since a pattern would put part 10 before part 2, and pass over a missing one.
parts=()
for ((task = 1; task <= count; task++)); do
    parts+=("$out/part-$task.cycles")
done
cycle-cat --batch "${parts[@]}" -o "$out/all.cycles"
cycle-check "$out/all.cycles" -o "$out/verdicts.txt"
cycle-stats "$out/all.cycles" -o "$out/report.csv"
