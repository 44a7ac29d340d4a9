"""The study file: its blocks, its checks, and the reading of it."""

from importlib import import_module
from typing import TYPE_CHECKING

from betaline_schema.old_paths import MOVED

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        """Give the classes that this path held when it was a single module."""
        if name == "parse_study" or name[:1].isupper():
            return getattr(import_module(MOVED[__name__]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
