"""Truth passes up and down through `∧ ∨ ¬ → ↔`. There are no case splits and no excluded middle."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.terms import Term, head_of
from hcongr.proof import logic
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import FAILS, HOLDS, IFF, Equation, reflexive

# The operands of a law: a compound proposition, its two parts, `True` and `False`.
_COMPOUND: Final = 0
_P: Final = 1
_Q: Final = 2
_TRUE: Final = 3
_FALSE: Final = 4

Positions = tuple[int, int]


def _bit(a: int, b: int) -> int:
    """Stands for the equality of two operands, in a set of such equalities."""
    return 1 << (5 * min(a, b) + max(a, b))


_PAIRS: Final = [(a, b, _bit(a, b)) for a in (_COMPOUND, _P, _Q) for b in range(a + 1, 5)]


class _Law:
    """A propagation rule for a connective.

    If each of the premises is a pair of equals, so is the conclusion, by a prelude lemma.

    The lemma takes and gives `p` for `p = True`, `¬ p` for `p = False`, and otherwise `↔`.
    """

    def __init__(self, lemma: str, premises: list[Positions], conclusion: Positions) -> None:
        self.lemma = lemma
        self.premises = premises
        self.conclusion = conclusion
        self.mask = sum([_bit(*premise) for premise in premises])
        self.concluded = _bit(*conclusion)

    def prove(self, terms: list[Term], premises: list[Equation]) -> Equation:
        args = [terms[_P], terms[_Q]]
        for (_, other), given in zip(self.premises, premises, strict=True):
            form = _form(other)
            args.append(
                given.holds() if form == HOLDS else given.fails() if form == FAILS else given.iff()
            )
        lhs, rhs = self.conclusion
        return Equation(terms[lhs], terms[rhs], _form(rhs), logic.cite(self.lemma, args))


def _form(operand: int) -> int:
    return HOLDS if operand == _TRUE else FAILS if operand == _FALSE else IFF


_AND: Final = [
    _Law("And.left", [(_COMPOUND, _TRUE)], (_P, _TRUE)),
    _Law("And.right", [(_COMPOUND, _TRUE)], (_Q, _TRUE)),
    _Law("And.intro", [(_P, _TRUE), (_Q, _TRUE)], (_COMPOUND, _TRUE)),
    _Law("not_and_of_not_left", [(_P, _FALSE)], (_COMPOUND, _FALSE)),
    _Law("not_and_of_not_right", [(_Q, _FALSE)], (_COMPOUND, _FALSE)),
    _Law("and_iff_right", [(_P, _TRUE)], (_COMPOUND, _Q)),
    _Law("and_iff_left", [(_Q, _TRUE)], (_COMPOUND, _P)),
    _Law("and_iff_left_of_iff", [(_P, _Q)], (_COMPOUND, _P)),
]
_OR: Final = [
    _Law("not_left_of_not_or", [(_COMPOUND, _FALSE)], (_P, _FALSE)),
    _Law("not_right_of_not_or", [(_COMPOUND, _FALSE)], (_Q, _FALSE)),
    _Law("Or.inl", [(_P, _TRUE)], (_COMPOUND, _TRUE)),
    _Law("Or.inr", [(_Q, _TRUE)], (_COMPOUND, _TRUE)),
    _Law("Or.resolve_left", [(_COMPOUND, _TRUE), (_P, _FALSE)], (_Q, _TRUE)),
    _Law("Or.resolve_right", [(_COMPOUND, _TRUE), (_Q, _FALSE)], (_P, _TRUE)),
    _Law("or_iff_right", [(_P, _FALSE)], (_COMPOUND, _Q)),
    _Law("or_iff_left", [(_Q, _FALSE)], (_COMPOUND, _P)),
    _Law("or_iff_left_of_iff", [(_P, _Q)], (_COMPOUND, _P)),
]
_IMPLIES: Final = [
    _Law("modus_ponens", [(_COMPOUND, _TRUE), (_P, _TRUE)], (_Q, _TRUE)),
    _Law("mt", [(_COMPOUND, _TRUE), (_Q, _FALSE)], (_P, _FALSE)),
    _Law("not_right_of_not_imp", [(_COMPOUND, _FALSE)], (_Q, _FALSE)),
    _Law("imp_of_not_left", [(_P, _FALSE)], (_COMPOUND, _TRUE)),
    _Law("imp_of_right", [(_Q, _TRUE)], (_COMPOUND, _TRUE)),
    _Law("not_imp_of_not_right", [(_P, _TRUE), (_Q, _FALSE)], (_COMPOUND, _FALSE)),
    _Law("imp_iff_right", [(_P, _TRUE)], (_COMPOUND, _Q)),
    _Law("Iff.mp", [(_P, _Q)], (_COMPOUND, _TRUE)),
    _Law("right_of_iff_imp", [(_P, _COMPOUND)], (_Q, _TRUE)),
]
_IFF: Final = [
    _Law("iff_of_iff", [(_COMPOUND, _TRUE)], (_P, _Q)),
    _Law("iff_of_iff", [(_P, _Q)], (_COMPOUND, _TRUE)),
    _Law("iff_iff_right", [(_P, _TRUE)], (_COMPOUND, _Q)),
    _Law("iff_iff_left", [(_Q, _TRUE)], (_COMPOUND, _P)),
]
_WORDS: Final = {
    "And.left": "the left part of a conjunction",
    "And.right": "the right part of a conjunction",
    "And.intro": "both parts",
    "not_and_of_not_left": "its left part being false",
    "not_and_of_not_right": "its right part being false",
    "and_iff_right": "dropping a part that holds",
    "and_iff_left": "dropping a part that holds",
    "and_iff_left_of_iff": "its parts being equivalent",
    "not_left_of_not_or": "the left case of a false disjunction",
    "not_right_of_not_or": "the right case of a false disjunction",
    "Or.inl": "its left case",
    "Or.inr": "its right case",
    "Or.resolve_left": "ruling out the other case",
    "Or.resolve_right": "ruling out the other case",
    "or_iff_right": "dropping a false case",
    "or_iff_left": "dropping a false case",
    "or_iff_left_of_iff": "its cases being equivalent",
    "modus_ponens": "modus ponens",
    "mt": "modus tollens",
    "not_right_of_not_imp": "the conclusion of a false implication",
    "imp_of_not_left": "its premise being false",
    "imp_of_right": "its conclusion being true",
    "not_imp_of_not_right": "a true premise and a false conclusion",
    "imp_iff_right": "dropping a premise that holds",
    "Iff.mp": "its premise being equivalent to its conclusion",
    "right_of_iff_imp": "an implication that is equivalent to its own premise",
    "iff_of_iff": "the equivalence",
    "iff_iff_right": "dropping a side that holds",
    "iff_iff_left": "dropping a side that holds",
}
_COMMUTES: Final = {logic.AND: "and_comm", logic.OR: "or_comm", logic.IFF: "iff_comm"}


class _Compound(Use):
    def __init__(self, closure: Closure, laws: list[_Law], operands: list[Node]) -> None:
        self.closure = closure
        self.laws = laws
        self.operands = operands

    def wake(self) -> None:
        operands, equal = self.operands, 0
        for first, second, bit in _PAIRS:
            if operands[first].root is operands[second].root:
                equal |= bit
        for law in self.laws:
            if equal & law.mask == law.mask and not equal & law.concluded:
                lhs, rhs = operands[law.conclusion[0]], operands[law.conclusion[1]]
                premises = [(operands[a], operands[b]) for a, b in law.premises]
                build = partial(law.prove, [operand.term for operand in operands])
                rule = Rule("logic", _WORDS[law.lemma], premises, build)
                rule.law = law.lemma
                self.closure.merge(lhs, rhs, rule)


class _Symmetric(Signature):
    """`p ∧ q`, `p ∨ q` and `p ↔ q` are keyed in both orders. The tag is the connective."""

    def collide(self, other: Signature) -> None:
        mine, theirs = self.owner, other.owner
        (p, q), (r, s) = mine.arguments(), theirs.arguments()
        if mine.root is not theirs.root and p.root is s.root and q.root is r.root:
            rule = Rule("symmetry", "symmetry", [(q, r), (p, s)], partial(_swapped, mine.term))
            self.closure.merge(mine, theirs, rule)


def _swapped(term: Term, premises: list[Equation]) -> Equation:
    connective = head_of(term)
    rest = congruence(reflexive(connective), premises)
    proof = logic.cite(_COMMUTES[connective], [premises[1].lhs, premises[0].lhs])
    return Equation(term, rest.lhs, IFF, proof).trans(rest)


class Connectives(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.equations: list[Node] = []  # the parts that are worth trying to refute

    def on_term(self, node: Node) -> None:
        if not node.type.holds_propositions:
            return
        closure, term = self.closure, node.term
        if (sides := logic.as_binary(logic.AND, term)) is not None:
            laws = _AND
        elif (sides := logic.as_binary(logic.OR, term)) is not None:
            laws = _OR
        elif (sides := logic.as_binary(logic.IFF, term)) is not None:
            laws = _IFF
        elif (sides := logic.as_arrow(term)) and closure.type_info(sides.lhs).holds_proofs:
            laws = _IMPLIES
        else:
            return
        p, q = closure.add(sides.lhs, node.cause), closure.add(sides.rhs, node.cause)
        compound = _Compound(closure, laws, [node, p, q, closure.true, closure.false])
        for operand in (node, p, q):
            closure.watch(operand, compound)
        compound.wake()
        if laws is not _IMPLIES:
            closure.enter(_Symmetric(closure, node, node.head, [p, q]))
            closure.enter(_Symmetric(closure, node, node.head, [q, p]))
        for part in (p, q) if laws is not _IMPLIES or q is closure.false else ():
            if logic.as_equality(part.term) is not None:
                closure.trail.append(self.equations, part)
