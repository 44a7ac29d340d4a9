"""Workbooks for tests, written by XlsxWriter and so not by the library that reads them."""

from contextlib import contextmanager

import xlsxwriter


@contextmanager
def workbook(path, rows, *, name="Sheet1", top=0, left=0):
    """Write the rows to a sheet, and yield the workbook and that sheet for further changes."""
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mmm"}) as book:
        yield book, add_sheet(book, name, rows, top, left)


def add_sheet(book, name, rows, top=0, left=0):
    sheet = book.add_worksheet(name)
    for number, row in enumerate(rows, start=top):
        sheet.write_row(number, left, row)
    return sheet
