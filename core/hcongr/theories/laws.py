"""Table-driven propagation, which the theories of `Bool` operators and of `if` share.

A law is a lemma of the prelude about a compound term, its parts and the truth values. It says that
if one pair of them is equal, so is another.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Rule
from hcongr.kernel.terms import Const, Term, apply
from hcongr.proof import logic
from hcongr.proof.equations import EQ, FAILS, HOLDS, Equation
from hcongr.theories.constructors import Watcher

# An operator's list of nodes starts with the application, `True` and `False`.
TERM: Final = 0
TRUE: Final = 1
FALSE: Final = 2


class Law:
    """A rule from one equality to another. Each is a pair of positions in `Operator.nodes`.

    The lemma takes and gives `p` for `p = True`, `¬ p` for `p = False`, and otherwise `=`.
    """

    def __init__(self, lemma: str, premise: tuple[int, int], conclusion: tuple[int, int]) -> None:
        self.lemma = lemma
        self.premise = premise
        self.conclusion = conclusion


class Operator(Watcher):
    """An application that obeys `laws`. Its lemmas take the universes of its head, then `args`."""

    def __init__(
        self, closure: Closure, words: str, laws: list[Law], nodes: list[Node], args: list[Term]
    ) -> None:
        self.closure = closure
        self.words = words
        self.laws = laws
        self.nodes = nodes
        self.args = args

    def see(self, value: Node) -> None:
        self.wake()

    def wake(self) -> None:
        nodes = self.nodes
        for law in self.laws:
            a, b = nodes[law.premise[0]], nodes[law.premise[1]]
            lhs, rhs = nodes[law.conclusion[0]], nodes[law.conclusion[1]]
            if a.root is b.root and lhs.root is not rhs.root:
                build = partial(self._prove, law, lhs.term, rhs.term)
                self.closure.merge(lhs, rhs, Rule("boolean", self.words, [(a, b)], build))

    def _prove(self, law: Law, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        form, given = _form(law.premise[1]), premises[0]
        premise = given.holds() if form == HOLDS else given.fails() if form == FAILS else given.eq()
        proof = apply(cite_like(law.lemma, self.nodes[TERM].head), [*self.args, premise])
        return Equation(lhs, rhs, _form(law.conclusion[1]), proof)


def _form(position: int) -> int:
    return HOLDS if position == TRUE else FAILS if position == FALSE else EQ


def cite_like(lemma: str, head: Term) -> Term:
    """A lemma of the prelude at the universes of the constant `head`."""
    assert isinstance(head, Const)
    return logic.cite(lemma, [], head.levels)
