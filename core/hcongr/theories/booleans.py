"""The theory of `Bool`: values pass up and down through `&&`, `||`, `!`, `cond`, `decide` and a
lawful `==`, and a `Bool` that is not `true` is `false`."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Rule
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.context.constants import is_builtin
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Const, Local, Term, app, apply, args_of
from hcongr.proof import logic
from hcongr.proof.equations import EQ, Equation
from hcongr.theories.constructors import Watcher, constructors_of
from hcongr.theories.equalities import equated_by, proof_of
from hcongr.theories.evidence import Evidence
from hcongr.theories.laws import FALSE, TERM, TRUE, Law, Operator, cite_like

_BOOL: Final = logic.cite("Bool", [])
_TRUE: Final = logic.cite("Bool.true", [])
_FALSE: Final = logic.cite("Bool.false", [])

# The further nodes that a law relates: `true`, `false` and the operands.
_YES: Final = 3
_NO: Final = 4
_X: Final = 5
_Y: Final = 6
_Z: Final = 7


class _Meaning:
    """What an operator obeys. `operands` are the positions of the arguments in its laws."""

    def __init__(self, symbol: str, arity: int, operands: list[int], laws: list[Law]) -> None:
        self.words = f"the meaning of `{symbol}`"
        self.arity = arity
        self.operands = operands
        self.laws = laws


_AND: Final = [
    Law("Bool.and_of_false_left", (_X, _NO), (TERM, _NO)),
    Law("Bool.and_of_false_right", (_Y, _NO), (TERM, _NO)),
    Law("Bool.and_of_true_left", (_X, _YES), (TERM, _Y)),
    Law("Bool.and_of_true_right", (_Y, _YES), (TERM, _X)),
    Law("Bool.and_of_eq", (_X, _Y), (TERM, _X)),
    Law("Bool.left_of_and", (TERM, _YES), (_X, _YES)),
]
_OR: Final = [
    Law("Bool.or_of_true_left", (_X, _YES), (TERM, _YES)),
    Law("Bool.or_of_true_right", (_Y, _YES), (TERM, _YES)),
    Law("Bool.or_of_false_left", (_X, _NO), (TERM, _Y)),
    Law("Bool.or_of_false_right", (_Y, _NO), (TERM, _X)),
    Law("Bool.or_of_eq", (_X, _Y), (TERM, _X)),
    Law("Bool.not_left_of_not_or", (TERM, _NO), (_X, _NO)),
]
_NOT: Final = [
    Law("Bool.not_of_true", (_X, _YES), (TERM, _NO)),
    Law("Bool.not_of_false", (_X, _NO), (TERM, _YES)),
    Law("Bool.false_of_not", (TERM, _YES), (_X, _NO)),
    Law("Bool.true_of_not", (TERM, _NO), (_X, _YES)),
]
_COND: Final = [
    Law("cond_of_true", (_X, _YES), (TERM, _Y)),
    Law("cond_of_false", (_X, _NO), (TERM, _Z)),
    Law("cond_of_eq", (_Y, _Z), (TERM, _Y)),
]
_DECIDE: Final = [
    Law("decide_eq_true", (_X, TRUE), (TERM, _YES)),
    Law("decide_eq_false", (_X, FALSE), (TERM, _NO)),
    Law("of_decide_eq_true", (TERM, _YES), (_X, TRUE)),
    Law("of_decide_eq_false", (TERM, _NO), (_X, FALSE)),
]
_LAWFUL: Final = [  # the operand is the proposition `a = b`
    Law("beq_true_of_eq", (_X, TRUE), (TERM, _YES)),
    Law("beq_false_of_not_eq", (_X, FALSE), (TERM, _NO)),
    Law("eq_of_beq_true", (TERM, _YES), (_X, TRUE)),
    Law("not_eq_of_beq_false", (TERM, _NO), (_X, FALSE)),
]
_OPERATORS: Final = {
    "Bool.and": _Meaning("&&", 2, [0, 1], _AND),
    "Bool.or": _Meaning("||", 2, [0, 1], _OR),
    "Bool.not": _Meaning("!", 1, [0], _NOT),
    "cond": _Meaning("bif", 4, [1, 2, 3], _COND),
    "Decidable.decide": _Meaning("decide", 2, [0], _DECIDE),
    "BEq.beq": _Meaning("==", 4, [], _LAWFUL),
}


class _Lawfulness(Task):
    """Looks for a `LawfulBEq` instance that ties `a == b` to `a = b`."""

    def __init__(self, theory: "Booleans", node: Node) -> None:
        self.theory = theory
        self.node = node

    def run(self) -> str | None:
        theory, node = self.theory, self.node
        if node in theory.lawful:
            return None
        closure, args = theory.closure, args_of(node.term)
        try:
            lawful = Evidence(closure).find(apply(cite_like("LawfulBEq", node.head), args[:2]))
        except LimitError as limit:
            return str(limit)
        if lawful is not None:
            closure.trail.insert(theory.lawful, node, None)
            atom = closure.add(logic.cite_at("Eq", args[0], args[2:]), node.cause)
            theory.obey(node, _OPERATORS["BEq.beq"], [atom], [*args, lawful])
        return None


class _Difference(Watcher):
    """Waits for `atom`, which equates `unknown` and `known`, to be false, and for a value."""

    def __init__(self, theory: "Booleans", atom: Node, unknown: Node, known: Node) -> None:
        self.theory = theory
        self.atom = atom
        self.unknown = unknown
        self.known = known

    def see(self, value: Node) -> None:
        self.wake()

    def wake(self) -> None:
        closure, atom = self.theory.closure, self.atom
        value = closure.labels.find(self.known, self.theory.constructors, _BOOL)
        if value is not None and atom.root is closure.false:
            other = closure.add(_FALSE if value.term is _TRUE else _TRUE, atom.cause)
            premises = [(atom, closure.false), (value, self.known)]
            build = partial(_other_value, self.unknown.term)
            rule = Rule("boolean", "a Bool having two values", premises, build)
            closure.merge(self.unknown, other, rule)


def _other_value(unknown: Term, premises: list[Equation]) -> Equation:
    atom, value = premises[0].lhs, premises[1].lhs
    assumed = Local("h", logic.equality(unknown, value))
    same = Equation(unknown, value, EQ, assumed).trans(premises[1])
    sides = logic.as_equality(atom)
    assert sides is not None
    false = app(premises[0].fails(), proof_of(atom, same if sides.lhs is unknown else same.symm()))
    lemma = "Bool.eq_false_of_ne_true" if value is _TRUE else "Bool.eq_true_of_ne_false"
    proof = logic.cite(lemma, [unknown, function([assumed], false)])
    return Equation(unknown, _FALSE if value is _TRUE else _TRUE, EQ, proof)


class Booleans(Theory):
    """Applies the laws of each Boolean operator, and settles disequalities between Booleans."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.constructors = constructors_of(closure)
        self.lawful: dict[Node, None] = {}  # the `==` tests that are tied to their equations
        self._tests: list[Node] = []

    def on_term(self, node: Node) -> None:
        head = node.head
        if isinstance(head, Const) and node.arg is not None:
            meaning = _OPERATORS.get(head.declaration.name)
            if meaning is not None and is_builtin(head.declaration):
                self._add_operator(node, meaning)
            elif (sides := equated_by(self.closure, node)) is not None:
                self._add_equation(node, sides[0], sides[1])

    def on_instances(self) -> None:
        for test in self._tests:
            self.closure.tasks.add(_Lawfulness(self, test))

    def _add_operator(self, node: Node, meaning: _Meaning) -> None:
        closure, args = self.closure, node.arguments()
        if len(args) > meaning.arity:
            closure.add(node.prefix(len(args) - meaning.arity).term, node.cause)
        elif len(args) == meaning.arity and meaning.laws is _LAWFUL:
            closure.trail.append(self._tests, node)
            closure.tasks.add(_Lawfulness(self, node))
        elif len(args) == meaning.arity and not node.type.holds_proofs:
            self.obey(node, meaning, [args[i] for i in meaning.operands], args_of(node.term))

    def obey(self, node: Node, meaning: _Meaning, operands: list[Node], args: list[Term]) -> None:
        closure = self.closure
        values = [closure.add(_TRUE, node.cause), closure.add(_FALSE, node.cause)]
        nodes = [node, closure.true, closure.false, *values, *operands]
        operator = Operator(closure, meaning.words, meaning.laws, nodes, args)
        for watched in [node, *operands]:
            self.constructors.watch(watched, operator)
        operator.wake()

    def _add_equation(self, atom: Node, lhs: Node, rhs: Node) -> None:
        if lhs.type.normal_form() is _BOOL and rhs.type.normal_form() is _BOOL:
            for unknown, known in ((lhs, rhs), (rhs, lhs)):
                difference = _Difference(self, atom, unknown, known)
                self.closure.watch(atom, difference)
                self.constructors.watch(known, difference)
