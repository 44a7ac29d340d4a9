"""This module keeps the import paths of earlier releases working.

Users' programs import the classes of `betaline.__all__`, the types of their fields and the types
that `Client` takes and returns from the modules that held them at the time. Importing such a path
gives the module that holds them now, not a copy, so `isinstance` and old pickles work too. The
package's `__init__` installs the importer.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "betaline.one_machine": "betaline.local_run",
    "betaline_schema.events": "betaline_schema.api.events",
    "betaline_schema.fields": "betaline_schema.study.fields",
    "betaline_schema.fragility": "betaline_schema.study.fragility",
    "betaline_schema.methods": "betaline_schema.study.methods",
    "betaline_schema.observations": "betaline_schema.study.observations",
    "betaline_schema.pages": "betaline_schema.api.pages",
    "betaline_schema.predictions": "betaline_schema.api.predictions",
    "betaline_schema.progress": "betaline_schema.api.progress",
    "betaline_schema.results": "betaline_schema.api.results",
    "betaline_schema.run_tables": "betaline_schema.tabular.run_tables",
    "betaline_schema.runs": "betaline_schema.api.runs",
    "betaline_schema.study_block": "betaline_schema.block",
    "betaline_schema.updates": "betaline_schema.api.updates",
    "betaline_schema.variables": "betaline_schema.study.variables",
    # This path is now a package, whose `__getattr__` forwards classes, constants and `parse_study`.
    "betaline_schema.study": "betaline_schema.study.definition",
}
"""This maps each old module name to the module that holds its contents now."""


class OldPathImporter:
    """This finder and loader for `sys.meta_path` resolves the names in `MOVED`.

    It is consulted last, so a real module of the same name always wins.
    """

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
