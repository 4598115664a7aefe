"""`by` inside a term, and `have`."""

from hcongr.context.context import as_local
from hcongr.elab.elaborator import Elaborator, Postponed
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, replace
from hcongr.kernel.terms import ADMITTED, EXPLICIT, HAS_HOLE, Local, Term
from hcongr.syntax.matches import Block
from hcongr.syntax.proofs import Have, is_tactic
from hcongr.syntax.tree import Ascription, Expr


class Placed(Block):
    """A tactic, with the words for its place in a proof, such as "step 2 of the `calc`"."""

    def __init__(self, tactic: Expr, place: str) -> None:
        super().__init__(tactic.start, tactic.end)
        self.tactic = tactic
        self.place = place


def placed(proof: Expr, place: str) -> Expr:
    return Placed(proof, place) if is_tactic(proof) else proof


def by(e: Elaborator, syntax: Expr, expected: Term | None) -> Term:
    """A hole, which the tactic fills once the rest of the term is known."""
    goal = expected or e.fresh_type(syntax, "what this tactic is to prove")
    hole = e.fresh(goal, syntax, "this proof")
    e.obligations.append(Postponed(hole, syntax, e.scope.link))
    e.discharge = e.discharge or _discharge
    return hole


def _discharge(e: Elaborator) -> None:
    """Outside a goal's proof, a tactic that fails is an error."""
    # The prover cites the prelude as it is imported, and the prelude needs this package.
    from hcongr.elab.proofs.tactics import TacticRunner

    runner = TacticRunner(e.scope)
    runner.discharge(e)
    if runner.failure is not None:
        raise runner.failure.where.error(runner.failure.message)


def have(e: Elaborator, syntax: Have, expected: Term | None) -> Term:
    """Each fact is a hypothesis while the rest is read. In the result, its proof stands for it."""
    outer = e.scope.link
    variables: list[Local] = []
    values: list[Term] = []
    for name, written in syntax.facts:
        meter.tick()
        if isinstance(written, Ascription):
            type = e.type(written.type)
            value = e.check(placed(written.value, f"the proof of `{name.text}`"), type)
        else:
            value = e.term(written, None)
            type = e.resolve(e.type_of(value))
        if e.postponed:
            e.resume(False)
        if value.flags & ADMITTED:  # the kernel will not see it, should it be unused
            e.first_sorry = e.first_sorry or written
        binding = e.variable(name, type, EXPLICIT, name)
        e.enter(binding, written.end)
        variables.append(as_local(binding))
        values.append(value)
    body = e.term(syntax.body, None) if expected is None else e.check(syntax.body, expected)
    if e.postponed:
        e.resume(False)
    e.go_to(outer, syntax.end)
    images: dict[Term, Term] = {}
    for count, value in enumerate(values):
        images[variables[count]] = _substituted(e, value, variables, images)
    return _substituted(e, body, variables, images)


def _substituted(
    e: Elaborator, term: Term, variables: list[Local], images: dict[Term, Term]
) -> Term:
    """A hole may come to mention the variables, so it is made a function of them."""
    term = e.fill(term)
    if not term.flags & HAS_HOLE:
        return replace(term, images)
    return beta(e.bind(variables[: len(images)], term, False), list(images.values()))
