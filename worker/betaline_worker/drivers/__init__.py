"""How a model is run: one driver for each type of model, and `Solver` around any of them."""

from betaline_worker.drivers.solver import Driver, Solver

__all__ = ["Driver", "Solver"]
