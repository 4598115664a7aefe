"""Projections, recursors and arithmetic compute on what their subjects are equal to.

With `t = (a, b)` and `t.2`, it is enough to add `(a, b).2`. Congruence equates the two, as soon as
the types allow it, and unfolding does the rest.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import CONVERSION
from hcongr.closure.theory import Theory
from hcongr.context.context import Datatype
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.declarations import Constructor, Definition, Inductive, Recursor, naturals
from hcongr.kernel.terms import (
    App,
    Const,
    Lambda,
    Local,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
)
from hcongr.proof.normal import head_after_reduction
from hcongr.proof.sums import ADD, DIVIDE, MULTIPLY, SUBTRACT
from hcongr.theories.constructors import NUMERAL, Watcher, constructors_of, is_value
from hcongr.theories.fuel import Variant, is_well_typed


class _Subject(Watcher):
    """`node` takes a member of `inductive` apart, and has it as its argument `position`."""

    def __init__(self, closure: Closure, node: Node, inductive: Inductive, position: int) -> None:
        self.closure = closure
        self.node = node
        self.inductive = inductive
        self.position = position

    def see(self, value: Node) -> None:
        node, inductive, position = self.node, self.inductive, self.position
        type = whnf(value.type.term)
        if declaration_of(type) is not inductive:
            return
        term = value.term
        args, given = args_of(node.term), args_of(type)
        between = args[inductive.params : position - inductive.indices]
        new = [*given[: inductive.params], *between, *given[inductive.params :], term]
        if not between and not all(map(convertible, new, args[:position])):
            del args[position + 1 :]  # the other arguments may not fit; congruence reaches them
        replaced = [(node.arguments()[position], value)]
        changed = apply(node.head, new + args[position + 1 :])
        self.closure.tasks.add(Variant(self.closure, node, changed, replaced))


class _Operands(Watcher):
    """`node` is `Nat.succ` or an operation of arithmetic, applied in full."""

    def __init__(self, theory: "Eliminators", node: Node) -> None:
        self.theory = theory
        self.node = node

    def see(self, value: Node) -> None:
        closure, node, constructors = self.theory.closure, self.node, self.theory.constructors
        operands = node.arguments()
        known = [closure.labels.find(operand, constructors, NUMERAL) for operand in operands]
        if None in known:
            # Then only the operand that it recurses on matters.
            subject = 0 if node.head is DIVIDE else len(operands) - 1
            if node.head is naturals.succ or value.root is not operands[subject].root:
                return
            if value.type.normal_form() is not naturals.type or is_value(operands[subject]):
                return
            known = [value if i == subject else None for i in range(len(operands))]
        replaced = [(old, new or old) for old, new in zip(operands, known, strict=True)]
        changed = apply(node.head, [new.term for _, new in replaced])
        if changed is not node.term:
            closure.tasks.add(Variant(closure, node, changed, replaced))


class Eliminators(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._index = closure.index
        self.constructors = constructors_of(closure)

    def on_term(self, node: Node) -> None:
        head = node.head
        if not isinstance(head, Const) or node.arg is None or node.type.holds_proofs:
            return
        declaration = head.declaration
        if isinstance(declaration, Recursor):
            self._watch_subject(node, declaration.inductive, declaration.major)
            datatype = self._index.datatype(declaration.inductive)
            if datatype is not None and datatype.projections:
                self._fold(node, datatype)
            elif declaration.inductive is declaration_of(naturals.type):
                self._fold_arithmetic(node)
        elif head is naturals.succ or (isinstance(declaration, Definition) and declaration.native):
            if not node.type.holds_functions:
                operands = _Operands(self, node)
                for operand in node.arguments():
                    self.constructors.watch(operand, operands)
        elif isinstance(declaration, Definition):
            datatype = self._index.datatype(declaration)
            if datatype is not None:
                inductive = datatype.family.inductive
                if not _unfolds_to_value(args_of(node.term)[inductive.params :]):
                    self._watch_subject(node, inductive, inductive.params)

    def _watch_subject(self, node: Node, inductive: Inductive, position: int) -> None:
        args = node.arguments()
        if position < len(args) and not is_value(args[position]):
            watcher = _Subject(self.closure, node, inductive, position)
            self.constructors.watch(args[position], watcher)

    def _fold_arithmetic(self, node: Node) -> None:
        """Arithmetic is not unfolded, so a recursor that spells it out is folded instead."""
        args, n = args_of(node.term), Local("n", naturals.type)
        if len(args) != 4 or not isinstance(args[2], Lambda):
            return
        general = apply(node.head, [*args[:3], n])
        if whnf(infer(general)) is not naturals.type:
            return
        step: Term = args[2]
        while isinstance(step, Lambda):
            step = step.body
        factor = step.arg if isinstance(step, App) and not step.arg.loose else args[1]
        for operation, operand in ((ADD, args[1]), (SUBTRACT, args[1]), (MULTIPLY, factor)):
            folded = apply(operation, [operand, args[3]])
            if is_well_typed(folded) and convertible(general, apply(operation, [operand, n])):
                self.closure.merge(node, self.closure.add(folded, node.cause), CONVERSION)

    def _fold(self, node: Node, datatype: Datatype) -> None:
        """A recursor application may be what a projection unfolds to."""
        args, family = args_of(node.term), datatype.family
        if len(args) <= family.recursor.major:
            return
        subject = args[family.recursor.major]
        former = head_of(whnf(infer(subject)))
        assert isinstance(former, Const)
        whole = node.prefix(len(args) - family.recursor.major - 1).term
        for projection in datatype.projections:
            declaration = declaration_of(projection.term)
            assert declaration is not None
            fn = const(declaration, former.levels)
            projected = apply(fn, [*args[: family.inductive.params], subject])
            if convertible(infer(projected), infer(whole)) and convertible(projected, whole):
                add = self.closure.add
                self.closure.merge(add(whole, node.cause), add(projected, node.cause), CONVERSION)


def _unfolds_to_value(args: list[Term]) -> bool:
    """Whether the first does, as a defined instance does. Then `Unfolding` takes the field."""
    if not args or not isinstance(declaration_of(args[0]), Definition):
        return False
    return isinstance(declaration_of(head_after_reduction(args[0])), Constructor)
