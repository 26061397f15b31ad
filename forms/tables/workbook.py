"""xlsx, xls and ods workbooks.

One cell in the far corner, or one long string used a million times, can ask for gigabytes. So even
a small workbook is opened in a child process.
"""

import io
import json
import zipfile
from collections.abc import Iterator
from datetime import time, timedelta
from functools import partial

from forms.engine.errors import BadInput
from forms.tables.isolation import in_child
from forms.tables.sheet import MAX_CELLS, TOO_MANY_CELLS, Sheet, SheetLine

_MAX_UNPACKED_BYTES = 400 * 1024 * 1024
_MAX_TEXT_BYTES = 200 * 1024 * 1024
_DAMAGED = "The workbook is damaged or cut short. Save it again, or save it as CSV."


def sheets(data: bytes) -> list[Sheet]:
    return [Sheet("Row", partial(_lines, sheet)) for sheet in in_child(partial(_open, data))]


def _lines(sheet: bytes) -> Iterator[SheetLine]:
    return (SheetLine(*json.loads(row)) for row in io.BytesIO(sheet))


def _open(data: bytes) -> list[bytes]:
    from python_calamine import PasswordError

    if data.startswith(b"PK"):
        _check_archive(data)
    try:
        return list(_visible_sheets(data))
    except PasswordError:
        raise BadInput("The workbook has a password. Save a copy without one.") from None
    except BaseException as error:  # A panic in the library is not an Exception.
        too_large = isinstance(error, MemoryError) or "limit exceeded" in str(error)
        raise BadInput(TOO_MANY_CELLS if too_large else _DAMAGED) from None


def _visible_sheets(data: bytes) -> Iterator[bytes]:
    """Each as a line of JSON for every row that holds anything."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, written = CalamineWorkbook.from_filelike(io.BytesIO(data)), 0
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, lines = book.get_sheet_by_name(about.name), io.BytesIO()
        if sheet.end is None:
            continue
        if (sheet.end[0] + 1) * (sheet.end[1] + 1) > MAX_CELLS:
            raise MemoryError
        for number, row in enumerate(sheet.iter_rows(), 1):
            if row.count("") < len(row):
                line = json.dumps([number, [_text(value) for value in row]])
                written += lines.write(line.encode() + b"\n")
                if written > _MAX_TEXT_BYTES:
                    raise MemoryError
        yield lines.getvalue()


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    return str(value)


def _check_archive(data: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise BadInput(_DAMAGED) from None
    names = [member.filename.lower() for member in members]
    if "word/document.xml" in names:
        raise BadInput("This is a Word document. Paste its table into a spreadsheet and save that.")
    if not any(name.startswith("xl") or name == "content.xml" for name in names):
        raise BadInput("This is a zip archive, not a workbook. Unpack it and use the file inside.")
    if sum(member.file_size for member in members) > _MAX_UNPACKED_BYTES:
        raise BadInput("The workbook unpacks to over 400 MB, the limit. Save the table as CSV.")
