#!/bin/bash
#SBATCH --nodes=4 --exclusive --no-kill --time=4:00:00
# Runs one job on an allocation, and prints its count. If time runs out, the same command goes on.
#
#   sbatch examples/cluster.slurm FILE FOLDER [OPTIONS OF SUBMIT]
#
# FOLDER is on a file system that all nodes share. The solutions end up in FOLDER/archive/JOB.
set -euo pipefail
fail() { printf '%s\n' "$@" >&2; exit 1; }
check() { kill -0 "$1" 2>/dev/null || fail "The $2 ended early:" "$(tail -n 5 "$folder/$2.log")"; }

mkdir -p -m 700 "$2"
file=$1 folder=$(realpath "$2") port=$((20000 + SLURM_JOB_ID % 10000))
shift 2

# A folder serves one question: the formula, the options, and any file that they name.
question=$(for word in "$file" "$@"; do
  if [ -f "${word#--*=}" ]; then sha256sum <"${word#--*=}"; else echo "$word"; fi
done)
if [ -s "$folder/job" ] && [ "$(cat "$folder/question" 2>/dev/null)" != "$question" ]; then
  fail "$folder holds the job of another formula, or of other options: name a new folder."
fi
echo "$question" >"$folder/question"

export COFACTOR_REDIS_URL=redis://$SLURMD_NODENAME:$port
COFACTOR_REDIS_PASSWORD=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export COFACTOR_REDIS_PASSWORD

# The settings come on stdin, so that ps does not show the password.
"$(command -v valkey-server || echo redis-server)" - >>"$folder/server.log" 2>&1 <<END &
port $port
requirepass $COFACTOR_REDIS_PASSWORD
dir "$folder"
appendonly yes
save ""
maxmemory ${COFACTOR_REDIS_MEMORY:-2gb}
maxclients 50000
END
server=$!
trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT

# A server that loads its jobs may take minutes. Any other error gets ten tries.
tries=0
until said=$(cofactor status 2>&1); do
  check $server server
  [[ $said == *"is loading"* ]] || ((++tries < 10)) || fail "$said"
  sleep 1
done

if [ -s "$folder/job" ]; then
  cofactor resume "$(cat "$folder/job")"
else
  cofactor submit "$file" --archive "$folder/archive" "$@" >"$folder/job"
fi

# One command a node, whose processes share a cache. The reader recovers lost tasks.
srun --ntasks-per-node=1 --cpu-bind=none --no-kill cofactor worker 2>>"$folder/workers.log" &
workers=$!
cofactor results "$(cat "$folder/job")" --wait --count &
reader=$!
while kill -0 $reader 2>/dev/null; do
  check $server server
  check $workers workers
  sleep 1
done
kill $workers 2>/dev/null && wait $workers || true  # They hand back their work to a live server.
wait $reader
