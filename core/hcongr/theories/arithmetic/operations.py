"""Recognises the operations of arithmetic in terms, whatever instances spell them."""

from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.context.index import ContextIndex
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Definition, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import (
    HAS_LOCAL,
    App,
    Const,
    Lambda,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    declaration_of,
    head_of,
    numeral,
)
from hcongr.proof import logic, sums
from hcongr.proof.logic import cite

# The kinds of operation.
ATOM: Final = 0  # no polynomial, though a law may describe it
CONSTANT: Final = 1
ADD: Final = 2
SUBTRACT: Final = 3  # of integers
NEGATE: Final = 4
MULTIPLY: Final = 5
CAST: Final = 6  # from `Nat` to `Int`
AT_MOST: Final = 7
EQUAL: Final = 8

_KINDS: Final = {
    "Nat.add": ADD,
    "Nat.mul": MULTIPLY,
    "Nat.le": AT_MOST,
    "Int.add": ADD,
    "Int.sub": SUBTRACT,
    "Int.neg": NEGATE,
    "Int.mul": MULTIPLY,
    "Int.ofNat": CAST,
    "Int.le": AT_MOST,
}
# The lemma that describes an atom. It takes the same arguments.
LAWS: Final = {
    "Nat.sub": "Linear.nat_sub",
    "Nat.div": "Linear.nat_div",
    "Nat.mod": "Linear.nat_div",
    "Nat.pow": "Linear.nat_pow",
    "Nat.min": "Linear.nat_min",
    "Nat.max": "Linear.nat_max",
    "Int.ediv": "Linear.int_div",
    "Int.emod": "Linear.int_div",
    "Int.min": "Linear.int_min",
    "Int.max": "Linear.int_max",
    "Int.toNat": "Linear.to_nat",
    "Int.natAbs": "Linear.nat_abs",
    "Fin.val": "Fin.isLt",
}
_ABBREVIATIONS: Final = ("Nat.succ", "Nat.pred", "Nat.lt", "Int.negSucc", "Int.negOfNat", "Int.lt")
NAMES: Final = frozenset([*_KINDS, *LAWS, *_ABBREVIATIONS, "Int.pow"])
_OPERATORS: Final = ("LE.le", "LT.lt", "Add.add", "Sub.sub", "Mul.mul")
_FOLDED: Final = NAMES - {"Nat.pred", "Nat.lt", "Fin.val"}

MAX_DEGREE: Final = 256  # a higher power of an unknown is an atom
_EVALUATION_ALLOWANCE: Final = 20_000  # reductions
_MAX_INSTANCE_DEPTH: Final = 16


class Operation:
    """A number or a comparison, taken apart. Terms that differ only in instances share one."""

    def __init__(self, kind: int, term: Term, name: str, operands: list[Term]) -> None:
        self.kind = kind
        self.term = term  # as it was first written
        self.name = name  # of the prelude's function, or empty
        self.operands = operands
        self.value = 0  # of a constant
        self.lemma: Term | None = None  # rewrites the term to this operation, if `rfl` may not

    def arguments(self) -> list[Term]:
        """The operands, if it is a polynomial in them."""
        return [] if self.kind == ATOM else self.operands


def prelude_name(head: Term) -> str:
    """The name of a constant of the prelude, and otherwise the empty string."""
    return head.declaration.name if isinstance(head, Const) and is_builtin(head.declaration) else ""


def is_only_evaluated(head: Term) -> bool:
    """Whether the closure must not unfold it on unknowns: a host may define it in another way."""
    return prelude_name(head) in _FOLDED


class PortableReducer(Reducer):
    """Gives up rather than unfold on unknowns an operation that Lean computes in another way."""

    def unfold(self, term: Term) -> Term | None:
        name = prelude_name(head_of(term)) if term.flags & HAS_LOCAL else ""
        if name == "Int.pow" or (name == "Nat.div" and self._is_constructed(args_of(term)[0])):
            raise LimitError("this is left to the theory of arithmetic")
        return super().unfold(term)

    def _is_constructed(self, term: Term) -> bool:
        return isinstance(declaration_of(as_constructor(self.whnf(term))), Constructor)


def number_type(type: Term) -> str:
    """`Nat` or `Int`, or the empty string for any other type."""
    name = "Nat" if type is naturals.type else prelude_name(whnf(type))
    return name if name in ("Nat", "Int") else ""


def spelt_operands(term: Term) -> list[Term]:
    """The operands of an order or a ring operation on numbers, as it is written. Else none."""
    name, args = prelude_name(head_of(term)), args_of(term)
    if name in _OPERATORS and len(args) == 4 and number_type(args[0]):
        return args[2:]
    return args if name in _KINDS or name in ("Nat.lt", "Int.lt") else []


def is_integer(term: Term) -> bool:
    return number_type(infer(term)) == "Int"


def literal(value: int, is_signed: bool) -> Term:
    """A number as a constructor application."""
    if not is_signed:
        return numeral(value)
    if value < 0:
        return cite("Int.negSucc", [numeral(-value - 1)])
    return cite("Int.ofNat", [numeral(value)])


def evaluate(term: Term) -> int | None:
    """The number that a closed term of `Nat` or `Int` computes to, if that is quick."""
    if term.flags & HAS_LOCAL or not number_type(infer(term)):
        return None
    reducer = Reducer(_EVALUATION_ALLOWANCE)
    try:
        if not is_integer(term):
            return reducer.evaluate(term)
        term = reducer.whnf(term)
        name = prelude_name(head_of(term))
        size = reducer.evaluate(args_of(term)[0]) if name in ("Int.ofNat", "Int.negSucc") else None
    except LimitError:
        return None
    return size if size is None or name == "Int.ofNat" else -size - 1


def computed(term: Term) -> Term | None:
    """The same as a literal."""
    value = evaluate(term)
    return None if value is None else literal(value, is_integer(term))


class Operations:
    """Takes terms apart, and remembers the answers."""

    def __init__(self, index: ContextIndex) -> None:
        self._index = index
        self._read: dict[Term, Operation] = {}
        self._fields: dict[Term, Term | None] = {}  # such as `Nat.add` for the `+` of `Nat`

    def of(self, term: Term) -> Operation:
        found = self._read.get(term)
        if found is None:
            bare = self.without_instances(term)
            found = self._read.get(bare)
            if found is None:
                found = self._read[bare] = self._operation(term, bare)
            self._read[term] = found
        return found

    def without_instances(self, term: Term) -> Term:
        """`term` with the projections at its head computed, if that leads to an operation."""
        bare = self._with_known_field(term) or term
        for _ in range(_MAX_INSTANCE_DEPTH):
            head = head_of(bare)
            if isinstance(head, Numeral) or prelude_name(head) in NAMES:
                return bare
            projected = self._projected(bare, head)
            if projected is None:
                break
            bare = projected
        return term

    def _with_known_field(self, term: Term) -> Term | None:
        """`Nat.add a b` for `a + b`, and the like, if that operator has been met before."""
        if not isinstance(term, App):
            return None
        fn = term.fn
        if isinstance(field := self._fields.get(fn), Const):
            return app(field, term.arg)
        if isinstance(fn, App) and isinstance(field := self._fields.get(fn.fn), Const):
            return app(app(field, fn.arg), term.arg)
        return None

    def _projected(self, term: Term, head: Term) -> Term | None:
        if isinstance(head, Lambda) and head is not term:
            return beta(head, args_of(term))
        if not isinstance(head, Const) or not isinstance(head.declaration, Definition):
            return None
        datatype = self._index.datatype(head.declaration)
        if datatype is None:
            return Reducer().unfold(term) if head.declaration.is_reducible else None
        args, arity = args_of(term), datatype.family.inductive.params + 1
        projection = apply(head, args[:arity])
        if projection not in self._fields:
            self._fields[projection] = _field(projection)
        field = self._fields[projection]
        return None if field is None else beta(field, args[arity:])

    def _operation(self, term: Term, bare: Term) -> Operation:
        if isinstance(bare, Numeral) or bare is naturals.zero:
            return _constant(term, sums.amount_of(bare))
        sides = logic.as_equality(bare)
        if sides is not None and not sides.is_heterogeneous and number_type(infer(sides.lhs)):
            return Operation(EQUAL, term, "Eq", [sides.lhs, sides.rhs])
        name, args = prelude_name(head_of(bare)), args_of(bare)
        if name not in NAMES:
            return Operation(ATOM, term, "", [])
        if name in _ABBREVIATIONS:
            return self.of(_spelt_out(name, args))
        if name in _KINDS:
            return Operation(_KINDS[name], term, name, args)
        value = evaluate(bare)
        if value is not None:
            return _constant(term, value)
        power = self._power(term, name, args) if name.endswith(".pow") else None
        return power or Operation(ATOM, term, name, args)

    def _power(self, term: Term, name: str, args: list[Term]) -> Operation | None:
        """`a ^ 0` is 1, and `a ^ (n + 1)` is `a ^ n * a`."""
        base, exponent = args[0], self.of(args[1])
        amount = self.of(exponent.operands[1]) if exponent.kind == ADD else exponent
        if amount.kind != CONSTANT or amount.value > MAX_DEGREE:
            return None
        if amount.value == 0 and amount is not exponent:
            return None
        if amount.value == 0:
            power, lemma, given = _constant(term, 1), "Int.pow_zero", [base]
        else:
            less = amount.value - 1
            lower = numeral(less) if amount is exponent else sums.plus(exponent.operands[0], less)
            power = Operation(MULTIPLY, term, name, [cite(name, [base, lower]), base])
            lemma, given = "Int.pow_succ", [base, lower]
        if name == "Int.pow":  # a host's powers of integers may compute in another way
            power.lemma = cite(lemma, given)
        return power


def _constant(term: Term, value: int) -> Operation:
    constant = Operation(CONSTANT, term, "", [])
    constant.value = value
    return constant


def _field(projection: Term) -> Term | None:
    reducer = Reducer(_EVALUATION_ALLOWANCE)
    try:
        unfolded = reducer.unfold(projection) or projection
        reduced = reducer.contract(unfolded)
    except LimitError:
        return None
    return None if reduced is unfolded else reduced


def _spelt_out(name: str, args: list[Term]) -> Term:
    """One of the abbreviations in terms of the other operations, to which it is convertible."""
    first = args[0]
    if name == "Nat.succ":
        return sums.plus(first, 1)
    if name == "Nat.pred":
        return apply(sums.SUBTRACT, [first, numeral(1)])
    if name == "Nat.lt":
        return cite("Nat.le", [app(naturals.succ, first), args[1]])
    if name == "Int.lt":
        return cite("Int.le", [cite("Int.add", [first, literal(1, True)]), args[1]])
    size = first if name == "Int.negOfNat" else app(naturals.succ, first)
    return cite("Int.neg", [cite("Int.ofNat", [size])])
