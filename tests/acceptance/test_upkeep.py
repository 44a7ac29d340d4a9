"""The restore of docs/deployment.md, as it is written, in the middle of a study."""

import re
import shlex
import subprocess
from pathlib import Path

import psycopg
import pytest

from tests.support import servers
from tests.support.beam import PF, Beam
from tests.support.cluster import QuickCluster
from tests.support.waiting import PATIENCE, eventually

PAGE = Path(__file__).parents[2] / "docs" / "deployment.md"


def test_a_dump_is_restored_by_a_role_without_privileges_and_the_study_goes_on(shell, tmp_path):
    dump, *restore = re.findall(r"^(?:pg_dump|createdb|pg_restore) .*", PAGE.read_text(), re.M)
    programs = servers.installed_postgres() or servers.packaged_postgres()
    beam = Beam(tmp_path / "beam")
    with servers.Postgres(user="postgres") as postgres, servers.Redis() as redis:

        def run(line):
            name, *words = shlex.split(line.replace("HOST", "127.0.0.1"))
            environment = {"PGPORT": str(postgres.port)}
            subprocess.run([programs / name, *words], check=True, cwd=tmp_path, env=environment)

        with psycopg.connect(postgres.new_database(), autocommit=True) as admin:
            admin.execute("CREATE ROLE betaline LOGIN")
            admin.execute("CREATE DATABASE betaline OWNER betaline")
        url = f"postgresql://betaline@127.0.0.1:{postgres.port}/"
        cluster = QuickCluster(shell, url + "betaline", redis.url)
        server = cluster.serve()
        cluster.worker("--published")
        with cluster.client("publisher") as client:
            client.publish(beam.file)
            eventually(lambda: any(each.models for each in client.workers()), "it is offered")
            [home] = tmp_path.glob(".betaline/models/*")
            (hold := home / "hold-8").touch()
            study = client.submit(beam.file).id
            eventually(lambda: client.result(study).evaluations.total == 7)
            run(dump)
            server.terminate()
            server.wait()
            for line in restore:
                run(line)
            shell.run("db", "upgrade", BETALINE_DATABASE_URL=url + "restored")
            cluster.serve(BETALINE_DATABASE_URL=url + "restored", BETALINE_LEASE_SECONDS="4")
            hold.unlink()
            result = client.wait(study, timeout=PATIENCE)
            assert [each.name for each in client.models()] == ["beam"]
    assert result.pf == pytest.approx(PF, rel=0.1)
