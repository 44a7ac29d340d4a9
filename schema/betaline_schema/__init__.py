"""What crosses a boundary: the study file, expressions, outcomes and results."""
