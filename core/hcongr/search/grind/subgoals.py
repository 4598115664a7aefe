"""Propositions that would help if they were true, and that only a proof of their own can show.

No split proves an implication, a `∀` or an equation between functions. When a branch stays open,
the search tries those that the goal is made of, and those that the facts are waiting for.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.ematch.schemes import is_quantified
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Pi, Term, arrow
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.grind.extensionality import pointwise


class Subgoal:
    """The `lemma`, applied to proofs of the `parts`, proves the statement.

    Without a lemma, the statement is its own one part.
    """

    def __init__(self, statement: Term, kind: str, parts: list[Term], lemma: Term | None) -> None:
        self.statement = statement
        self.kind = kind  # of its derivation
        self.parts = parts
        self.lemma = lemma

    @property
    def is_propositional(self) -> bool:
        """Whether splits on its parts would decide it."""
        return self.kind != problem.EXTENSIONALITY and not is_quantified(self.statement)


def subgoal_for(statement: Term) -> Subgoal | None:
    if (
        statement is logic.FALSE
        or isinstance(statement, Pi)
        or logic.as_arrow(statement) is not None
    ):
        return Subgoal(statement, problem.INTRODUCTION, [statement], None)
    if (sides := logic.as_binary(logic.IFF, statement)) is not None:
        p, q = sides.lhs, sides.rhs
        lemma = logic.cite("Iff.intro", [p, q])
        return Subgoal(statement, problem.EQUIVALENCE, [arrow(p, q), arrow(q, p)], lemma)
    found = pointwise(statement)
    return None if found is None else Subgoal(statement, problem.EXTENSIONALITY, *found)


class Wanted:
    """Finds the propositions whose truth would help, by polarity and up to equivalence."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._implications: list[tuple[Node, Node, Node]] = []  # with premise and conclusion

    def look_at(self, node: Node) -> None:
        closure = self._closure
        sides = logic.as_arrow(node.term) or logic.as_binary(logic.IFF, node.term)
        if node.type.holds_propositions and sides is not None:
            premise, conclusion = closure.nodes.get(sides.lhs), closure.nodes.get(sides.rhs)
            if premise and conclusion and premise.type.holds_propositions:
                closure.trail.append(self._implications, (node, premise, conclusion))

    def by_goal(self, goal: Node) -> list[Node]:
        return [] if goal.root is self._closure.false else self._within([goal])

    def by_facts(self) -> list[Node]:
        """What is false, and the premise of each true `→` or `↔` whose conclusion is not true."""
        true = self._closure.true
        premises = [p for n, p, q in self._implications if n.root is true and q.root is not true]
        return self._within([self._closure.false, *premises])

    def _within(self, roots: list[Node]) -> list[Node]:
        """The members of their classes, and so on into the parts of each `∧` and `∨`."""
        closure = self._closure
        found: list[Node] = []
        seen = {closure.true}
        todo = roots[::-1]
        while todo:
            node = todo.pop()
            if node.root not in seen:
                seen.add(node.root)
                for member in node.members():
                    found.append(member)
                    if member.head is logic.AND or member.head is logic.OR:
                        todo += member.arguments()[::-1]
        return found


def atoms_of(closure: Closure, propositions: list[Node]) -> list[Node]:
    """What the propositions are built from by connectives."""
    found: list[Node] = []
    seen: set[Term] = set()
    todo = [node.term for node in reversed(propositions)]
    while todo:
        meter.tick()
        term = todo.pop()
        node = closure.nodes.get(term)
        if term in seen or node is None or not node.type.holds_propositions:
            continue
        seen.add(term)
        sides = logic.as_arrow(term)
        for connective in (logic.AND, logic.OR, logic.IFF):
            sides = sides or logic.as_binary(connective, term)
        if sides is not None:
            todo += [sides.rhs, sides.lhs]
        elif node.root is not closure.true and node.root is not closure.false:
            found.append(node)
    return found
