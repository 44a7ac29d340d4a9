"""This module writes a table to a file, in the format that the file's name promises."""

from pathlib import Path

from betaline_schema.errors import StudyError, errors_in
from betaline_schema.sheets import csv_files
from betaline_schema.sheets.cells import Rows

_NOT_WRITTEN = (
    ".xls .xlsb .xlsm .xltx .ods .numbers .json .yaml .yml .xml .html .htm .pdf .doc .docx "
    ".parquet .feather .h5 .mat .npy .npz .pkl .zip .gz"
)
"""A program that opens a file with one of these endings would not expect CSV."""


def save(rows: Rows, path: Path, name: str) -> None:
    """Write a workbook with the sheet `name` to an .xlsx file, and CSV to any other.

    A .tsv file has tabs between its cells. CSV that is not plain ASCII gets a byte order mark,
    which Excel needs. Raises `StudyError` if the file's ending is that of another format.
    """
    ending = path.suffix.lower()
    with errors_in(path, lines={}):
        if ending in _NOT_WRITTEN.split():
            raise StudyError.at((), f"a table cannot be written as {ending}; use .xlsx or .csv")
        content = content_of(rows, ending, name)
    path.write_bytes(content)


def content_of(rows: Rows, ending: str, name: str) -> bytes:
    """Return the bytes that `save` writes to a file with this ending."""
    if ending == ".xlsx":
        from betaline_schema.sheets import workbooks

        return workbooks.written(rows, name)
    text = csv_files.written(rows, "\t" if ending == ".tsv" else ",")
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
