"""Which terms are equal to a given one."""

from typing import NamedTuple

from hcongr.checking.inspection import View
from hcongr.closure.nodes import Node, Reason
from hcongr.closure.reasons import Given
from hcongr.context.context import Context
from hcongr.editor.position import Subject
from hcongr.elab.notes import Notes
from hcongr.explain.visible import visible_subterms
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import free_variables
from hcongr.kernel.terms import Local, Numeral, Term
from hcongr.proof import logic
from hcongr.results import Span
from hcongr.search.engine import Engine


class Class(NamedTuple):
    """The terms that are equal to a given one."""

    members: list[Term]
    consistent: bool


def class_of(engine: Engine, subject: Subject, others: list[Term]) -> Class:
    """A term's class, among `others` and the hypotheses' terms. A proof is shown alone."""
    solver = engine.solver()
    closure = solver.closure
    mark = solver.visit(subject.context)
    try:
        node = solver.pair(subject.term, subject.term)[0]
        for other in others:
            solver.pair(other, other)
        consistent = not solver.reach((closure.false, closure.true))
        if node.type.holds_proofs or not consistent:
            return Class([subject.term], consistent)
        return Class(_written(node.members(), {subject.term, *others}), True)
    finally:
        solver.back_to(mark)


def _written(members: list[Node], known: set[Term]) -> list[Term]:
    """The members that someone wrote, and the values. The rest are steps of unfolding."""
    read: set[Reason] = set()
    for member in members:
        cause = member.cause
        if isinstance(member.term, Numeral | Local) or member.term in (logic.TRUE, logic.FALSE):
            known.add(member.term)
        elif isinstance(cause, Given) and cause not in read:
            read.add(cause)
            known.update(visible_subterms([infer(cause.proof)]))
    return [member.term for member in members if member.term in known]


def written_terms(view: View, notes: Notes) -> list[tuple[Span, Term]]:
    """The terms of a command, and its variables where they are declared."""
    written = [(o.syntax.start, o.syntax.end, o.term) for o in notes.occurrences]
    declared = [m for m in notes.mentions if m.declares and m.binding.is_variable]
    written += [(m.token, m.token + 1, m.binding.term) for m in declared]
    found: list[tuple[Span, Term]] = []
    for first, after, draft in written:
        meter.tick()
        if (term := notes.finished(draft)) is not None:
            found.append((view.span(first, after), term))
    return found


def in_scope(engine: Engine, context: Context, terms: list[Term]) -> list[Term]:
    engine.scope.move(context.entries)
    variables = engine.scope.variables
    distinct = list(dict.fromkeys(terms))
    if all(variable in variables for variable in free_variables(distinct)):
        return distinct
    return [term for term in distinct if all(v in variables for v in free_variables([term]))]
