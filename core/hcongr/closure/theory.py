"""The interface between the closure and a theory."""

from typing import TYPE_CHECKING

from hcongr.closure.nodes import Edge, Node, Pair, Use
from hcongr.context.versions import Entry
from hcongr.kernel.terms import Term

if TYPE_CHECKING:
    from hcongr.closure.closure import Closure


class Theory:
    """A rule beyond congruence. It hears what the closure does, and proposes merges.

    Each merge has a `Reason`, which carries the theory's wording and builds its proof. Whatever
    state the theory keeps goes on the closure's trail.
    """

    def __init__(self, closure: "Closure") -> None:
        self.closure = closure

    def on_term(self, node: Node) -> None:
        """Called once `node` and its subterms are in the closure, and no merge is pending."""

    def on_merge(self, edge: Edge) -> None:
        """Called after each merge, if the theory has put itself among the closure's `listeners`."""

    def on_label(self, use: Use, labelled: Node) -> None:
        """Called when the class that `use` depends on gains a member that this theory labelled."""

    def on_entry(self, entry: Entry) -> None:
        """Called for each instance, datatype or attribute that comes into scope."""

    def on_instances(self) -> None:
        """Called when instance search may succeed where it failed before."""

    def final_check(self, target: Pair) -> bool:
        """Do costly work, now that nothing else follows and the `target` pair is not equal.

        The answer is whether it proposed anything new. If so, it is called again later.
        """
        return False

    def case_splits(self) -> list[Term]:
        """Proofs of the disjunctions on which the theory wants the search to split."""
        return []
