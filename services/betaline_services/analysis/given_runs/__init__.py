"""This package judges runs that a study did not make itself: earlier, imported or by hand."""
