"""This module calls a user's function in other processes, on any system and from a notebook.

`cloudpickle` sends the function with the globals that it reads, and `loky` starts processes that
do not run the user's script again, so that it needs no `if __name__ == "__main__"`.
"""

import io
import linecache
import marshal
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from types import CodeType
from typing import Any

import cloudpickle
import loky
import psutil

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
        self._lock, self._is_closed = threading.Lock(), False

    def call(self, /, *positional: object, **named: object) -> Any:
        """Return what the function returns, or raise what it raises, with its traceback."""
        with self._lock:
            if self._is_closed:
                raise RuntimeError("the study has been stopped")
            if (thread := threading.get_ident()) not in self._pools:
                self._pools[thread] = loky.ProcessPoolExecutor(
                    1, initializer=_set_up, initargs=(os.getpid(),)
                )
            future = self._pools[thread].submit(_call, self._pickled, positional, named)
        try:
            return future.result()
        except BrokenProcessPool as error:
            raise RuntimeError(
                "the function's process died. A model of `type: python` in a study file is tried "
                "again after such a crash, and can have a time limit"
            ) from error

    def close(self) -> None:
        """End the processes, and whatever they have started."""
        with self._lock:
            self._is_closed = True
        while self._pools:
            self._pools.popitem()[1].shutdown(kill_workers=True)


def _set_up(parent_id: int) -> None:
    """Leave Ctrl-C to the parent. If that is killed, end this process and what it has started."""

    def watch() -> None:
        with suppress(psutil.Error):
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                child.kill()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _call(pickled: bytes, positional: Any, named: Any) -> Any:
    global _function
    if _function is None:
        _function, imported = pickle.loads(pickled)
        sys.modules.update(imported)
    return _function(*positional, **named)
