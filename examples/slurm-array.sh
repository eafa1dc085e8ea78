#!/bin/bash
# Runs a study as a Slurm job array. ringgroom must be on the PATH, and the study
# and the output directory on a file system that the nodes share.
#
# Each task of an array makes its share of the plans. Without an array, the job
# makes whatever is missing and writes the summary:
#
#   job=$(sbatch --parsable --array=1-8 slurm-array.sh study.csv results)
#   sbatch --dependency=afterany:$job slurm-array.sh study.csv results
#
# To run one task again, say how many there were:
#
#   SHARDS=8 sbatch --array=3 slurm-array.sh study.csv results
#
#SBATCH --job-name=ringgroom
#SBATCH --cpus-per-task=2
#SBATCH --requeue
set -eu

usage="usage: sbatch [--array=1-N] slurm-array.sh STUDY DIR [FLAG...]"
flags=("${1:?$usage}" --out "${2:?$usage}" --threads "$SLURM_CPUS_PER_TASK" "${@:3}")
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
	flags+=(--shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}")
fi
exec ringgroom batch "${flags[@]}"
