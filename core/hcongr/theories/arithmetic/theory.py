"""The theory of `Nat`, `Int` and `Fin` arithmetic.

It is idle until the closure has an operation, and then runs only when nothing else follows.
"""

from typing import TYPE_CHECKING, Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.theory import Theory
from hcongr.kernel.terms import Const, Term
from hcongr.proof.sums import as_offset
from hcongr.theories.arithmetic.operations import NAMES, prelude_name

if TYPE_CHECKING:
    from hcongr.theories.arithmetic.procedure import Procedure

# With only successors, offsets and literals, the theories of constructors and offsets suffice.
_WAKING: Final = NAMES - {"Nat.succ", "Int.ofNat", "Int.negSucc"}


class Arithmetic(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._awake: list[bool] = []  # one item, once there is an operation
        self._procedure: list[Procedure] = []  # one item, from a goal's first final check on

    def on_term(self, node: Node) -> None:
        head = node.head
        if self._awake or not isinstance(head, Const) or head.declaration.name not in _WAKING:
            return
        if prelude_name(head) and not node.type.holds_functions and as_offset(node.term) is None:
            self.closure.trail.append(self._awake, True)

    def final_check(self, target: Pair) -> bool:
        return bool(self._awake) and self._started().propagate(target)

    def case_splits(self) -> list[Term]:
        return self._started().case_splits() if self._awake else []

    def _started(self) -> "Procedure":
        if not self._procedure:
            # Imported here, so that a process with no arithmetic never loads it.
            from hcongr.theories.arithmetic.procedure import Procedure

            self.closure.trail.append(self._procedure, Procedure(self.closure))
        return self._procedure[0]
