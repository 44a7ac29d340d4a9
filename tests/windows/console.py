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
    """Yield the command's process, and kill it afterwards if it still runs."""
    if sys.platform == "win32":
        import ctypes

        # A CI runner may ignore Ctrl-C, and its children would inherit that.
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        apart = {"process_group": 0}
    with subprocess.Popen(
        [*COMMAND, *words],
        cwd=folder,
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        **apart,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def press_ctrl_c(process):
    """Interrupt every process of the command's console, as the key does."""
    if sys.platform == "win32":
        command = [sys.executable, "-S", "-c", PRESS_CTRL_C, str(process.pid)]
        subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    else:
        os.killpg(process.pid, signal.SIGINT)
