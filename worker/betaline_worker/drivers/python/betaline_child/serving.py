"""This module keeps the model's process alive, and calls the model whenever the worker asks.

The process connects to the worker on loopback, and sends the secret that it found in its
environment. Each request is then a line with an attempt's folder in JSON. The process answers
`STARTED` just before it calls the function, and `DONE` once the reply is in the folder.
"""

from __future__ import annotations

import json
import os
import socket

from .calling import Model
from .output import empty, flush, redirect

HOST = "127.0.0.1"
SECRET_SETTING = "BETALINE_CHANNEL_SECRET"
STARTED, DONE = b"S", b"D"

IDLE_SECONDS = 600
"""The process ends after this long without a request, to free its memory and any licence."""


def serve(model: Model, port: int) -> None:
    """Answer requests until the worker closes the connection, or sends none for long."""
    own_folder, output = os.getcwd(), redirect()
    with socket.socket() as worker, worker.makefile("rb") as requests:
        worker.connect((HOST, port))
        worker.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        worker.settimeout(IDLE_SECONDS)
        worker.sendall(os.environ.pop(SECRET_SETTING).encode())
        while True:
            try:
                folder = json.loads(requests.readline())
            except (OSError, ValueError):
                return
            empty(output)
            os.chdir(folder)
            model.answer(folder, lambda: worker.sendall(STARTED))
            flush()
            os.chdir(own_folder)  # Windows cannot remove a folder that a process is in.
            worker.sendall(DONE)
