"""The equivalence classes of the terms that the hypotheses mention."""

from collections.abc import Iterable
from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.context.context import Binding, Context, Fact
from hcongr.context.versions import ROOT
from hcongr.explain.spelling import Speller
from hcongr.explain.visible import visible_subterms
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.results import Classes
from hcongr.search.engine import Engine


def hypotheses_in(context: Context) -> dict[Binding, Term]:
    """With their statements. Ambient instances are left out."""
    found: dict[Binding, Term] = {}
    for entry in context.facts.since(ROOT):
        meter.tick()
        if isinstance(entry, Fact):
            found[entry.binding] = infer(entry.proof)
        elif isinstance(entry, Binding) and entry.is_fact and not entry.is_ambient:
            found[entry] = infer(entry.term)
    return found


def mentioned(statements: Iterable[Term]) -> list[Term]:
    """The terms that some statements speak of. An equation speaks of its sides, not of itself."""
    roots: list[Term] = []
    for statement in statements:
        meter.tick()
        sides = logic.as_equality(statement)
        if sides is not None:
            roots += [sides.lhs, sides.rhs]
        elif (arrow := logic.as_arrow(statement)) is not None and arrow.rhs is logic.FALSE:
            roots += [arrow.lhs, logic.FALSE]
        else:
            roots += [statement, logic.TRUE]
    return visible_subterms(roots)


def grouped(closure: Closure, terms: list[Term]) -> list[list[Term]]:
    """Proofs are left out, since all of them are equal. `True` and `False` lead their classes."""
    groups: dict[Node, list[Term]] = {}
    for term in dict.fromkeys([*terms, logic.TRUE, logic.FALSE]):
        meter.tick()
        node = closure.nodes.get(term)
        if node is not None and not node.type.holds_proofs:
            group = groups.setdefault(node.root, [])
            group.insert(0 if term in (logic.TRUE, logic.FALSE) else len(group), term)
    return list(groups.values())


def classes_of(engine: Engine, context: Context) -> Classes:
    """A term that is equal to no other is left out."""
    hypotheses = hypotheses_in(context)
    solver = engine.solver()
    closure = solver.closure
    mark = solver.visit(context)
    try:
        consistent = not solver.reach((closure.false, closure.true))
        groups = grouped(closure, mentioned(hypotheses.values()))
    finally:
        solver.back_to(mark)
    speller = Speller(engine)
    show = partial(speller.readable, context)
    classes = [list(dict.fromkeys(map(show, group))) for group in groups if len(group) > 1]
    return Classes(
        [members for members in classes if len(members) > 1],
        [speller.name(context, binding) for binding in hypotheses],
        [show(statement) for statement in hypotheses.values()],
        consistent,
    )
