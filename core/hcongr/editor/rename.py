"""Renaming. The new text is checked, and refused unless every name in it means what it did."""

from unicodedata import normalize

from hcongr.budget import Budget
from hcongr.checking.inspection import Locator, has_fault
from hcongr.context.context import NOWHERE, SHADOWED
from hcongr.document import Document
from hcongr.editor.edits import Edit, applied
from hcongr.editor.names import Use, uses_at
from hcongr.editor.navigation import commands_with, name_at, uses_of
from hcongr.editor.position import end_of_command
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import is_name

# The command and the token that declare a name, or its name in the prelude.
Meaning = tuple[int | None, int] | str
Meanings = list[tuple[int, Meaning]]  # of a command's names, each with its token


class Refusal(Exception):
    """Why a name cannot be renamed, or not to that."""


def renamable(document: Document, offset: int, budget: Budget | None = None) -> Span | None:
    """The name that `rename` would replace, if there is one at `offset`."""

    def work(engine: Engine) -> Span | Refusal | None:
        named = name_at(engine, document, offset)
        if named is None:
            return None
        index, use = named
        return _obstacle(engine, document, use) or use.span(document.script.split().starts[index])

    found = document.inspect(end_of_command(document, offset, budget), work, budget)
    if isinstance(found, Refusal):
        raise found
    return found


def rename(document: Document, offset: int, name: str, budget: Budget | None = None) -> list[Edit]:
    """The edits that rename the name at `offset`. Raises `Refusal` if a meaning would change.

    >>> old = Document("variable (a : Nat)\\nexample : ∀ a : Nat, a = a := by cc\\n#check a")
    >>> applied(old.text, rename(old, old.text.index("a :"), "n"))
    'variable (n : Nat)\\nexample : ∀ a : Nat, a = a := by cc\\n#check n'
    """
    name = normalize("NFC", name)
    span = renamable(document, offset, budget)
    if span is None:
        raise Refusal("there is no name here")
    if not is_name(name) or SHADOWED in name:
        raise Refusal(f"`{name[:80]}` is not a valid name")

    def plan(engine: Engine) -> tuple[list[Edit], list[int]]:
        named = name_at(engine, document, offset)
        assert named is not None
        binding, starts = named[1].binding, document.script.split().starts
        uses = uses_of(engine, document, binding)
        edits = [Edit(use.span(starts[index]), name) for index, use in uses]
        return edits, list(commands_with(document, [binding.name, name]))

    edits, touched = document.inspect(None, plan, budget)
    before = document.inspect(None, lambda engine: _meanings(engine, document, touched), budget)
    renamed = document.edit(applied(document.text, edits))
    renamed.check(budget=budget)
    if len(renamed.script.split().commands) != len(document.script.split().commands):
        raise Refusal(f"`{name}` would start a command")
    after = renamed.inspect(None, lambda engine: _meanings(engine, renamed, touched), budget)
    _require_no_new_fault(document, renamed, name)
    for index, old, new in zip(touched, before, after, strict=True):
        if old != new:
            where = f"the command on line {_line_of(document, index)}"
            raise Refusal(f"`{name}` would change what a name means in {where}")
    return edits


def _obstacle(engine: Engine, document: Document, use: Use) -> Refusal | None:
    name = use.binding.name
    if use.binding.origin == NOWHERE:
        return Refusal(f"`{name}` belongs to the prelude")
    index = Locator(document.script).index_of(use.binding.origin)
    declared = [] if index is None else uses_at(engine, document, index)
    if not any(other.declares and other.identity == use.identity for other in declared):
        return Refusal(f"`{name}` is named automatically")
    return None


def _meanings(engine: Engine, document: Document, indices: list[int]) -> list[Meanings]:
    """What the names of each command stand for, in terms that outlast a check."""
    locator = Locator(document.script)

    def meaning(use: Use) -> Meaning:
        origin, token, name = use.identity
        return name if origin == NOWHERE else (locator.index_of(origin), token)

    return [
        [(use.token, meaning(use)) for use in uses_at(engine, document, i) if not use.is_qualifier]
        for i in indices
    ]


def _require_no_new_fault(document: Document, renamed: Document, name: str) -> None:
    pairs = zip(document.script.split().commands, renamed.script.split().commands, strict=True)
    for index, (old, new) in enumerate(pairs):
        if has_fault(new.outcome) and not has_fault(old.outcome):
            where = f"the command on line {_line_of(document, index)}"
            raise Refusal(f"`{name}` would break {where}: {new.outcome.remarks[0].message}")


def _line_of(document: Document, index: int) -> int:
    return document.script.lines.locate(document.script.split().starts[index])[0]
