"""Reading and writing tables as CSV."""
