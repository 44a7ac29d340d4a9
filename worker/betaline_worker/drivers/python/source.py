"""This module finds mistakes in a Python model by reading its file, without running any of it."""

import ast
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from importlib.util import decode_source
from inspect import Parameter, Signature
from pathlib import Path
from symtable import symtable
from unicodedata import normalize

from betaline_schema.errors import StudyError, did_you_mean, quote
from betaline_schema.models.python import PythonModel
from betaline_worker.drivers.python.betaline_child.arguments import Mismatch, plan

_PLACE = ("model", "function")

_INTROSPECTION = frozenset({"locals", "vars", "eval", "exec", "evaluate", "query", "f_locals"})
"""Through these, as in `deck.format(**locals())`, code reads an argument without naming it."""


def read_definition(file: Path, model: PythonModel) -> ast.FunctionDef | None:
    """Return the function's `def`, or None if only running the file can show what the function is.

    Raises `StudyError` for a syntax error or a misspelt function.
    """
    try:
        source = decode_source(file.read_bytes())
        tree = ast.parse(source, model.file)
        names = symtable(source, model.file, "exec").get_identifiers()
    except (SyntaxError, ValueError) as error:
        if model.python:
            return None  # That interpreter has compiled the file, and may know newer syntax.
        raise StudyError.at(_PLACE, f"{model.file} is not valid Python: {error}") from None
    name, nodes = model.attribute, list(ast.walk(tree))
    if any(isinstance(node, ast.alias) and node.name == "*" for node in nodes):
        return None
    if name not in names and "__getattr__" not in names:
        remedy = did_you_mean(name, names) or f"add def {name}(inputs)"
        raise StudyError.at(_PLACE, f"{model.file} has no {quote(name)}; {remedy}")
    match [node for node in nodes if _binds(node, name)]:
        case [ast.FunctionDef(decorator_list=[]) as definition] if definition in tree.body:
            return definition
    return None


def check_arguments(
    definition: ast.FunctionDef, inputs: Collection[str], needed: Collection[str]
) -> None:
    """Raise `StudyError` if the function cannot be called with these inputs."""
    try:
        plan(definition.name, _signature(definition.args), lambda: definition, inputs, needed)
    except Mismatch as error:
        raise StudyError.at(_PLACE, str(error)) from None


def inputs_read(definition: ast.FunctionDef, inputs: Collection[str]) -> list[str] | None:
    """Return the inputs that the function reads, or None if its code does not show that.

    It does show that for named arguments, and for a dict that is only ever read as `x["name"]`.
    """
    nodes = [node for statement in definition.body for node in ast.walk(statement)]
    uses = Counter(node.id for node in nodes if isinstance(node, ast.Name))
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    if _INTROSPECTION.intersection([*uses, *attributes]):
        return None
    arguments, signature = definition.args, _signature(definition.args)
    try:
        call = plan(definition.name, signature, lambda: definition, inputs, ())
    except Mismatch:
        return None
    if call.parameters is None:
        whole, named = next(iter(signature.parameters)), []
    else:
        whole = arguments.kwarg.arg if arguments.kwarg else ""
        named = [name for name in signature.parameters if uses[name]]
    keys = [
        node.slice.value
        for node in nodes
        if isinstance(node, ast.Subscript)
        and isinstance(node.value, ast.Name)
        and node.value.id == whole
        and isinstance(node.slice, ast.Constant)
        and isinstance(node.slice.value, str)
    ]
    if len(keys) < uses[whole]:
        return None
    return [name for name in inputs if name in keys or normalize("NFKC", name) in named]


def _binds(node: ast.AST, name: str) -> bool:
    if isinstance(node, ast.Name):
        return node.id == name and not isinstance(node.ctx, ast.Load)
    return (getattr(node, "asname", None) or getattr(node, "name", None)) == name


def _signature(arguments: ast.arguments) -> Signature:
    """Return the signature, with annotations as text and None for a default that is no literal."""
    positional = [*arguments.posonlyargs, *arguments.args]
    defaults = dict(zip(reversed(positional), reversed(arguments.defaults), strict=False))
    defaults |= {
        argument: default
        for argument, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
        if default
    }
    kinds = {
        Parameter.POSITIONAL_ONLY: arguments.posonlyargs,
        Parameter.POSITIONAL_OR_KEYWORD: arguments.args,
        Parameter.VAR_POSITIONAL: [arguments.vararg] if arguments.vararg else [],
        Parameter.KEYWORD_ONLY: arguments.kwonlyargs,
        Parameter.VAR_KEYWORD: [arguments.kwarg] if arguments.kwarg else [],
    }
    return Signature(
        [
            Parameter(
                each.arg,
                kind,
                default=_literal(defaults[each]) if each in defaults else Parameter.empty,
                annotation=ast.unparse(each.annotation) if each.annotation else Parameter.empty,
            )
            for kind, group in kinds.items()
            for each in group
        ]
    )


def _literal(node: ast.expr) -> object:
    with suppress(TypeError, ValueError):
        return ast.literal_eval(node)
    return None
