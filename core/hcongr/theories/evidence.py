"""Finds a proof or an instance for a type, from what is known true and by instance search."""

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Pair, Reason
from hcongr.closure.reasons import Given
from hcongr.context.instances import InstanceSearch
from hcongr.context.unify import Unifier
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import HAS_HOLE, Term


class Evidence:
    def __init__(self, closure: Closure) -> None:
        self.closure = closure
        self.index = closure.index
        self.support: list[Pair] = []  # the facts of the closure that the last answer used
        self.wanted: list[Term] = []  # the propositions that it asked for in vain

    def find(self, type: Term) -> Term | None:
        self.support, self.wanted = [], []
        unifier = Unifier()
        found = InstanceSearch(unifier, self.index, [], self._known).find(type)
        if found is None or not unifier.settle_levels():
            return None
        found = unifier.fill(found)
        return None if found.flags & HAS_HOLE else found

    def establish(self, proposition: Term, cause: Reason) -> str | None:
        """Tell the closure if `proposition` has an instance. Return the limit, if one is hit."""
        try:
            proof = self.find(proposition)
        except LimitError as limit:
            return str(limit)
        if proof is not None:
            reason = Given("instance", proof)
            reason.words = "instance search"
            reason.support, reason.generation = self.support, cause.generation
            self.closure.assume(proposition, reason)
        return None

    def _known(self, type: Term) -> Term | None:
        closure = self.closure
        if not is_proposition(type):
            return None
        node = closure.nodes.get(type)
        if node is None or node.root is not closure.true:
            self.wanted.append(type)
            return None
        self.support.append((node, closure.true))
        return Extractor(closure).chain(node, closure.true).equation().holds()
