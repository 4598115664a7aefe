"""With `f = fun x => e`, `f a` reduces. So it does if `f` equals any function that computes."""

from hcongr.closure.closure import Theory
from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Substitution
from hcongr.kernel.declarations import Constructor, Definition, Recursor
from hcongr.kernel.terms import Const, Lambda, app
from hcongr.options import GENERATION, about_limit
from hcongr.proof.normal import normal_form
from hcongr.theories.unfolding import Fuelled


class _Application(Fuelled):
    def __init__(self, theory: "Beta", node: Node, function: Node) -> None:
        super().__init__(theory.closure)
        self.node = node
        self.function = function

    def work(self) -> str | None:
        closure, node, function = self.closure, self.node, self.function
        assert node.fn is not None and node.arg is not None
        term = app(function.term, node.arg.term)
        if term in closure.nodes and closure.nodes[term].is_whole:
            return None
        if _computes(node.fn) and normal_form(node.fn.term) is normal_form(function.term):
            return None
        generation = node.cause.generation + 1
        if generation > closure.options[GENERATION]:
            return about_limit(closure.options, GENERATION)
        closure.add(term, Substitution(node, [(node.fn, function)], generation))
        return None


class Beta(Theory):
    def added(self, node: Node) -> None:
        if node.type.holds_functions and not node.type.holds_proofs and _computes(node):
            self.closure.offer(node, self, node)
        while (fn := node.fn) is not None:
            if fn.root.offers:
                for (theory, _), function in fn.root.offers.items():
                    if theory is self:
                        self.offered(node, function)
            node = fn

    def offered(self, use: Use, offer: Node) -> None:
        if not isinstance(use, Node) or use.fn is None or use.fn is offer:
            return
        if use.fn.root is offer.root and use.fn.type.shape() is offer.type.shape():
            self.closure.later(_Application(self, use, offer))


def _computes(node: Node) -> bool:
    head = node.head
    if isinstance(head, Const):
        return isinstance(head.declaration, (Definition, Recursor, Constructor))
    return isinstance(head, Lambda)
