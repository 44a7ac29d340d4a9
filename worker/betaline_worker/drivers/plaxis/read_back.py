"""This module compares what a property of PLAXIS holds with the value that it was given."""

import math
import re

from plxscripting.plxproxy import PlxProxyIPEnumeration, PlxProxyObjectProperty

from betaline_schema.errors import listing, quote
from betaline_schema.outcomes import Fault
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis.command_line import Value
from betaline_worker.drivers.plaxis.connection import Ended, Proxy, Unknown

SAME = 1e-6
"""A number counts as set if it reads back within this relative tolerance."""

SAME_PLACE = 1e-9
"""A level or a coordinate may also differ by this length, since it can be a sum that gives 0."""


def confirm(name: str, held: Proxy, wanted: Value, hint: str, *, within: float = 0.0) -> None:
    """Raise `Ended` unless `held`, a property or a plain value, is the value that is wanted."""
    if not holds(name, held, wanted, within=within):
        raise Ended(Fault.CRASH, f"{name} was set to {shown(wanted)} and is {shown(held)}; {hint}")
    steps.note(f"{name} is {shown(held)}")


def holds(name: str, held: Proxy, wanted: Value, *, within: float = 0.0) -> bool:
    """Return whether `held` is the wanted value. Raises `Unknown` if that cannot be told."""
    value = plain(held)
    if isinstance(wanted, str) and isinstance(held, PlxProxyIPEnumeration):
        choices = {_letters(choice): number for choice, number in held.enum_dict.items()}
        if _letters(wanted) not in choices:
            known = listing(held.enum_dict)
            raise Unknown(f"{name} has no choice {quote(wanted)}; choose from {known}")
        return bool(value == choices[_letters(wanted)])
    if isinstance(wanted, str):
        if not isinstance(value, str):
            raise Unknown(f"{name} gives no text")
        return value == wanted
    if not isinstance(value, int | float):
        raise Unknown(f"{name} gives no number or switch")
    return math.isclose(value, wanted, rel_tol=SAME, abs_tol=within)


def plain(held: Proxy) -> Proxy:
    """Return the value of a property, and anything else as it is."""
    return held.value if isinstance(held, PlxProxyObjectProperty) else held


def shown(held: Proxy) -> str:
    """Return a property or a value as a message shows it. A choice goes by its name."""
    value = plain(held)
    if isinstance(held, PlxProxyIPEnumeration):
        value = next((name for name, each in held.enum_dict.items() if each == value), value)
    return f"{value:.9g}" if isinstance(value, float) else quote(value)


def _letters(choice: str) -> str:
    """PLAXIS takes `Undrained (A)` for the choice that it lists as `undraineda`."""
    return re.sub(r"[^a-z0-9]", "", choice.casefold())
