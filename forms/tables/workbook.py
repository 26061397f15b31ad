"""xlsx, xls and ods workbooks.

A few kilobytes of workbook can ask for gigabytes, with one cell in the far corner or one long
string used a million times, and the reader aborts when it is refused memory. So it runs in a
process of its own, with limits.
"""

import io
import json
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from forms.engine.errors import BadInput
from forms.tables.sheet import Sheet, SheetLine

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MAX_UNPACKED_BYTES = 400 * 1024 * 1024
_MAX_SECONDS = 120
_READER = Path(__file__).with_name("workbook_reader.py")
_DAMAGED = "The workbook is damaged or cut short. Save it again, or save it as CSV."
_TOO_WIDE = (
    "The workbook covers too many cells to read. Delete any stray cell far below or to the right "
    "of the table, or save the table as CSV."
)
_FAILURES = {
    b"password": "The workbook has a password. Save a copy without one.",
    b"damaged": _DAMAGED,
}


def sheets(data: bytes) -> list[Sheet]:
    if data.startswith(b"PK"):
        _check_archive(data)
    try:
        # -P keeps this folder's modules from shadowing the libraries that the reader imports.
        command = [sys.executable, "-P", str(_READER)]
        done = subprocess.run(command, input=data, capture_output=True, timeout=_MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise BadInput(_TOO_WIDE) from None
    if done.returncode:
        raise BadInput(_FAILURES.get(done.stderr.strip().rpartition(b"\n")[2], _TOO_WIDE))
    return [Sheet("Row", _lines(sheet)) for sheet in done.stdout.split(b"\f")]


def _lines(sheet: bytes) -> Iterator[SheetLine]:
    return (SheetLine(*json.loads(row)) for row in io.BytesIO(sheet))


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
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise BadInput("The workbook unpacks to over 400 MB, the limit. Save the table as CSV.")
