"""A model imports this as `betaline` in an interpreter that does not have Betaline."""


class Incompatible(Exception):
    """A Python model raises this at inputs for which no solution exists."""


class NonConverged(Exception):
    """A Python model raises this when its solver gives up."""


def __getattr__(name: str) -> object:
    raise AttributeError(
        f"Betaline is not installed in this interpreter, so there is no betaline.{name}, "
        "but only betaline.Incompatible and betaline.NonConverged"
    )
