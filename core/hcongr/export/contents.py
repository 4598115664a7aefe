"""What an export of a document holds, whatever its language."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from hcongr.checking.checked import CheckedCommand
from hcongr.context.context import BROKEN, RECURSOR, THEOREM, Binding, Datatype
from hcongr.context.index import PRELUDE_INDEX
from hcongr.document import Document
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, Const, Declaration
from hcongr.results import Severity, Status
from hcongr.syntax.lexer import without_comments

Families = dict[Declaration, Family]  # by type former


class Named(NamedTuple):
    """A declaration, with the name that it has in the document."""

    declaration: Declaration
    name: str


class Omission(NamedTuple):
    """A command that is not exported."""

    reason: str
    line: int
    names: list[str]  # that it declares
    text: str


@dataclass
class Contents:
    items: list[Named | Omission]
    own_families: list[Family]

    def families(self) -> Families:
        """The document's, and those of the prelude's modules that are loaded."""
        builtin = [datatype.family for datatype in PRELUDE_INDEX.datatypes.values()]
        return {family.inductive: family for family in builtin + self.own_families}

    def names(self) -> dict[Declaration, str]:
        """The document's own declarations, with its recursors."""
        names = {item.declaration: item.name for item in self.items if isinstance(item, Named)}
        for family in self.own_families:
            names.setdefault(family.recursor, family.recursor.name)
        return names


def contents(document: Document) -> Contents:
    """Call it inside `document.inspect`, where the document is checked."""
    layout = document.script.split()
    items: list[Named | Omission] = []
    for start, command in zip(layout.starts, layout.commands, strict=True):
        meter.tick()
        items += _items(command, partial(_line_at, document, start))
    entries = [entry for command in layout.commands for entry in command.outcome.entries]
    return Contents(items, [entry.family for entry in entries if isinstance(entry, Datatype)])


def _line_at(document: Document, start: int, offset: int) -> int:
    return document.script.lines.locate(start + offset)[0]


def _items(command: CheckedCommand, line_at: Callable[[int], int]) -> list[Named | Omission]:
    outcome, judgement = command.outcome, command.outcome.judgement
    bindings = [entry for entry in outcome.entries if isinstance(entry, Binding)]
    # The line of a goal's name, or else of the first remark.
    line = line_at(command.spans[-2 if judgement else 0][0] if command.spans else 0)

    def omitted(reason: str) -> list[Named | Omission]:
        names = [binding.name for binding in bindings]
        return [Omission(reason, line, names, without_comments(command.text).strip())]

    if judgement is not None:
        if judgement.status != Status.PROVED or judgement.theorem is None:
            return omitted("Not proved")
        name = bindings[0].name if bindings else f"example_{line}"
        return [Named(_declaration(judgement.theorem), name)]
    has_error = any(remark.severity == Severity.ERROR for remark in outcome.remarks)
    if has_error and all(binding.role == BROKEN for binding in bindings):
        return omitted("Has an error")
    declared = [b for b in bindings if not b.is_variable and b.role not in (BROKEN, RECURSOR)]
    # The equations of a definition are proved, and exported, only if something cites them.
    declared = declared[:1] + [binding for binding in declared[1:] if binding.role != THEOREM]
    if any(binding.term.flags & ADMITTED for binding in declared):
        return omitted("Rests on something that is not proved")
    return [Named(_declaration(binding), binding.name) for binding in declared]


def _declaration(binding: Binding) -> Declaration:
    assert isinstance(binding.term, Const)
    return binding.term.declaration
