"""`PythonDriver` starts this script to call a Python model.

python __main__.py FILE FUNCTION           calls it once, in the current folder
python __main__.py FILE FUNCTION PORT      calls it whenever the worker at that port asks
"""

import faulthandler
import io
import os
import sys
from importlib import import_module


def main(file: str, name: str, port: str = "") -> None:
    faulthandler.enable()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Neither folder stays on the path, where its modules would shadow the model's.
    here = os.path.dirname(__file__)
    if sys.path and os.path.realpath(sys.path[0]) == os.path.realpath(here):
        del sys.path[0]
    sys.path.insert(0, os.path.dirname(here))
    import_module("betaline_child")
    del sys.path[0]
    model = import_module("betaline_child.calling").Model(file, name)
    if port:
        import_module("betaline_child.serving").serve(model, int(port))
    else:
        model.answer(os.getcwd())


if __name__ == "__main__":
    main(*sys.argv[1:])
