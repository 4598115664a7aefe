"""`a = b` and `a ≍ b` as propositions: true exactly when the sides are equal, and symmetric."""

from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import Term, apply
from hcongr.proof import logic
from hcongr.proof.equations import EQ, HEQ, HOLDS, IFF, Equation, reflexive
from hcongr.proof.logic import cite, cite_at


class _Atom(Signature):
    """Keyed by the classes of its sides, once in each order."""

    def __init__(self, theory: Theory, atom: Node, lhs: Node, rhs: Node, swapped: bool) -> None:
        super().__init__(theory.closure, atom, theory, [rhs, lhs] if swapped else [lhs, rhs])
        self.lhs = lhs
        self.rhs = rhs
        self.swapped = swapped

    def wake(self) -> None:
        closure, atom, lhs, rhs = self.closure, self.owner, self.lhs, self.rhs
        if lhs.root is not rhs.root:
            super().wake()
        if self.swapped or (lhs.root is rhs.root) == (atom.root is closure.true):
            return
        if lhs.root is rhs.root:
            rule = Rule("equality", "equality", [(lhs, rhs)], partial(_holds, atom.term))
            closure.merge(atom, closure.true, rule)
        else:
            closure.merge(lhs, rhs, Rule("equality", "equality", [(atom, closure.true)], _sides))

    def collide(self, other: Signature) -> None:
        assert isinstance(other, _Atom)
        if self.owner.root is not other.owner.root:
            swapped = self.swapped != other.swapped
            lhs, rhs = (other.rhs, other.lhs) if swapped else (other.lhs, other.rhs)
            build = partial(_equivalent, self.owner.term, other.owner.term, swapped)
            kind = "symmetry" if swapped else "congruence"
            rule = Rule(kind, kind, [(self.lhs, lhs), (self.rhs, rhs)], build)
            self.closure.merge(self.owner, other.owner, rule)


class Equalities(Theory):
    def on_term(self, node: Node) -> None:
        closure = self.closure
        if (sides := equated_by(closure, node)) is None:
            return
        lhs, rhs = sides
        atom = _Atom(self, node, lhs, rhs, False)
        closure.watch(node, atom)
        closure.enter(atom)
        closure.enter(_Atom(self, node, lhs, rhs, True))
        if lhs.type.holds_propositions and rhs.type.holds_propositions:
            iff = closure.add(apply(logic.IFF, [lhs.term, rhs.term]), node.cause)
            rule = Rule("logic", "propositional extensionality", [], partial(_as_iff, node.term))
            closure.merge(iff, node, rule)


def equated_by(closure: Closure, node: Node) -> Pair | None:
    """The sides of `node`, if it is an equality."""
    sides = logic.as_equality(node.term) if node.type.holds_propositions else None
    return None if sides is None else (closure.nodes[sides.lhs], closure.nodes[sides.rhs])


def read(atom: Term, proof: Term) -> Equation:
    """The equation that a proof of `atom` is."""
    sides = _sides_of(atom)
    return Equation(sides.lhs, sides.rhs, HEQ if sides.is_heterogeneous else EQ, proof)


def proof_of(atom: Term, equation: Equation) -> Term:
    return equation.heq() if _sides_of(atom).is_heterogeneous else equation.eq()


def _sides_of(atom: Term) -> logic.Sides:
    sides = logic.as_equality(atom)
    assert sides is not None
    return sides


def _holds(atom: Term, premises: list[Equation]) -> Equation:
    return Equation(atom, logic.TRUE, HOLDS, proof_of(atom, premises[0]))


def _sides(premises: list[Equation]) -> Equation:
    return read(premises[0].lhs, premises[0].holds())


def _as_iff(atom: Term, _: list[Equation]) -> Equation:
    sides = _sides_of(atom)
    p, q = sides.lhs, sides.rhs
    iff, eq = apply(logic.IFF, [p, q]), logic.equality(p, q)
    same = Equation(iff, eq, IFF, cite("iff_eq_iff", [p, q]))
    return same.trans(_heterogeneous(eq)) if sides.is_heterogeneous else same


def _heterogeneous(atom: Term) -> Equation:
    """`a = b ↔ a ≍ b`."""
    sides = _sides_of(atom)
    if sides.is_heterogeneous:
        return reflexive(atom)
    a, b, type = sides.lhs, sides.rhs, infer(sides.lhs)
    heq = cite_at("HEq", type, [a, type, b])
    return Equation(atom, heq, IFF, cite_at("eq_iff_heq", type, [a, b]))


def _equivalent(mine: Term, theirs: Term, swapped: bool, premises: list[Equation]) -> Equation:
    first, second = premises
    a, b, c, d = first.lhs, second.lhs, first.rhs, second.rhs
    is_plain = not _sides_of(mine).is_heterogeneous and not _sides_of(theirs).is_heterogeneous
    if is_plain and logic.same_type(a, c):
        type = infer(a)
        middle = cite_at("Eq", type, [c, d])
        proof = cite_at("eq_iff_of_eq", type, [a, b, c, d, first.eq(), second.eq()])
        same = Equation(mine, middle if swapped else theirs, IFF, proof)
        turned = Equation(middle, theirs, IFF, cite_at("eq_comm", type, [c, d]))
        return same.trans(turned) if swapped else same
    start, end = _heterogeneous(mine), _heterogeneous(theirs).symm()
    middle = logic.heterogeneous(c, d)
    args = [infer(b), infer(c), infer(d), a, b, c, d, first.heq(), second.heq()]
    same = start.trans(Equation(start.rhs, middle, IFF, cite_at("heq_iff_of_heq", infer(a), args)))
    if swapped:
        turn = cite_at("heq_comm", infer(c), [infer(d), c, d])
        same = same.trans(Equation(middle, end.lhs, IFF, turn))
    same = same.trans(end)
    return Equation(mine, theirs, same.form, same.proof)
