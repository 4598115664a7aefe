"""The JSON Schema of the `hcongr/*` methods. Run this module to print `schema.json` anew."""

import json
from typing import Any

import msgspec

from hcongr_protocol import messages, methods, prove


def generate() -> dict[str, Any]:
    types: dict[str, tuple[type, type]] = {m.name: (m.params, m.result) for m in methods.ALL}
    types[prove.METHOD] = (prove.ProveParams, prove.ProveResult)
    roots = [shape for pair in types.values() for shape in pair]
    _, definitions = msgspec.json.schema_components([*roots, messages.ErrorData])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "hcongr's JSON-RPC methods",
        "methods": {
            name: {"params": _reference(params), "result": _reference(result)}
            for name, (params, result) in types.items()
        },
        "errorData": _reference(messages.ErrorData),
        "$defs": definitions,
    }


def _reference(shape: type) -> dict[str, str]:
    return {"$ref": f"#/$defs/{shape.__name__}"}


if __name__ == "__main__":
    print(json.dumps(generate(), indent=2))
