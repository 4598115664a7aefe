"""The operations that Lean has but defines otherwise, such as `Nat.add` and `Nat.div`.

Statements use Lean's. Where a proof is right only by unfolding ours, it is rewritten with a lemma
that says that Lean's equals the body of our definition.
"""

from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.export.lean.counterparts import OPERATIONS, Operation
from hcongr.export.mending import Mender
from hcongr.export.obstacles import ForeignConversion, Obstacle, obstacle_at
from hcongr.export.walks import InexpressibleError, binders_of, opened
from hcongr.kernel import declare
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Axiom, Constructor, Definition, Recursor
from hcongr.kernel.levels import variable
from hcongr.kernel.substitution import beta, forall, function, instantiate_levels, replace
from hcongr.kernel.terms import (
    Const,
    Declaration,
    Lambda,
    Local,
    Numeral,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
)
from hcongr.proof.logic import cite_at, equality

# The features of a term.
OPERATION: Final = 1
_UNFOLDED: Final = 2  # something that an operation may have to be unfolded to
_OPEN: Final = 4  # a variable or an axiom, on which evaluation may get stuck
_RECURSORS: Final = ("Nat.rec", "List.rec")


def _operation(term: Term) -> Operation | None:
    declaration = declaration_of(term)
    return OPERATIONS.get(declaration.name) if declaration and is_builtin(declaration) else None


def _arity(definition: Declaration | None) -> int:
    assert isinstance(definition, Definition)
    return len(binders_of(definition.value, Lambda))


def _body(head: Term, args: list[Term]) -> Term:
    """Our definition at these arguments."""
    assert isinstance(head, Const) and isinstance(head.declaration, Definition)
    definition = head.declaration
    return beta(instantiate_levels(definition.value, definition.universes, head.levels), args)


class OperationMender(Mender):
    def __init__(self) -> None:
        super().__init__("a type in it is right only by our own definition of an operation")
        self.unfoldings: dict[Declaration, str] = {}  # the lemmas, each with Lean's proof
        self._lemmas: dict[Declaration, Declaration] = {}  # by operation

    def conversion(self) -> ForeignConversion:
        return _LeanConversion(self)

    def sources(self, term: Term) -> list[Term]:
        return [] if isinstance(term, Const) and _operation(term) else super().sources(term)

    def own_features(self, term: Term) -> int:
        if not isinstance(term, Const):
            return _OPEN if isinstance(term, Local) else 0
        if (operation := _operation(term)) is not None:
            return OPERATION | (_UNFOLDED if operation.major is None else 0)
        if isinstance(term.declaration, Axiom):
            return _OPEN
        return _UNFOLDED if term.declaration.name in _RECURSORS else 0

    def may_differ(self, features: int) -> bool:
        return bool(features & OPERATION and features & _UNFOLDED)

    def equation(self, obstacle: Obstacle) -> Term:
        head = head_of(obstacle.before)
        assert isinstance(head, Const)
        if head.declaration not in self._lemmas:
            self._lemmas[head.declaration] = self._lemma(head.declaration)
        return apply(const(self._lemmas[head.declaration], head.levels), args_of(obstacle.before))

    def _lemma(self, operation: Declaration) -> Declaration:
        assert isinstance(operation, Definition)
        variables, body = opened(operation.value, _arity(operation))
        call = apply(const(operation, [*map(variable, operation.universes)]), [*variables])
        statement = forall(variables, equality(call, body))
        proof = function(variables, cite_at("Eq.refl", infer(call), [call]))
        lemma = declare.theorem(f"{operation.name}.unfolded", operation.universes, statement, proof)
        self.unfoldings[lemma] = OPERATIONS[operation.name].unfolding
        return lemma


class _LeanConversion(ForeignConversion):
    """Lean's operations have the values of ours, and some have our recursion equations."""

    def __init__(self, mender: OperationMender) -> None:
        super().__init__()
        self._mender = mender

    def obstacle(self, a: Term, b: Term) -> Obstacle | None:
        features = self._mender.features(a, b)
        is_evaluation = not features & _OPEN and (_is_value(a) or _is_value(b))
        if is_evaluation or not self._mender.may_differ(features):
            return None
        return super().obstacle(a, b)

    def unfold(self, term: Term) -> Term | Obstacle | None:
        operation, head, args = _operation(term), head_of(term), args_of(term)
        if operation is None:
            return self.reducer.unfold(term)
        if len(args) != _arity(declaration_of(term)):
            return None
        if not self._mender.features(term) & _OPEN:
            return self.reducer.whnf(term)
        if operation.major is None:
            return None
        major = self.head_form(args[operation.major])
        major = major if isinstance(major, Obstacle) else self.as_constructor(major)
        if isinstance(major, Obstacle):
            return major.in_argument(term, operation.major)
        if not isinstance(declaration_of(major), Constructor):
            return None
        args[operation.major] = major
        step = self.reduce(_body(head, args))
        assert isinstance(step, Term)
        if not args_of(major) or infer(args_of(major)[-1]) is not infer(major):
            return step
        args[operation.major] = args_of(major)[-1]
        return replace(step, {_body(head, args): apply(head, args)})

    def stuck(self, term: Term) -> Obstacle | None:
        declaration, args = declaration_of(term), args_of(term)
        if isinstance(declaration, Recursor) and len(args) > declaration.major:
            major = self.head_form(args[declaration.major])
            found = major if isinstance(major, Obstacle) else self.stuck(major)
            return found and found.in_argument(term, declaration.major)
        if _operation(term) is None:
            return None
        if len(args) != _arity(declaration):
            raise InexpressibleError("it unfolds an operation that lacks arguments")
        return obstacle_at(term, _body(head_of(term), args), infer(term))


def _is_value(term: Term) -> bool:
    return isinstance(term, Numeral) or (
        isinstance(term, Const) and isinstance(term.declaration, Constructor)
    )
