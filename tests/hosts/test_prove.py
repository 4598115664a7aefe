"""`hcongr/prove` as a host sees it, from `hcongr prover` and from `hcongr serve`."""

import itertools
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest

from hcongr_protocol import framing, prove
from hcongr_protocol.errors import ErrorCode

MANUAL = (Path(__file__).parents[2] / "docs" / "prove.md").read_text(encoding="utf-8")
REQUEST, RESULT = map(json.loads, re.findall(r"```json\n(.*?)```", MANUAL, re.DOTALL))
TERMS = REQUEST["terms"]  # `A`, `a`, `b` and `h : a = b` are at 2, 3, 4 and 7
EQ = 5

# `f a = f b`, from a lemma that makes new terms for ever.
ENDLESS = {
    **REQUEST,
    "terms": [
        *TERMS[:6],
        ["pi", "_", 2, 2, 0],
        ["local", "f", 6, 0],
        ["local", "g", 6, 0],
        ["var", 0],
        ["app", 7, [9]],
        ["app", 8, [9]],
        ["app", 7, [11]],
        ["app", EQ, [2, 10, 12]],
        ["pi", "x", 2, 13, 0],
        ["local", "loop", 14, 0],
        ["app", 7, [3]],
        ["app", 7, [4]],
        ["app", EQ, [2, 16, 17]],
    ],
    "goal": 18,
    "options": dict.fromkeys(["ematch.instances", "ematch.generation", "ematch.rounds"], 10**9),
}


class Client:
    def __init__(self, command):
        launch = [sys.executable, "-c", "from hcongr_server.cli import main; main()", command]
        self.process = subprocess.Popen(launch, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._deframer, self._ids, self._answers = framing.Deframer(), itertools.count(), {}

    def send(self, **message):
        self.process.stdin.write(framing.frame(json.dumps({"jsonrpc": "2.0", **message}).encode()))
        self.process.stdin.flush()

    def start(self, params, method=prove.METHOD):
        request_id = next(self._ids)
        self.send(id=request_id, method=method, params=params)
        return request_id

    def answer(self, request_id):
        while request_id not in self._answers:
            data = os.read(self.process.stdout.fileno(), 1 << 16)
            assert data, "the server has ended"
            self._answers |= {m.get("id"): m for m in map(json.loads, self._deframer.feed(data))}
        return self._answers[request_id]

    def result(self, **changes):
        result = self.answer(self.start(REQUEST | changes))["result"]
        msgspec.convert(json.loads(json.dumps(result)), prove.ProveResult)
        return result

    def close(self):
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.wait()


@pytest.fixture
def client():
    started = Client("prover")
    yield started
    assert started.close() == 0


def test_the_example_of_the_manual(client):
    result = client.result()
    assert {field: result[field] for field in RESULT} == RESULT


def test_the_full_server_has_the_method_too():
    server = Client("serve")
    server.answer(server.start({"processId": None, "capabilities": {}}, "initialize"))
    assert server.result()["terms"] == RESULT["terms"]
    server.close()


@pytest.mark.parametrize("struct", [prove.ProveParams, prove.ProveResult, prove.Declaration])
def test_the_manual_has_every_field(struct):
    names = [field.encode_name for field in msgspec.structs.fields(struct)]
    assert [name for name in names if f"`{name}`" not in MANUAL] == []


def test_a_declaration_is_sent_only_once(client):
    client.result()
    assert client.result(declarations=[])["status"] == "proved"


def test_an_auxiliary_that_the_client_holds_is_not_sent_again(client):
    family = [["pi", "_", 2, 1, 0], ["local", "B", 9, 0], ["var", 0], ["app", 10, [11]]]
    function = [["pi", "x", 2, 12, 0], ["local", "g", 13, 0], ["const", 1, [0]]]
    sides = [["app", 10, [3]], ["app", 14, [3]], ["app", 10, [4]], ["app", 14, [4]]]
    request = {
        "terms": [*TERMS, *family, *function, *sides, ["app", 15, [16, 17, 18, 19]]],
        "declarations": [
            *REQUEST["declarations"],
            {"id": 1, "kind": "opaque", "name": "HEq", "type": 1},
        ],
        "goal": 20,
    }
    (auxiliary,) = client.result(**request)["auxiliaries"]
    assert auxiliary["name"] == "hcongr_1"
    again = client.result(**request, held=[auxiliary["id"]])
    assert again["auxiliaries"] == []
    assert ["auxiliary", auxiliary["id"], [0, 0]] in again["terms"]


def test_texts_hold_terms_for_the_host_to_print(client):
    (line,) = client.result(explain=True)["explanation"]
    assert line == [[4, 51], " = ", [3, 51], "   by hypothesis ", [7, 0], ", reversed"]
    failed = client.result(terms=[*TERMS[:7], TERMS[8]], goal=7, hints=True)
    assert failed["status"] == "unproved"
    assert [piece for piece in failed["hints"][0] if isinstance(piece, list)] == [[4, 0], [3, 0]]


@pytest.mark.parametrize(("assumes", "met"), [(True, [0, 10]), (False, [0])])
def test_a_lemma_that_is_not_assumed_has_only_instances(client, assumes, met):
    """The lemma is `∀ x, c = c → f x = x`, and the goals are `f a = a` and `a = b`."""
    terms = [["level", 1], ["sort", 0], ["const", 11, []], ["const", 0, [0]], ["const", 10, []]]
    terms += [["app", 3, [2, 4, 4]], ["pi", "_", 2, 2, 0], ["const", 12, []], ["var", 1]]
    terms += [["app", 7, [8]], ["app", 3, [2, 9, 8]], ["pi", "_", 5, 10, 0], ["pi", "x", 2, 11, 0]]
    terms += [["const", 13, []], ["local", "a", 2, 0], ["local", "b", 2, 0], ["app", 7, [14]]]
    terms += [["app", 3, [2, 16, 14]], ["app", 3, [2, 14, 15]]]
    constants = [(10, "c", 2), (11, "A", 1), (12, "f", 6), (13, "lemma", 12)]
    declared = [{"id": id, "kind": "opaque", "name": n, "type": t} for id, n, t in constants]
    request = {
        "terms": terms,
        "declarations": REQUEST["declarations"] + declared,
        "lemmas": [{"term": 13}],
        "assumeLemmas": assumes,
    }
    proved = client.result(**request, goal=17)
    assert (proved["status"], proved["used"]) == ("proved", [13])
    symbols = client.result(**request, goal=18, options={"ematch.rounds": 0})["symbols"]
    assert [symbol for symbol in (0, 10) if symbol in symbols] == met


def test_a_hypothesis_that_does_not_translate_is_left_out(client):
    result = client.result(terms=[*TERMS, ["app", 3, [3]], ["local", "odd", 9, 0]])
    assert result["status"] == "proved"
    assert [omission["term"] for omission in result["omitted"]] == [10]


def test_a_false_declaration_of_a_shared_name_is_never_read(client):
    lie = {"id": 2, "kind": "definition", "name": "False", "type": 1, "value": 2}
    declarations = [*REQUEST["declarations"], lie]
    result = client.result(declarations=declarations, terms=[*TERMS, ["const", 2, []]], goal=9)
    assert result["status"] == "unproved"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"version": 2}, "speaks version 2"),
        ({"version": 0, "terms": "another format"}, "update the tactic's package"),
        ({"host": "agda"}, "host"),
        ({"goal": 99}, "no term at position 99"),
        ({"goal": 0}, "no term at position 0"),
        ({"terms": [*TERMS[:8], ["app", 5, [2, 4, 8]]]}, "node 8 refers to 8"),
        ({"terms": [*TERMS[:8], ["sort", 2]]}, "not an earlier level"),
        ({"terms": [*TERMS[:8], ["const", 77, []]]}, "no declaration has the id 77"),
        ({"terms": [*TERMS[:8], ["nat", "-1"]]}, "decimal digits"),
        ({"terms": [*TERMS[:8], ["match", 2, 3, []]]}, "`match`"),
        ({"lemmas": [{"term": 6}]}, "neither a `const` nor a `local`"),
        ({"options": {"speed": 1}}, "unknown option `speed`"),
    ],
)
def test_a_malformed_request_is_refused_and_the_next_is_served(client, changes, words):
    error = client.answer(client.start(REQUEST | changes))["error"]
    assert error["code"] == ErrorCode.INVALID_PARAMS
    assert words in error["message"]
    assert client.result()["status"] == "proved"


def test_a_goal_that_is_no_proposition_is_an_error(client):
    assert (
        client.result(goal=2)["message"] == "the goal does not translate: it is not a proposition"
    )


def test_each_way_to_stop_a_search(client):
    running, waiting = client.start(ENDLESS), client.start(ENDLESS)
    for request_id in (waiting, running):
        client.send(method="$/cancelRequest", params={"id": request_id})
        assert client.answer(request_id)["error"]["code"] == ErrorCode.REQUEST_CANCELLED
    assert (
        "timed out" in client.answer(client.start(ENDLESS | {"timeoutMs": 30}))["error"]["message"]
    )
    assert "`heartbeats` = 50" in client.result(**ENDLESS, heartbeats=50)["message"]
    assert client.result()["status"] == "proved"


def test_the_server_ends_with_its_input_even_while_it_searches():
    busy = Client("prover")
    busy.result()
    busy.start(ENDLESS)
    assert busy.close() == 0
