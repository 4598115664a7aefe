"""The prelude's propositions, to build and to take apart."""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import convertible
from hcongr.kernel.levels import Level
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import App, Const, Pi, Term, app, apply, apply_once, const

EQ: Final = builtin("Eq")
HEQ: Final = builtin("HEq")
NE: Final = builtin("Ne")
EXISTS: Final = builtin("Exists")
TRUE: Final = const(builtin("True"), [])
FALSE: Final = const(builtin("False"), [])
TRIVIAL: Final = const(builtin("True.intro"), [])
NOT: Final = const(builtin("Not"), [])
AND: Final = const(builtin("And"), [])
OR: Final = const(builtin("Or"), [])
IFF: Final = const(builtin("Iff"), [])


def cite(name: str, args: list[Term], levels: list[Level] | None = None) -> Term:
    """A constant of the prelude applied to all its arguments, the implicit ones included."""
    return apply(const(builtin(name), levels or []), args)


def specialised(name: str, args: list[Term], levels: list[Level] | None = None) -> Term:
    """A lemma with its first arguments. The kernel keeps its type, for all steps that share it."""
    lemma = cite(name, args, levels)
    infer(lemma)
    return lemma


def cite_at(name: str, type: Term, args: list[Term]) -> Term:
    """The same for a constant whose one universe is that of its first argument, `type`."""
    return apply(app(const(builtin(name), [universe_of(type)]), type), args)


def step(name: str, type: Term, args: list[Term]) -> Term:
    """As `cite_at`, for a proof. There can be a million, and no one looks one up."""
    return apply_once(app(const(builtin(name), [universe_of(type)]), type), args)


def same_type(a: Term, b: Term) -> bool:
    return convertible(infer(a), infer(b))


def equality(a: Term, b: Term) -> Term:
    """`a = b` if the types allow it, and otherwise `a ≍ b`."""
    if same_type(a, b):
        return cite_at("Eq", infer(a), [a, b])
    return heterogeneous(a, b)


def heterogeneous(a: Term, b: Term) -> Term:
    """`a ≍ b`."""
    return cite_at("HEq", infer(a), [a, infer(b), b])


class Sides:
    def __init__(self, lhs: Term, rhs: Term, is_heterogeneous: bool) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.is_heterogeneous = is_heterogeneous


def as_equality(term: Term) -> Sides | None:
    if isinstance(term, App) and isinstance(third := term.fn, App):
        second = third.fn
        if isinstance(second, App):
            first = second.fn
            if isinstance(first, Const):
                return Sides(third.arg, term.arg, False) if first.declaration is EQ else None
            if isinstance(first, App) and isinstance(head := first.fn, Const):
                return Sides(second.arg, term.arg, True) if head.declaration is HEQ else None
    return None


def as_binary(connective: Term, term: Term) -> Sides | None:
    if isinstance(term, App) and isinstance(first := term.fn, App) and first.fn is connective:
        return Sides(first.arg, term.arg, False)
    return None


def as_arrow(term: Term) -> Sides | None:
    """The domain and codomain of `A → B`, which `¬ p` and `a ≠ b` are as well."""
    if isinstance(term, Pi):
        return None if term.body.loose else Sides(term.domain, term.body, False)
    if not isinstance(term, App):
        return None
    if term.fn is NOT:
        return Sides(term.arg, FALSE, False)
    if isinstance(second := term.fn, App) and isinstance(first := second.fn, App):
        head = first.fn
        if isinstance(head, Const) and head.declaration is NE:
            equation = apply(const(EQ, head.levels), [first.arg, second.arg, term.arg])
            return Sides(equation, FALSE, False)
    return None


def as_exists(term: Term) -> Sides | None:
    """The type and the predicate of an `∃`."""
    if isinstance(term, App) and isinstance(first := term.fn, App):
        head = first.fn
        if isinstance(head, Const) and head.declaration is EXISTS:
            return Sides(first.arg, term.arg, False)
    return None


def nested(connective: Term, parts: list[Term], unit: Term) -> Term:
    """`p ∨ (q ∨ r)` from its parts. Without any it is the `unit`."""
    result = parts[-1] if parts else unit
    for part in parts[-2::-1]:
        result = apply(connective, [part, result])
    return result


def operands(connective: Term, term: Term, most: int = -1) -> list[Term]:
    """The parts of `p ∨ (q ∨ r)`. If `most` is given, the last part holds any beyond it."""
    parts: list[Term] = []
    while len(parts) + 1 != most and (sides := as_binary(connective, term)) is not None:
        parts.append(sides.lhs)
        term = sides.rhs
    return [*parts, term]


def or_intro(cases: list[Term], position: int, proof: Term) -> Term:
    """From a proof of one of the cases, a proof of their disjunction."""
    rest = nested(OR, cases[position + 1 :], FALSE)
    if position + 1 < len(cases):
        proof = cite("Or.inl", [cases[position], rest, proof])
    rest = nested(OR, cases[position:], FALSE)
    for case in cases[:position][::-1]:
        proof, rest = cite("Or.inr", [case, rest, proof]), apply(OR, [case, rest])
    return proof


def witness(statement: Term, values: list[Term]) -> tuple[list[Sides], Term]:
    """Give values to the leading `∃`s. The answer is each `∃` on the way, and what is left."""
    layers: list[Sides] = []
    for value in values:
        layer = as_exists(statement)
        assert layer is not None
        layers.append(layer)
        statement = beta(layer.rhs, [value])
    return layers, statement


def exists_intro(statement: Term, values: list[Term], proof: Term) -> Term:
    """From a proof of the body at these values, a proof of the `∃`s."""
    for layer, value in zip(witness(statement, values)[0][::-1], values[::-1], strict=True):
        proof = cite_at("Exists.intro", layer.lhs, [layer.rhs, value, proof])
    return proof
