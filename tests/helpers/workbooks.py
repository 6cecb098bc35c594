"""Excel workbooks for the tests."""

import io

import openpyxl


def workbook(merged=(), **sheets):
    """The bytes of a workbook with these rows in each sheet. The ranges in `merged` are on the last sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(written := io.BytesIO())
    return written.getvalue()
