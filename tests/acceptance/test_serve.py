import httpx

from tests.support.beam import Beam
from tests.support.cluster import Cluster
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE

ORIGIN = "https://dashboard.example"


def test_a_dashboard_follows_a_study_until_the_server_is_stopped(shell, postgres, tmp_path):
    with Redis() as redis:
        cluster = Cluster(shell, postgres.new_database(), redis.url)
        server = cluster.serve(BETALINE_CORS_ORIGINS=ORIGIN)
        submit = "submit", Beam(tmp_path / "beam", target_beta=1e-3).file, "--key", "job-7"
        submitted = shell.run(*submit, **cluster.user)
        assert "write target_beta: 3.09" in submitted.stderr
        study = submitted.stdout.strip()
        assert shell.json(*submit, **cluster.user)["id"] == study
        headers = {"Authorization": f"Bearer {cluster.user['BETALINE_TOKEN']}", "Origin": ORIGIN}
        address = f"{cluster.url}/v1/studies/{study}/events"
        with httpx.stream("GET", address, headers=headers, timeout=PATIENCE) as response:
            assert response.headers["Access-Control-Allow-Origin"] == ORIGIN
            lines = response.iter_lines()
            assert "event: result" in lines
            server.terminate()
            list(lines)  # raises if the stream is cut off and not ended
        assert server.wait(PATIENCE) == 0
