"""Finds what a match does not give its lemma: a value for a variable, a proof or an instance."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import WRITTEN, Substitution
from hcongr.context.index import key_of
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, apply, head_of
from hcongr.theories.evidence import Evidence
from hcongr.theories.fuel import is_well_typed

_MAX_VARIANTS: Final = 8  # of one argument


class _Awaited(Substitution):
    """The cause of what a match waits for. It fills no variable, or waiting would feed itself."""


class MissingArguments:
    """Looks among the closure's terms, and then among those in scope that it has not met."""

    def __init__(self, evidence: Evidence) -> None:
        self.closure: Closure = evidence.closure
        self._wanted: dict[Node, None] = {}  # what some match waits for
        self._evidence = evidence
        self._tried: dict[Term, None] = {}

    def wait_for(self, term: Term, used: list[Pair], generation: int) -> None:
        """Let the closure work on a proposition or a type that a match of `used` needs."""
        closure = self.closure
        node = closure.add(term, _Awaited(closure.true, used, generation))
        if node not in self._wanted:
            closure.trail.insert(self._wanted, node, None)

    def inhabitants(self, type: Term) -> list[Node]:
        """A member of `type` from each class. A type may be empty, so nothing is made up."""
        closure = self.closure
        wanted = closure.add(type, _Awaited(closure.true, [], 0))
        found: dict[Node, Node] = {}
        for node in list(closure.nodes.values()):
            meter.tick()
            is_usable = node.is_standalone and not isinstance(node.cause, _Awaited)
            if is_usable and self._is_equal(node.type.term, wanted):
                found.setdefault(node.root, node)
        for witness in [] if found else closure.witnesses.terms():
            meter.tick()
            if self._is_equal(infer(witness), wanted):
                return [closure.add(witness, WRITTEN)]
            if head_of(infer(witness)) is head_of(type):
                closure.add(infer(witness), WRITTEN)  # congruence may yet show it to be equal
        return list(found.values())

    def _is_equal(self, type: Term, wanted: Node) -> bool:
        closure, node = self.closure, self.closure.nodes.get(type)
        if node is not None and node.root is wanted.root:
            return True
        return closure.type_info(type).normal_form() is closure.type_info(wanted.term).normal_form()

    def search_variants(self) -> None:
        """Instance search is syntactic: `Pos a` may have an instance only as `Pos (exp b)`."""
        closure, evidence = self.closure, self._evidence
        for node in self._wanted:
            is_open = node.type.holds_propositions and node.root is not closure.true
            if is_open and evidence.index.instances(key_of(node.term)):
                for variant in _variants(node):
                    if variant not in self._tried and is_well_typed(variant):
                        closure.trail.insert(self._tried, variant, None)
                        evidence.establish(variant, node.cause)


def _variants(node: Node) -> list[Term]:
    """`node` with one argument replaced by an equal one."""
    args = node.arguments()
    found: list[Term] = []
    for position, arg in enumerate(args):
        members = [member for member in arg.members()[1:] if member.type is arg.type]
        for member in sorted(members, key=lambda member: member.term.size)[:_MAX_VARIANTS]:
            terms = [member.term if i == position else old.term for i, old in enumerate(args)]
            found.append(apply(node.head, terms))
    return found
