"""These tests run the UM-Bridge driver against the real package's server."""

import subprocess
import sys
from threading import Event, Thread

import pytest

from tests.integration.worker.studies import ending
from tests.support.servers import free_port
from tests.support.waiting import eventually

pytest.importorskip("umbridge", reason="needs the test extra")

SERVER = """
import pathlib, socket, time
import umbridge
from aiohttp import web

class Forward(umbridge.Model):
    def get_input_sizes(self, config): return [2]
    def get_output_sizes(self, config): return [1, 1]
    def supports_evaluate(self): return True
    def __call__(self, vectors, config):
        [[a, b]] = vectors
        if "mark" in config:
            pathlib.Path(config["mark"]).touch()
            time.sleep(600)
        return [[a / b * config.get("scale", 1)], [float(config.get("other", a))]]

# Left to itself, the package listens on every interface.
listener, run_app = socket.create_server(("127.0.0.1", 0)), web.run_app
web.run_app = lambda app, port: run_app(app, sock=listener, print=None)
print(listener.getsockname()[1], flush=True)
umbridge.serve_models([Forward("forward")], max_workers=4)
"""


@pytest.fixture(scope="module")
def url():
    with subprocess.Popen([sys.executable, "-c", SERVER], stdout=subprocess.PIPE) as server:
        try:
            yield f"http://127.0.0.1:{int(server.stdout.readline())}"
        finally:
            server.kill()


@pytest.fixture
def run(folder, url):
    model = {"type": "umbridge", "url": url, "inputs": ["x", "2 * x"], "outputs": ["g", "h"]}
    return lambda cancel=None, **keys: folder.run(folder.load(**model | keys), cancel)


def test_inputs_and_config_go_in_and_outputs_come_back_in_order(run):
    assert run(config={"scale": 3}).outputs == {"g": 1.5, "h": 2}


@pytest.mark.parametrize(
    ("model", "ends", "reason"),
    [
        ({"config": {"other": "nan"}}, "non_converged", "no finite value for h"),
        ({"inputs": ["x", 0]}, "crash", "500"),
        ({"inputs": ["x"]}, "outage", "invalid length"),
        ({"model": "backward"}, "outage", "not found"),
        ({"outputs": ["g"]}, "outage", "gives 2 outputs"),
    ],
)
def test_a_reply_without_outputs_says_why(run, model, ends, reason):
    report = run(**model)
    assert ending(report) == ends
    assert reason in report.reason


def test_a_server_that_is_down_is_an_outage(run):
    assert ending(run(url=f"http://127.0.0.1:{free_port()}")) == "outage"


def test_a_model_that_hangs_can_be_cancelled_and_times_out(run, tmp_path):
    cancel, mark = Event(), tmp_path / "mark"
    Thread(target=lambda: eventually(mark.exists) and cancel.set(), daemon=True).start()
    assert ending(run(cancel, config={"mark": str(mark)})) == "returned"
    report = run(config={"mark": str(mark)}, timeout=0.1)
    assert (ending(report), report.reason) == ("crash", "no reply within 0.1 s")
