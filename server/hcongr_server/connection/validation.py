"""From the bytes of a message to typed params, with an error that says what is wrong."""

import difflib
import functools
import re
from typing import Any, TypeVar

import msgspec

from hcongr_protocol import framing
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.process import limits

S = TypeVar("S", bound=msgspec.Struct)

_STRING_OR_BRACKET = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])', re.DOTALL)
_LEADING_ID = re.compile(
    rb'\s*\{(?:\s*"(?:jsonrpc|method)"\s*:\s*"[^"\\]*"\s*,){0,2}'
    rb'\s*"id"\s*:\s*(?:(-?[0-9]{1,18})|"([ !#-\[\]-~]*)")\s*,'
)


def parse(body: bytes) -> Any:
    try:
        return framing.decode(body)
    except ValueError as error:
        raise RpcError(ErrorCode.PARSE_ERROR, f"the message is not JSON: {error}") from None


def nests_too_deep(body: bytes) -> bool:
    """Whether the JSON is too deep to parse, since parsers recurse on the C stack."""
    if len(body) <= limits.MAX_JSON_DEPTH:
        return False
    if body.count(b"[") + body.count(b"{") <= limits.MAX_JSON_DEPTH:
        return False
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(body):
        if token.lastindex == 1:
            depth += 1
            if depth > limits.MAX_JSON_DEPTH:
                return True
        elif token.lastindex == 2:
            depth -= 1
    return False


def leading_id(start: bytes) -> int | str | None:
    """The id of a request that will not be parsed, if it comes before the params."""
    if (found := _LEADING_ID.match(start)) is None:
        return None
    return int(found[1]) if found[1] else found[2].decode()


def struct_params(params: Any, struct: type[S]) -> S:
    """Typed params. Unknown fields are ignored, unless they look like a misspelt one."""
    known = _field_names(struct)
    if isinstance(params, dict) and not known.issuperset(params):
        absent = sorted(known.difference(params))
        for name in [name for name in params if name not in known][:20]:
            for meant in difflib.get_close_matches(name[:40], absent, n=1, cutoff=0.8):
                raise invalid_params(f"unknown field `{name}`; did you mean `{meant}`?")
        params = {name: params[name] for name in known.intersection(params)}
    try:
        return msgspec.convert(params, struct)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise invalid_params(str(error)) from None


@functools.cache
def _field_names(struct: type[msgspec.Struct]) -> frozenset[str]:
    return frozenset(struct.__struct_encode_fields__)


def invalid_params(message: str) -> RpcError:
    return RpcError(ErrorCode.INVALID_PARAMS, f"invalid params: {message}")
