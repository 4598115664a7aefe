"""Splitting a variable into its constructors: the step that `match`, `cases` and `induction` share.

If the indices of its type are distinct variables, this is one application of the recursor. If they
are patterns, such as the `n + 1` of `Vec α (n + 1)`, the motive is itself defined by cases on the
indices, and is trivial wherever they do not fit. That needs no equation between indices, so the
result uses no axiom and computes on constructors.
"""

from collections.abc import Callable
from functools import partial

from hcongr.context.cases import as_built, as_offset, plus
from hcongr.context.index import ContextIndex
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor, Inductive, naturals
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, free_variables, function, instantiate, replace
from hcongr.kernel.terms import (
    Const,
    Local,
    Pi,
    Term,
    app,
    apply,
    args_of,
    arrow,
    const,
    declaration_of,
    head_of,
    lam,
    numeral,
    var,
)


class SplitError(Exception):
    """The variable cannot be split. The message finishes the sentence "… since"."""


class ForcedIndexError(SplitError):
    """An index of its type is not a pattern, so the cases cannot be stated without equations."""


class Sequent:
    """A term of type `target` is wanted. Only the `variables` may be split or replaced."""

    def __init__(self, variables: list[Local], target: Term) -> None:
        self.variables = variables
        self.target = target


class Branch(Sequent):
    """What is left to do for one constructor."""

    def __init__(self, constructor: Constructor, variables: list[Local], target: Term) -> None:
        super().__init__(variables, target)
        self.constructor = constructor
        self.fields: list[Term] = []
        self.hypotheses: list[Local] = []  # of an induction, one for each recursive field
        self.images: dict[Term, Term] = {}  # of the variables that this branch replaces

    def moved(self, terms: list[Term]) -> list[Term]:
        """Terms from before the split, as they are in this branch."""
        return [replace(term, self.images) for term in terms]


Solve = Callable[[Branch], Term]


class Member:
    """An inductive type, taken apart."""

    def __init__(self, family: Family, former: Const, args: list[Term]) -> None:
        self.family = family
        self.former = former
        self.params = args[: family.inductive.params]
        self.indices = args[family.inductive.params :]

    def targets(self) -> list[Local]:
        """Fresh indices, and last a member at those."""
        partial_type = apply(self.former, self.params)
        indices = Reducer().telescope(infer(partial_type))[0]
        return [*indices, Local("t", apply(partial_type, list(indices)))]

    def build(self, constructor: Constructor, fields: list[Term]) -> Term:
        """Natural numbers are written `0` and `n + 1`, as in Lean's goals."""
        if self.former is naturals.type:
            return plus(fields[0], 1) if fields else numeral(0)
        return apply(const(constructor, self.former.levels), [*self.params, *fields])

    def eliminate(
        self, motive: Term, level: levels.Level, minor: Callable[["Minor"], Term]
    ) -> Term:
        """The recursor, with all its arguments up to the indices."""
        family = self.family
        if not family.eliminates_into_data and level is not levels.ZERO:
            raise SplitError("it is a proof, and the result is not one")
        at = [level, *self.former.levels] if family.eliminates_into_data else self.former.levels
        fn = apply(const(family.recursor, at), [*self.params, motive])
        signature = infer(fn)
        for constructor in family.constructors:
            assert isinstance(signature, Pi)  # no minor premise mentions another
            premise = Minor(self, constructor, signature.domain, motive)
            with meter:
                body = minor(premise)
            fn = app(fn, function([*premise.fields, *premise.hypotheses], body))
            signature = signature.body
        return fn


class Minor:
    """A minor premise of a recursor, opened."""

    def __init__(self, member: Member, constructor: Constructor, type: Term, motive: Term) -> None:
        self.constructor = constructor
        self.fields: list[Local] = []
        self.hypotheses: list[Local] = []
        bound: list[Term] = []
        while isinstance(type, Pi):
            domain = instantiate(type.domain, bound)
            if len(bound) < constructor.fields:
                self.fields.append(Local(type.name, domain, type.mode))
                bound.append(self.fields[-1])
            else:
                self.hypotheses.append(Local(type.name, _applied(domain, motive)))
                bound.append(self.hypotheses[-1])
            type = type.body
        self.built = member.build(constructor, list(self.fields))
        self.indices = args_of(instantiate(type, bound))[:-1]


def _applied(hypothesis: Term, motive: Term) -> Term:
    """`∀ xs, motive ts`, with the motive β-reduced."""
    premises: list[Local] = []
    while isinstance(hypothesis, Pi):
        premises.append(Local(hypothesis.name, hypothesis.domain, hypothesis.mode))
        hypothesis = instantiate(hypothesis.body, [premises[-1]])
    return forall(premises, beta(motive, args_of(hypothesis)))


def member_of(index: ContextIndex, type: Term) -> Member | None:
    reduced = whnf(type)
    former = head_of(reduced)
    if not isinstance(former, Const) or not isinstance(former.declaration, Inductive):
        return None
    datatype = index.datatype(former.declaration)
    return None if datatype is None else Member(datatype.family, former, args_of(reduced))


def dependents(variables: list[Local], pivots: list[Local], also: list[Local]) -> list[Local]:
    """The variables, but for the pivots, that are in `also` or depend on either."""
    moving = {*pivots, *also}
    return [v for v in variables if v not in pivots and not moving.isdisjoint(free_variables([v]))]


def copies(variables: list[Local], images: dict[Term, Term]) -> list[Local]:
    """New variables with `images` put into their types. Each is added to `images`."""
    fresh: list[Local] = []
    for local in variables:
        meter.tick()
        fresh.append(Local(local.name, replace(local.type, images), local.mode))
        images[local] = fresh[-1]
    return fresh


class Split:
    """The split of `subject` in a sequent. `generalised` are more variables for the motive."""

    def __init__(
        self, index: ContextIndex, sequent: Sequent, subject: Local, generalised: list[Local]
    ) -> None:
        member = member_of(index, subject.type)
        if member is None:
            raise SplitError("its type is not an inductive type")
        self.index = index
        self.member = member
        self.sequent = sequent
        self.subject = subject
        self.solved = pattern_variables(member.indices, sequent.variables, member.params)
        pivots = [*self.solved, subject]
        self.reverted = dependents(sequent.variables, pivots, generalised)
        if not set(self.reverted).isdisjoint(free_variables(list(pivots))):
            raise ForcedIndexError("its type depends on a variable that would have to change")
        gone = {*pivots, *self.reverted}
        self.pivots = pivots
        self.kept = [v for v in sequent.variables if v not in gone]
        self.claim = forall(self.reverted, sequent.target)
        self.is_direct = all(isinstance(term, Local) for term in member.indices)

    def run(self, solve: Solve) -> Term:
        """`solve` is called for each constructor that the indices allow, in order."""
        level = universe_of(self.claim)
        if self.is_direct:
            motive = function(self.pivots, self.claim)
            fn = self.member.eliminate(motive, level, partial(self.case, solve))
        else:
            motive = self._motive()
            fn = self.member.eliminate(motive, level, partial(self._inverted, solve, motive))
        return apply(fn, [*self.member.indices, self.subject, *self.reverted])

    def case(self, solve: Solve, minor: Minor) -> Term:
        """The claim for one minor premise, where the indices are variables."""
        return self._branch(solve, minor, minor.fields, [*minor.indices, minor.built])

    def _branch(self, solve: Solve, minor: Minor, new: list[Local], values: list[Term]) -> Term:
        """`values` are those of the solved variables and the subject."""
        images: dict[Term, Term] = dict(zip(self.pivots, values, strict=True))
        reverted = copies(self.reverted, images)
        target = replace(self.sequent.target, images)
        branch = Branch(minor.constructor, [*self.kept, *new, *reverted], target)
        built = as_built(values[-1])
        assert built is not None
        branch.fields, branch.images = built.fields, images
        branch.hypotheses = minor.hypotheses if self.is_direct else []
        return function(reverted, solve(branch))

    def _motive(self) -> Term:
        """The claim where the indices fit the patterns, and `claim → claim` elsewhere."""
        targets = self.member.targets()
        claim = function(self.pivots, self.claim)
        trivial = arrow(self.claim, self.claim)
        walk = _Walk(self, lambda _, values: beta(claim, values), trivial)
        sequent = Sequent(targets, whnf(infer(self.claim)))
        body = walk.run(sequent, list(targets[:-1]), self.member.indices, [], targets[-1])
        return function(targets, body)

    def _inverted(self, solve: Solve, motive: Term, minor: Minor) -> Term:
        walk = _Walk(self, partial(self._branch, solve, minor), lam("h", self.claim, var(0)))
        sequent = Sequent(minor.fields, apply(motive, [*minor.indices, minor.built]))
        return walk.run(sequent, minor.indices, self.member.indices, [], minor.built)


class _Walk:
    """Compares terms with the patterns of a split's indices, splitting variables as it must."""

    def __init__(
        self, split: Split, fit: Callable[[list[Local], list[Term]], Term], misfit: Term
    ) -> None:
        self.split = split
        self.fit = fit
        self.misfit = misfit

    def run(
        self, sequent: Sequent, terms: list[Term], patterns: list[Term], met: list[Term], last: Term
    ) -> Term:
        """`met` are the values of the pattern variables so far, and `last` is the member."""
        while terms:
            meter.tick()
            term, pattern = terms[0], patterns[0]
            if isinstance(pattern, Local):
                terms, patterns, met = terms[1:], patterns[1:], [*met, term]
                continue
            wanted, built = as_built(pattern, True), as_built(term, True)
            assert wanted is not None
            if built is None:
                return self._deeper(sequent, terms, patterns, met, last)
            if built.constructor is not wanted.constructor:
                return self.misfit
            terms, patterns = built.fields + terms[1:], wanted.fields + patterns[1:]
        return self.fit(sequent.variables, [*met, last])

    def _deeper(
        self, sequent: Sequent, terms: list[Term], patterns: list[Term], met: list[Term], last: Term
    ) -> Term:
        subject = whnf(terms[0])
        if not isinstance(subject, Local) or subject not in sequent.variables:
            raise ForcedIndexError("it cannot be told which constructors its indices allow")

        def solve(branch: Branch) -> Term:
            member = branch.moved([last])[0]
            return self.run(branch, branch.moved(terms), patterns, branch.moved(met), member)

        return Split(self.split.index, sequent, subject, []).run(solve)


def pattern_variables(indices: list[Term], free: list[Local], params: list[Term]) -> list[Local]:
    """The variables of indices that are made of constructors and distinct, free variables."""
    fixed = set(free_variables(params))
    found: list[Local] = []
    todo = indices[::-1]
    while todo:
        meter.tick()
        term = todo.pop()
        if isinstance(term, Local) and term in free and term not in fixed and term not in found:
            found.append(term)
            continue
        built = as_built(term, True)
        if built is None or is_proposition(infer(term)):
            raise ForcedIndexError("an index of its type is not made of distinct variables")
        todo += built.fields[::-1]
    return found


def tidied(pattern: Term) -> Term:
    """With `n + 2` for `n + 1 + 1`."""
    base, amount = as_offset(pattern)
    if amount or as_built(pattern) is None:
        return plus(base, amount) if amount else pattern
    with meter:
        return apply(head_of(pattern), [tidied(arg) for arg in args_of(pattern)])


def recursive_fields(constructor: Constructor) -> list[int]:
    """The positions of the fields that have an induction hypothesis."""
    reducer = Reducer()
    fields = reducer.telescope(constructor.type)[0][constructor.inductive.params :]
    results = [declaration_of(reducer.whnf(reducer.telescope(f.type)[1])) for f in fields]
    return [i for i, result in enumerate(results) if result is constructor.inductive]
