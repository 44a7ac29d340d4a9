"""This package defines the format of a study file, and reads and checks such files.

`definition` holds the `Study` class, and `parse_study`, which builds and checks a study from plain
data. `loader` reads a study from YAML or JSON, and `json_schema` describes the format for text
editors. Each other module defines and checks one block of the file, apart from the `model` block,
which is in `betaline_schema.models`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from betaline_schema.old_paths import MOVED

# A type checker that saw `__getattr__` would accept any name from this package, even a typo.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Return a class, a constant or `parse_study` from `definition`.

        Earlier releases had these in one module at this path, and users' imports must keep working.
        Any other name may be a submodule, which Python imports only if this raises.
        """
        if name == "parse_study" or name[:1].isupper():
            return getattr(import_module(MOVED[__name__]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
