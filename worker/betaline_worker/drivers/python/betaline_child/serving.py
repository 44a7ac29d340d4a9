"""This module keeps the model's process alive, and calls the model whenever the worker asks.

The process connects to the worker on loopback, and sends the secret that it found in its
environment. Each request is then a line with an attempt's folder in JSON. The process answers
`STARTED` just before it calls the function, and `DONE` once the reply is in the folder.
"""

from __future__ import annotations

import json
import os
import socket
import sys
from contextlib import suppress

from .calling import Model

HOST = "127.0.0.1"
SECRET_SETTING = "BETALINE_CHANNEL_SECRET"
STARTED, DONE = b"S", b"D"

OUTPUT = "output.log"
"""This file, in the process's own folder, holds what was printed since the last request came."""

IDLE_SECONDS = 600
"""The process ends after this long without a request, to free its memory and any licence."""


def serve(model: Model, port: int) -> None:
    """Answer requests until the worker closes the connection, or sends none for long."""
    own_folder = os.getcwd()
    # One file serves all runs, since libraries and child processes keep the one they first saw.
    output = os.open(OUTPUT, os.O_WRONLY | os.O_APPEND | getattr(os, "O_BINARY", 0))
    os.dup2(output, 1)
    os.dup2(output, 2)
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
            os.ftruncate(output, 0)
            os.lseek(output, 0, os.SEEK_SET)
            os.chdir(folder)
            model.answer(folder, lambda: worker.sendall(STARTED))
            _flush()
            os.chdir(own_folder)  # Windows cannot remove a folder that a process is in.
            worker.sendall(DONE)


def _flush() -> None:
    """Write out what `python -u` leaves buffered: a model's own streams, and the old C runtime."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()
    if sys.platform == "win32":
        with suppress(ImportError, OSError):
            import ctypes

            ctypes.cdll.msvcrt.fflush(None)
