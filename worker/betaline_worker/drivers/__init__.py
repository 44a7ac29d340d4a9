"""How a model is run: one driver for each type of model, and `Solver` around any of them."""

from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.drivers.solver import Solver

__all__ = ["Driver", "Preview", "Solver"]
