"""Reduction to weak head normal form, and βδηι-conversion."""

from typing import Final

from hcongr.kernel import levels
from hcongr.kernel.declarations import Constructor, Definition, Recursor, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, instantiate, instantiate_levels
from hcongr.kernel.terms import (
    HAS_HOLE,
    HAS_LOCAL,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    app,
    apply,
    args_of,
    declaration_of,
    head_of,
    numeral,
)

MAX_REDUCTIONS: Final = 200_000


class Reducer:
    """Reduces and compares terms within an allowance of steps. One serves one problem."""

    def __init__(self, allowance: int = MAX_REDUCTIONS) -> None:
        self.allowance = allowance
        self.spent = 0
        self._reduced: dict[Term, Term] = {}
        self._compared: dict[tuple[Term, Term], bool] = {}

    def spend(self) -> None:
        """Count one reduction step."""
        meter.tick()
        self.spent += 1
        if self.spent > self.allowance:
            raise LimitError(f"this needs more than the limit of {self.allowance:,} reductions")

    def whnf(self, term: Term) -> Term:
        """The weak head normal form: no β, δ or ι step is left at the head."""
        if not isinstance(term, (App, Const)):
            return term
        result = self._reduced.get(term)
        if result is None:
            result = self.contract(term)
            while (unfolded := self.unfold(result)) is not None:
                result = self.contract(unfolded)
            self._reduced[term] = result
        return result

    def contract(self, term: Term) -> Term:
        """Take β and ι steps at the head for as long as there are any.

        β:  (fun x => e) a  ↝  e[a]
        """
        while isinstance(term, App):
            head = head_of(term)
            if isinstance(head, Lambda):
                term = beta(head, args_of(term))
            elif isinstance(head, Const) and isinstance(head.declaration, Recursor):
                contracted = self._iota(head, head.declaration, args_of(term))
                if contracted is None:
                    break
                term = contracted
            else:
                break
            self.spend()
        return term

    def _iota(self, head: Const, recursor: Recursor, args: list[Term]) -> Term | None:
        """ι:  T.rec params motive minors indices (c fields)  ↝  the minor premise of c, applied.

        None if the major premise does not reduce to a constructor of `T`.
        """
        if len(args) <= recursor.major:
            return None
        with meter:
            major = as_constructor(self.whnf(args[recursor.major]))
        constructor = declaration_of(major)
        if not isinstance(constructor, Constructor):
            return None
        fields = args_of(major)[recursor.inductive.params :]
        if constructor.inductive is not recursor.inductive or len(fields) != constructor.fields:
            return None
        rule = _bodies(head, recursor.rules)[constructor.tag]
        return beta(
            rule, [head, *args[: recursor.first_index], *fields, *args[recursor.major + 1 :]]
        )

    def unfold(self, term: Term) -> Term | None:
        """δ:  c args  ↝  v args, where c is defined as v. None if the head is no definition."""
        head = head_of(term)
        if not isinstance(head, Const) or not isinstance(head.declaration, Definition):
            return None
        self.spend()
        definition, args = head.declaration, args_of(term)
        native = definition.native
        if native is not None and len(args) == 2 and not term.flags & (HAS_LOCAL | HAS_HOLE):
            with meter:
                left, right = self.evaluate(args[0]), self.evaluate(args[1])
            if left is not None and right is not None:
                return numeral(native(left, right))
        return beta(_bodies(head, [definition.value])[0], args)

    def evaluate(self, term: Term) -> int | None:
        """The number that `term` reduces to, if it does."""
        successors = 0
        term = self.whnf(term)
        while isinstance(term, App) and term.fn is naturals.succ:
            self.spend()
            successors += 1
            term = self.whnf(term.arg)
        if isinstance(term, Numeral):
            return term.value + successors
        return successors if term is naturals.zero else None

    def convertible(self, a: Term, b: Term) -> bool:
        """Whether two well-typed terms of one type are equal by computation."""
        if a is b:
            return True
        answer = self._compared.get((a, b))
        if answer is None:
            with meter:
                answer = self._compare(a, b)
            self._compared[a, b] = answer
        return answer

    def _compare(self, a: Term, b: Term) -> bool:
        """Unfold lazily, the younger definition first, so that the sides meet early.

        η:  (fun x => e) ≡ f  if  e ≡ f x, for a new x.
        Proofs are not irrelevant here: `proof_irrel` is an axiom, so that proofs can list it.
        """
        while True:
            a, b = self.contract(a), self.contract(b)
            if a is b:
                return True
            left, right = declaration_of(a), declaration_of(b)
            if isinstance(left, Definition) or isinstance(right, Definition):
                if left is right and self._same_spine(a, b):
                    return True
                left_age = left.age if isinstance(left, Definition) else -1
                right_age = right.age if isinstance(right, Definition) else -1
                if left_age >= right_age:
                    a = self.unfold(a) or a
                if right_age >= left_age:
                    b = self.unfold(b) or b
            elif isinstance(a, Binder) and isinstance(b, Binder):
                return self._same_binders(a, b)
            elif isinstance(a, Lambda) or isinstance(b, Lambda):  # η
                fn = a if isinstance(a, Lambda) else b
                assert isinstance(fn, Lambda)
                x = Local(fn.name, fn.domain)
                a, b = app(a, x), app(b, x)
            elif isinstance(a, Numeral) and isinstance(b, Numeral):
                return False
            elif isinstance(a, Numeral) or isinstance(b, Numeral):
                a, b = as_constructor(a), as_constructor(b)
            elif isinstance(a, Sort) and isinstance(b, Sort):
                return levels.equivalent(a.level, b.level)
            elif isinstance(a, App) and isinstance(b, App) and a.fn is b.fn:
                self.spend()
                a, b = a.arg, b.arg
            else:
                return self._same_spine(a, b)

    def _same_spine(self, a: Term, b: Term) -> bool:
        """f ≡ g  and each  aᵢ ≡ bᵢ  give  f a₁ … aₙ ≡ g b₁ … bₙ, for heads that do not reduce."""
        f, g = head_of(a), head_of(b)
        if f is not g:
            if not (isinstance(f, Const) and isinstance(g, Const)):
                return False
            if f.declaration is not g.declaration:
                return False
            if not all(map(levels.equivalent, f.levels, g.levels)):
                return False
        xs, ys = args_of(a), args_of(b)
        if len(xs) != len(ys):
            return False
        return all(self.convertible(xs[i], ys[i]) for i in range(len(xs)))

    def _same_binders(self, a: Term, b: Term) -> bool:
        """A ≡ A′  and  x : A ⊢ B ≡ B′  give  (Π x : A, B) ≡ (Π x : A′, B′). Likewise for `fun`."""
        if isinstance(a, Pi) != isinstance(b, Pi):
            return False
        bound: list[Term] = []
        while isinstance(a, Binder) and isinstance(b, Binder) and type(a) is type(b):
            domain = instantiate(a.domain, bound)
            if not self.convertible(domain, instantiate(b.domain, bound)):
                return False
            bound.append(Local(a.name, domain))
            a, b = a.body, b.body
        return self.convertible(instantiate(a, bound), instantiate(b, bound))

    def telescope(self, type: Term, limit: int = -1) -> tuple[list[Local], Term]:
        """Open up to `limit` binders of a function type, reducing it to find them."""
        variables: list[Local] = []
        bound: list[Term] = []
        while len(variables) != limit:
            meter.tick()
            if not isinstance(type, Pi):
                type = instantiate(type, bound)
                reduced = self.whnf(type)
                if not isinstance(reduced, Pi):
                    break
                type = reduced
            variables.append(Local(type.name, instantiate(type.domain, bound), type.mode))
            bound.append(variables[-1])
            type = type.body
        return variables, instantiate(type, bound)


def _bodies(head: Const, generic: list[Term]) -> list[Term]:
    """A definition's value or a recursor's rules, at the universe levels of `head`."""
    if head.bodies is None:
        names = head.declaration.universes
        head.bodies = [instantiate_levels(body, names, head.levels) for body in generic]
    return head.bodies


def as_constructor(term: Term) -> Term:
    """A numeral as `zero` or `succ` of a numeral; any other term as it is."""
    if not isinstance(term, Numeral):
        return term
    return apply(naturals.succ, [numeral(term.value - 1)]) if term.value else naturals.zero


def whnf(term: Term) -> Term:
    return Reducer().whnf(term) if isinstance(term, (App, Const)) else term


def convertible(a: Term, b: Term) -> bool:
    return a is b or Reducer().convertible(a, b)
