"""This module sets the properties of materials in PLAXIS, and reads them back."""

from collections.abc import Sequence
from contextlib import suppress

from plxscripting.plxproxy import PlxProxyIPBoolean, PlxProxyIPEnumeration, PlxProxyIPInteger

from betaline_schema.outcomes import Fault
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis import sequence
from betaline_worker.drivers.plaxis.command_line import Value
from betaline_worker.drivers.plaxis.connection import Connection, Ended, Proxy, find, refusal_is
from betaline_worker.drivers.plaxis.read_back import confirm, shown

_MAY_FOLLOW = "it may follow from another property, so change their order or leave it out"


def set_materials(plaxis: Connection, properties: Sequence[tuple[str, str, Value]]) -> None:
    """Set the properties in their order, and then read them all back.

    They are set one at a time, since one refusal can void a whole batch.
    """
    steps.begin(sequence.SET_MATERIALS)
    materials = {
        name: _Material(plaxis, name) for name in dict.fromkeys(each[0] for each in properties)
    }
    refused_moduli: list[tuple[_Material, float, Ended]] = []
    for name, key, value in properties:
        try:
            materials[name].set(key, value)
        except Ended as refusal:
            if key.casefold() != "eref" or not isinstance(value, float):
                raise
            refused_moduli.append((materials[name], value, refusal))
    # These come last, because Poisson's ratio may be among the properties.
    for material, modulus, reason in refused_moduli:
        if not material.set_through_shear_modulus(modulus):
            raise reason
    steps.begin(sequence.CHECK_MATERIALS)
    for name, key, value in properties:
        confirm(f"{name}.{key}", materials[name].property(key), value, _MAY_FOLLOW)


class _Material:
    def __init__(self, plaxis: Connection, name: str) -> None:
        self._plaxis, self._name = plaxis, name
        self._proxy = find(plaxis.root.Materials, name, "material")

    def property(self, key: str) -> Proxy:
        return self._plaxis.member(self._proxy, key, f"property of {self._name}")

    def set(self, key: str, value: Value) -> None:
        target = self.property(key)
        with refusal_is(Fault.CRASH, f"{self._name}.{key} cannot be {shown(value)}"):
            self._plaxis.server.set_object_property(target, [_typed(value, target)])

    def set_through_shear_modulus(self, modulus: float) -> bool:
        """Give the material this Young's modulus by setting G = E / (2 (1 + ν)), if it takes that.

        In PLAXIS V20, `Eref` follows from `Gref`. It is read back all the same.
        """
        with suppress(Ended, TypeError, ZeroDivisionError):
            self.property("Eref")
            shear_modulus = modulus / (2 * (1 + self.property("nu").value))
            self.set("Gref", shear_modulus)
            steps.note(f"{self._name} refuses Eref, and takes Gref = {shown(shear_modulus)}")
            return True
        return False


def _typed(value: Value, target: Proxy) -> Value | int:
    """Return a formula's number as a switch or a whole number, if the property holds one."""
    if isinstance(value, float) and value.is_integer():
        if isinstance(target, PlxProxyIPBoolean) and value in (0, 1):
            return bool(value)
        if isinstance(target, PlxProxyIPInteger | PlxProxyIPEnumeration):
            return int(value)
    return value
