"""Dependent congruence for one function of many arguments, by replacing them one at a time.

It is the proof of `hcongr_n`, written out for that function. Its size is about n², where the
general lemma's statement alone has size n³.
"""

from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.substitution import beta, forall, function, instantiate
from hcongr.kernel.terms import Local, Pi, Term, app, apply_once
from hcongr.proof.equations import EQ, HEQ, REFL, Equation
from hcongr.proof.logic import as_equality, cite_at, equality, heterogeneous


def by_substitution(start: Equation, g: Term, args: list[Equation]) -> Term:
    """`f a₁ … aₙ ≍ g b₁ … bₙ`, from each `aᵢ ≍ bᵢ` and the `start`, `f a₁ … aₙ ≍ g a₁ … aₙ`."""
    premises: list[Local] = []
    given: list[Term] = []
    replaced: list[Term] = []
    for arg in args:
        a, b = arg.lhs, _variable_for(whnf(infer(g)), "b")
        e = Local("e", equality(a, b))  # where that is `=`, using it needs no axiom
        form = _form_of(e)
        if form == EQ and arg.form == REFL:
            g = app(g, a)
            continue
        g = app(g, b)
        premises += [b, e]
        given += [arg.rhs, arg.eq() if form == EQ else arg.heq()]
        replaced.append(a)
    claim = forall(premises, heterogeneous(start.lhs, g))
    return apply_once(_substituted(claim, replaced, start.heq()), given)


def _substituted(claim: Term, replaced: list[Term], proof: Term) -> Term:
    """The `claim`, `∀ b₁, a₁ ≍ b₁ → ∀ b₂, a₂ ≍ b₂ → … → p`, from a `proof` of `p` at the `aᵢ`.

    Once the earlier `bᵢ` are replaced, the next has the type of its `aᵢ`, and so is equal to it.
    """
    layers: list[tuple[Local, Local, list[Term]]] = []
    for a in replaced:
        b = _variable_for(claim, "b")
        claim = _body(claim, b)
        e = _variable_for(claim, "e")
        motive = function([b], _body(claim, e))
        layers.append((b, e, [motive, a, b, Equation(a, b, _form_of(e), e).eq()]))
        claim = beta(motive, [a])
    for b, e, rewrite in reversed(layers):
        proof = function([b, e], cite_at("Eq.subst", b.type, [*rewrite, proof]))
    return proof


def _form_of(hypothesis: Local) -> int:
    """`EQ` if it states `a = b`, and `HEQ` if it states `a ≍ b`."""
    sides = as_equality(hypothesis.type)
    assert sides is not None
    return HEQ if sides.is_heterogeneous else EQ


def _variable_for(type: Term, name: str) -> Local:
    """A new variable for the first binder of a function type."""
    assert isinstance(type, Pi)
    return Local(name, type.domain)


def _body(type: Term, value: Term) -> Term:
    assert isinstance(type, Pi)
    return instantiate(type.body, [value])
