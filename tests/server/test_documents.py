"""Open documents: synchronisation, diagnostics, and requests on them."""

import pytest

from tests.server.wire import CONTEXT, DOCUMENT, SLOW, URI, position, span

GOAL = "theorem t (h : a = c) : f a = f b := by cc\n"
PUBLISH = "textDocument/publishDiagnostics"


@pytest.fixture
async def editor(wire):
    await wire.initialize()
    return wire


async def test_diagnostics_follow_the_edits_and_go_with_the_document(editor):
    editor.open(CONTEXT + GOAL + "example : b = b := by cc\n")
    [unproved] = await editor.errors_in(version=1)
    assert unproved["range"]["start"]["line"] == 1
    editor.change(2, {"range": span(1, 19, 20), "text": "b"})
    assert await editor.errors_in(version=2) == []
    assert (await editor.result("hcongr/goals", **DOCUMENT))["rechecked"] == 1
    editor.change(3, {"text": "#check oops"}, {"range": span(0, 0, 0), "text": "\n"})
    assert [found["range"] for found in await editor.errors_in(version=3)] == [span(1, 7, 11)]
    editor.notify("textDocument/didClose", **DOCUMENT)
    await editor.expect(lambda m: m.get("params") == {"uri": URI, "diagnostics": []})
    assert (await editor.error("hcongr/goals", **DOCUMENT))["code"] == -32803


@pytest.mark.parametrize(
    ("offered", "agreed", "start"),
    [
        (["utf-8", "utf-16"], "utf-8", 21),
        (["utf-32"], "utf-32", 16),
        (["latin-1"], "utf-16", 17),
    ],
)
async def test_positions_are_in_the_agreed_encoding(wire, offered, agreed, start):
    answer = await wire.initialize(general={"positionEncodings": offered})
    assert answer["capabilities"]["positionEncoding"] == agreed
    wire.open("-- \f\u2028\x85\r\n#check /- 𝔸→ -/ oops")
    [unknown] = await wire.errors_in(version=1)
    assert unknown["range"] == span(1, start, start + 4)
    wire.change(2, {"range": span(1, start, 1000), "text": "Nat"})
    assert await wire.errors_in(version=2) == []


async def test_a_byte_order_mark_that_the_editor_passes_on_is_no_error(editor):
    editor.open("\ufeff" + CONTEXT)
    assert await editor.errors_in(version=1) == []


async def test_a_position_has_what_is_in_scope_there(editor):
    editor.open(CONTEXT + "example (h : a = b) : b = c → f a = f c := by cc\nvariable (k : c = b)")

    async def verdicts(**at):
        return [await editor.verdict("b", other, **DOCUMENT, **at) for other in "ac"]

    assert await verdicts(position=position(1, 0)) == ["unknown", "unknown"]
    assert await verdicts(position=position(1, 24)) == ["equal", "unknown"]
    assert await verdicts(position=position(1, 34)) == ["equal", "equal"]
    assert await verdicts() == await verdicts(position=position(99, 0)) == ["unknown", "equal"]


async def test_explain_without_a_goal_takes_the_one_at_the_position(editor):
    editor.open(CONTEXT + "variable (h : a = b)\nexample : f a = f b := by cc")
    found = await editor.result("hcongr/explain", **DOCUMENT, position=position(2, 3))
    assert (found["goal"], found["status"], found["version"]) == ("f a = f b", "proved", 1)
    [cited] = found["steps"][0]["steps"]
    assert (cited["name"], cited["range"]["start"]["line"]) == ("h", 1)
    error = await editor.error("hcongr/explain", **DOCUMENT, position=position(0, 3))
    assert (error["code"], "no goal" in error["message"]) == (-32803, True)


async def test_export(editor):
    editor.open(CONTEXT + "theorem same (h : a = b) : f a = f b := by cc")
    assert "same" in (await editor.result("hcongr/export", **DOCUMENT, to="coq"))["text"]


async def test_a_burst_of_edits_ends_with_the_last_and_never_goes_back(editor):
    editor.open(CONTEXT + GOAL)
    for version in range(2, 201):
        editor.change(version, {"range": span(1, 19, 20), "text": "bc"[version % 2]})
    assert await editor.errors_in(version=200) == []
    versions = [m["params"]["version"] for m in editor.unclaimed if m.get("method") == PUBLISH]
    assert versions == sorted(versions)


async def test_a_slow_check_reports_as_it_goes_and_an_edit_ends_it(wire):
    await wire.initialize(window={"workDoneProgress": True})
    wire.open(CONTEXT + GOAL + SLOW)
    waiting = wire.start("hcongr/goals", **DOCUMENT)
    early = await wire.expect(lambda m: m.get("method") == PUBLISH and m["params"]["diagnostics"])
    assert early["params"]["version"] == 1
    assert await wire.verdict("a", "c", **DOCUMENT, position=position(1, 30)) == "equal"
    explained = await wire.result("hcongr/explain", **DOCUMENT, position=position(1, 3))
    assert explained["status"] == "unproved"

    create = await wire.expect(lambda m: m.get("method") == "window/workDoneProgress/create")
    wire.reply(create["id"], None)
    begin = await wire.notification("$/progress")
    assert (begin["token"], begin["value"]["kind"]) == (create["params"]["token"], "begin")

    wire.change(2, {"text": CONTEXT})
    assert (await wire.response(waiting))["result"]["version"] == 2
    await wire.expect(lambda m: m.get("params", {}).get("value") == {"kind": "end"})


async def test_no_file_is_read_on_a_clients_word(editor, tmp_path):
    path = tmp_path / "secret.hcc"
    path.write_text(CONTEXT, encoding="utf-8")
    document = {"textDocument": {"uri": path.as_uri()}}
    editor.notify("textDocument/didSave", **document)
    for method in ("hcongr/goals", "hcongr/classes"):
        assert "unknown document" in (await editor.error(method, **document))["message"]
    editor.open("", uri=path.as_uri())
    assert (await editor.error("hcongr/query", **document, lhs="a", rhs="a"))["code"] == -32803
