"""This module calls a user's function in other processes, on any system and from a notebook.

`cloudpickle` sends the function with the globals that it reads, and `loky` starts processes that
do not run the user's script again, so that it needs no `if __name__ == "__main__"`.
"""

import io
import linecache
import marshal
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from types import CodeType
from typing import Any

import cloudpickle
import loky

from betaline.by_hand.identity import Survey
from betaline_schema.refusals import Invalid

_function: Any = None
"""In a child process, this is the user's function once it has been loaded."""


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """This pickler keeps the files and lines of code, for tracebacks. Cloudpickle drops them."""

    def reducer_override(self, value: Any) -> Any:
        if not isinstance(value, CodeType):
            return super().reducer_override(value)
        return _code, (marshal.dumps(value), linecache.getlines(value.co_filename))


def _code(marshalled: bytes, lines: list[str]) -> CodeType:
    """Return the code, and make its lines known. A notebook's cell has no file to read them in."""
    code: CodeType = marshal.loads(marshalled)
    linecache.cache[code.co_filename] = (len(lines), None, lines, code.co_filename)
    return code


class Processes:
    """Each thread that calls gets a process of its own, so that a crash costs only its own run."""

    def __init__(self, function: Callable[..., Any], survey: Survey) -> None:
        """The user's modules are sent as they are now, as an import would undo changed globals."""
        registered = cloudpickle.list_registry_pickle_by_value()
        added = [each for each in survey.modules if each.__name__ not in registered]
        try:
            for module in added:
                cloudpickle.register_pickle_by_value(module)
            _Pickler(content := io.BytesIO()).dump((function, survey.imported))
        except Exception as error:
            raise Invalid(
                f"the function cannot be sent to other processes ({error}); open connections, "
                "files and locks within the function, or use workers=1"
            ) from error
        finally:
            for module in added:
                cloudpickle.unregister_pickle_by_value(module)
        self._pickled = content.getvalue()
        self._pools: dict[int, Any] = {}
        self._alive, self._keep_alive = multiprocessing.Pipe(duplex=False)
        """Nothing is sent. The processes end when this closes, also if the parent is killed."""
        self._lock, self._is_closed = threading.Lock(), False

    def call(self, /, *positional: object, **named: object) -> Any:
        """Return what the function returns, or raise what it raises, with its traceback."""
        with self._lock:
            if self._is_closed:
                raise RuntimeError("the study has been stopped")
            if (thread := threading.get_ident()) not in self._pools:
                self._pools[thread] = loky.ProcessPoolExecutor(
                    1, initializer=_set_up, initargs=(self._alive,)
                )
            future = self._pools[thread].submit(_call, self._pickled, positional, named)
        try:
            answer = future.result()
        except BrokenProcessPool as error:
            raise RuntimeError(
                "the function's process died. A model of `type: python` in a study file is tried "
                "again after such a crash, and can have a time limit"
            ) from error
        if self._is_closed:  # Its solver may have been ended under it.
            raise RuntimeError("the study has been stopped")
        return answer

    def close(self) -> None:
        """End the processes, and whatever they have started."""
        with self._lock:
            self._is_closed = True
        self._keep_alive.close()
        while self._pools:
            self._pools.popitem()[1].shutdown()
        self._alive.close()


def _set_up(alive: Any) -> None:
    """Keep Ctrl-C from the function and its solvers, where it would look like a failed run.

    This process, and all that it has started, ends when the pipe `alive` is closed.
    """

    def watch() -> None:
        with suppress(EOFError, OSError):
            alive.recv()
        if sys.platform == "win32":
            with suppress(OSError):
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(os.getpid())], capture_output=True
                )
            os._exit(1)
        else:
            os.killpg(0, signal.SIGKILL)

    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
    else:
        os.setsid()
    threading.Thread(target=watch, daemon=True).start()


def _call(pickled: bytes, positional: Any, named: Any) -> Any:
    global _function
    if _function is None:
        _function, imported = pickle.loads(pickled)
        sys.modules.update(imported)
    return _function(*positional, **named)
