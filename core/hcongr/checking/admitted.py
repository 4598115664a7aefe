"""Keeps a query from answering `equal` or `distinct` on the strength of a `sorry`.

A query asks only the closure, and builds no proof. That would not do where the closure holds
something admitted, so there a verdict stands only if the kernel accepts a proof of it.
"""

from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Pair
from hcongr.context.context import Binding, Context, Fact, Tag
from hcongr.context.versions import Entry, Link
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import leaves
from hcongr.kernel.terms import ADMITTED, Const, Term, app
from hcongr.proof import logic
from hcongr.results import Status, Verdict
from hcongr.search import comparison
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem


def has_admitted_facts(context: Context) -> bool:
    """Whether a hypothesis, an instance or a tagged lemma rests on `sorry`."""
    unknown: list[Link] = []
    link = context.facts
    while link.is_admitted is None:
        meter.tick()
        unknown.append(link)
        link = link.parent
    found = link.is_admitted
    for later in reversed(unknown):
        later.is_admitted = found = found or _is_admitted(later.entry)
    return found


def _is_admitted(entry: Entry) -> bool:
    binding = entry.binding if isinstance(entry, (Fact, Tag)) else entry
    return isinstance(binding, Binding) and bool(binding.term.flags & ADMITTED)


def is_consistent(engine: Engine, context: Context) -> bool:
    if engine.solver().is_consistent(context):
        return True
    return has_admitted_facts(context) and not _is_proved(engine, context, logic.FALSE)


def compare(engine: Engine, context: Context, lhs: Term, rhs: Term) -> tuple[Verdict, bool]:
    """The verdict on two terms, and whether the facts are consistent."""
    verdict, consistent = comparison.compare(engine, context, lhs, rhs)
    if verdict == Verdict.UNKNOWN:
        return verdict, consistent
    if not (lhs.flags | rhs.flags) & ADMITTED and not has_admitted_facts(context):
        return verdict, consistent
    if not is_consistent(engine, context):
        return Verdict.EQUAL, False
    if levels.equivalent(universe_of(infer(lhs)), universe_of(infer(rhs))):
        equation = logic.equality(lhs, rhs)
        if _is_proved(engine, context, equation):
            return Verdict.EQUAL, True
        if _is_proved(engine, context, app(logic.NOT, equation)):
            return Verdict.DISTINCT, True
    return Verdict.UNKNOWN, True


def _is_proved(engine: Engine, context: Context, statement: Term) -> bool:
    problem = Problem(Opening(context, statement), "cc", [], None, context.options)
    return attempt(engine, problem).status == Status.PROVED


def admitted_behind(engine: Engine, context: Context, terms: list[Term]) -> list[str]:
    """The admitted names on which the equalities among `terms`, or a contradiction, rest."""
    if not has_admitted_facts(context) and not any(term.flags & ADMITTED for term in terms):
        return []
    solver = engine.solver()
    closure, mark = solver.closure, solver.visit(context)
    try:
        nodes = [solver.pair(term, term)[0] for term in terms]
        pairs: list[Pair] = [(closure.false, closure.true)]
        if not solver.reach(pairs[0]):
            first = {node.root: node for node in reversed(nodes)}
            pairs = [(first[n.root], n) for n in nodes if not n.type.holds_proofs]
        extractor = Extractor(closure)
        equations = [extractor.chain(a, b).equation() for a, b in pairs if a is not b]
    finally:
        solver.back_to(mark)
    used = leaves([term for e in equations for term in (e.lhs, e.rhs, e.proof)], ADMITTED)
    return list(dict.fromkeys([leaf.declaration.name for leaf in used if isinstance(leaf, Const)]))


def about_admitted(names: list[str]) -> str:
    """A sentence to stand beside equalities that rest on these names, if there are any."""
    if not names:
        return ""
    quoted = ", ".join([f"`{name}`" for name in names])
    return f"Not proved: this rests on {quoted}, and so on `sorry` or an unproved goal."
