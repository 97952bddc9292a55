"""Reading text however it was saved, and naming files safely."""

import codecs
import re
from pathlib import Path

from ..common.errors import refusal
from ..text.language import tr
from ..text.words import fold

MAX_BYTES = 20 * 1024 * 1024

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# An accented letter in UTF-8. As Windows-1252 it would read `Ã` and then a symbol, which nobody types.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")


def read_bytes(path: Path) -> bytes:
    """The content of a file. One that is missing, unreadable or over `MAX_BYTES` raises `InputError`."""
    if path.is_dir():
        raise refusal(path, tr("this is a folder, not a file."))
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise refusal(path, tr("there is no such file.")) from None
    except OSError as error:
        raise refusal(path, tr("the file cannot be read: {strerror}.", strerror=error.strerror)) from None
    if len(data) > MAX_BYTES:
        raise refusal(path, tr("the file is larger than the limit of {n} MB.", n=MAX_BYTES >> 20))
    return data


def read_text(path: Path) -> str:
    """The content of a text file, in whichever encoding it was saved."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, file: str) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with plain spaces and line ends."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise refusal(file, tr("the text is damaged or mixes encodings. Save it as UTF-8."), line) from None
    if "\0" in text:
        raise refusal(file, tr("this is not a text file."))
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")


def file_name(text: str) -> str:
    """Letters, digits and hyphens only, so that a user's words can never be a path or a device's name."""
    words = "-".join(re.findall(r"[a-z0-9]+", fold(text)))[:60].strip("-") or "unnamed"
    return f"{words}-" if re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", words) else words


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) * 3 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if not _UTF8_LETTER.search(data):
            return "cp1252"
    return "utf-8"
