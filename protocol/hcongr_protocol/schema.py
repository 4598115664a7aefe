"""The JSON Schema of the `hcongr/*` methods. Run this module to print `schema.json` anew."""

import json
from typing import Any

import msgspec

from hcongr_protocol import messages, methods


def generate() -> dict[str, Any]:
    roots = [shape for method in methods.ALL for shape in (method.params, method.result)]
    _, definitions = msgspec.json.schema_components([*roots, messages.ErrorData])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "hcongr's JSON-RPC methods",
        "methods": {
            method.name: {"params": _reference(method.params), "result": _reference(method.result)}
            for method in methods.ALL
        },
        "errorData": _reference(messages.ErrorData),
        "$defs": definitions,
    }


def _reference(shape: type) -> dict[str, str]:
    return {"$ref": f"#/$defs/{shape.__name__}"}


if __name__ == "__main__":
    print(json.dumps(generate(), indent=2))
