"""A `match`, or a function by cases, computes on the constructors that its arguments equal.

With `xs = x :: t` and `length xs`, it is enough to add `length (x :: t)`. Congruence equates the
two, and `Unfolding` rewrites the second to its right-hand side.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.theory import Theory
from hcongr.context.cases import Selection, select
from hcongr.kernel.conversion import whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import apply, declaration_of
from hcongr.theories.constructors import Constructors, Watcher, constructors_of
from hcongr.theories.fuel import Variant, is_well_typed


class _Stuck(Watcher):
    """The call `node`, with constructors put for some subterms, waits for one for `subject`."""

    def __init__(
        self, theory: "Matches", node: Node, call: Selection, subject: Node, replaced: list[Pair]
    ) -> None:
        self.theory = theory
        self.node = node
        self.call = call
        self.subject = subject
        self.replaced = replaced

    def see(self, value: Node) -> None:
        call, subject = self.call, self.subject
        if declaration_of(whnf(value.type.term)) is declaration_of(whnf(subject.type.term)):
            with meter:
                further = call.assuming(value.term)
                self.theory.follow(self.node, further, [*self.replaced, (subject, value)])


class Matches(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._constructors: Constructors = constructors_of(closure)

    def on_term(self, node: Node) -> None:
        call = None if node.type.holds_proofs else select(node.term)
        if call is not None and len(call.args) > call.definition.arity:
            self.closure.add(node.prefix(len(call.args) - call.definition.arity).term, node.cause)
        elif call is not None:
            self.follow(node, call, [])

    def follow(self, node: Node, call: Selection, replaced: list[Pair]) -> None:
        """Add `call`, or if its types agree only with more constructors put in, wait for those."""
        closure = self.closure
        variant = (call.as_written() or apply(call.head, call.args)) if replaced else None
        if variant is not None and is_well_typed(variant):
            closure.tasks.add(Variant(closure, node, variant, replaced))
        elif call.subject is not None:
            subject = closure.add(call.subject, node.cause)
            self._constructors.watch(subject, _Stuck(self, node, call, subject, replaced))
