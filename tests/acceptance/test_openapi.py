"""Schemathesis, with all of its checks, against `betaline serve` on PostgreSQL."""

import json
import re
import subprocess
import sys
from contextlib import closing

from betaline_schema.api.roles import Role
from betaline_services import tokens
from betaline_services.studies import steering
from tests.support.cluster import Cluster
from tests.support.rig import CRASH, OK, DatabaseWithClock, Rig
from tests.support.servers import Redis

SETTINGS = """\
seed = 1
headers = {{ Authorization = "Bearer {admin}" }}

[generation]
max-examples = 15
database = "none"

[dictionaries]
studies = {{ values = ["{ended}", "{paused}"] }}
attempts = {{ values = ["{attempt}"] }}

[parameters]
"path.id" = {{ dictionary = "studies", probability = 0.7 }}
"path.attempt" = {{ dictionary = "attempts", probability = 0.7 }}

[[operations]]
include-operation-id = [
    "announce_worker", "claim_evaluation", "send_heartbeat", "send_report", "send_run_file",
    "list_bundles", "get_bundle", "get_part",
]
headers = {{ Authorization = "Bearer {worker}" }}

# The stream of a running study has no end.
[[operations]]
include-operation-id = "follow_study"
parameters = {{ "path.id" = "{ended}" }}

# The other operations need theirs.
[[operations]]
include-operation-id = ["delete_study", "purge_study", "retry_run"]
parameters = {{ "path.id" = "{spare}" }}

# No schema can say that a study or a part makes sense, or that a cursor was handed out.
# Everywhere else, a request that fits the document must not get a 422.
[[operations]]
include-operation-id-regex = "^(submit|update|import|predict|list|publish|send_part|check|compare)"
checks.positive_data_acceptance.expected-statuses = ["2xx", "404", "409", "422"]
"""


def test_fuzzing_finds_no_server_error_and_no_departure_from_the_document(
    shell, postgres, tmp_path, capfd
):
    address = postgres.new_database()
    with Redis() as redis, closing(DatabaseWithClock(address)) as database:
        cluster = Cluster(shell, address, redis.url)
        rig = Rig(database)
        rig.announce()
        rig.step()
        rig.work(CRASH)
        rig.work(OK)
        rig.steer(steering.cancel)
        paused, spare = rig.submit(), rig.submit()
        with database.writing() as tx:
            steering.pause(tx, paused)
            steering.cancel(tx, spare)
            secrets = {role.value: tokens.create(tx, role) for role in Role}
        attempt = rig.evaluations()[0].attempts[0].id
        settings = SETTINGS.format(
            ended=rig.id, paused=paused, spare=spare, attempt=attempt, **secrets
        )
        (tmp_path / "schemathesis.toml").write_text(settings)
        cluster.serve(BETALINE_LOG_FORMAT="json", BETALINE_FAILED_SIGN_INS="100000")
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{cluster.url}/openapi.json"]
        command += ["--checks", "all", "--phases", "examples,coverage,fuzzing", "--no-color"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"Selected: (\d+)/\1\s+Tested: \1\b", done.stdout), done.stdout
    records = [json.loads(line) for line in capfd.readouterr().err.splitlines() if line[:1] == "{"]
    assert any(record.get("action") == "submitted" for record in records)
    assert not [record for record in records if "exception" in record]
