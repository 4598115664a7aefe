"""The theory of operators with laws.

An associative operator's products are completed as words, when nothing cheaper is left to do. The
laws of any other operator are applied to each product as it comes.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Substitution
from hcongr.closure.tasks import Task
from hcongr.context.constants import is_builtin
from hcongr.context.context import Binding
from hcongr.context.options import CRITICAL_PAIRS, about_limit
from hcongr.context.versions import Entry
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import convertible
from hcongr.kernel.terms import Const, Local, Term, apply, declaration_of
from hcongr.proof.equations import Equation
from hcongr.proof.normal import normal_form
from hcongr.theories.ac import operator_laws as laws
from hcongr.theories.ac.trees import Laws
from hcongr.theories.binary import Binary, BinaryTheory, Proofs, is_homogeneous, operands
from hcongr.theories.properties import Property, Proved

if TYPE_CHECKING:
    from hcongr.theories.ac.products import Products

_APPEND: Final = frozenset(["Append.append", "List.append"])


class _Unfinished(Task):
    """Makes the status of a goal that fails `limit`, as completion has been cut short."""

    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def run(self) -> str | None:
        return about_limit(self.closure.options, CRITICAL_PAIRS)


class Operators(BinaryTheory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure, frozenset(laws.WORDS))
        self._lists: list[Node] = []  # each `a :: s`, which is `[a] ++ s`
        self._enlisted: dict[Node, None] = {}
        self._meanings: dict[Binary, Term] = {}  # the normal forms of the associative operators
        self._products: dict[tuple[Term, int], Products] = {}  # by meaning and number of laws
        self._unfinished = _Unfinished(closure)

    def on_term(self, node: Node) -> None:
        head = node.head
        if isinstance(head, Const) and node.arg is not None:
            declaration = head.declaration
            if declaration is laws.CONS and not node.type.holds_functions:
                self.closure.trail.append(self._lists, node)
            elif declaration.name in _APPEND and _is_list(node) and is_builtin(declaration):
                self.consider(node)
        super().on_term(node)

    def on_entry(self, entry: Entry) -> None:
        if isinstance(entry, Binding) and (self.awake or self.states_law(infer(entry.term))):
            self.later(self.review)

    def consider(self, node: Node) -> None:
        """A product of functions may have further arguments, as in `(f ∘ g) x`."""
        while node.fn is not None and node.arg is not None:
            is_new = is_homogeneous(node) and node not in self._enlisted
            if is_new and node.type.normal_form() is node.arg.type.normal_form():
                self.closure.trail.insert(self._enlisted, node, None)
                self.enlist(node)
            node = node.fn

    def find_laws(self, function: Binary) -> dict[str, Property]:
        found: dict[str, Property] = {}
        x = Local("x", function.carrier)
        if convertible(infer(apply(function.term, [x, x])), function.carrier):
            for name in laws.WORDS:
                if name not in function.laws:
                    law = laws.find_law(self.closure, function, name, self.claims)
                    found.update({name: law} if law else {})
        return found

    def on_laws(self, function: Binary) -> None:
        if laws.ASSOCIATIVE in function.laws and function not in self._meanings:
            self.closure.trail.insert(self._meanings, function, normal_form(function.term))

    def attach(self, function: Binary, node: Node) -> None:
        """State the laws for these operands. Congruence applies them, now or after a merge."""
        if not function.laws or laws.ASSOCIATIVE in function.laws:
            return
        a, b = [operand.term for operand in operands(node)]
        state = partial(self._state, function, node)
        if laws.COMMUTATIVE in function.laws:
            state(laws.COMMUTATIVE, lambda op: op.commuted(a, b), [a, b], [b, a])
        if laws.IDEMPOTENT in function.laws:
            state(laws.IDEMPOTENT, lambda op: op.unsquared(a), [a, a], [a])
        if (identity := laws.identity_of(function.laws)) is not None:
            state(laws.IDENTITY, lambda op: op.without_identity(b, True), [identity, b], [b])
            state(laws.IDENTITY, lambda op: op.without_identity(a, False), [a, identity], [a])

    def _state(
        self,
        op: Binary,
        source: Node,
        law: str,
        build: Callable[[Laws], Equation],
        lhs: list[Term],
        rhs: list[Term],
    ) -> None:
        """Merge two products, each of one factor or of two."""
        closure, cause = self.closure, Substitution(source, [], source.cause.generation)
        left, right = [
            closure.add(apply(op.term, side) if len(side) == 2 else side[0], cause)
            for side in (lhs, rhs)
        ]
        rule = op.rule(laws.KIND, [laws.WORDS[law]], [], partial(_by_law, op, build))
        closure.merge(left, right, rule)

    def final_check(self, target: Pair) -> bool:
        closure, spellings = self.closure, dict[tuple[Term, int], list[Binary]]()
        for function, meaning in self._meanings.items():
            spellings.setdefault((meaning, len(function.laws)), []).append(function)
        known, has_merged, is_unfinished = len(closure.nodes), False, False
        for key, functions in spellings.items():
            if key not in self._products:
                from hcongr.theories.ac.products import Products  # most runs have no such operator

                closure.trail.insert(self._products, key, Products(closure, functions[0]))
            products = self._products[key]
            products.take_in(functions, self._lists)
            has_merged = products.propagate(closure.options[CRITICAL_PAIRS]) or has_merged
            is_unfinished = is_unfinished or bool(products.completion.waiting)
        if has_merged or len(closure.nodes) > known:
            return True
        if is_unfinished and self._unfinished not in closure.tasks.blocked:
            closure.tasks.add(self._unfinished)
            return True
        return False


def _is_list(node: Node) -> bool:
    return declaration_of(node.type.normal_form()) is laws.LIST


def _by_law(op: Binary, build: Callable[[Laws], Equation], proofs: Proofs, _: Proved) -> Equation:
    return build(Laws(op, proofs))
