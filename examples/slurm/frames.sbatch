#!/usr/bin/env bash
#SBATCH --job-name=mincycle-frames
#SBATCH --cpus-per-task=4
#SBATCH --time=01:00:00
# One task of an array: solves its EACH frames of a trajectory. Task 1 has the frames 1 to EACH, and so on.
# usage: [BUILD='options of alpha-build'] sbatch --array=1-N frames.sbatch TRAJECTORY OUT EACH [options of lp-emit]
# N is the number of frames over EACH, rounded up. join.sbatch then joins the parts.
set -euo pipefail
trajectory=$1 out=$2 each=$3 task=$SLURM_ARRAY_TASK_ID
shift 3
read -ra build <<<"${BUILD:-}"
threads=(--threads "${SLURM_CPUS_PER_TASK:-1}")

mkdir -p "$out"
alpha-build "$trajectory" --frames "$(((task - 1) * each + 1)):$((task * each))" "${build[@]}" "${threads[@]}" |
    persist "${threads[@]}" |
    lp-emit "$@" "${threads[@]}" |
    lp-solve "${threads[@]}" -o "$out/part-$task.cycles"
