"""Initial designs and sampling densities."""
