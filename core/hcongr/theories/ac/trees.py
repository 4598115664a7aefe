"""Proofs by the laws of one operator: regrouping, reordering, and rewriting inside a product.

All rest on one move, which pulls some of a product's atoms out to its left at a cost linear in the
product. A product of `n` atoms reaches any other arrangement by halves, in `n log n` steps.
"""

from collections import Counter
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, app, apply
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import EQ, Equation, joined, reflexive
from hcongr.proof.logic import cite_at
from hcongr.theories.ac.operator_laws import (
    ASSOCIATIVE,
    COMMUTATIVE,
    IDEMPOTENT,
    IDENTITY,
    identity_in,
)
from hcongr.theories.ac.words import Frame, Word
from hcongr.theories.binary import Binary, Proofs

_SHALLOW: Final = 16  # a product of so few atoms is not balanced first


class Tree:
    """A term as a bracketed product. A leaf is an atom, or else the identity, which has size 0."""

    def __init__(self, term: Term, atom: int, parts: "tuple[Tree, Tree] | None" = None) -> None:
        self.term = term
        self.atom = atom
        self.parts = parts
        self.size: int = parts[0].size + parts[1].size if parts else int(atom >= 0)

    def atoms(self) -> list[int]:
        found: list[int] = []
        todo = [self]
        while todo:
            meter.tick()
            tree = todo.pop()
            if tree.parts is not None:
                todo += [tree.parts[1], tree.parts[0]]
            elif tree.size:
                found.append(tree.atom)
        return found


class Rewrite:
    """An equation between two trees."""

    def __init__(self, lhs: Tree, rhs: Tree, equation: Equation) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.equation = equation

    def symm(self) -> "Rewrite":
        return Rewrite(self.rhs, self.lhs, self.equation.symm())


class _Split:
    """A product equals `left ⋆ right`, or the one of these that is there."""

    def __init__(self, left: Tree | None, right: Tree | None, equation: Equation) -> None:
        self.left = left
        self.right = right
        self.equation = equation


class Laws:
    """The laws of an operator, as equations."""

    def __init__(self, op: Binary, proofs: Proofs) -> None:
        self.op = op.term
        self.identity = identity_in(proofs[IDENTITY]) if IDENTITY in proofs else None
        self._carrier = op.carrier
        self._proofs = proofs

    def times(self, a: Term, b: Term) -> Term:
        return app(app(self.op, a), b)

    def cite(self, lemma: str, laws: list[str], args: list[Term]) -> Term:
        element = [self.identity] if laws == [IDENTITY] and self.identity else []
        given = [self.op, *element, *[self._proofs[law] for law in laws]]
        return apply(cite_at(lemma, self._carrier, given), args)

    def commuted(self, a: Term, b: Term) -> Equation:
        proof = self.cite("Std.Commutative.comm", [COMMUTATIVE], [a, b])
        return Equation(self.times(a, b), self.times(b, a), EQ, proof)

    def unsquared(self, a: Term) -> Equation:
        proof = self.cite("Std.IdempotentOp.idempotent", [IDEMPOTENT], [a])
        return Equation(self.times(a, a), a, EQ, proof)

    def without_identity(self, a: Term, is_on_left: bool) -> Equation:
        """`e ⋆ a = a`, or else `a ⋆ e = a`."""
        assert self.identity is not None
        lhs = self.times(self.identity, a) if is_on_left else self.times(a, self.identity)
        lemma = "Std.LawfulIdentity.left_id" if is_on_left else "Std.LawfulIdentity.right_id"
        return Equation(lhs, a, EQ, self.cite(lemma, [IDENTITY], [a]))


class Arranger:
    """Proves equations between trees. It commutes only atoms that are out of order."""

    def __init__(self, laws: Laws, leaves: list[Tree]) -> None:
        self.laws = laws
        self._leaves = leaves  # by atom

    def product(self, a: Tree, b: Tree) -> Tree:
        return Tree(self.laws.times(a.term, b.term), -1, (a, b))

    def balanced(self, word: Word) -> Tree:
        if not word:
            assert self.laws.identity is not None
            return Tree(self.laws.identity, -1)
        if len(word) == 1:
            return self._leaves[word[0]]
        meter.tick()
        half = (len(word) + 1) // 2
        return self.product(self.balanced(word[:half]), self.balanced(word[half:]))

    def rearranged(self, source: Tree, target: Tree) -> Equation:
        """The two have one word."""
        if source.size <= _SHALLOW or source.term is target.term:
            return self._arranged(source, target)
        middle = self.balanced(tuple(target.atoms()))
        return self._arranged(source, middle).trans(self._arranged(target, middle).symm())

    def _arranged(self, source: Tree, target: Tree) -> Equation:
        if target.parts is None or source.term is target.term:
            return reflexive(source.term)
        first, second = target.parts
        split = self._split(source, first.atoms())
        assert split.left is not None and split.right is not None
        parts = self._inside(self._arranged(split.left, first), self._arranged(split.right, second))
        return _ending_at(split.equation.trans(parts), source, target)

    def rewritten(self, source: Tree, frame: Frame, rule: Rewrite) -> Rewrite:
        """Rewrite the part of `source` that is inside `frame`."""
        outer = self._split(source, list(frame[0]))
        inner = None if outer.right is None else self._split(outer.right, rule.lhs.atoms())
        steps = [rule.equation]
        if inner is not None and inner.left is not None:
            steps.insert(0, self.rearranged(inner.left, rule.lhs))
        result = Rewrite(rule.lhs, rule.rhs, joined(steps))
        if inner is not None and inner.right is not None:
            result = self._beside(result, inner.right, False)
        if inner is not None:
            result.equation = inner.equation.trans(result.equation)
        if outer.left is not None:
            result = self._beside(result, outer.left, True)
            result.equation = outer.equation.trans(result.equation)
        return Rewrite(source, result.rhs, result.equation)

    def _beside(self, rule: Rewrite, other: Tree, is_on_left: bool) -> Rewrite:
        """Both sides times `other`. A side that is the identity drops out."""
        same = reflexive(other.term)
        equation = self._inside(*((same, rule.equation) if is_on_left else (rule.equation, same)))
        sides = [
            self.product(other, side) if is_on_left else self.product(side, other)
            for side in (rule.lhs, rule.rhs)
        ]
        if not rule.lhs.size:
            dropped = self.laws.without_identity(other.term, not is_on_left)
            sides[0], equation = other, dropped.symm().trans(equation)
        if not rule.rhs.size:
            dropped = self.laws.without_identity(other.term, not is_on_left)
            sides[1], equation = other, equation.trans(dropped)
        return Rewrite(sides[0], sides[1], equation)

    def _inside(self, left: Equation, right: Equation) -> Equation:
        return congruence(reflexive(self.laws.op), [left, right])

    def _split(self, root: Tree, atoms: list[int]) -> _Split:
        """Pull the first occurrences of `atoms` out to the left."""
        wanted, missing = Counter(atoms), len(atoms)
        done: list[_Split] = []
        todo = [(root, False)]
        while todo:
            meter.tick()
            tree, is_ready = todo.pop()
            if is_ready:
                second = done.pop()
                done.append(self._combined(tree, done.pop(), second))
            elif missing and tree.parts is not None:
                todo += [(tree, True), (tree.parts[1], False), (tree.parts[0], False)]
            elif missing and wanted[tree.atom]:
                wanted[tree.atom] -= 1
                missing -= 1
                done.append(_Split(tree, None, reflexive(tree.term)))
            else:
                done.append(_Split(None, tree if tree.size else None, reflexive(tree.term)))
        return done[0]

    def _combined(self, tree: Tree, x: _Split, y: _Split) -> _Split:
        """The split of `tree` from those of its two factors."""
        if x.right is None and y.right is None:
            return _Split(tree, None, reflexive(tree.term))
        if x.left is None and y.left is None:
            return _Split(None, tree, reflexive(tree.term))
        left, right = self._either(x.left, y.left), self._either(x.right, y.right)
        result = self.product(left, right)
        equation = self._inside(x.equation, y.equation)
        factors = [part.term for part in (x.left, x.right, y.left, y.right) if part is not None]
        before, after, cite = equation.rhs, result.term, self.laws.cite
        if x.right is not None and y.left is not None:
            if len(factors) == 2:
                proof = self.laws.commuted(factors[0], factors[1]).proof
            else:
                lemma = "left_comm" if not x.left else "interchange" if y.right else "right_comm"
                proof = cite(f"Std.{lemma}", [ASSOCIATIVE, COMMUTATIVE], factors)
            equation = equation.trans(Equation(before, after, EQ, proof))
        elif len(factors) == 3:
            proof = cite("Std.Associative.assoc", [ASSOCIATIVE], factors)
            sides = (after, before) if y.left else (before, after)
            regrouped = Equation(sides[0], sides[1], EQ, proof)
            equation = equation.trans(regrouped.symm() if y.left else regrouped)
        return _Split(left, right, _ending_at(equation, tree, result))

    def _either(self, a: Tree | None, b: Tree | None) -> Tree:
        found = self.product(a, b) if a and b else a or b
        assert found is not None
        return found


def _ending_at(equation: Equation, lhs: Tree, rhs: Tree) -> Equation:
    """A tree's term may only compute to its product, as `a :: s` does to `[a] ++ s`."""
    if equation.lhs is lhs.term and equation.rhs is rhs.term:
        return equation
    return Equation(lhs.term, rhs.term, EQ, equation.eq())
