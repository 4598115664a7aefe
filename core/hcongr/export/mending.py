"""Adds explicit casts to a proof where its types agree for our kernel, but not for the target's.

Coq does not compute with large numerals, and Lean's arithmetic is not defined as ours is.
"""

from abc import ABC, abstractmethod
from typing import Final

from hcongr.export.obstacles import ForeignConversion, Obstacle, UnderBinderError
from hcongr.export.walks import InexpressibleError, binders_of, opened, postorder, subterms
from hcongr.kernel.checker import check, infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Definition
from hcongr.kernel.errors import KernelError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function, instantiate
from hcongr.kernel.terms import App, Binder, Const, Local, Pi, Term, app
from hcongr.proof.logic import cite_at

_MAX_REWRITES: Final = 500  # to make two types meet


class Mender(ABC):
    """Adds the casts that a target needs.

    `in_a_type` says why a term is left out that only a cast could mend.
    """

    def __init__(self, in_a_type: str) -> None:
        self._in_a_type = in_a_type
        self._features: dict[Term, int] = {}
        self._mended: dict[Term, Term] = {}

    @abstractmethod
    def conversion(self) -> ForeignConversion:
        """A fresh model of the other prover's conversion."""

    @abstractmethod
    def equation(self, obstacle: Obstacle) -> Term:
        """A proof of `before = after`."""

    @abstractmethod
    def own_features(self, term: Term) -> int:
        """Bits for what matters about one node. `features` joins those of a whole term."""

    @abstractmethod
    def may_differ(self, features: int) -> bool:
        """False if the two provers convert alike all terms that have only these features."""

    def features(self, *roots: Term) -> int:
        """The features of the terms, and of the statements and the definitions that they cite."""
        known, found = self._features, 0
        for root in roots:
            for term in postorder(root, self.sources, known):
                held = self.own_features(term)
                for source in self.sources(term):
                    held |= known[source]
                known[term] = held
            found |= known[root]
        return found

    def sources(self, term: Term) -> list[Term]:
        if isinstance(term, Local):
            return [term.type]
        if not isinstance(term, Const):
            return subterms(term)
        declaration = term.declaration
        if isinstance(declaration, Definition):
            return [declaration.type, declaration.value]
        return [declaration.type]

    def mend(self, value: Term, type: Term) -> Term:
        """`value` itself, unless the other prover needs help to see that it has `type`."""
        if not self.may_differ(self.features(value, type)):
            return value
        mended = self._fitted(self._within(value), infer(value), type)
        try:
            check(mended, type)
        except KernelError:
            raise InexpressibleError(self._in_a_type) from None
        return mended

    def require_plain(self, type: Term) -> None:
        if self.may_differ(self.features(type)) and self._within(type) is not type:
            raise InexpressibleError(self._in_a_type)

    def _within(self, root: Term) -> Term:
        """`root` with each argument in it fitted to its function."""
        mended = self._mended
        for term in postorder(root, _operands, mended):
            if isinstance(term, App):
                takes = whnf(infer(term.fn))
                assert isinstance(takes, Pi)
                fn, arg = (
                    mended[term.fn],
                    self._fitted(mended[term.arg], infer(term.arg), takes.domain),
                )
                mended[term] = term if fn is term.fn and arg is term.arg else app(fn, arg)
            else:
                mended[term] = self._abstraction(term) if isinstance(term, Binder) else term
        return mended[root]

    def _abstraction(self, term: Binder) -> Term:
        variables, body = opened(term, len(binders_of(term, type(term))))
        with meter:
            for variable in variables:
                self.require_plain(variable.type)
            mended = self._within(body)
        bind = forall if isinstance(term, Pi) else function
        return term if mended is body else bind(variables, mended)

    def _fitted(self, term: Term, actual: Term, expected: Term) -> Term:
        if actual is expected or not self.may_differ(self.features(actual, expected)):
            return term
        try:
            return self._transported(term, actual, expected)
        except UnderBinderError:
            given, wanted = whnf(actual), whnf(expected)
            if not (isinstance(given, Pi) and isinstance(wanted, Pi)):
                raise
        x = Local(wanted.name, wanted.domain)
        with meter:
            arg = self._fitted(x, wanted.domain, given.domain)
            types = instantiate(given.body, [arg]), instantiate(wanted.body, [x])
            return function([x], self._fitted(beta(term, [arg]), *types))

    def _transported(self, term: Term, actual: Term, expected: Term) -> Term:
        postponed: list[Obstacle] = []
        conversion = self.conversion()
        for _ in range(_MAX_REWRITES):
            found = conversion.obstacle(actual, expected)
            if found is None:
                for found in reversed(postponed):
                    term = self._rewritten(term, found)
                return term
            if not is_proposition(expected):
                raise InexpressibleError(self._in_a_type)
            rewritten = beta(function([found.hole], found.context), [found.after])
            if found.is_left:
                term, actual = self._rewritten(term, found), rewritten
            else:
                postponed.append(found)
                expected = rewritten
        raise InexpressibleError(f"its arithmetic takes more than {_MAX_REWRITES:,} steps")

    def _rewritten(self, proof: Term, obstacle: Obstacle) -> Term:
        """The proof's own type is rewritten forwards, and the type that it is to have backwards."""
        type, ends = obstacle.hole.type, [obstacle.before, obstacle.after]
        equation = self.equation(obstacle)
        if not obstacle.is_left:
            equation, ends = cite_at("Eq.symm", type, [*ends, equation]), ends[::-1]
        motive = function([obstacle.hole], obstacle.context)
        return cite_at("Eq.subst", type, [motive, *ends, equation, proof])


def _operands(term: Term) -> list[Term]:
    return subterms(term) if isinstance(term, App) else []
