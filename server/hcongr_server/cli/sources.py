"""Finding and reading the files that a command is given."""

import io
import os
import sys
from collections.abc import Iterator
from typing import IO, NamedTuple

from hcongr_server.cli import terminal
from hcongr_server.cli.exits import Refusal
from hcongr_server.process import limits

STANDARD_INPUT = "-"
_SUFFIX = ".hcc"
_CHUNK_BYTES = 2**20


class Source(NamedTuple):
    """A file to check."""

    path: str
    encoding: str | None = None
    problem: str | None = None  # why it cannot be read, if the search has already found out

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == STANDARD_INPUT else terminal.from_system(self.path)

    def read(self) -> bytes:
        """The file's bytes. Raises `Refusal` if it cannot be read."""
        if self.problem:
            raise Refusal(self.problem)
        try:
            if self.path == STANDARD_INPUT:
                return _read_all(sys.stdin.buffer)
            with open(self.path, "rb") as file:
                return _read_all(file)
        except OSError as error:
            raise Refusal(_cannot_read(error)) from None


def find(paths: list[str], encoding: str | None) -> list[Source]:
    """Each file once, in the order given. A folder stands for the `.hcc` files under it."""
    found: dict[str, Source] = {}
    for path in paths:
        sources = [Source(path, encoding)]
        if path != STANDARD_INPUT and os.path.isdir(path):
            nothing = Source(path, problem=f"there are no {_SUFFIX} files in this folder")
            sources = sorted(_search(path, encoding), key=lambda s: s.path) or [nothing]
        for source in sources:
            is_file = source.path != STANDARD_INPUT
            found.setdefault(os.path.realpath(source.path) if is_file else source.path, source)
    return list(found.values())


def is_document(name: str) -> bool:
    """Whether the search of a folder takes a file of this name."""
    return name.lower().endswith(_SUFFIX) and not name.startswith(".")


def _search(top: str, encoding: str | None) -> Iterator[Source]:
    """The documents under a folder, without hidden entries, links to folders, or pipes."""
    failures: list[OSError] = []
    for folder, subfolders, names in os.walk(top, onerror=failures.append):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        for name in names:
            path = os.path.join(folder, name)
            if is_document(name) and (os.path.isfile(path) or not os.path.exists(path)):
                yield Source(path, encoding)
    for failure in failures:
        yield Source(failure.filename, problem=_cannot_read(failure))


def _read_all(file: IO[bytes]) -> bytes:
    """Read up to the size limit, in chunks, since a pipe does not tell its size."""
    data = io.BytesIO()
    size = os.fstat(file.fileno()).st_size
    while size <= limits.MAX_FILE_BYTES and (chunk := file.read(_CHUNK_BYTES)):
        data.write(chunk)
        size = data.tell()
    if size > limits.MAX_FILE_BYTES:
        raise Refusal(f"the file is past the size limit of {limits.MAX_FILE_BYTES // 2**20} MiB")
    return data.getvalue()


def _cannot_read(error: OSError) -> str:
    return f"cannot read it: {(error.strerror or str(error)).lower()}"
