"""The msgspec types, `schema.json` and `docs/protocol.md` say the same."""

import json
import re
from importlib import resources
from pathlib import Path

import pytest

from hcongr_protocol import messages, methods, prove, schema
from hcongr_protocol.errors import ErrorCode

MANUAL = (Path(__file__).parents[2] / "docs" / "protocol.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^### `(.+?)`\n(.*?)(?=^##|\Z)", MANUAL, re.MULTILINE | re.DOTALL))
DEFINITIONS = schema.generate()["$defs"]
OF_LSP = {"Position", "Range", "TextDocumentIdentifier"}


def tables(section):
    """For each table, its heading and the type of each field."""
    found = re.findall(r"^\| (.+?) \|.*\n\|-.*\n((?:\|.*\n)*)", SECTIONS[section], re.MULTILINE)
    row = re.compile(r"^\| `(.+?)` \| (.+?) \|", re.MULTILINE)
    return {heading: dict(row.findall(rows)) for heading, rows in found}


def fields(name):
    definition = DEFINITIONS[name]
    described = {}
    for field, shape in definition["properties"].items():
        if field in definition["required"]:
            described[field] = in_words(shape)
        else:
            described[f"{field}?"] = in_words(shape).removesuffix(" or null")
    return described


def in_words(shape):
    match shape:
        case {"$ref": reference}:
            return reference.rpartition("/")[2]
        case {"anyOf": choices}:
            return " or ".join(sorted(map(in_words, choices), key=lambda words: words == "null"))
        case {"enum": values}:
            return ", ".join(map(json.dumps, sorted(values)))
        case {"items": item}:
            return f"{in_words(item)}[]"
        case {"additionalProperties": value}:
            return f"{{string: {in_words(value)}}}"
    return shape["type"]


def test_the_schema_file_is_what_the_types_generate():
    stored = resources.files("hcongr_protocol").joinpath("schema.json").read_text(encoding="utf-8")
    advice = "run: python -m hcongr_protocol.schema > protocol/hcongr_protocol/schema.json"
    assert json.loads(stored) == schema.generate(), advice


@pytest.mark.parametrize("method", methods.ALL, ids=lambda method: method.name)
def test_the_manual_has_the_fields_of_each_method(method):
    documented, params = tables(method.name), tables("Params")["Field"]
    if issubclass(method.params, messages.At):
        params |= tables("At")["Field"] | documented.get("Params, with `At`", {})
    else:
        params |= documented["Params"]
    assert params == fields(method.params.__name__)
    assert documented["Result"] == fields(method.result.__name__)


def test_the_manual_has_every_other_type_and_nothing_else():
    of_methods = {shape.__name__ for m in methods.ALL for shape in (m.params, m.result)}
    others = DEFINITIONS.keys() - of_methods - OF_LSP - vars(prove).keys()  # those have a page
    assert SECTIONS.keys() == {"Params", "At", *others, *(m.name for m in methods.ALL)}
    assert {name: tables(name)["Field"] for name in others} == {n: fields(n) for n in others}


def test_the_manual_has_every_error_code():
    assert set(map(int, re.findall(r"^\| (-32\d+) \|", MANUAL, re.MULTILINE))) == set(ErrorCode)


def test_the_framed_example_has_the_length_that_it_states():
    length, body = re.search(r"Content-Length: (\d+)\n\n(.*)", MANUAL).groups()
    assert len(body.encode()) == int(length)
