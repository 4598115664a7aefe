"""Rewrites a proof to do without `JMeq_eq`, and without proof irrelevance where it can.

`JMeq_eq` needs proofs of equations between types to be unique, which is an axiom. But two types in
a proof mostly differ only in indices, such as numbers, whose equality is decidable. Then `a ≍ b`
becomes an equation between dependent pairs, `⟨n, a⟩ = ⟨m, b⟩`, and Hedberg's theorem unpacks it.
Every lemma about `≍` is written out first, so that its types show their indices.
"""

from typing import Final

from hcongr.context.constants import axioms_of, builtin, is_builtin
from hcongr.explain.calc.calculation import Task, finish
from hcongr.hosts.rocq.decidable import Deciders
from hcongr.hosts.rocq.known_heads import expanded, unfolded
from hcongr.hosts.rocq.projections import by_projection
from hcongr.kernel import levels
from hcongr.kernel.checker import check, infer, is_proposition, universe_of
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Recursor, Theorem
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function, instantiate
from hcongr.kernel.terms import (
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Pi,
    Sort,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    rebind,
)
from hcongr.proof import logic
from hcongr.proof.equations import EQ, Equation
from hcongr.proof.logic import TRIVIAL, TRUE, cite_at
from hcongr.theories.fuel import is_well_typed

# The constants that are translated as a whole, with their arities. The first argument is a type.
_PRIMITIVES: Final = {
    "HEq": 4,
    "HEq.refl": 2,
    "HEq.symm": 5,
    "HEq.trans": 8,
    "heq_of_eq": 4,
    "eq_of_heq": 4,
    "proof_heq": 5,
    "proof_irrel_heq": 4,
    "proof_irrel": 3,
}


def with_fewer_axioms(proof: Term, deciders: Deciders) -> Term:
    """A proof of the same statement, or else `proof` itself."""
    axioms = axioms_of(proof)
    if "eq_of_heq" not in axioms and "proof_irrel" not in axioms:
        return proof
    try:
        packed = finish(_Packer(deciders, "proof_irrel" in axioms).rewrite(proof))
        check(packed, infer(proof))
    except (KernelError, LimitError):
        return proof
    return packed if len(axioms_of(packed)) < len(axioms) else proof


class _Family:
    """A type as `skeleton`, with `indices` in place of its `holes`."""

    def __init__(self, type: Term, deciders: Deciders) -> None:
        self._deciders = deciders
        self.holes: list[Local] = []
        self.indices: list[Term] = []
        self._kept: set[int] = set()
        self._met = 0
        self.skeleton = self._abstracted(type, set())
        if not is_well_typed(self.skeleton):
            # Something that is no index depends on one. Such an index must stay as it is.
            every = set(range(self._met))
            kept = {i for i in every if not is_well_typed(self._abstracted(type, every - {i}))}
            self.skeleton = self._abstracted(type, kept)

    def _abstracted(self, type: Term, kept: set[int]) -> Term:
        self.holes, self.indices, self._kept, self._met = [], [], kept, 0
        return self._walk(type)

    def _walk(self, term: Term) -> Term:
        if not term.loose:
            type = infer(term)
            if self._deciders.needs(type) is not None:
                self._met += 1
                if self._met - 1 in self._kept:
                    return term
                self.holes.append(Local("i", type))
                self.indices.append(term)
                return self.holes[-1]
            if isinstance(whnf(type), Sort):
                reduced = whnf(term)
                is_stuck = isinstance(declaration_of(reduced), Recursor)
                term = beta(head_of(term), args_of(term)) if is_stuck else reduced
        with meter:
            if isinstance(term, Binder):
                return rebind(term, self._walk(term.domain), self._walk(term.body))
            return apply(head_of(term), list(map(self._walk, args_of(term))))

    def pairs(self, value: Term) -> list[Term]:
        """`value` packed with all the indices, then with all but the first, and last with none."""
        types = [self.skeleton]
        for hole in reversed(self.holes):
            types.insert(0, _sigma("Sigma", hole, types[0]))
        packed = [value]
        for i in reversed(range(len(self.holes))):
            pair = _sigma("Sigma.mk", self.holes[i], types[i + 1])
            pair = beta(function(self.holes[:i], pair), self.indices[:i])
            packed.insert(0, apply(pair, [self.indices[i], packed[0]]))
        return packed


def _sigma(name: str, hole: Local, fibre: Term) -> Term:
    at = [levels.minus(universe_of(type), 1) for type in (hole.type, fibre)]
    if at[0] is None or at[1] is None:
        raise KernelError("a proof is packed")
    return apply(const(builtin(name), [at[0], at[1]]), [hole.type, function([hole], fibre)])


class _Packer:
    def __init__(self, deciders: Deciders, ignores_proofs: bool) -> None:
        self._deciders = deciders
        self._ignores_proofs = ignores_proofs  # then `≍` between proofs is just `True`
        self._done: dict[Term, Term] = {}

    def rewrite(self, term: Term) -> Task[Term]:
        if term not in self._done:
            self._done[term] = yield from self._rewritten(term)
        return self._done[term]

    def _rewritten(self, term: Term) -> Task[Term]:
        if isinstance(term, Binder):
            bound = Local(term.name, (yield self.rewrite(term.domain)), term.mode)
            body = yield self.rewrite(instantiate(term.body, [bound]))
            return forall([bound], body) if isinstance(term, Pi) else function([bound], body)
        head, args = head_of(term), args_of(term)
        name = head.declaration.name if isinstance(head, Const) else ""
        is_primitive = (
            isinstance(head, Const) and name in _PRIMITIVES and is_builtin(head.declaration)
        )
        if is_primitive and len(args) < _PRIMITIVES[name]:
            term = beta(expanded(head, _PRIMITIVES[name]) or head, args)
            return (yield from self.rewrite(term))
        if isinstance(head, Const) and not is_primitive and _is_about_heq(head):
            assert isinstance(head.declaration, Theorem)
            return (yield from self.rewrite(unfolded(head, head.declaration.value, args)))
        if name == "eq_of_heq" and (direct := self._injectivity(args[3])) is not None:
            return (yield from self.rewrite(direct.eq()))
        if (direct := self._injectivity(term)) is not None:
            return (yield from self.rewrite(direct.heq()))
        rewritten: list[Term] = []
        for arg in args:
            rewritten.append((yield self.rewrite(arg)))
        if is_primitive:
            return self._primitive(name, head, rewritten)
        if isinstance(head, Lambda):
            head = yield self.rewrite(head)
        return apply(head, rewritten)

    def _injectivity(self, proof: Term) -> Equation | None:
        """`x = y`, if `proof` gets `x ≍ y` from `c … x … = c … y …`."""
        if declaration_of(proof) is not builtin("Eq.subst") or len(args_of(proof)) != 6:
            return None
        _, motive, lhs, rhs, same, base = args_of(proof)
        is_reflexive = declaration_of(base) is builtin("HEq.refl")
        sides = logic.as_equality(whnf(app(motive, rhs))) if is_reflexive else None
        if sides is None or not logic.same_type(sides.lhs, sides.rhs):
            return None
        x, y = sides.lhs, sides.rhs
        found = by_projection(self._deciders.library, Equation(lhs, rhs, EQ, same), x, y)
        return None if found is None else Equation(x, y, EQ, found)

    def _primitive(self, name: str, head: Term, args: list[Term]) -> Term:
        type = args[0]
        if name == "proof_irrel":
            return self._irrelevance(*args)
        if self._ignores_proofs and is_proposition(type):
            if name == "eq_of_heq":
                return self._irrelevance(*args[:3])
            return TRUE if name == "HEq" else TRIVIAL
        if name == "HEq":
            return self._on_packs("Eq", args[::2], args[1::2], [])
        if name == "HEq.refl":
            return self._on_packs("Eq.refl", args[:1], args[1:], [])
        if name == "HEq.symm":
            return self._on_packs("Eq.symm", args[:2], args[2:4], args[4:])
        if name == "HEq.trans":
            return self._on_packs("Eq.trans", args[:3], args[3:6], args[6:])
        if name == "heq_of_eq":
            x = Local("x", type)
            pack = self._pairs(type, x)[0]
            given = [type, infer(pack), args[1], args[2], function([x], pack), args[3]]
            at = [universe_of(type), universe_of(infer(pack))]
            return args[3] if pack is x else logic.cite("congrArg", given, at)
        if name == "eq_of_heq":
            return self._unpacked(*args)
        return apply(head, args)

    def _pairs(self, type: Term, value: Term) -> list[Term]:
        return [value] if is_proposition(type) else _Family(type, self._deciders).pairs(value)

    def _on_packs(self, name: str, types: list[Term], values: list[Term], rest: list[Term]) -> Term:
        packs = [self._pairs(type, value)[0] for type, value in zip(types, values, strict=True)]
        return cite_at(name, infer(packs[0]), packs + rest)

    def _unpacked(self, type: Term, a: Term, b: Term, proof: Term) -> Term:
        left, right = self._pairs(type, a), self._pairs(type, b)
        for pair, x, y in zip(left, left[1:], right[1:], strict=False):
            index_type, family, index, _ = args_of(pair)
            fibres = Local("P", infer(family))
            at = Local("i", index_type)
            u, v = Local("x", app(fibres, at)), Local("y", app(fibres, at))
            pack = apply(head_of(pair), [index_type, fibres, at])
            same = Local("_", logic.equality(app(pack, u), app(pack, v)))
            claim = forall([fibres, at, u, v, same], logic.equality(u, v))
            lemma = self._deciders.by("inj_pair2_eq_dec", claim, index_type)
            proof = apply(lemma, [family, index, x, y, proof])
        return proof

    def _irrelevance(self, proposition: Term, p: Term, q: Term) -> Term:
        sides = logic.as_equality(whnf(proposition))
        type = None if sides is None or sides.is_heterogeneous else infer(sides.lhs)
        if sides is None or type is None or self._deciders.needs(type) is None:
            return logic.cite("proof_irrel", [proposition, p, q])
        x, y = Local("x", type), Local("y", type)
        e, f = Local("e", logic.equality(x, y)), Local("f", logic.equality(x, y))
        lemma = self._deciders.by("UIP_dec", forall([x, y, e, f], logic.equality(e, f)), type)
        return apply(lemma, [sides.lhs, sides.rhs, p, q])


def _is_about_heq(constant: Const) -> bool:
    """Whether it is a theorem of ours that mentions `≍`, or rests on an axiom."""
    theorem = constant.declaration
    if not isinstance(theorem, Theorem):
        return False
    todo = [theorem.type]
    while todo and not axioms_of(constant):
        term = todo.pop()
        if declaration_of(term) is logic.HEQ:
            return True
        if isinstance(term, App):
            todo += [term.fn, term.arg]
        elif isinstance(term, Binder):
            todo += [term.domain, term.body]
    return bool(todo)
