#!/bin/bash
#SBATCH --nodes=4 --exclusive --time=4:00:00
# Runs one job on an allocation, and prints its count. If time runs out, the same command goes on.
#
#   sbatch examples/cluster.slurm FILE FOLDER [OPTIONS OF SUBMIT]
#
# FOLDER is on a file system that all nodes share. The solutions end up in FOLDER/archive/JOB.
set -euo pipefail
mkdir -p -m 700 "$2"
file=$1 folder=$(realpath "$2") port=$((20000 + SLURM_JOB_ID % 10000))
shift 2
export COFACTOR_REDIS_URL=redis://$SLURMD_NODENAME:$port
COFACTOR_REDIS_PASSWORD=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export COFACTOR_REDIS_PASSWORD

# The settings come on stdin, so that ps does not show the password.
"$(command -v valkey-server || echo redis-server)" - >>"$folder/server.log" <<END &
port $port
requirepass $COFACTOR_REDIS_PASSWORD
dir "$folder"
appendonly yes
save ""
maxmemory ${COFACTOR_REDIS_MEMORY:-2gb}
maxclients 50000
END
server=$!
trap 'kill $server; wait' EXIT
until cofactor status &>/dev/null; do kill -0 $server; sleep 1; done

# One command a node, whose processes share a cache. The wait below recovers lost tasks.
srun --ntasks-per-node=1 --cpu-bind=none --no-kill cofactor worker 2>>"$folder/workers.log" &
workers=$!
[ -s "$folder/job" ] || cofactor submit "$file" --archive "$folder/archive" "$@" >"$folder/job"
cofactor results "$(cat "$folder/job")" --wait --count
kill $workers
