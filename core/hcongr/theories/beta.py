"""The theory of β-reduction up to equality.

With `f = fun x => e`, `f a` reduces. So it does if `f` equals any function that computes.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Use
from hcongr.closure.theory import Theory
from hcongr.kernel.declarations import Constructor, Definition, Recursor
from hcongr.kernel.terms import Const, Lambda, Term, app
from hcongr.proof.normal import head_after_reduction, normal_form
from hcongr.theories.fuel import Variant


class Beta(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._normal_forms: dict[Node, Term] = {}

    def on_term(self, node: Node) -> None:
        info = node.type
        if info.holds_functions and not info.holds_proofs and _is_worth_applying(node):
            self.closure.labels.put(node, self, node)
        while (fn := node.fn) is not None:
            if fn.root.labelled:
                for (theory, _), function in fn.root.labelled.items():
                    if theory is self:
                        self.on_label(node, function)
            node = fn

    def on_label(self, use: Use, labelled: Node) -> None:
        if not isinstance(use, Node) or use.fn is None or use.fn is labelled:
            return
        if (
            use.fn.root is not labelled.root
            or use.fn.type.normal_form() is not labelled.type.normal_form()
        ):
            return
        if not _are_congruent(use.fn, labelled) and not self._compute_alike(use.fn, labelled):
            assert use.arg is not None
            applied = app(labelled.term, use.arg.term)
            self.closure.tasks.add(Variant(self.closure, use, applied, [(use.fn, labelled)]))

    def _compute_alike(self, f: Node, g: Node) -> bool:
        if not _computes(f.head):
            return False
        for node in (f, g):
            if node not in self._normal_forms:
                self.closure.trail.insert(self._normal_forms, node, normal_form(node.term))
        return self._normal_forms[f] is self._normal_forms[g]


def _are_congruent(f: Node, g: Node) -> bool:
    """Then applying the one shows nothing that applying the other does not."""
    while f.fn is not None and f.arg is not None and g.fn is not None and g.arg is not None:
        if f.arg.root is not g.arg.root:
            return False
        f, g = f.fn, g.fn
    return f is g


def _is_worth_applying(node: Node) -> bool:
    """One that only unfolds to an opaque function is not: that function is in its class."""
    if _computes(node.head):
        return _computes(head_after_reduction(node.term))
    return _is_dependent(node)


def _is_dependent(node: Node) -> bool:
    """With `k = g a`, it may take `g a u` to see that `k u` equals some `g b v`."""
    fn = node.fn
    while fn is not None and not fn.type.is_dependent:
        fn = fn.fn
    return fn is not None


def _computes(head: Term) -> bool:
    if isinstance(head, Const):
        return isinstance(head.declaration, (Definition, Recursor, Constructor))
    return isinstance(head, Lambda)
