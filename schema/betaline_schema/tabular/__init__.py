"""This package reads and writes tables as CSV.

`run_tables` converts between tables and runs. It uses `csv_files` for the rows and headings, and
`decimal_marks` for the numbers.
"""
