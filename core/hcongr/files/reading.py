"""Reads the source that a caller of the Python API gives as a text or as a path."""

import os

from hcongr.results import Diagnostic, Error, Severity, Span

Source = str | os.PathLike[str]


def text_of(source: Source, argument: str) -> str:
    """The text of a path, or a `str` as it is. Raises `Error` for a file that is not text."""
    if isinstance(source, str):
        return source
    if not isinstance(source, os.PathLike):
        kind = type(source).__name__
        raise TypeError(f"`{argument}` must be a str or a pathlib.Path, not {kind}")
    from hcongr.files import decoding

    with open(source, "rb") as file:
        data = file.read()
    try:
        return decoding.decode(data).text
    except decoding.Undecodable as error:
        lines = (error.before or "").split("\n")
        place = Span(len(error.before or ""), len(error.before or ""))
        message = f"{os.fspath(source)}: {error}"
        found = Diagnostic(place, len(lines), len(lines[-1]) + 1, Severity.ERROR, message)
        raise Error([found], argument) from None
