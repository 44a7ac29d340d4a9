"""This package shows a study in a notebook: its progress, its result, its plots and runs."""
