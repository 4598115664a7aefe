"""The params of LSP's standard methods, as lsprotocol's types.

LSP lets a client know of enumeration values that are newer than the server, so those are kept as
they come. A value of the wrong JSON type is refused, where cattrs would convert it.
"""

import re
from enum import Enum
from typing import Any

import cattrs
from lsprotocol import converters, types

from hcongr_server.connection.validation import invalid_params

_MAX_INTEGER = 2**31 - 1  # of LSP


def _member(value: object, kind: type[Enum]) -> object:
    known = {member.value: member for member in kind}
    return known.get(_exactly(value, type(next(iter(known)))), value)


def _exactly(value: object, kind: type) -> object:
    if type(value) is not kind:
        raise TypeError
    return value


# It compiles a function for each type that it meets, so all connections share one.
CONVERTER = converters.get_converter()
CONVERTER.register_structure_hook(str, _exactly)
for _kind in vars(types).values():
    if isinstance(_kind, type) and issubclass(_kind, Enum):
        CONVERTER.register_structure_hook(_kind, _member)
        CONVERTER.register_unstructure_hook(_kind, lambda value: getattr(value, "value", value))


def lsp_params(method: str, params: Any) -> Any:
    """The params of a standard method, as lsprotocol's type for them."""
    struct: Any = types.METHOD_TO_TYPES[method][2]
    if struct is None:
        return None
    if not isinstance(params, dict):
        raise invalid_params("`params` must be an object")
    if method == types.INITIALIZE and isinstance(params.get("capabilities"), dict):
        params = {
            "processId": _process_id(params.get("processId")),
            "capabilities": _understood(params["capabilities"]),
            "initializationOptions": params.get("initializationOptions"),
        }
    try:
        return CONVERTER.structure(params, struct)
    except Exception as error:
        faults = "; ".join(cattrs.transform_error(error)[:5])
        raise invalid_params(re.sub(r"_([a-z])", lambda m: m[1].upper(), faults)) from None


def _process_id(given: object) -> object:
    """The id of the editor's process, or None for a number that no process can have."""
    return None if isinstance(given, int) and not 0 < given <= _MAX_INTEGER else given


def _understood(capabilities: dict[str, Any], path: tuple[str, ...] = ()) -> dict[str, Any]:
    """Drop what lsprotocol cannot read: a client may have capabilities that are newer than it."""
    kept = {}
    for name, value in capabilities.items():
        place = (*path, name)
        if _readable(place, value):
            kept[name] = value
        elif isinstance(value, dict) and _readable(place, part := _understood(value, place)):
            kept[name] = part
    return kept


def _readable(path: tuple[str, ...], value: Any) -> bool:
    for name in reversed(path):
        value = {name: value}
    try:
        CONVERTER.structure(value, types.ClientCapabilities)
    except Exception:
        return False
    return True
