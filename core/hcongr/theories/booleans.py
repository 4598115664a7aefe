"""A `Bool` that is not `true` is `false`, and the other way round."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Rule
from hcongr.closure.theory import Theory
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term, app
from hcongr.proof import logic
from hcongr.proof.equations import EQ, Equation
from hcongr.theories.constructors import Watcher, constructors_of
from hcongr.theories.equalities import equated_by, proof_of

_BOOL: Final = logic.cite("Bool", [])
_TRUE: Final = logic.cite("Bool.true", [])
_FALSE: Final = logic.cite("Bool.false", [])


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
            rule = Rule(
                "boolean",
                "a Bool having two values",
                premises,
                partial(_other_value, self.unknown.term),
            )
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
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.constructors = constructors_of(closure)

    def on_term(self, node: Node) -> None:
        if (sides := equated_by(self.closure, node)) is None:
            return
        lhs, rhs = sides
        if lhs.type.normal_form() is _BOOL and rhs.type.normal_form() is _BOOL:
            for unknown, known in ((lhs, rhs), (rhs, lhs)):
                difference = _Difference(self, node, unknown, known)
                self.closure.watch(node, difference)
                self.constructors.watch(known, difference)
