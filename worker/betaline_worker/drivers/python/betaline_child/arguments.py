"""This module decides how a function gets the inputs: all in one dict, or each by its name.

A function that cannot be called with one positional argument gets them by name. One that can gets
the dict, unless its definition shows that its first argument is a number. That argument's name
alone decides nothing, as `def evaluate(x)` may well read `x["x"]`.

The worker applies these rules to a plain `def` before any run, and the model's process to whatever
the function turns out to be.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Iterable, Mapping
from difflib import get_close_matches
from inspect import Parameter, Signature
from unicodedata import normalize

SIMILAR = 0.55
"""A name is suggested from this similarity on, as in Betaline's other messages."""

MISSPELT = 0.75
"""From this similarity on, a name is taken for a slip: `phii` for `phi`, but not `E2` for `E1`."""

MAX_LISTED = 20
"""A message lists at most this many inputs, which fill about two lines."""

_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Pow)
_ORDER = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)


class Mismatch(Exception):
    """The function's arguments do not fit the study's inputs."""


class Call:
    """A call says how one function gets one set of inputs.

    Without `parameters`, it gets the dict. `doubt` then explains an exception that this may cause.
    """

    def __init__(self, parameters: list[Parameter] | None = None, doubt: str = "") -> None:
        self.parameters, self.doubt = parameters, doubt

    def arguments(self, inputs: Mapping[str, object]) -> tuple[list[object], dict[str, object]]:
        """Return the positional and the named arguments."""
        if self.parameters is None:
            return [inputs], {}
        left = {_identifier(name): name for name in inputs}
        positional, named = [], {}
        for each in filter(_is_single, self.parameters):
            if each.kind is each.POSITIONAL_ONLY:
                positional.append(inputs.get(left.pop(each.name, ""), each.default))
            elif each.name in left:
                named[each.name] = inputs[left.pop(each.name)]
        if _takes_rest(self.parameters):
            named.update((name, inputs[name]) for name in left.values())
        return positional, named


def plan(
    function: str,
    signature: Signature,
    body: Callable[[], ast.AST | None],
    inputs: Collection[str],
    needed: Collection[str],
) -> Call:
    """Return how to call the function of this name with these inputs, or raise `Mismatch`.

    `body` gives the function's syntax tree, where its source is known. `needed` are the inputs
    that nothing else in the study uses, so that only the function can give them an effect.
    """
    parameters = list(signature.parameters.values())
    names = [_identifier(name) for name in inputs]
    if _takes_one_argument(signature):
        first = parameters[0]
        is_named_like_inputs = _closest(first.name, names, SIMILAR) or any(
            each.name in names for each in parameters
        )
        if not (_is_single(first) and is_named_like_inputs):
            return Call()
        tree = body()
        if tree and is_read_as_dict(first.name, tree):
            return Call()
        if not _is_number(first, tree):
            doubt = (
                f'"{first.name}" was given a dict of all inputs; '
                f"to get them by name, write def {function}(*, {first.name}, ...)"
            )
            return Call(doubt=doubt if {*signature.parameters} & {*names} else "")
    if len({*names}) < len(names):
        twin = next(name for name in names if names.count(name) > 1)
        raise Mismatch(f'Python reads the names of two inputs as "{twin}"; rename one of them')
    _check_names(function, parameters, names, {_identifier(name) for name in needed})
    return Call(parameters)


def _takes_one_argument(signature: Signature) -> bool:
    try:
        signature.bind({})
    except TypeError:
        return False
    return True


def is_read_as_dict(name: str, tree: ast.AST) -> bool:
    """Return whether the code has `name["key"]`, `**name`, or a dict's method as in `name.get`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript) and _is_name(node.value, name):
            index = node.slice
            if type(index).__name__ == "Index":  # Before Python 3.9, the index has a wrapper.
                index = vars(index)["value"]
            if isinstance(index, ast.JoinedStr) or _is_text(index):
                return True
        if isinstance(node, ast.Attribute) and _is_name(node.value, name):
            if hasattr(dict, node.attr):
                return True
        elif isinstance(node, ast.keyword) and node.arg is None and _is_name(node.value, name):
            return True
    return False


def _is_number(parameter: Parameter, tree: ast.AST | None) -> bool:
    """Return whether the argument's annotation, default or use is a number's and not a dict's."""
    if parameter.annotation in (float, int, "float", "int"):
        return True
    if type(parameter.default) in (float, int):
        return True
    nodes = list(ast.walk(tree)) if tree else []
    # Where the name is given another value, or an inner function has it too, a use says nothing.
    bindings = sum(
        (isinstance(node, ast.arg) and node.arg == parameter.name)
        or (_is_name(node, parameter.name) and isinstance(vars(node)["ctx"], ast.Store))
        for node in nodes
    )
    return bindings == 1 and any(
        _is_name(operand, parameter.name) for node in nodes for operand in _numbers_in(node)
    )


def _numbers_in(node: ast.AST) -> list[ast.expr]:
    """Return the operands of arithmetic, of `<` and `>`, or of `float` or a function of `math`."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, _ARITHMETIC):
        return [node.left, node.right]
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return [node.operand]
    if isinstance(node, ast.Compare) and all(isinstance(each, _ORDER) for each in node.ops):
        return [node.left, *node.comparators]
    if isinstance(node, ast.Call):
        of_math = isinstance(node.func, ast.Attribute) and _is_name(node.func.value, "math")
        if of_math or _is_name(node.func, "float"):
            return node.args
    return []


def _check_names(
    function: str, parameters: list[Parameter], inputs: list[str], needed: set[str]
) -> None:
    """Raise `Mismatch` if an argument gets no value, or an input is left out by mistake."""
    taken = {each.name: each for each in parameters if _is_single(each)}
    untaken = [name for name in inputs if name not in taken]
    without_input = [name for name in taken if name not in inputs]
    for name in without_input:
        if taken[name].default is Parameter.empty:
            close = _closest(name, untaken, SIMILAR)
            listed = ", ".join(inputs[:MAX_LISTED]) + (", ..." if inputs[MAX_LISTED:] else "")
            remedy = f'did you mean "{close}"?' if close else f"its inputs are {listed}"
            raise Mismatch(f'{function}() takes "{name}", which the study lacks; {remedy}')
    if _takes_rest(parameters):
        return
    for name in untaken:
        close = _closest(name, without_input, SIMILAR if name in needed else MISSPELT)
        if close:
            raise Mismatch(
                f'{function}() would keep the default of "{close}", which the study lacks; '
                f'did you mean "{name}"? If not, add **rest to its arguments'
            )
        if name in needed:
            raise Mismatch(
                f'{function}() has no argument "{name}", so that input would have no effect; '
                "add the argument, or **rest to take all other inputs"
            )


def _closest(word: str, known: Iterable[str], cutoff: float) -> str | None:
    by_case = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_case, n=1, cutoff=cutoff)
    return by_case[close[0]] if close else None


def _identifier(name: str) -> str:
    """Return the name as Python spells it in source code, where ϕ becomes φ and µ becomes μ."""
    return normalize("NFKC", name)


def _is_single(parameter: Parameter) -> bool:
    return parameter.kind not in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def _takes_rest(parameters: list[Parameter]) -> bool:
    return any(each.kind is Parameter.VAR_KEYWORD for each in parameters)


def _is_name(node: ast.AST, name: str) -> bool:
    return isinstance(node, ast.Name) and node.id == name


def _is_text(node: ast.expr) -> bool:
    try:
        return isinstance(ast.literal_eval(node), str)
    except (TypeError, ValueError):
        return False
