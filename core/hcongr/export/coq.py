"""A document as one Coq file."""

from hcongr.budget import Budget
from hcongr.checking.checked import CheckedCommand
from hcongr.context.context import BROKEN, RECURSOR, Binding, Datatype
from hcongr.document import Document
from hcongr.export.theory import Item, write
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, Const, Declaration
from hcongr.results import Severity, Status
from hcongr.syntax.lexer import without_comments


def export(document: Document, budget: Budget | None = None) -> str:
    """Its declarations and proved theorems. Whatever is not proved is only a comment.

    >>> print(export(Document("theorem t (p : Prop) (h : p) : p := by cc")).split("*)")[-1].strip())
    Theorem t (p : Prop) (h : p) : p.
    Proof.
      exact h.
    Qed.
    """
    return document.inspect(None, lambda _: write(*contents(document)), budget)


def contents(document: Document) -> tuple[list[Item], list[Family]]:
    """Of a document that is checked. Call it inside `inspect`."""
    layout = document.script.split()
    items: list[Item] = []
    for start, slot in zip(layout.starts, layout.commands, strict=True):
        meter.tick()
        items += _items(slot, document, start)
    entries = [entry for slot in layout.commands for entry in slot.outcome.entries]
    return items, [entry.family for entry in entries if isinstance(entry, Datatype)]


def _items(slot: CheckedCommand, document: Document, start: int) -> list[Item]:
    outcome, judgement = slot.outcome, slot.outcome.judgement
    bindings = [entry for entry in outcome.entries if isinstance(entry, Binding)]
    if judgement is not None:
        if judgement.status != Status.PROVED or judgement.theorem is None:
            return [_left_out("Not proved", slot)]
        assert slot.spans is not None
        line = document.script.lines.locate(start + slot.spans[-2][0])[0]
        name = bindings[0].name if bindings else f"example_{line}"
        return [(_declaration(judgement.theorem), name)]
    if any(remark.severity == Severity.ERROR for remark in outcome.remarks) and all(
        binding.role == BROKEN for binding in bindings
    ):
        return [_left_out("Has an error", slot)]
    declared = [b for b in bindings if not b.is_variable and b.role not in (BROKEN, RECURSOR)]
    if any(binding.term.flags & ADMITTED for binding in declared):
        return [_left_out("Rests on something that is not proved", slot)]
    return [(_declaration(binding), binding.name) for binding in declared]


def _declaration(binding: Binding) -> Declaration:
    assert isinstance(binding.term, Const)
    return binding.term.declaration


def _left_out(reason: str, slot: CheckedCommand) -> str:
    return f"{reason}:\n{without_comments(slot.text).strip()}"
