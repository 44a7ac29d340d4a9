"""This package reads and writes tables, as CSV or as workbooks. It knows nothing of studies.

`csv_files` and `workbooks` turn a file into the `cells` of sheets. From there on both share one
path: `tables` finds the table by its `headings`, and `decimal_marks` reads its numbers. `summaries`
knows the rows that are no data. `saving` writes a table in the format that a file's name promises.
"""
