"""From a file's bytes to its text, naming the kinds of file that hold no table."""

import codecs
import re

from forms.engine.errors import BadInput

_SAVE_AS = "Save the table as CSV or xlsx and try again."
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"{\\rtf": "a rich text document",
    b"SQLite format": "a database or GeoPackage",
    b"\x00\x00\x27\x0a": "a shapefile",
}
# UTF-32 comes first because its mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as "CSV" on Windows, "CSV (Macintosh)" and "CSV (MS-DOS)".
_WESTERN = ("cp1252", "mac_roman", "cp850")
_LIKELY = re.compile(
    r"(?<=[A-Za-z])[áéíóúñüöäèçãåø]|(?<![a-z])[ÁÉÍÓÚÑÜÖÄ]|(?<=\w)’(?=s\b|[A-Z ])|(?<= )[–—“]|[”°]"
)
# In Shift-JIS, GBK and Big5, the second byte of a character may look like a plain letter.
_DOUBLE_BYTE_WORD = re.compile(
    rb"(?<![A-Za-z\x80-\xff])(?:[\x81-\xfe][\x40-\x7e\x80-\xfe]){2,40}(?![A-Za-z])"
)
_SAMPLE = 200_000


def decode(data: bytes) -> str:
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise BadInput(f"This is {kind}, not a table. {_SAVE_AS}")
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise BadInput(f"The file is damaged or cut short. {_SAVE_AS}") from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_legacy(data.removeprefix(codecs.BOM_UTF8))


def refuse_other_text(text: str) -> None:
    start = text[:2000].lstrip().lower()
    if start.startswith("<") and re.search(r"<(!doctype html|html|head|body|table)\b", start):
        raise BadInput(
            "This is a web page, perhaps a sign-in page, not a table. "
            "Sign in, download the file itself as CSV or xlsx and try again."
        )
    if start.startswith(("<?xml", "<kml")):
        raise BadInput(f"This is XML or KML, not a table. {_SAVE_AS}")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start.rstrip("\x00"))) > 2 + len(start) // 50:
        raise BadInput(f"This is not a text file or a workbook. {_SAVE_AS}")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte of the header.
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) * 0.6 and even.count(0) < len(even) * 0.2:
        return "utf-16-le"
    if even.count(0) > len(even) * 0.6 and odd.count(0) < len(odd) * 0.2:
        return "utf-16-be"
    return None


def _decode_legacy(data: bytes) -> str:
    """Only the bytes that are not UTF-8 are read by code page, for a file may mix the two."""
    text = data.decode("utf-8", "surrogateescape")
    refuse_other_text(text)
    sample = _around_first_stray(text)
    # A few names are too little to tell the code pages of other scripts apart.
    if line := _line_in_another_script(data, text):
        raise BadInput(
            f"Line {line} is in an encoding that the file does not name. "
            "Save it as “CSV UTF-8” or xlsx and try again."
        )
    page = max(_WESTERN, key=lambda page: len(_LIKELY.findall(sample.decode(page, "replace"))))
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
    )


def _line_in_another_script(data: bytes, text: str) -> int | None:
    """Western text has an accent here and there. Other scripts have whole words of such bytes."""
    if run := re.search("[\udc80-\udcff]{3}", text):
        return text.count("\n", 0, run.start()) + 1
    for word in _DOUBLE_BYTE_WORD.finditer(data):
        if "\ufffd" in word[0].decode("utf-8", "replace"):
            return data.count(b"\n", 0, word.start()) + 1
    return None


def _around_first_stray(text: str) -> bytes:
    stray = re.search("[\udc80-\udcff]", text)
    start = max(0, stray.start() - 100) if stray else 0
    return text[start : start + _SAMPLE].encode("utf-8", "surrogateescape")
