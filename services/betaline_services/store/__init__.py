"""This package holds the database's tables, its transactions and the check of its version."""
