"""Arithmetic that our kernel does by conversion, and that Coq's unary `nat` cannot.

A large numeral is written `Binary.to_nat n`, which is opaque, so Coq never counts up to it. Where
a proof's type is right only by computing with such numbers, the proof is rewritten with equations
between closed terms, and Coq proves each of those in binary.
"""

from typing import Final

from hcongr.export.unary import HOLE, MAX_UNARY, Step, UnaryConversion, operation_of
from hcongr.export.walks import InexpressibleError, binders_of, opened, postorder, subterms
from hcongr.kernel import declare
from hcongr.kernel.checker import check, infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Definition, naturals
from hcongr.kernel.errors import KernelError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function
from hcongr.kernel.terms import (
    App,
    Binder,
    Const,
    Declaration,
    Local,
    Numeral,
    Pi,
    Term,
    app,
    const,
)
from hcongr.proof.logic import cite_at

_MAX_STEPS: Final = 500  # to make two types meet
_IN_A_TYPE: Final = f"a type in it is right only by arithmetic past {MAX_UNARY:,}"

# What a term holds, counting the statements and the definitions that it cites.
_NUMERAL: Final = 1  # 2 or more
_OPERATION: Final = 2
_LARGE: Final = 4


class Mender:
    def __init__(self) -> None:
        self.facts: dict[Declaration, str] = {}  # the closed equations, each with its operation
        self._proofs: dict[tuple[Term, Term], Term] = {}
        self._contents: dict[Term, int] = {}
        self._mended: dict[Term, Term] = {}

    def mend(self, value: Term, type: Term) -> Term:
        """`value` itself, unless Coq needs help to see that it has `type`."""
        if not self._may_calculate(value, type):
            return value
        mended = self._fitted(self._within(value), infer(value), type)
        try:
            check(mended, type)
        except KernelError:
            raise InexpressibleError(_IN_A_TYPE) from None
        return mended

    def require_plain(self, type: Term) -> None:
        if self._may_calculate(type) and self._within(type) is not type:
            raise InexpressibleError(_IN_A_TYPE)

    def _may_calculate(self, *roots: Term) -> bool:
        contents, found = self._contents, 0
        for root in roots:
            for term in postorder(root, _sources, contents):
                held = _own_content(term)
                for source in _sources(term):
                    held |= contents[source]
                contents[term] = held
            found |= contents[root]
        return found >= _NUMERAL | _OPERATION

    def _within(self, root: Term) -> Term:
        """`root` with each argument in it fitted to its function."""
        mended = self._mended
        for term in postorder(root, _operands, mended):
            if isinstance(term, App):
                takes = whnf(infer(term.fn))
                assert isinstance(takes, Pi)
                arg = self._fitted(mended[term.arg], infer(term.arg), takes.domain)
                mended[term] = app(mended[term.fn], arg)
            else:
                mended[term] = self._abstraction(term) if isinstance(term, Binder) else term
        return mended[root]

    def _abstraction(self, term: Binder) -> Term:
        variables, body = opened(term, len(binders_of(term, type(term))))
        with meter:
            for variable in variables:
                self.require_plain(variable.type)
            return (forall if isinstance(term, Pi) else function)(variables, self._within(body))

    def _fitted(self, term: Term, actual: Term, expected: Term) -> Term:
        if actual is expected or not self._may_calculate(actual, expected):
            return term
        postponed: list[Step] = []
        conversion = UnaryConversion()
        for _ in range(_MAX_STEPS):
            step = conversion.obstacle(actual, expected)
            if step is None:
                for step in reversed(postponed):
                    term = self._rewritten(term, step, step.after, step.before)
                return term
            if not is_proposition(expected):
                raise InexpressibleError(_IN_A_TYPE)
            rewritten = beta(function([HOLE], step.context), [step.after])
            if step.is_left:
                term, actual = self._rewritten(term, step, step.before, step.after), rewritten
            else:
                postponed.append(step)
                expected = rewritten
        raise InexpressibleError(f"its arithmetic takes more than {_MAX_STEPS:,} steps")

    def _rewritten(self, proof: Term, step: Step, source: Term, target: Term) -> Term:
        motive = function([HOLE], step.context)
        equation = self._equation(source, target)
        return cite_at("Eq.subst", naturals.type, [motive, source, target, equation, proof])

    def _equation(self, a: Term, b: Term) -> Term:
        """A proof of `a = b`, where one is a numeral and the other an operation on numerals."""
        if isinstance(a, Numeral):
            return cite_at("Eq.symm", naturals.type, [b, a, self._equation(b, a)])
        if (a, b) not in self._proofs:
            statement = cite_at("Eq", naturals.type, [a, b])
            proof = cite_at("Eq.refl", naturals.type, [b])
            fact = declare.theorem("arithmetic", [], statement, proof)
            self.facts[fact] = operation_of(a)
            self._proofs[a, b] = const(fact, [])
        return self._proofs[a, b]


def _operands(term: Term) -> list[Term]:
    return subterms(term) if isinstance(term, App) else []


def _sources(term: Term) -> list[Term]:
    if isinstance(term, Local):
        return [term.type]
    if not isinstance(term, Const):
        return subterms(term)
    declaration = term.declaration
    if isinstance(declaration, Definition):
        return [declaration.type, declaration.value]
    return [declaration.type]


def _own_content(term: Term) -> int:
    if isinstance(term, Numeral):
        return _LARGE if term.value > MAX_UNARY else _NUMERAL if term.value > 1 else 0
    declaration = term.declaration if isinstance(term, Const) else None
    return _OPERATION if isinstance(declaration, Definition) and declaration.native else 0
