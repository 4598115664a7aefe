"""The theory of computation: a term equals what it reduces to.

One step is taken at a time, when no merge is left.
"""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Reason
from hcongr.closure.reasons import CONVERSION, Rule
from hcongr.closure.theory import Theory
from hcongr.context.cases import ByCases, select
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Definition, Recursor, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import beta, replace
from hcongr.kernel.terms import (
    HAS_LOCAL,
    Const,
    Lambda,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    declaration_of,
    head_of,
    numeral,
)
from hcongr.proof import logic
from hcongr.proof.equations import EQ, Equation
from hcongr.proof.sums import ADD, DIVIDE, MULTIPLY, SUBTRACT
from hcongr.theories.arithmetic.operations import computed, is_only_evaluated
from hcongr.theories.conditionals import stays_folded
from hcongr.theories.fuel import Fuelled, is_well_typed
from hcongr.theories.offsets import MAX_SPELLED

_MAX_UNROLLED: Final = {MULTIPLY: 16, SUBTRACT: 2}  # they stay as they are for a larger numeral
_EVALUATION_ALLOWANCE: Final = 10_000  # reductions


class _Step(Fuelled):
    def __init__(self, theory: "Unfolding", node: Node) -> None:
        super().__init__(theory.closure)
        self.theory = theory
        self.node = node

    def work(self, reducer: Reducer) -> str | None:
        node = self.node
        reduct = self.theory.reduct(node, reducer)
        if reduct is not None and reduct is not node.term:
            reason = _reason(node.term, reduct)
            self.closure.merge(node, self.closure.add(reduct, node.cause), reason)
        return None


def _reason(call: Term, reduct: Term) -> Reason:
    """An equation of a function holds by conversion, unless it skips the descending argument."""
    selection = select(call)
    proof = selection.proof() if selection else None
    if selection is None or proof is None or reduct is not selection.reduct():
        return CONVERSION
    equation = Equation(call, reduct, EQ, proof)
    words = f"the definition of `{selection.definition.name}`"
    return Rule("equation", words, [], lambda _: equation)


class Unfolding(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._index = closure.index
        # For a recursor with its minor premises, a call of a definition that unfolds to it.
        self._calls: dict[Term, Term] = {}
        self._fields: dict[Term, Term | None] = {}  # such as `Nat.add` for the `+` of `Nat`

    def on_term(self, node: Node) -> None:
        head = node.head
        if isinstance(head, Const):
            declaration = head.declaration
            if isinstance(declaration, Definition):
                is_redex = not (stays_folded(node) or self._is_stuck_projection(node, declaration))
            elif head is naturals.succ:
                is_redex = node.arg is not None and isinstance(node.arg.term, Numeral)
            else:
                is_redex = isinstance(declaration, Recursor) or head is naturals.zero
        else:
            is_redex = isinstance(head, Lambda) and head is not node.term
        if is_redex and not node.type.holds_proofs and logic.as_arrow(node.term) is None:
            self.closure.tasks.add(_Step(self, node))

    def _is_stuck_projection(self, node: Node, definition: Definition) -> bool:
        """As `a + b` is, for an instance that is only assumed. It costs no fuel."""
        datatype = self._index.datatype(definition)
        if datatype is None:
            return False
        args, position = args_of(node.term), datatype.family.inductive.params
        if len(args) <= position:
            return True
        head = head_of(args[position])
        if isinstance(head, Const):
            return not isinstance(head.declaration, (Constructor, Definition, Recursor))
        return not isinstance(head, Lambda)

    def reduct(self, node: Node, reducer: Reducer) -> Term | None:
        term, declaration = node.term, declaration_of(node.term)
        if isinstance(declaration, Definition):
            if declaration.native is not None:
                return self._arithmetic(node, reducer)
            if is_only_evaluated(node.head):
                return computed(term)
            if (datatype := self._index.datatype(declaration)) is not None:
                return self._projection(term, datatype.family.inductive.params + 1, reducer)
        value = _value(node, reducer)
        if value is not None:
            return value
        if isinstance(declaration, Recursor):
            return self._recursion(term, declaration, reducer)
        if isinstance(declaration, ByCases):
            return _right_side(term)
        if isinstance(declaration, Definition):
            return self._call(term, reducer)
        return reducer.contract(term)

    def _projection(self, term: Term, arity: int, reducer: Reducer) -> Term | None:
        """It stays as it is until its subject is a constructor application."""
        args = args_of(term)
        projection = apply(head_of(term), args[:arity])
        if projection not in self._fields:
            unfolded = reducer.unfold(projection) or projection
            reduced = reducer.contract(unfolded)
            field = None if reduced is unfolded else reduced
            self.closure.trail.insert(self._fields, projection, field)
        field = self._fields[projection]
        return None if field is None else beta(field, args[arity:])

    def _call(self, term: Term, reducer: Reducer) -> Term | None:
        unfolded = reducer.unfold(term)
        if unfolded is None or isinstance(unfolded, Lambda):
            return None  # functions are compared by their normal forms
        recursor, args = declaration_of(unfolded), args_of(unfolded)
        if not isinstance(recursor, Recursor) or len(args) <= recursor.major:
            return unfolded
        fn = apply(head_of(unfolded), args[: recursor.first_index])
        if fn not in self._calls and len(args) == recursor.major + 1:
            self.closure.trail.insert(self._calls, fn, term)
        return self._recursion(unfolded, recursor, reducer) or unfolded

    def _recursion(self, term: Term, recursor: Recursor, reducer: Reducer) -> Term | None:
        """An ι step. The recursive calls that it leaves are folded, so that lemmas match them."""
        args = args_of(term)
        if len(args) <= recursor.major:
            return None
        subject = args[recursor.major]
        if is_proof(subject):
            return reducer.contract(term)
        if not _is_constructed(subject, MAX_SPELLED):
            return None  # if it reduces, `Eliminators` will see the result
        fn = apply(head_of(term), args[: recursor.first_index])
        folded: dict[Term, Term] = {}
        fields = args_of(as_constructor(subject))[recursor.inductive.params :]
        for field in fields if fn in self._calls else []:
            type = whnf(infer(field))
            if declaration_of(type) is recursor.inductive:
                targets = [*args_of(type)[recursor.inductive.params :], field]
                call = _call_on(self._calls[fn], fn, targets, reducer)
                if call is not None:
                    folded[apply(fn, targets)] = call
        return replace(reducer.contract(term), folded)

    def _arithmetic(self, node: Node, reducer: Reducer) -> Term | None:
        """An operation on `Nat` is never unfolded to its recursor."""
        args = args_of(node.term)
        if len(args) != 2:
            return None
        if isinstance(args[0], Numeral) and isinstance(args[1], Numeral):
            return reducer.unfold(node.term)
        if node.head is ADD and isinstance(args[1], Numeral):
            return _successors(args[0], args[1].value) if args[1].value <= MAX_SPELLED else None
        if node.head is DIVIDE:
            return None
        most = _MAX_UNROLLED.get(node.head, MAX_SPELLED)
        return self._call(node.term, reducer) if _is_constructed(args[1], most) else None


def _right_side(call: Term) -> Term | None:
    """A function by cases stays folded until its arguments show which equation applies."""
    selection = select(call)
    if selection is None:
        return None
    if len(selection.args) > selection.definition.arity and selection.proof() is not None:
        return None  # congruence reaches the further arguments
    return selection.reduct()


def _is_constructed(term: Term, max_numeral: int) -> bool:
    if isinstance(term, Numeral):
        return term.value <= max_numeral
    return isinstance(declaration_of(term), Constructor)


def _call_on(call: Term, fn: Term, targets: list[Term], reducer: Reducer) -> Term | None:
    """`call` with other arguments, so that it unfolds to `fn` of `targets`."""
    args = args_of(call)
    before = args_of(reducer.unfold(call) or call)[-len(targets) :]
    # In `xs ++ xs`, only trying tells which argument the recursion is on.
    for subject in [i for i, arg in enumerate(args) if arg is before[-1]]:
        changed = list(args)
        for old, new in zip(before[:-1], targets, strict=False):
            if old in args:
                changed[args.index(old)] = new
        changed[subject] = targets[-1]
        other = apply(head_of(call), changed)
        if is_well_typed(other) and reducer.unfold(other) is apply(fn, targets):
            return other
    return None


def _successors(base: Term, count: int) -> Term:
    for _ in range(count):
        base = app(naturals.succ, base)
    return base


def _value(node: Node, reducer: Reducer) -> Term | None:
    """The numeral that a closed term of type `Nat` comes to."""
    if node.term.flags & HAS_LOCAL or node.type.normal_form() is not naturals.type:
        return None
    evaluator = Reducer(_EVALUATION_ALLOWANCE)
    try:
        value = evaluator.evaluate(node.term)
    except LimitError:
        value = None  # a single step is taken instead
    reducer.spent += evaluator.spent
    return None if value is None else numeral(value)
