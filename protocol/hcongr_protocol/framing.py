"""LSP's base protocol: header lines, an empty line, then `Content-Length` bytes of JSON.

Nothing here reads or writes, so the server and the client share it.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NoReturn

import msgspec

from hcongr_protocol.errors import ErrorCode, RpcError

MAX_MESSAGE_BYTES = 64 * 2**20
MAX_HEADER_BYTES = 8 * 2**10

_START_BYTES = 256
_USUAL_HEADER = re.compile(rb"Content-Length: ([0-9]{1,18})\r\n\r\n")
_FIELD = re.compile(rb"([\w!#$%&'*+.^`|~-]+):(.*)")
_HTTP = re.compile(rb"[A-Z]+ \S+ HTTP/[0-9]|(?i:host|origin):")
_CHARSET = re.compile(rb'charset\s*=\s*"?([\w-]+)')


class BrokenStream(Exception):
    """A header that cannot be read, so that there is no telling where the next message starts."""


class SpeaksHttp(BrokenStream):
    """The peer is a web client, which any page in a browser can be made into."""


@dataclass(frozen=True)
class Refused:
    """A message that is skipped. The stream goes on after it."""

    error: RpcError
    start: bytes  # the first bytes of its body, if they have arrived


class Deframer:
    """Cuts a stream of bytes into the bodies of its messages.

    >>> deframer = Deframer()
    >>> list(deframer.feed(b"Content-Length: 2\\r\\n\\r\\n{")), list(deframer.feed(b"}"))
    ([], [b'{}'])
    """

    def __init__(self, limit: int | None = MAX_MESSAGE_BYTES) -> None:
        self._limit = limit
        self._buffer = bytearray()
        self._awaited: int | None = None  # the length of the body, once its header is read
        self._to_skip = 0

    def feed(self, data: bytes) -> Iterator[bytes | Refused]:
        buffer = self._buffer
        try:
            buffer += data
        except MemoryError:
            if self._awaited is None:
                raise
            yield self._skip(self._awaited, _no_room(self._awaited))
            buffer += data
        while buffer:
            if self._to_skip:
                self._drop(self._to_skip)
                continue
            if self._awaited is None:
                if (header := self._take_header()) is None:
                    return
                length, charset = header
                if error := self._objection(length, charset):
                    yield self._skip(length, error)
                    continue
                self._awaited = length
            if len(buffer) < self._awaited:
                return
            yield self._take_body(self._awaited)

    def _take_body(self, length: int) -> bytes | Refused:
        try:
            body = memoryview(self._buffer)[:length].tobytes()
        except MemoryError:
            return self._skip(length, _no_room(length))
        self._drop(length)
        return body

    def _skip(self, length: int, error: RpcError) -> Refused:
        start = bytes(self._buffer[: min(length, _START_BYTES)])
        self._drop(length)
        return Refused(error, start)

    def _drop(self, length: int) -> None:
        """Pass over the rest of a body, of which some may be yet to come."""
        self._awaited = None
        self._to_skip = max(length - len(self._buffer), 0)
        del self._buffer[:length]

    def _objection(self, length: int, charset: str) -> RpcError | None:
        if self._limit is not None and length > self._limit:
            return too_large(length, self._limit)
        if charset not in ("utf-8", "utf8"):
            return RpcError(ErrorCode.PARSE_ERROR, f"the charset must be utf-8, not {charset}")
        return None

    def _take_header(self) -> tuple[int, str] | None:
        """The length and charset of the next body, or None if its header is still arriving."""
        buffer = self._buffer
        if usual := _USUAL_HEADER.match(buffer):
            length = int(usual[1])
            del buffer[: usual.end()]
            return length, "utf-8"
        fields: dict[bytes, bytes] = {}
        start = 0
        while (end := buffer.find(b"\n", start, MAX_HEADER_BYTES)) >= 0:
            line = bytes(buffer[start:end]).rstrip(b"\r")
            start = end + 1
            if line:
                _add_field(fields, line)
            elif fields:
                del buffer[:start]
                return _length(fields), _charset(fields)
        if buffer.startswith((b"{", b"["), start):
            raise BrokenStream("a message must start with a `Content-Length` header")
        if len(buffer) >= MAX_HEADER_BYTES:
            raise BrokenStream(f"the header is past the limit of {MAX_HEADER_BYTES:,} bytes")
        return None


def _add_field(fields: dict[bytes, bytes], line: bytes) -> None:
    if _HTTP.match(line):
        raise SpeaksHttp("the peer speaks HTTP")
    if (field := _FIELD.fullmatch(line)) is None:
        raise BrokenStream(f"expected a header such as `Content-Length: 2`, found {_shown(line)}")
    name, value = field[1].lower(), field[2].strip()
    if fields.setdefault(name, value) != value:
        raise BrokenStream(f"the header {_shown(field[1])} is given twice, with different values")


def _length(fields: dict[bytes, bytes]) -> int:
    if (value := fields.get(b"content-length")) is None:
        raise BrokenStream("the header has no `Content-Length`")
    if not value.isdigit() or len(value) > 30:
        raise BrokenStream(f"`Content-Length` must be a number of bytes, not {_shown(value)}")
    return int(value)


def _charset(fields: dict[bytes, bytes]) -> str:
    found = _CHARSET.search(fields.get(b"content-type", b"").lower())
    return found[1].decode() if found else "utf-8"


def _shown(raw: bytes) -> str:
    return ascii(raw[:60].decode("latin-1"))


def too_large(length: int, limit: int = MAX_MESSAGE_BYTES) -> RpcError:
    message = f"the message has {length:,} bytes, past the message size limit of {limit:,}"
    return RpcError(ErrorCode.INVALID_REQUEST, message)


def _no_room(length: int) -> RpcError:
    message = f"out of memory: a message of {length:,} bytes is past the process's memory limit"
    return RpcError(ErrorCode.REQUEST_FAILED, message)


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


# JSON may spell half of a surrogate pair, and editors do send them. msgspec refuses those in both
# directions, so the standard library gets a second try.


def encode(message: object) -> bytes:
    try:
        return msgspec.json.encode(message)
    except UnicodeEncodeError:
        return json.dumps(msgspec.to_builtins(message), separators=(",", ":")).encode()


def decode(body: bytes) -> Any:
    """The JSON in a message's body. Raises ValueError unless it is JSON in UTF-8."""
    try:
        return msgspec.json.decode(body)
    except msgspec.DecodeError:
        return json.loads(body.decode(), parse_constant=_refuse_constant)


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a JSON value")
