"""This module computes the fingerprint of a Python function that is given as a model.

It hashes the name that the user gave, and all that can be seen of the function: its code, that of
the user's other functions and classes that it uses, and the numbers, texts and arrays that they
read. Files, installed packages and most objects of those packages cannot be seen, which is why only
a name allows reuse.

A variable that the code itself writes, such as a counter or a cache, is left out.
"""

import dis
import inspect
import json
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum
from functools import cache, partial
from hashlib import sha256
from importlib import import_module
from importlib.util import find_spec, resolve_name
from itertools import accumulate, pairwise
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

_MUTATORS = frozenset(
    {"append", "appendleft", "extend", "insert", "add", "update", "setdefault", "pop", "clear"}
)
_VARIABLES = ("LOAD_GLOBAL", "LOAD_DEREF")
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, PurePath, Enum, np.generic)
_OPEN = (dict, list, tuple, set, frozenset)

MAX_DEPTH = 40
"""Deeper values are not followed, so that a long chain of objects cannot exhaust the stack."""


class Survey:
    """A survey walks through all that a function uses."""

    def __init__(self, function: object) -> None:
        self.modules: set[ModuleType] = set()
        """These are the user's own modules that it uses."""
        self.imported: dict[str, ModuleType] = {}
        """These are those of them that it imports only while it runs."""
        self.unseen: set[str] = set()
        """A change to one of these variables, which it uses, would not show."""
        self._written: set[str] = set()
        """The code writes these variables, attributes such as `.runs`, and keys such as `['c']`."""
        self._names: set[str] = set()
        """The code mentions these globals and attributes."""
        # What is written or mentioned is known only after a walk, and decides where the next goes.
        known = None
        while known != (known := (len(self._written), len(self._names))):
            self._seen: dict[int, object] = {}
            self._content = self._of(function, 0)

    def fingerprint(self, name: str) -> str:
        return sha256(json.dumps(["function", name, self._content]).encode()).hexdigest()

    def _of(self, value: Any, depth: int) -> object:
        """Return plain data that differs whenever the value does, as far as that can be seen."""
        if isinstance(value, _PLAIN):
            return repr(value)
        if id(value) in self._seen or depth > MAX_DEPTH:
            return "again"
        if not isinstance(value, tuple | frozenset):  # Python may or may not share equal ones.
            self._seen[id(value)] = value
        kind = value if isinstance(value, type) else type(value)
        parts = [self._of(part, depth + 1) for part in self._parts(value)]
        is_unordered = isinstance(value, set | frozenset)
        return [kind.__qualname__, sorted(parts, key=repr) if is_unordered else parts]

    def _parts(self, value: Any) -> Iterator[object]:
        if isinstance(value, Mapping):
            items = value.items() if isinstance(value, dict | MappingProxyType) else ()
            yield from (each for each in items if f"[{each[0]!r}]" not in self._written)
        elif isinstance(value, list | tuple | set | frozenset):
            yield from value
        elif isinstance(value, partial):
            yield from (value.func, value.args, value.keywords)
        elif isinstance(value, MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, staticmethod | classmethod | property):
            yield value.fget if isinstance(value, property) else value.__func__
        elif isinstance(value, CodeType):
            yield from self._code(value)
        elif isinstance(value, FunctionType) and self._is_own(value.__module__):
            yield from self._function(value)
        elif isinstance(value, ModuleType):
            yield value.__name__
            yield from self._attributes(value) if self._is_own(value.__name__) else ()
        elif isinstance(value, type):
            if self._is_own(value.__module__):
                yield from (*value.__bases__, *self._attributes(value))
        elif self._is_own(type(value).__module__) or isinstance(value, SimpleNamespace):
            yield from (type(value), *self._attributes(value))
        elif hasattr(type(value), "__array__"):
            with suppress(Exception):
                array = np.asarray(value)
                content = array.tolist() if array.dtype.hasobject else sha256(array.tobytes())
                yield array.shape, content if array.dtype.hasobject else content.hexdigest()
        elif type(value).__module__.startswith("scipy."):  # It may be a distribution or a spline.
            own = getattr(value, "__dict__", {})
            yield from (each for each in sorted(own.items()) if not each[0].startswith("_"))
            yield str(getattr(value, "__name__", "")), getattr(value, "c", None)
        elif callable(value):
            yield str(getattr(value, "__name__", ""))
            yield from filter(self._is_own_function, _held_by(value))

    def _is_own_function(self, value: object) -> bool:
        is_plain = isinstance(value, FunctionType) and self._is_own(value.__module__)
        return is_plain or isinstance(value, partial | MethodType)

    def _function(self, function: FunctionType) -> Iterator[object]:
        code = function.__code__
        yield from (code, function.__defaults__, function.__kwdefaults__)
        used = {name: function.__globals__.get(name) for name in sorted(_globals_of(code))}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # The cell is empty.
                used[name] = cell.cell_contents
        for name, value in used.items():
            is_opaque = not (isinstance(value, (*_PLAIN, *_OPEN)) or callable(value))
            if name in self._written or (is_opaque and next(self._parts(value), None) is None):
                self.unseen.add(name)
            if name not in self._written:
                yield name, value
        for name in sorted(_imports_of(code, function.__globals__.get("__package__"))):
            if module := self._import(name):
                yield module

    def _import(self, name: str) -> ModuleType | None:
        """Return the module if it is the user's. It is imported now, as the function would."""
        with suppress(Exception):  # The function meets the same error when it runs.
            found = find_spec(name.partition(".")[0])
            place = found and (found.origin or next(iter(found.submodule_search_locations or ())))
            if place and Path(place).exists() and not _is_installed(place):
                module = import_module(name)
                if self._is_own(name):
                    self.imported[name] = module
                    return module
        return None

    def _code(self, code: CodeType) -> Iterator[object]:
        """Yield what the code does, without its file and lines, which differ between two cells."""
        self._names.update(code.co_names)
        if code.co_name not in ("__init__", "__post_init__"):
            self._written.update(_written_by(code))
        arguments = code.co_argcount + code.co_kwonlyargcount
        yield from (code.co_code, code.co_consts, code.co_names, code.co_varnames[:arguments])

    def _attributes(self, owner: object) -> Iterator[object]:
        """Yield an instance's attributes, or those of a module or class that the code mentions."""
        is_whole = not isinstance(owner, ModuleType | type)
        slots = getattr(type(owner), "__slots__", ()) if is_whole else ()
        own = {name: getattr(owner, name, None) for name in slots} | dict(
            getattr(owner, "__dict__", {})
        )
        for name, value in sorted(own.items()):
            is_special = name.startswith("__")
            is_used = inspect.isfunction(value) if is_special else is_whole or name in self._names
            if is_used and f".{name}" not in self._written:
                yield name, value

    def _is_own(self, name: str | None) -> bool:
        """Return whether the module is the user's, and neither Python's nor an installed one."""
        module = sys.modules.get(name or "")
        if module is None or name == "__main__":
            return True
        file = getattr(module, "__file__", None)
        if not file or _is_installed(file) or module.__name__.startswith("betaline"):
            return False
        self.modules.add(module)
        return True


@cache
def _is_installed(file: str) -> bool:
    path = Path(file)
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages()]
    return bool({"site-packages", "dist-packages"} & {*path.parts}) or any(
        path.is_relative_to(folder) for folder in folders if folder != sys.prefix
    )


def _held_by(wrapper: object) -> Iterator[object]:
    """Yield what a package's callable holds. `numpy.vectorize` or a decorator holds a function."""
    yield from getattr(wrapper, "__dict__", {}).values()
    for cell in getattr(wrapper, "__closure__", None) or ():
        with suppress(ValueError):
            yield cell.cell_contents


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for each in code.co_consts:
        yield from _nested(each) if isinstance(each, CodeType) else ()


def _globals_of(code: CodeType) -> set[str]:
    instructions = (x for each in _nested(code) for x in dis.get_instructions(each))
    return {each.argval for each in instructions if each.opname == "LOAD_GLOBAL"}


def _imports_of(code: CodeType, package: str | None) -> set[str]:
    """Return the names of all that the code imports and that may be a module, with the parents."""
    names: list[str] = []
    for each in _nested(code):
        steps = [x for x in dis.get_instructions(each) if x.opname != "EXTENDED_ARG"]
        for level, members, step in zip(steps, steps[1:], steps[2:], strict=False):
            if step.opname == "IMPORT_NAME":
                with suppress(ImportError, TypeError):
                    name = resolve_name("." * level.argval + step.argval, package)
                    names += [name, *(f"{name}.{member}" for member in members.argval or ())]
    return {part for name in names for part in accumulate(name.split("."), "{}.{}".format)}


def _written_by(code: CodeType) -> Iterator[str]:
    """Yield the variables that the code assigns or changes, and the attributes and the keys.

    In `log.runs.append(x)` or `log.runs[0] = x`, every instruction of the target starts at the same
    place in the source. The name that is changed is the last that was loaded from there.
    """
    last: dict[object, str] = {}
    for before, each in pairwise(dis.get_instructions(code)):
        start = each.positions and (each.positions.lineno, each.positions.col_offset)
        is_mutator = each.opname in _ATTRIBUTES and each.argval in _MUTATORS
        if each.opname == "STORE_GLOBAL" or (
            each.opname == "STORE_DEREF" and each.argval in code.co_freevars
        ):
            yield each.argval
        elif each.opname == "STORE_ATTR":
            yield f".{each.argval}"
        elif (
            each.opname == "STORE_SUBSCR"
            and before.opname == "LOAD_CONST"
            and (isinstance(before.argval, str))
        ):
            yield f"[{before.argval!r}]"
        elif (is_mutator or each.opname == "STORE_SUBSCR") and start in last:
            yield last[start]
        elif each.opname in _VARIABLES or each.opname in _ATTRIBUTES:
            last[start] = f".{each.argval}" if each.opname in _ATTRIBUTES else each.argval
