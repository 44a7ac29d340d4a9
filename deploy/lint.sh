#!/usr/bin/env bash
# Checks the deployment files without an engine or a cluster. `make lint` runs it.
# A checker that is not installed is named and skipped, except in CI, where that is a failure.
set -euo pipefail
cd "$(dirname "$0")/.."

has() {
    command -v "$1" >/dev/null && return
    echo "$1 is not installed, so its check was not run" >&2
    [[ -z ${CI:-} ]] || exit 1
    return 1
}

check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml
check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
kubernetes-validate --strict deploy/kubernetes/*.yaml

if has docker-compose; then
    POSTGRES_PASSWORD=lint REDIS_PASSWORD=lint docker-compose --env-file .env.example config --quiet
fi
if has hadolint; then
    hadolint deploy/Dockerfile
fi
if has shellcheck; then
    shellcheck .ci/run deploy/lint.sh deploy/slurm/*.sbatch
fi
if has systemd-analyze; then
    # It insists that a unit's program exists, so it gets copies that name one that does.
    units=$(mktemp -d)
    trap 'rm -r "$units"' EXIT
    for unit in deploy/systemd/*.service; do
        sed 's|/opt/betaline/bin/betaline|/bin/true|' "$unit" >"$units/${unit##*/}"
    done
    # Without this option, a misspelt key is only a warning.
    systemd-analyze verify --recursive-errors=no "$units"/*.service
fi
