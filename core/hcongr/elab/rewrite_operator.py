"""`h ▸ e`: the term `e`, carried along the equation `h` in whichever direction fits."""

from hcongr.context.constants import builtin
from hcongr.context.positions import SourceError
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.substitution import beta, replace
from hcongr.kernel.terms import Const, Term, apply, args_of, const, head_of
from hcongr.syntax.tree import Expr


class _Equation:
    """`proof : lhs = rhs`."""

    def __init__(self, level: Level, type: Term, lhs: Term, rhs: Term, proof: Term) -> None:
        self.level = level
        self.type = type
        self.lhs = lhs
        self.rhs = rhs
        self.proof = proof

    def at(self, name: str, *args: Term) -> Term:
        """The prelude's `name`, applied to the type, the left side and `args`."""
        return apply(const(builtin(name), [self.level]), [self.type, self.lhs, *args])

    def reversed(self) -> "_Equation":
        proof = self.at("Eq.symm", self.rhs, self.proof)
        return _Equation(self.level, self.type, self.rhs, self.lhs, proof)

    def motive(self, e: Elaborator, type: Term, side: Term) -> Term | None:
        """`type` as a function of `side` and the proof, if that is well-typed and not constant."""
        value = e.open("x", self.type)
        proof = e.open("h", self.at("Eq", value))
        body = replace(type, {side: value, self.proof: proof})
        if body is type:
            return None
        motive = e.bind([value, proof], body, False)
        try:
            e.type_of(motive)
        except KernelError:
            return None
        return motive

    def source(self, motive: Term) -> Term:
        return beta(motive, [self.lhs, self.at("Eq.refl")])

    def carry(self, e: Elaborator, motive: Term, term: Term) -> Term:
        recursor = const(builtin("Eq.rec"), [e.level_of(self.source(motive)), self.level])
        return apply(recursor, [self.type, self.lhs, motive, term, self.rhs, self.proof])


def rewrite(e: Elaborator, written: Expr, subject: Expr, expected: Term | None) -> Term:
    """The expected type is rewritten if it can be, and otherwise the type of the subject."""
    equation = _equation(e, written)
    directions = [equation, equation.reversed()]
    if expected is not None and not e.is_unknown(expected):
        start = e.checkpoint()
        for direction in directions:
            motive = direction.motive(e, e.fill(e.resolve(expected)), direction.rhs)
            try:
                if motive is not None:
                    return direction.carry(e, motive, e.check(subject, direction.source(motive)))
            except SourceError:
                e.rewind(start)
    term = e.term(subject, None)
    e.resume(False)
    type = e.fill(e.resolve(e.type_of(term)))
    motives = [(d, m) for d in directions if (m := d.motive(e, type, d.lhs)) is not None]
    results = [direction.carry(e, motive, term) for direction, motive in motives]
    for result in results:
        if expected is None or e.unify(e.type_of(result), expected):
            return result
    if results:
        return results[0]
    sides = f"`{e.show(equation.lhs)}` nor `{e.show(equation.rhs)}`"
    raise subject.error(f"`▸` can rewrite neither {sides} in the type `{e.show(type)}`")


def _equation(e: Elaborator, written: Expr) -> _Equation:
    proof = e.term(written, None)
    e.resume(True)
    type = e.whnf(e.type_of(proof))
    head, args = head_of(type), args_of(type)
    if not isinstance(head, Const) or head.declaration is not builtin("Eq"):
        shown = f"`{e.show(proof)}` has type `{e.show(e.type_of(proof))}`"
        raise written.error(f"`▸` needs an equation on its left, but {shown}")
    return _Equation(head.levels[0], args[0], args[1], args[2], e.fill(proof))
