"""This module finds the arguments of a callable behind decorators, partials and methods."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Collection
from functools import partial
from types import MethodType
from typing import Any

from .arguments import Call, Mismatch, is_read_as_dict, plan


def call_of(function: Any, name: str, inputs: Collection[str], needed: Collection[str]) -> Call:
    """Return how to call the function with these inputs, or raise `Mismatch`."""
    inner, definition, is_decorated = _unwrap(function)
    try:
        signature = inspect.signature(inner, follow_wrapped=False)
    except (NameError, TypeError, ValueError):  # A compiled function need not have a signature.
        return Call()
    tree = _tree(definition) if is_decorated else None
    if tree and any(is_read_as_dict(each, tree) for each in list(signature.parameters)[:1]):
        return Call()  # The decorator may be supplying the other arguments.
    try:
        return plan(name, signature, lambda: _tree(definition), inputs, needed)
    except Mismatch as error:
        if not (is_decorated and _is_a_dict_with_extras(signature, inputs)):
            raise
        return Call(doubt=f"it was given a dict of all inputs, because {error}")


def _is_a_dict_with_extras(signature: inspect.Signature, inputs: Collection[str]) -> bool:
    """Return whether a decorator may be supplying some arguments, and one other be the dict."""
    required = [each for each in signature.parameters.values() if each.default is each.empty]
    return sum(each.name in inputs for each in required) <= 1


def _unwrap(function: Any) -> tuple[Any, Any, bool]:
    """Look through the decorators that only hand their arguments on.

    Return a callable with the arguments that count, the plain function that defines them, and
    whether there was such a decorator. Any other decorator decides itself what it is to be given.
    """
    if isinstance(function, partial):
        inner, definition, is_decorated = _unwrap(function.func)
        return partial(inner, *function.args, **function.keywords), definition, is_decorated
    if isinstance(function, MethodType):
        inner, definition, is_decorated = _unwrap(function.__func__)
        return MethodType(inner, function.__self__), definition, is_decorated
    method = inspect.getattr_static(type(function), "__call__", None)
    outer = function.__call__ if inspect.isfunction(method) else function
    wrapped = getattr(function, "__dict__", {}).get("__wrapped__")
    if wrapped is not None and _hands_on(outer):
        return (*_unwrap(wrapped)[:2], True)
    return (function, function, False) if outer is function else _unwrap(outer)


def _hands_on(wrapper: Any) -> bool:
    """Return whether the wrapper takes `(*args, **kwargs)`, and passes both on as they are."""
    if not (inspect.isfunction(wrapper) or inspect.ismethod(wrapper)):
        return True  # It is compiled, like that of `functools.lru_cache`.
    parameters = list(inspect.signature(wrapper, follow_wrapped=False).parameters.values())
    kinds = [each.kind for each in parameters if each.kind is not each.KEYWORD_ONLY]
    if kinds != [inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD]:
        return False
    tree, args = _tree(wrapper), parameters[0].name
    if tree is None:
        return True
    uses = [(parent, each) for parent in ast.walk(tree) for each in ast.iter_child_nodes(parent)]
    is_changed = any(
        isinstance(each, ast.Name)
        and each.id == args
        and (isinstance(parent, ast.Subscript) or isinstance(each.ctx, ast.Store))
        for parent, each in uses
    )
    return not is_changed and any(
        isinstance(parent, ast.Call)
        and isinstance(each, ast.Starred)
        and getattr(each.value, "id", None) == args
        and any(keyword.arg is None for keyword in parent.keywords)
        for parent, each in uses
    )


def _tree(function: Any) -> ast.AST | None:
    """Return the syntax tree of a function's `def` or `lambda`, or None if it is not known."""
    try:
        code = function.__code__
        tree = ast.parse("".join(inspect.findsource(code)[0]))
    except (AttributeError, OSError, SyntaxError, TypeError, ValueError):
        return None
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, (ast.FunctionDef, ast.Lambda))
        and getattr(node, "name", "<lambda>") == code.co_name
        and code.co_firstlineno
        == min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
    ]
    return found[0] if len(found) == 1 else None
