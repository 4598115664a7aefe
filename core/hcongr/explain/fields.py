"""Proofs in field notation, as people write them: `h.symm`, and `(List.cons.inj h).2`."""

from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.context.notation import MAX
from hcongr.explain.visible import visible_parts
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Term, args_of, declaration_of
from hcongr.syntax.printer import Printer

# For each lemma, how many arguments it takes and the field that stands for it.
_FIELDS: Final = {
    "Eq.symm": (4, "symm"),
    "HEq.symm": (5, "symm"),
    "Iff.symm": (3, "symm"),
    "And.left": (3, "1"),
    "And.right": (3, "2"),
}


def show_with_fields(printer: Printer, term: Term, precedence: int = 0) -> str:
    """The printer's aliases are the same afterwards."""
    added: list[Term] = []
    for part in _bottom_up(term, printer):
        if isinstance(part, App) and (field := _field(part)):
            printer.aliases[part] = f"{printer.show(part.arg, MAX)}.{field}"
            added.append(part)
    text = printer.show(term, precedence)
    for part in added:
        del printer.aliases[part]
    return text


def _field(term: App) -> str:
    lemma = declaration_of(term)
    if lemma is None or lemma.name not in _FIELDS or term.loose or not is_builtin(lemma):
        return ""
    arity, field = _FIELDS[lemma.name]
    owner = declaration_of(infer(term.arg))
    is_plain = owner is not None and lemma.name.startswith(f"{owner.name}.")
    return field if is_plain and len(args_of(term)) == arity else ""


def _bottom_up(root: Term, printer: Printer) -> list[Term]:
    found: dict[Term, None] = {}
    todo = [(root, False)]
    while todo:
        meter.tick()
        term, is_ready = todo.pop()
        if is_ready:
            found[term] = None
        elif term not in found and term not in printer.aliases:
            todo += [(term, True), *[(part, False) for part in visible_parts(term)]]
    return list(found)
