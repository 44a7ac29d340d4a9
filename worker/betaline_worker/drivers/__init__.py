"""This package runs models: it has a driver for each type, and `Solver` wraps any of them."""

from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.drivers.solver import Solver

__all__ = ["Driver", "Preview", "Solver"]
