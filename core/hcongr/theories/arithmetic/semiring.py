"""Proves that two polynomials over `Nat` are equal, by bringing both to one normal form.

A normal sum is a Patricia tree of its monomials, and a monomial is such a tree of its atoms. A set
of keys has only one tree, and two trees merge along their spines. So however a sum of n terms is
ordered and bracketed, its proof has O(n log n) steps, and the kernel computes only on numerals.
"""

from typing import Final

from hcongr.kernel import levels
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, app, apply, apply_once, numeral
from hcongr.proof.logic import cite, cite_at, specialised
from hcongr.theories.arithmetic.operations import (
    ADD,
    ATOM,
    CONSTANT,
    MULTIPLY,
    Operation,
    Operations,
)
from hcongr.theories.arithmetic.polynomials import bottom_up

PLUS: Final = cite("Add.add", [naturals.type, cite("instAddNat", [])], [levels.ZERO])
TIMES: Final = cite("Mul.mul", [naturals.type, cite("instMulNat", [])], [levels.ZERO])
_REFL: Final = cite_at("Eq.refl", naturals.type, [])
_MAX_DEPTH: Final = 56  # of a path that serves as a key, so that it fits a machine word


def plus(a: Term, b: Term) -> Term:
    return app(app(PLUS, a), b)


def times(a: Term, b: Term) -> Term:
    return app(app(TIMES, a), b)


class _Tree:
    """A Patricia tree, with the term that it stands for.

    Its keys agree with `prefix` above `bit`, and `bit` tells the left ones from the right.
    """

    def __init__(self, term: Term, prefix: int, bit: int) -> None:
        self.term = term
        self.prefix = prefix
        self.bit = bit  # 0 in a leaf, whose key is its prefix


class _Fork(_Tree):
    def __init__(self, term: Term, bit: int, left: _Tree, right: _Tree) -> None:
        super().__init__(term, left.prefix & -2 * bit, bit)
        self.left = left
        self.right = right


class _Power(_Tree):
    """A leaf of a monomial."""

    def __init__(self, key: int, base: Term, exponent: int) -> None:
        term = base if exponent == 1 else cite("Nat.pow", [base, numeral(exponent)])
        super().__init__(term, key, 0)
        self.base = base
        self.exponent = exponent

    def spelt_out(self) -> Term:
        """A proof that `base ^ exponent` is its term."""
        return cite("Nat.pow_one", [self.base]) if self.exponent == 1 else app(_REFL, self.term)


class _Multiple(_Tree):
    """A leaf of a sum. A numeral has no monomial."""

    def __init__(self, key: int, coefficient: int, monomial: _Tree | None) -> None:
        self.coefficient = coefficient
        self.monomial = monomial
        self.unit = numeral(1) if monomial is None else monomial.term
        if monomial is None:
            term = numeral(coefficient)
        else:
            term = self.unit if coefficient == 1 else times(numeral(coefficient), self.unit)
        super().__init__(term, key, 0)

    def spelt_out(self) -> Term:
        """A proof that `coefficient * unit` is its term."""
        if self.monomial is None:
            return cite("Nat.mul_one", [self.term])
        return cite("Nat.one_mul", [self.unit]) if self.coefficient == 1 else app(_REFL, self.term)


# A normal form, and a proof that some term equals it. There is none if `rfl` will do.
_Normal = tuple[_Tree, Term | None]


def _proof(normal: _Normal) -> Term:
    return normal[1] or app(_REFL, normal[0].term)


class _Merger:
    """Merges trees under an associative and commutative operation."""

    def __init__(self, operator: Term, name: str) -> None:
        associativity = cite(f"Nat.{name}_assoc", [])
        self._operator = operator
        self.operands = specialised("Linear.operands", [operator])
        self._commutativity = cite(f"Nat.{name}_comm", [])
        self._into_right = specialised("Linear.into_right", [operator, associativity])
        self._into_left = specialised(
            "Linear.into_left", [operator, associativity, self._commutativity]
        )
        self._into_both = specialised(
            "Linear.into_both", [operator, associativity, self._commutativity]
        )
        self._swapped = specialised("Linear.swapped", [operator, self._commutativity])

    def swapped(self, s: _Tree, t: _Tree, normal: _Normal) -> _Normal:
        """From the normal form of `t ⋆ s`, that of `s ⋆ t`."""
        tree = normal[0]
        return tree, apply_once(self._swapped, [s.term, t.term, tree.term, _proof(normal)])

    def _fork(self, bit: int, left: _Tree, right: _Tree) -> _Tree:
        return _Fork(app(app(self._operator, left.term), right.term), bit, left, right)

    def merge(self, s: _Tree, t: _Tree) -> _Normal:
        """The normal form of `s ⋆ t`."""
        meter.tick()
        differing = s.prefix ^ t.prefix
        if differing and differing >= 2 * max(s.bit, t.bit):
            bit = 1 << differing.bit_length() - 1
            if t.prefix & bit:
                return self._fork(bit, s, t), None
            return self._fork(bit, t, s), apply_once(self._commutativity, [s.term, t.term])
        if s.bit < t.bit:
            return self.swapped(s, t, self.merge(t, s))
        if not isinstance(s, _Fork):
            return _like_terms(s, t)
        given = [s.left.term, s.right.term]
        if isinstance(t, _Fork) and t.bit == s.bit:
            x, y = self.merge(s.left, t.left), self.merge(s.right, t.right)
            given += [t.left.term, t.right.term, x[0].term, y[0].term, _proof(x), _proof(y)]
            return self._fork(s.bit, x[0], y[0]), apply_once(self._into_both, given)
        goes_right = t.prefix & s.bit
        x = self.merge(s.right if goes_right else s.left, t)
        given += [t.term, x[0].term, _proof(x)]
        if goes_right:
            return self._fork(s.bit, s.left, x[0]), apply_once(self._into_right, given)
        return self._fork(s.bit, x[0], s.right), apply_once(self._into_left, given)


def _like_terms(s: _Tree, t: _Tree) -> _Normal:
    """Two leaves with one key: exponents add up in a product, and coefficients in a sum."""
    if isinstance(s, _Power) and isinstance(t, _Power):
        lemma, base, j, k = "Linear.mul_powers", s.base, s.exponent, t.exponent
        leaf: _Tree = _Power(s.prefix, base, j + k)
        proofs = [s.spelt_out(), t.spelt_out()]
    else:
        assert isinstance(s, _Multiple) and isinstance(t, _Multiple)
        lemma, base, j, k = "Linear.add_multiples", s.unit, s.coefficient, t.coefficient
        leaf = _Multiple(s.prefix, j + k, s.monomial)
        if s.monomial is None:
            return leaf, app(_REFL, leaf.term)
        proofs = [s.spelt_out(), t.spelt_out()]
    counts = [numeral(j), numeral(k), numeral(j + k)]
    return leaf, cite(lemma, [s.term, t.term, base, *counts, *proofs, app(_REFL, counts[2])])


class Semiring:
    """Normalises terms of `Nat`, each once."""

    def __init__(self, operations: Operations) -> None:
        self._operations = operations
        self._sums = _Merger(PLUS, "add")
        self._made_products: _Merger | None = None
        self._normal: dict[Operation, _Normal] = {}
        self._keys: dict[Term, int] = {}  # of the monomials

    @property
    def _products(self) -> _Merger:
        """Made on demand, since that checks the prelude's lemmas about `*`."""
        if self._made_products is None:
            self._made_products = _Merger(TIMES, "mul")
        return self._made_products

    def equal(self, a: Term, b: Term) -> Term:
        """A proof of `a = b`, whose sides must be one polynomial."""
        self._keys = self._keys or _keys_by_place(self._operations, a)
        x, y = self._of(a), self._of(b)
        assert x[0].term is y[0].term, "the sides have different normal forms"
        return apply_once(cite("Linear.meet", []), [a, b, x[0].term, _proof(x), _proof(y)])

    def _parts(self, operation: Operation) -> list[Operation]:
        return [self._operations.of(term) for term in operation.arguments()]

    def _of(self, term: Term) -> _Normal:
        root = self._operations.of(term)
        for operation in bottom_up(root, self._parts, self._normal):
            self._normal[operation] = self._normalise(operation)
        return self._normal[root]

    def _normalise(self, operation: Operation) -> _Normal:
        if operation.kind == CONSTANT:
            return _Multiple(0, operation.value, None), None
        if operation.kind not in (ADD, MULTIPLY):
            atom = operation.term
            return self._multiple(1, _Power(self._key(atom), atom, 1)), None
        x, y = [self._normal[part] for part in self._parts(operation)]
        is_sum = operation.kind == ADD
        z = self._add(x[0], y[0]) if is_sum else self._multiply(x[0], y[0])
        a, b = operation.operands
        if a is x[0].term and b is y[0].term:
            return z
        given = [a, b, x[0].term, y[0].term, z[0].term, _proof(x), _proof(y), _proof(z)]
        return z[0], apply_once((self._sums if is_sum else self._products).operands, given)

    def _key(self, monomial: Term) -> int:
        return self._keys.setdefault(monomial, len(self._keys) + 1)

    def _multiple(self, coefficient: int, monomial: _Tree | None) -> _Multiple:
        return _Multiple(0 if monomial is None else self._key(monomial.term), coefficient, monomial)

    def _add(self, s: _Tree, t: _Tree) -> _Normal:
        if _is_zero(t):
            return s, cite("Nat.add_zero", [s.term])
        return (t, cite("Nat.zero_add", [t.term])) if _is_zero(s) else self._sums.merge(s, t)

    def _multiply(self, s: _Tree, t: _Tree) -> _Normal:
        if _is_zero(t):
            return t, cite("Nat.mul_zero", [s.term])
        if _is_zero(s):
            return s, cite("Nat.zero_mul", [t.term])
        if isinstance(s, _Fork):
            x, y = self._multiply(s.left, t), self._multiply(s.right, t)
            z = self._sums.merge(x[0], y[0])
            given = [s.left.term, s.right.term, t.term, x[0].term, y[0].term, z[0].term]
            proofs = [_proof(x), _proof(y), _proof(z)]
            return z[0], apply_once(cite("Linear.distribute", []), given + proofs)
        if isinstance(t, _Fork):
            return self._products.swapped(s, t, self._multiply(t, s))
        assert isinstance(s, _Multiple) and isinstance(t, _Multiple)
        return self._multiply_leaves(s, t)

    def _multiply_leaves(self, s: _Multiple, t: _Multiple) -> _Normal:
        if s.monomial is None:
            monomial, proof = t.monomial, cite("Nat.one_mul", [t.unit])
        elif t.monomial is None:
            monomial, proof = s.monomial, cite("Nat.mul_one", [s.unit])
        else:
            merged = self._products.merge(s.monomial, t.monomial)
            monomial, proof = merged[0], _proof(merged)
        leaf = self._multiple(s.coefficient * t.coefficient, monomial)
        if monomial is None or leaf.term is times(s.term, t.term):
            return leaf, app(_REFL, leaf.term)
        j, k, product = [numeral(each.coefficient) for each in (s, t, leaf)]
        given = [s.term, t.term, j, s.unit, k, t.unit, product, leaf.unit, leaf.term]
        proofs = [s.spelt_out(), t.spelt_out(), app(_REFL, product), proof, leaf.spelt_out()]
        return leaf, apply(cite("Linear.mul_multiples", given), proofs)


def _keys_by_place(operations: Operations, total: Term) -> dict[Term, int]:
    """Keys that make a sum of distinct atoms its own normal form: the path to each, in binary.

    There are none if it is far from balanced, as each merge costs the depth of the tree.
    """
    keys: dict[Term, int] = {}
    seen: set[Operation] = set()
    level, depth = [(operations.of(total), 1 << _MAX_DEPTH)], 0
    while level:
        below: list[tuple[Operation, int]] = []
        depth += 1
        for operation, path in level:
            meter.tick()
            if operation in seen or depth > _MAX_DEPTH:
                return {}
            seen.add(operation)
            if operation.kind == ADD:
                right_turn = 1 << (_MAX_DEPTH - depth)
                below.append((operations.of(operation.operands[0]), path))
                below.append((operations.of(operation.operands[1]), path | right_turn))
            elif operation.kind == ATOM:
                keys[operation.term] = path
        level = below
    return keys if depth <= 3 * len(keys).bit_length() else {}


def _is_zero(tree: _Tree) -> bool:
    return isinstance(tree, _Multiple) and tree.coefficient == 0
