"""This module imports a model's file, and provides the exceptions that a model may raise."""

from __future__ import annotations

import os
import sys
from importlib import import_module, machinery, util
from types import CodeType, ModuleType


class SourceLoader(machinery.SourceFileLoader):
    """This loader ignores .pyc files, which look current after a same-size edit within a second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


def load(file: str) -> ModuleType:
    """Import the file. Modules in its folder are compiled anew too."""
    home = os.path.dirname(file)

    def local_finder(path: str) -> machinery.FileFinder:
        local = os.path.join(path, "").startswith(os.path.join(home, ""))
        # A virtual environment may lie in the model's folder, and compiling NumPy takes seconds.
        if not local or "site-packages" in path[len(home) :] or not os.path.isdir(path):
            raise ImportError
        return machinery.FileFinder(
            path,
            (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
            (SourceLoader, machinery.SOURCE_SUFFIXES),
            (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
        )

    sys.path_hooks.insert(0, local_finder)
    sys.path_importer_cache.pop(home, None)
    sys.path.insert(0, home)
    sys.argv = [file]
    loader = SourceLoader(os.path.splitext(os.path.basename(file))[0], file)
    spec = util.spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = util.module_from_spec(spec)
    loader.exec_module(module)
    return module


def exceptions() -> ModuleType:
    """Return the module that holds the `Incompatible` and `NonConverged` of `import betaline`.

    Where Betaline cannot be imported, a stand-in goes on the path, which `multiprocessing` hands
    on to the processes that it starts.
    """
    try:
        return import_module("betaline_schema.outcomes")
    except Exception:  # An older Python that finds Betaline's sources fails in several ways.
        sys.path.insert(0, os.path.join(os.path.dirname(__file__), "stand_in"))
        return import_module("betaline")
