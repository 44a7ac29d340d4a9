"""This package defines the study file, checks it and reads it.

`definition` holds the `Study` class, `loader` reads one from YAML or JSON, and `json_schema`
describes it for editors. Each other module defines one block of the file.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from betaline_schema.old_paths import MOVED

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        """Return a name that users imported from here when this package was a single module."""
        if name == "parse_study" or name[:1].isupper():
            return getattr(import_module(MOVED[__name__]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
