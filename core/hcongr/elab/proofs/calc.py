"""`calc`: a chain of relations, joined by transitivity."""

from typing import Final

from hcongr.context.constants import builtin, is_builtin
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.elab.proofs.inner_proofs import Placed, by, placed
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Local, Term, apply, args_of, arrow, const, declaration_of, head_of
from hcongr.syntax.proofs import Calc
from hcongr.syntax.tree import Expr, Hole, Operation, Tactic

_EQUALITIES: Final = ("Eq", "HEq")


class _Relation:
    """A proposition seen as a relation between two sides, in the order in which it is written."""

    def __init__(self, statement: Term, is_flipped: bool) -> None:
        declaration, args = declaration_of(statement), args_of(statement)
        self.statement = statement
        self.name = declaration.name if declaration and is_builtin(declaration) else ""
        self.is_flipped = is_flipped  # as `a > b` is `b < a`
        sides = [args[1], args[-1]] if self.name == "HEq" else args[-2:]
        self.lhs, self.rhs = sides[::-1] if is_flipped else sides

    def between(self, lhs: Term, rhs: Term) -> "_Relation":
        sides = [rhs, lhs] if self.is_flipped else [lhs, rhs]
        statement = apply(head_of(self.statement), args_of(self.statement)[:-2] + sides)
        return _Relation(statement, self.is_flipped)


def calc(e: Elaborator, syntax: Calc, expected: Term | None) -> Term:
    goal = None if expected is None else e.resolve(e.fill(expected))
    previous = None if syntax.first is None else e.term(syntax.first, None)
    descends = any(_is_flipped(written) for written, _ in syntax.steps)
    chain: tuple[_Relation, Term] | None = None
    for number, (written, evidence) in enumerate(syntax.steps, 1):
        meter.tick()
        relation = _relation(e, written, previous)
        if goal is not None and declaration_of(goal) and len(args_of(goal)) >= 2:
            _fill_ends(e, relation, _Relation(goal, descends), syntax, number)
        place = f"step {number} of the `calc`"
        step = relation, e.check(placed(evidence, place), relation.statement)
        chain = step if chain is None else _Joiner(e, written, place).join(*chain, *step)
        previous = relation.rhs
    assert chain is not None
    if expected is not None and not e.agree(chain[0].statement, expected):
        proved, wanted = e.show(chain[0].statement), e.show(expected)
        raise syntax.error(f"this `calc` proves `{proved}`, but `{wanted}` is expected")
    return chain[1]


def _is_flipped(written: Expr) -> bool:
    return isinstance(written, Operation) and written.notation.flipped


def _relation(e: Elaborator, written: Expr, previous: Term | None) -> _Relation:
    if isinstance(written, Operation) and previous and isinstance(written.args[0], Hole):
        args = [Ready(written.args[0], previous), *written.args[1:]]
        written = Operation(written.start, written.end, written.token, written.notation, args)
    statement = e.resolve(e.fill(e.type(written)))
    if len(args_of(statement)) < 2:
        raise written.error(f"a step must relate two terms, and `{e.show(statement)}` does not")
    relation = _Relation(statement, _is_flipped(written))
    if previous is not None and not e.agree(relation.lhs, previous):
        starts, ends = e.show(relation.lhs), e.show(previous)
        raise written.error(f"this step starts at `{starts}`, but the one before ends at `{ends}`")
    return relation


def _fill_ends(e: Elaborator, step: _Relation, goal: _Relation, syntax: Calc, number: int) -> None:
    """A `_` at either end of the chain is that side of the goal."""
    if number == 1 and e.is_unknown(step.lhs):
        e.unify(step.lhs, goal.lhs)
    if number == len(syntax.steps) and e.is_unknown(step.rhs):
        e.unify(step.rhs, goal.rhs)


class _Joiner:
    """From `p : a R b` and `q : b S c`, a relation between `a` and `c`, and its proof."""

    def __init__(self, e: Elaborator, where: Expr, place: str) -> None:
        self.e = e
        self.where = where
        self.place = place

    def join(self, first: _Relation, p: Term, second: _Relation, q: Term) -> tuple[_Relation, Term]:
        a, b, c = first.lhs, first.rhs, second.rhs
        if first.name == second.name == "Eq":
            return first.between(a, c), self._cite("Eq.trans", a, [a, b, c, p, q])
        if first.name in _EQUALITIES and second.name in _EQUALITIES:
            types = [self.e.type_of(b), self.e.type_of(c)]
            args = [*types, a, b, c, self._as_heq(first, p), self._as_heq(second, q)]
            statement = self._cite("HEq", a, [a, types[1], c])
            return _Relation(statement, False), self._cite("HEq.trans", a, args)
        if first.name == second.name == "Iff":
            return first.between(a, c), apply(const(builtin("Iff.trans"), []), [a, b, c, p, q])
        if first.name in _EQUALITIES or second.name in _EQUALITIES:
            return self._substituted(first, p, second, q)
        # Any other law of transitivity is left to the prover. With `<` and `≤`, the strict wins.
        result = (second if second.name == "LT.lt" else first).between(a, c)
        law = arrow(first.statement, arrow(second.statement, result.statement))
        tactic = Tactic(self.where.start, self.where.end, "grind", [], None)
        proof = by(self.e, Placed(tactic, f"the transitivity that {self.place} needs"), law)
        return result, apply(proof, [p, q])

    def _substituted(
        self, first: _Relation, p: Term, second: _Relation, q: Term
    ) -> tuple[_Relation, Term]:
        e, a, b, c = self.e, first.lhs, first.rhs, second.rhs
        if "HEq" in (first.name, second.name):
            raise self.where.error("`≍` chains only with `=` and `≍`")
        x = Local("x", e.type_of(b))
        if first.name == "Eq":
            motive = e.bind([x], second.between(x, c).statement, False)
            args = [motive, b, a, self._cite("Eq.symm", a, [a, b, p]), q]
            return second.between(a, c), self._cite("Eq.subst", b, args)
        motive = e.bind([x], first.between(a, x).statement, False)
        return first.between(a, c), self._cite("Eq.subst", b, [motive, b, c, q, p])

    def _as_heq(self, relation: _Relation, proof: Term) -> Term:
        if relation.name == "HEq":
            return proof
        return self._cite("heq_of_eq", relation.lhs, [relation.lhs, relation.rhs, proof])

    def _cite(self, name: str, member: Term, args: list[Term]) -> Term:
        """A constant of the prelude, at the type of `member`."""
        type = self.e.type_of(member)
        return apply(const(builtin(name), [self.e.level_of(type)]), [type, *args])
