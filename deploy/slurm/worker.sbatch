#!/usr/bin/env bash
#SBATCH --job-name=betaline-worker
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@900
#
# A worker as a batch job:  sbatch worker.sbatch STUDY_FILE...
#
# At the signal, 900 s before the time limit, it takes no more evaluations. Runs that have not
# finished FINISH_SECONDS later are handed back, which uses up none of their tries.
set -euo pipefail

# BETALINE_URL, BETALINE_TOKEN_FILE and BETALINE_BROKER_URL, and whatever the solver needs.
set -a
# shellcheck source=/dev/null
source "${WORKER_SETTINGS:-$HOME/.config/betaline/worker.env}"
set +a

: "${FINISH_SECONDS:=780}"  # leaves two minutes to deliver the reports
: "${SLOTS:=${SLURM_CPUS_PER_TASK:-1}}"

betaline worker "$@" --slots "$SLOTS" &
worker=$!
hand_back_at=

stop_within() {
    [[ $hand_back_at ]] || kill -TERM "$worker" 2>/dev/null || true
    hand_back_at=$((SECONDS + $1))
}
trap 'stop_within "$FINISH_SECONDS"' USR1
trap 'stop_within 0' TERM  # scancel, or pre-emption

while kill -0 "$worker" 2>/dev/null; do
    if [[ $hand_back_at ]] && ((SECONDS >= hand_back_at)); then
        # The worker's second signal. Another SIGTERM could merge with the first.
        kill -INT "$worker" 2>/dev/null || true
    fi
    sleep 1 || true
done
wait "$worker"
