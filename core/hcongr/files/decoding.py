"""From the bytes of a file, however it was saved, to its text.

What a file marks or makes plain is honoured. What is ambiguous is refused, and never guessed at.
"""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

_MARKS = [  # that of UTF-32LE starts with that of UTF-16LE
    (codecs.BOM_UTF32_LE, "UTF-32LE"),
    (codecs.BOM_UTF32_BE, "UTF-32BE"),
    (codecs.BOM_UTF16_LE, "UTF-16LE"),
    (codecs.BOM_UTF16_BE, "UTF-16BE"),
    (codecs.BOM_UTF8, "UTF-8"),
]
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a Rich Text document",
    b"PK\x03\x04": "a ZIP archive or a word processor's document",
    b"\xd0\xcf\x11\xe0": "a word processor's document",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
}
_WESTERN = "Windows-1252"
_SAMPLE_BYTES = 4096
_USUAL_UTF8 = rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}"  # accents, Greek and symbols
# A byte that Windows-1252 lacks, or more of its accented letters and signs in a row than Western
# words have. Its quotes, dashes, no-break space and `¬` do come in runs.
_NOT_WESTERN = rb"[\x81\x8d\x8f\x90\x9d]|[^\0-\x7f\x84\x85\x91-\x97\xa0\xab\xac\xb7\xbb]{4}"
_ENCODED_TWICE = "[ÂÃÎÏ][^\0-\x7f]|â[^\0-\x7f]{2}"


class Undecodable(Exception):
    """The bytes are not text, or not in one encoding. The message says why."""

    def __init__(self, message: str, before: str | None = None) -> None:
        """`before` is the text that leads up to the fault, if that has a place."""
        super().__init__(message)
        self.before = before


class Decoded(NamedTuple):
    """A file's text, and how sure its encoding is."""

    text: str
    is_guess: bool = False  # nothing but the look of the bytes said Windows-1252

    def doubts(self, start: int, end: int) -> Iterator[tuple[int, int, str]]:
        """The places in a stretch of text where the encoding may be to blame for an error."""
        if self.is_guess:
            for found in re.compile("[^\0-\x7f¬×]").finditer(self.text, start, end):
                doubt = f"the file is not UTF-8, and was read as {_WESTERN}"
                yield *found.span(), f"{doubt}; if that is wrong, give `--encoding`"
        for found in re.compile(_ENCODED_TWICE).finditer(self.text, start, end):
            with suppress(UnicodeError):
                meant = found[0].encode(_WESTERN).decode()
                doubt = f"`{found[0]}` is what becomes of `{meant}`"
                yield *found.span(), f"{doubt} when UTF-8 is opened as {_WESTERN} and saved again"


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text of a file. `encoding` is for one without a byte-order mark."""
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise Undecodable(f"this is {kind}, not plain text")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _wide_encoding(data):
        decoded = Decoded(_as(known, data))
    else:
        _refuse_nul(data.decode(errors="replace") if b"\0" in data else "")
        decoded = _utf8_or_western(data)
    _refuse_nul(decoded.text)
    return decoded


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, which shows in the zero bytes that pad ASCII."""
    sample = data[:_SAMPLE_BYTES]
    if b"\0" in sample:
        for _, name in _MARKS[:-1]:
            text = sample.decode(name, "replace")
            if "\0" not in text and 2 * sum(map(str.isascii, text)) > len(text):
                return name
    return None


def _as(encoding: str, data: bytes) -> str:
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace").lstrip("\ufeff")
        if error.end == len(data) and ("truncated" in error.reason or "end of" in error.reason):
            problem = f"the file ends in the middle of a {encoding} character"
        else:
            problem = f"the file is {encoding}, but its byte 0x{data[error.start]:02X} here is not"
        raise Undecodable(problem, before) from None


def _utf8_or_western(data: bytes) -> Decoded:
    try:
        return Decoded(data.decode())
    except UnicodeDecodeError as error:
        fault = error.start
    # Other encodings spell a UTF-8 sequence by chance now and then, but not most of the time.
    as_utf8 = data.decode(errors="replace")
    faults = as_utf8.count("\ufffd")
    is_mostly_utf8 = len(data) - len(as_utf8) >= faults
    if not is_mostly_utf8 and (foreign := re.search(_NOT_WESTERN, data)):
        problem = f"the file is not UTF-8, and does not read as {_WESTERN} here"
        before = data[: foreign.start()].decode(_WESTERN)
        raise Undecodable(f"{problem}; save it as UTF-8, or give `--encoding`", before)
    if is_mostly_utf8 or re.search(_USUAL_UTF8, data):
        problem = f"part of the file is UTF-8, but its byte 0x{data[fault]:02X} here is not"
        advice = "retype that character, or give `--encoding` if the file has another encoding"
        raise Undecodable(f"{problem}; {advice}", data[:fault].decode())
    return Decoded(_as(_WESTERN, data), is_guess=True)


def _refuse_nul(text: str) -> None:
    if (place := text.find("\0")) >= 0:
        problem = "there is a NUL byte here: the file is binary, or mixes UTF-16 with other text"
        raise Undecodable(problem, text[:place])
