"""Runs `betaline` in a console of its own, in which a test can press Ctrl-C."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

from tests.support.shell import COMMAND

PRESS_CTRL_C = """
import ctypes, sys
kernel = ctypes.WinDLL("kernel32", use_last_error=True)
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1])), ctypes.get_last_error()
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0), ctypes.get_last_error()
"""


@contextmanager
def started(folder, *words, **variables):
    """Yield the command's process, and kill it afterwards if it still runs.

    Its `output()` returns what it has printed. That goes to a file, since a pipe could fill up.
    """
    if sys.platform == "win32":
        import ctypes

        # A CI runner may ignore Ctrl-C, and its children would inherit that.
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        apart = {"process_group": 0}
    log, place = folder / "console.log", {"cwd": folder, "env": os.environ | variables}
    with log.open("wb") as file:
        streams = {"stdin": subprocess.DEVNULL, "stdout": file, "stderr": file}
        process = subprocess.Popen([*COMMAND, *words], **place, **streams, **apart)
    process.output = lambda: log.read_text(encoding="utf-8", errors="replace")
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        print(process.output())  # pytest shows this if the test fails


def press_ctrl_c(process):
    """Interrupt every process of the command's console, as the key does."""
    if sys.platform == "win32":
        command = [sys.executable, "-S", "-c", PRESS_CTRL_C, str(process.pid)]
        subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    else:
        os.killpg(process.pid, signal.SIGINT)
