"""The process that `workbook` starts. A workbook comes in on standard input; out goes a line of
JSON for each row that holds anything, with a form feed after each visible sheet."""

import contextlib
import io
import json
import sys
from datetime import time, timedelta

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MAX_MEMORY = 1536 * 1024 * 1024
MAX_CELLS = 25_000_000
MAX_OUTPUT = 200 * 1024 * 1024


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        # macOS, or a tighter limit already in force, refuses.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    return str(value)


def _write_sheets(data: bytes) -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    written = 0
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        if (sheet.end[0] + 1) * (sheet.end[1] + 1) > MAX_CELLS:
            raise MemoryError
        for number, row in enumerate(sheet.iter_rows(), 1):
            if row.count("") < len(row):
                line = json.dumps([number, [_text(value) for value in row]])
                written += sys.stdout.write(line + "\n")
                if written > MAX_OUTPUT:
                    raise MemoryError
        sys.stdout.write("\f")


if __name__ == "__main__":
    _limit_memory()
    try:
        _write_sheets(sys.stdin.buffer.read())
    except PasswordError:
        sys.exit("password")
    except MemoryError:
        sys.exit("too large")
    except BaseException as error:  # A panic in the reader is not an Exception.
        sys.exit("too large" if "limit exceeded" in str(error) else "damaged")
