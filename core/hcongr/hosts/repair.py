"""Makes a term that the host's kernel accepts into one that ours does.

A host equates more types than we do: it has the bodies that it withheld, proof irrelevance, and η
for structures. Where it passed an `a : A` for a `B`, we pass `cast h a`, and assume `h : A = B`.
A proof that we cannot check is assumed outright. On the way back the cast is erased and each
assumption is replaced by its witness, so the host's kernel checks all that we took on trust.
"""

from hcongr.context.constants import builtin
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import (
    forall,
    free_variables,
    function,
    instantiate,
    level_variables,
)
from hcongr.kernel.terms import (
    App,
    Binder,
    Declaration,
    Lambda,
    Local,
    Pi,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
)


class Repairs:
    def __init__(self) -> None:
        self.witnesses: dict[Declaration, Term] = {}  # the host's proof of each assumption
        self._assumptions: dict[tuple[Term, Term], Declaration] = {}
        self._conversions: set[Declaration] = set()

    def type(self, term: Term) -> Term:
        repaired = self.term(term)
        universe_of(repaired)
        return repaired

    def term(self, term: Term) -> Term:
        """The term, with the casts that our kernel needs.

        Raises `KernelError` if no cast can help.
        """
        return self._repair(term, {})

    def at(self, term: Term, type: Term) -> Term:
        """`term` as a member of `type`, which our kernel accepts already."""
        return self._argument(term, type, {})

    def uncast(self, term: Term) -> Term | None:
        """What the host wrote, if `term` is a cast that was put in here."""
        if self._conversions and declaration_of(term) is builtin("cast"):
            args = args_of(term)
            if len(args) >= 4 and declaration_of(args[2]) in self._conversions:
                return apply(args[3], args[4:])
        return None

    def _repair(self, term: Term, done: dict[Term, Term]) -> Term:
        if term not in done:
            with meter:
                done[term] = term if _is_typed(term) else self._rebuild(term, done)
        return done[term]

    def _rebuild(self, term: Term, done: dict[Term, Term]) -> Term:
        if isinstance(term, Binder) and not term.loose:
            local = Local(term.name, self._repair(term.domain, done), term.mode)
            body = self._repair(instantiate(term.body, [local]), done)
            term = function([local], body) if isinstance(term, Lambda) else forall([local], body)
        elif isinstance(term, App) and not term.loose:
            args, term = args_of(term), self._repair(head_of(term), done)
            for arg in args:
                type = whnf(infer(term))
                if not isinstance(type, Pi):
                    raise KernelError("a term that is not known to be a function is applied")
                term = app(term, self._argument(arg, type.domain, done))
        infer(term)
        return term

    def _argument(self, term: Term, type: Term, done: dict[Term, Term]) -> Term:
        if _is_typed(term) and _are_convertible(infer(term), type):
            return term
        if is_proposition(type):
            return self.assume(type, term)
        term = self._repair(term, done)
        actual = infer(term)
        if _are_convertible(actual, type):
            return term
        level = universe_of(type)
        if not levels.equivalent(universe_of(actual), level):
            raise KernelError("an argument lives in another universe than its function takes")
        above, kind = [levels.plus(level, 1)], whnf(infer(type))
        equation = apply(const(builtin("Eq"), above), [kind, actual, type])
        proof = self.assume(equation, apply(const(builtin("Eq.refl"), above), [kind, actual]))
        assumption = declaration_of(proof)
        assert assumption is not None
        self._conversions.add(assumption)
        return apply(const(builtin("cast"), [level]), [actual, type, proof, term])

    def assume(self, proposition: Term, witness: Term) -> Term:
        """A proof of `proposition`: an axiom about the variables, applied to them."""
        variables = free_variables([proposition, witness])
        statement, witness = forall(variables, proposition), function(variables, witness)
        axiom = self._assumptions.get((statement, witness))
        if axiom is None:
            axiom = declare.axiom("_", level_variables([statement, witness]), statement)
            self._assumptions[statement, witness] = axiom
            self.witnesses[axiom] = witness
        at = [levels.variable(name) for name in axiom.universes]
        return apply(const(axiom, at), list(variables))


def _is_typed(term: Term) -> bool:
    try:
        infer(term)
    except (KernelError, LimitError):
        return False
    return True


def _are_convertible(a: Term, b: Term) -> bool:
    try:
        return convertible(a, b)
    except LimitError:
        return False
