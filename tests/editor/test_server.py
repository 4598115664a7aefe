"""The features through a real server process: shapes, capabilities and encodings."""

import pytest

from tests.server.wire import CONTEXT, DOCUMENT, SLOW, URI, position, span

# `𝔸` is one code point, two units of UTF-16 and four of UTF-8.
TEXT = """\
variable (𝔸 : Type) (f : 𝔸 → 𝔸) (a b c : 𝔸)
section
theorem t (x : 𝔸) (h : a = b) (k : x = c) :
    f a = f b := by cc
end
example : f a = f c := by cc
"""
WIDTHS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
LITERALS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}


class Editor:
    """Holds a text as an editor does, and knows nothing of the server's own conversions."""

    def __init__(self, wire, encoding):
        self.wire, self.encoding, self.version = wire, encoding, 1
        self.codec, self.unit = WIDTHS[encoding]

    async def open(self, text=TEXT, options=None, **capabilities):
        capabilities.setdefault("textDocument", {}).setdefault("codeAction", LITERALS)
        capabilities["general"] = {"positionEncodings": [self.encoding]}
        params = {"capabilities": capabilities, "initializationOptions": options}
        self.server = (await self.wire.result("initialize", processId=None, **params))[
            "capabilities"
        ]
        self.text = text
        self.wire.open(text)

    def at(self, piece):
        lines = self.text[: self.text.index(piece)].split("\n")
        return position(len(lines) - 1, len(lines[-1].encode(self.codec)) // self.unit)

    def offset(self, where):
        lines = self.text.split("\n")
        before = lines[where["line"]].encode(self.codec)[: where["character"] * self.unit]
        return len("\n".join([*lines[: where["line"]], before.decode(self.codec)]))

    def piece(self, range):
        return self.text[self.offset(range["start"]) : self.offset(range["end"])]

    async def ask(self, feature, piece=None, **params):
        params |= {"position": self.at(piece)} if piece else {}
        return await self.wire.result(f"textDocument/{feature}", **DOCUMENT, **params)

    async def actions(self, piece, **context):
        range = {"start": self.at(piece), "end": self.at(piece)}
        return await self.ask("codeAction", range=range, context={"diagnostics": [], **context})

    async def apply(self, workspace_edit):
        """The statuses of the goals afterwards."""
        edits = workspace_edit["changes"][URI]
        for edit in sorted(edits, key=lambda e: -self.offset(e["range"]["start"])):
            start, end = (self.offset(edit["range"][side]) for side in ("start", "end"))
            self.version += 1
            self.wire.change(self.version, {"range": edit["range"], "text": edit["newText"]})
            self.text = self.text[:start] + edit["newText"] + self.text[end:]
        goals = (await self.wire.result("hcongr/goals", **DOCUMENT))["goals"]
        return [goal["status"] for goal in goals]


@pytest.fixture
def editor(wire):
    return Editor(wire, "utf-16")


@pytest.mark.parametrize("encoding", WIDTHS)
async def test_positions_are_in_the_agreed_encoding(wire, encoding):
    editor = Editor(wire, encoding)
    await editor.open()
    assert editor.piece((await editor.ask("hover", "= c)"))["range"]) == "x = c"
    assert (await editor.ask("definition", "a = f b"))["range"]["start"] == editor.at("a b c")
    lit = await editor.ask("documentHighlight", "f a = f b")
    assert [editor.piece(found["range"]) for found in lit][:2] == ["f a", "f b"]

    legend = editor.server["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = (await editor.ask("semanticTokens/full"))["data"]
    line, column, tokens = 0, 0, []
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        tokens.append((editor.piece(span(line, column, column + length)), legend[kind]))
    assert tokens[:3] == [("variable", "keyword"), ("𝔸", "type"), ("f", "function")]
    assert ("k", "parameter") in tokens

    assert editor.piece(await editor.ask("prepareRename", "𝔸) (h")) == "𝔸"
    statuses = await editor.apply(await editor.ask("rename", "𝔸) (h", newName="Set"))
    assert (editor.text, statuses) == (TEXT.replace("𝔸", "Set"), ["proved", "unproved"])


@pytest.mark.parametrize(
    ("formats", "kind", "opening"),
    [
        (["markdown", "plaintext"], "markdown", "**Equal**"),
        (["html", "markdown"], "markdown", "**Equal**"),
        (["plaintext"], "plaintext", "Equal"),
        ([], "plaintext", "Equal"),
    ],
)
async def test_a_hover_is_in_the_preferred_format(editor, formats, kind, opening):
    await editor.open(textDocument={"hover": {"contentFormat": formats}})
    contents = (await editor.ask("hover", "= f b"))["contents"]
    assert contents["kind"] == kind and contents["value"].startswith(opening)


async def test_a_slow_goal_holds_up_nothing_above_it(editor):
    await editor.open(CONTEXT + "example (h : a = b) : b = a := by cc\n" + SLOW)
    assert (await editor.ask("hover", "= a :="))["contents"]["value"].startswith("Equal")
    assert await editor.ask("definition", "a :=")
    assert len(await editor.actions("example")) == 3
    assert (await editor.ask("documentSymbol"))[-1]["name"] == "slow"


@pytest.mark.parametrize(
    ("goal", "title", "result", "statuses"),
    [
        ("theorem", "Narrow", "by cc only [h]\n", ["proved", "unproved"]),
        ("theorem", "Insert", "f b := congr", ["proved", "unproved"]),
        ("example", "Add", "example (h : a = c) :", ["proved", "proved"]),
    ],
)
async def test_each_action_applies(editor, goal, title, result, statuses):
    await editor.open()
    [action] = [found for found in await editor.actions(goal) if found["title"].startswith(title)]
    assert await editor.apply(action["edit"]) == statuses
    assert result in editor.text


async def test_a_long_proofs_action_is_resolved_when_it_is_chosen(editor, wire):
    links = "".join(f"variable (x{i + 1} : A) (h{i} : x{i} = x{i + 1})\n" for i in range(310))
    text = f"variable (A : Type) (x0 : A)\n{links}example : x0 = x310 := by cc"
    literals = {"codeActionKind": {"valueSet": []}}
    can = {"codeActionLiteralSupport": literals, "resolveSupport": {"properties": ["edit"]}}
    await editor.open(text, textDocument={"codeAction": can})
    narrow, term, _ = await editor.actions("example")
    assert "edit" not in narrow
    assert (await wire.error("codeAction/resolve", title="x", data=[1]))["code"] == -32602
    resolved = await wire.result("codeAction/resolve", **narrow)
    assert await editor.apply(resolved["edit"]) == ["proved"]
    assert (await wire.error("codeAction/resolve", **term))["code"] == -32801


async def test_actions_are_of_the_kinds_asked_for(editor):
    await editor.open()
    assert await editor.actions("theorem", only=["quickfix"]) == []
    assert len(await editor.actions("theorem", only=["refactor"])) == 3


async def test_an_edit_names_its_version_if_the_client_can_take_it(editor):
    await editor.open(workspace={"workspaceEdit": {"documentChanges": True}})
    [change] = (await editor.ask("rename", "k :", newName="l"))["documentChanges"]
    assert change["textDocument"] == {"uri": URI, "version": 1}


async def test_a_client_without_literals_gets_commands_that_apply_the_edit(editor, wire):
    await editor.open(textDocument={"codeAction": {}}, workspace={"applyEdit": True})
    assert editor.server["codeActionProvider"] is True
    [command] = await editor.actions("example")
    assert command.keys() == {"title", "command", "arguments"}
    assert command["command"] in editor.server["executeCommandProvider"]["commands"]
    del command["title"]
    assert await wire.result("workspace/executeCommand", **command) is None
    edit = (await wire.notification("workspace/applyEdit"))["edit"]
    assert await editor.apply(edit) == ["proved", "proved"]


async def test_a_client_that_can_apply_no_edit_gets_no_actions(editor):
    await editor.open(textDocument={"codeAction": {}})
    assert await editor.actions("example") == []


async def test_unknown_enumeration_values_are_passed_over(editor):
    await editor.open()
    diagnostic = {"range": span(5, 0, 7), "message": "", "source": "hcongr", "severity": 1}
    given = [diagnostic | {"tags": [3]}, diagnostic | {"severity": 9}]
    [action] = await editor.actions("example", diagnostics=given, triggerKind=7)
    assert action["diagnostics"] == given[:1]
    assert (await editor.ask("completion", "f a = f c", context={"triggerKind": 4}))["items"]


@pytest.mark.parametrize("name", [None, 7, ["x"]])
async def test_a_new_name_must_be_a_string(editor, wire, name):
    await editor.open()
    error = await wire.error(
        "textDocument/rename", **DOCUMENT, position=editor.at("t (x"), newName=name
    )
    assert error["code"] == -32602 and "newName" in error["message"]


async def test_a_refused_rename_says_why(editor):
    await editor.open()
    params = {"position": editor.at("x :"), "newName": "c", **DOCUMENT}
    error = await editor.wire.error("textDocument/rename", **params)
    assert error["code"] == -32803 and "line 3" in error["message"]


async def test_references_leave_out_the_declaration_on_request(editor):
    await editor.open()
    for included, count in ((True, 3), (False, 2)):
        found = await editor.ask("references", "b c", context={"includeDeclaration": included})
        assert [editor.piece(location["range"]) for location in found] == ["b"] * count


async def test_symbols_are_flat_by_default(editor):
    await editor.open()
    [goal] = [found for found in await editor.ask("documentSymbol") if found["name"] == "t"]
    assert goal["containerName"] == "section" and goal["location"]["uri"] == URI


async def test_symbols_nest_and_folds_are_limited_on_request(editor):
    nesting = {"hierarchicalDocumentSymbolSupport": True}
    await editor.open(textDocument={"documentSymbol": nesting, "foldingRange": {"rangeLimit": 1}})
    [goal] = (await editor.ask("documentSymbol"))[-2]["children"]
    assert editor.piece(goal["selectionRange"]) == "t"
    assert await editor.ask("foldingRange") == [{"startLine": 1, "endLine": 4, "kind": "region"}]


@pytest.mark.parametrize("command", ["", "hcongr.showGoal"])
async def test_a_lens_runs_a_command_only_if_the_client_has_it(editor, command):
    await editor.open(options={"showGoalCommand": bool(command)})
    lenses = [lens["command"] for lens in await editor.ask("codeLens")]
    assert [lens["title"] for lens in lenses] == ["✓ proved from h", "✗ unproved"]
    assert lenses[0]["command"] == command


async def test_a_completion_replaces_what_is_typed(editor):
    await editor.open("#check fun 𝔸 => 𝔸 \\to;")
    [item] = (await editor.ask("completion", ";"))["items"]
    assert (editor.piece(item["textEdit"]["range"]), item["textEdit"]["newText"]) == ("\\to", "→")


async def test_notices_are_published_after_the_check(editor):
    text = CONTEXT + "variable (h : a = b) (k : b = a) (l : f a ≠ f b)"
    await editor.open(
        text, textDocument={"publishDiagnostics": {"tagSupport": {"valueSet": [1, 2, 3]}}}
    )
    published = await editor.wire.expect(lambda m: m.get("params", {}).get("diagnostics"))
    found = published["params"]["diagnostics"]
    assert [(editor.piece(d["range"]), d["severity"], d.get("tags")) for d in found] == [
        ("(k : b = a)", 4, [1]),
        ("(l : f a ≠ f b)", 2, None),
    ]
