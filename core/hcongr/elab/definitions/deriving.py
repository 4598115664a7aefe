"""`deriving DecidableEq`: two members are compared by constructor, and then field by field."""

from functools import partial

from hcongr.context.context import DEFINITION, Binding, Context, as_local, generic
from hcongr.context.positions import SourceError
from hcongr.elab.definitions.splitting import Branch, Sequent, Split, recursive_fields
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature
from hcongr.elab.synthesis import synthesise
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.inductive import Family
from hcongr.kernel.substitution import forall, free_variables, function
from hcongr.kernel.terms import (
    IMPLICIT,
    INSTANCE,
    PROP,
    Local,
    Pi,
    Sort,
    Term,
    app,
    apply,
    args_of,
    head_of,
)
from hcongr.proof.equations import EQ, Equation, reflexive
from hcongr.proof.injectivity import injectivity
from hcongr.proof.logic import cite, cite_at, equality
from hcongr.proof.no_confusion import disjointness
from hcongr.syntax.tree import Name


def decidable_equality(
    e: Elaborator, inside: Context, family: Family, where: Name
) -> list[Binding]:
    """The instance for a type that `inside` has. If there is none, a warning says why."""
    try:
        return [_Deriver(TermElaborator(e.scope, inside), family, where).instance()]
    except SourceError as fault:
        e.warn(where, f"`DecidableEq` is not derived, since {fault.message}")
        return []


class _Deriver:
    def __init__(self, e: Elaborator, family: Family, where: Name) -> None:
        self.e = e
        self.family = family
        self.where = where

    def instance(self) -> Binding:
        e, inductive = self.e, self.family.inductive
        params, kind = Reducer().telescope(inductive.type)
        if inductive.indices or kind is PROP:
            raise self.where.error("the type has indices or is a proposition")
        bound = list(params)
        for param in params:
            param.mode = INSTANCE if param.mode == INSTANCE else IMPLICIT
            if isinstance(param.type, Sort) and param.type is not PROP:
                assumed = e.variable(None, cite_at("DecidableEq", param, []), INSTANCE, self.where)
                e.enter(assumed, self.where.start)
                bound.append(as_local(assumed))
        type = apply(generic(inductive), [*params])
        a, b = Local("a", type), Local("b", type)
        sequent = Sequent([a, b], cite("Decidable", [equality(a, b)]))
        body = Split(e.scope.index, sequent, a, [b]).run(partial(self._left, b))
        name = f"instDecidableEq{inductive.name.replace('.', '')}"
        name = name if e.scope.find(name) is None else e.scope.unused(name)
        statement = forall(bound, cite_at("DecidableEq", type, []))
        value = function([*bound, a, b], body)
        declared = declare.definition(name, inductive.universes, statement, value)
        binding = Binding(name, DEFINITION, generic(declared), e.scope.origin, self.where.start)
        binding.is_instance = True
        return binding

    def _left(self, other: Local, left: Branch) -> Term:
        subject = left.images[other]
        assert isinstance(subject, Local)
        return Split(self.e.scope.index, left, subject, []).run(partial(self._compare, left))

    def _compare(self, left: Branch, right: Branch) -> Term:
        """A decision of `claim`, which equates two constructor applications."""
        [claim] = args_of(right.target)
        type, lhs, rhs = args_of(claim)
        same = Local("h", claim)
        arguments = [*map(reflexive, args_of(whnf(type))), Equation(lhs, rhs, EQ, same)]
        if left.constructor is not right.constructor:
            refutation = function([same], disjointness(self.family, arguments))
            return cite("Decidable.isFalse", [claim, refutation])
        if any(x in left.fields for x in free_variables([infer(f) for f in left.fields])):
            raise self.where.error(f"a field of `{left.constructor.name}` depends on another")
        equations = [
            Local("e", equality(x, y)) for x, y in zip(left.fields, right.fields, strict=True)
        ]
        result = cite("Decidable.isTrue", [claim, _congruence(lhs, equations)])
        for position in reversed(range(len(equations))):
            test = equations[position].type
            differ = Local("n", cite("Not", [test]))
            field = injectivity(self.family, arguments, position).eq()
            no = cite("Decidable.isFalse", [claim, function([same], app(differ, field))])
            decision = self._decision(left, position, right.fields[position])
            cases = [function([equations[position]], result), function([differ], no)]
            result = cite("dite", [right.target, test, decision, *cases], [levels.ONE])
        return result

    def _decision(self, left: Branch, position: int, other: Term) -> Term:
        """By the induction hypothesis, or else by the instance for the field's type."""
        field, recursive = left.fields[position], recursive_fields(left.constructor)
        if position in recursive and not isinstance(infer(field), Pi):
            return app(left.hypotheses[recursive.index(position)], other)
        found = synthesise(self.e, cite_at("DecidableEq", infer(field), []), self.where)
        return apply(Signature(self.e, [], self.where).finish([found], False)[0], [field, other])


def _congruence(lhs: Term, equations: list[Local]) -> Term:
    """From `x = y` for each field, that the two applications of the constructor are equal."""
    args = args_of(lhs)
    fn = apply(head_of(lhs), args[: len(args) - len(equations)])
    proof, left, right = cite_at("Eq.refl", infer(fn), [fn]), fn, fn
    for equation in equations:
        domain, x, y = args_of(equation.type)
        codomain = infer(app(left, x))
        at = [universe_of(domain), universe_of(codomain)]
        proof = cite("congr", [domain, codomain, left, right, x, y, proof, equation], at)
        left, right = app(left, x), app(right, y)
    return proof
