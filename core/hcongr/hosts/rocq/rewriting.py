"""A step of dependent congruence as a lemma about its one function, which Rocq proves by rewriting.

The general `hcongr_n` takes every argument through `JMeq_eq`. This needs that axiom only for an
argument whose two sides do differ in type.
"""

from typing import NamedTuple

from hcongr.hosts.rocq.citations import lemma_of
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.substitution import beta, forall
from hcongr.kernel.terms import Local, Pi, Term, app, args_of, head_of
from hcongr.proof import logic
from hcongr.proof.equations import EQ, HEQ, REFL, Equation, reflexive


class Substitution(NamedTuple):
    claim: Term
    tactic: str
    arguments: list[Term]  # that the lemma is applied to


def as_substitution(proof: Term) -> Substitution | None:
    """None unless `proof` is an `hcongr_n` with all its arguments."""
    bound: list[Local] = []
    given: list[Term] = []
    patterns: list[str] = []
    sides: list[Term] = []
    for equation in _equations(proof):
        parts = [equation.lhs, equation.rhs]
        types = [_domain(side) for side in sides] or [infer(equation.lhs)] * 2
        is_same = types[0] is types[1]
        if equation.form != REFL or not is_same:
            x, y = Local("x", types[0]), Local("y", types[1])
            premise = logic.equality(x, y) if is_same else logic.heterogeneous(x, y)
            bound += [x, y, Local("_", premise)]
            given += [*parts, equation.eq() if is_same else equation.heq()]
            patterns.append("? ? <-" if is_same else "? ? <-%JMeq.JMeq_eq")
            parts = [x, y]
        sides = [app(fn, arg) for fn, arg in zip(sides, parts, strict=True)] if sides else parts
    if not patterns:
        return None
    tactic = f"intros {' '.join(patterns)}; reflexivity"
    return Substitution(forall(bound, logic.heterogeneous(*sides)), tactic, given)


def _equations(proof: Term) -> list[Equation]:
    """That of the functions, and then that of each argument."""
    lemma, _, arity = lemma_of(proof).partition("_")
    args = args_of(proof) if lemma == "hcongr" else []
    if not args or len(args) != 4 * int(arity) + 4:
        return []
    found: list[Equation] = []
    for i in range(int(arity) + 1, len(args), 3):
        lhs, rhs, same = args[i : i + 3]
        if lhs is rhs:
            found.append(reflexive(lhs))
        elif lemma_of(same) == "heq_of_eq":
            found.append(Equation(lhs, rhs, EQ, args_of(same)[-1]))
        else:
            found.append(Equation(lhs, rhs, HEQ if found else EQ, same))
    return found


def _domain(fn: Term) -> Term:
    type = whnf(infer(fn))
    assert isinstance(type, Pi)
    return beta(head_of(type.domain), args_of(type.domain))
