"""Starts a server on Linux, and runs a command with its address and tokens in the environment.

    python -m tests.windows.server wine python.exe -m pytest tests/windows

The server, its PostgreSQL and its Redis listen on loopback, which Wine and WSL share with Windows
programs. `test_cluster.py` reads the variables.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.cluster import QuickCluster
from tests.support.servers import Postgres, Redis
from tests.support.shell import Shell

VARIABLES = ("TEST_SERVER_URL", "TEST_BROKER_URL", "TEST_PUBLISHER_TOKEN", "TEST_WORKER_TOKEN")


@contextmanager
def serving(postgres: Postgres) -> Iterator[dict[str, str]]:
    """Yield the values of `VARIABLES` for a new server."""
    with TemporaryDirectory() as folder, Redis() as redis, Shell(Path(folder)) as shell:
        cluster = QuickCluster(shell, postgres.new_database(), redis.url)
        # With such a lease, an idle worker asks for work only when a message tells it to.
        cluster.serve(BETALINE_LEASE_SECONDS="86400")
        holders = cluster.access("publisher"), cluster.worker_settings
        tokens = [each["BETALINE_TOKEN"] for each in holders]
        yield dict(zip(VARIABLES, [cluster.url, redis.url, *tokens], strict=True))


if __name__ == "__main__":
    with Postgres() as postgres, serving(postgres) as variables:
        # WSL hands a Windows program only the variables that WSLENV names.
        environment = os.environ | variables | {"WSLENV": ":".join(VARIABLES)}
        status = subprocess.run(sys.argv[1:], env=environment).returncode
    sys.exit(status)
