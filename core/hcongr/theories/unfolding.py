"""A term equals what it reduces to. One step is taken at a time, when no merge is left."""

from typing import Final

from hcongr.closure.closure import Closure, Task, Theory
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import CONVERSION
from hcongr.elab import prelude
from hcongr.elab.knowledge import Knowledge
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition, Recursor, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import (
    HAS_LOCAL,
    App,
    Const,
    Lambda,
    Numeral,
    Term,
    app,
    args_of,
    declaration_of,
    numeral,
)
from hcongr.options import UNFOLD, about_limit
from hcongr.proof import logic

MAX_COUNTED: Final = 256  # recursion on a larger numeral is not unrolled beside a variable
_ADD: Final = prelude.declaration("Nat.add")
_ALLOWANCE: Final = 20_000  # reductions in one step


class Fuelled(Task):
    """A task that costs one unfolding."""

    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def run(self) -> str | None:
        closure = self.closure
        if closure.fuel <= 0:
            return about_limit(closure.options, UNFOLD)
        closure.fuel -= 1
        try:
            return self.work()
        except LimitError as limit:
            closure.fuel = 0
            return f"a fixed limit: {limit}"

    def work(self) -> str | None:
        raise NotImplementedError


class _Step(Fuelled):
    def __init__(self, theory: "Unfolding", node: Node) -> None:
        super().__init__(theory.closure)
        self.theory = theory
        self.node = node

    def work(self) -> str | None:
        node = self.node
        reduct = _value(node) or self.theory.reduct(node.term)
        if reduct is not None and reduct is not node.term:
            self.closure.merge(node, self.closure.add(reduct, node.cause), CONVERSION)
        return None


class Unfolding(Theory):
    def __init__(self, closure: Closure, knowledge: Knowledge) -> None:
        super().__init__(closure)
        self._knowledge = knowledge

    def added(self, node: Node) -> None:
        head = node.head
        if isinstance(head, Const):
            is_redex = isinstance(head.declaration, (Definition, Recursor))
            is_redex = is_redex or head is naturals.zero or _is_closed_successor(node)
        else:
            is_redex = isinstance(head, Lambda) and head is not node.term
        if is_redex and not node.type.holds_proofs and logic.as_arrow(node.term) is None:
            self.closure.later(_Step(self, node))

    def reduct(self, term: Term) -> Term | None:
        reducer = Reducer(_ALLOWANCE)
        declaration = declaration_of(term)
        if isinstance(declaration, Recursor):
            args = args_of(term)
            if len(args) > declaration.major and _is_large(args[declaration.major]):
                return None
        if not isinstance(declaration, Definition):
            return reducer.contract(term)
        if declaration is _ADD and (counted := _counted_up(term)) is not None:
            return counted
        unfolded = reducer.unfold(term)
        assert unfolded is not None
        if isinstance(unfolded, Lambda):
            return None  # functions are compared by their normal forms
        if self._knowledge.datatype(declaration) is None:
            return unfolded
        # A projection stays as it is until its subject is a constructor application.
        projected = reducer.contract(unfolded)
        return None if projected is unfolded else projected


def _counted_up(sum: Term) -> Term | None:
    """`n + 2` as `Nat.succ (Nat.succ n)`, at once."""
    args = args_of(sum)
    if len(args) != 2 or not isinstance(args[1], Numeral) or _is_large(args[1]):
        return None
    result = args[0]
    for _ in range(args[1].value):
        result = app(naturals.succ, result)
    return result


def _is_large(term: Term) -> bool:
    return isinstance(term, Numeral) and term.value > MAX_COUNTED


def _is_closed_successor(node: Node) -> bool:
    term = node.term
    return isinstance(term, App) and term.fn is naturals.succ and isinstance(term.arg, Numeral)


def _value(node: Node) -> Term | None:
    """The numeral that a closed term of type `Nat` comes to."""
    if node.term.flags & HAS_LOCAL or node.type.shape() is not naturals.type:
        return None
    try:
        value = Reducer(_ALLOWANCE).evaluate(node.term)
    except LimitError:
        return None
    return None if value is None else numeral(value)
