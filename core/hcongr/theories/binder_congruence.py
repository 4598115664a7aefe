"""Functions and `∀`s are equal if their normal forms are, or if their closed parts are."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import CONVERSION, Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.context.constants import builtin
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import Rewriter, free_variables, function
from hcongr.kernel.terms import (
    PROP,
    SMALL,
    App,
    Binder,
    Const,
    Local,
    Pi,
    Sort,
    Term,
    lam,
    pi,
    rebind,
    sort,
    var,
)
from hcongr.proof import logic
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import Equation, by_conversion, reflexive
from hcongr.proof.normal import ALLOWANCE, anonymous, normal_form
from hcongr.theories.fuel import Fuelled, is_well_typed

_NAT_RECURSOR: Final = builtin("Nat.rec")
_MAX_SIZE: Final = 2_000  # of a binder, as a tree, whose closed parts are compared
_MAX_VARIABLES: Final = 16


class _Skeleton(Signature):
    """The owner is the function `tag` of the parts, up to conversion."""

    def collide(self, other: Signature) -> None:
        if self.owner.root is not other.owner.root:
            assert isinstance(self.tag, Term)
            premises = list(zip(other.parts, self.parts, strict=True))
            build = partial(_same_parts, self.tag, other.owner.term, self.owner.term)
            self.closure.merge(
                other.owner, self.owner, Rule("congruence", "congruence", premises, build)
            )


def _same_parts(skeleton: Term, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
    if all(premise.lhs is premise.rhs for premise in premises):
        return by_conversion(lhs, rhs)
    same = congruence(reflexive(skeleton), premises)
    return Equation(lhs, rhs, same.form, same.proof)


class _Carver(Rewriter):
    """Puts a variable for each largest closed part under a binder. Types and proofs stay."""

    def __init__(self) -> None:
        self.parts: list[Term] = []
        self.variables: list[Local] = []

    def replace(self, term: Term, binders: int) -> Term | None:
        if term.loose:
            return None
        type = infer(term)
        kind = whnf(type)
        if is_proposition(type) or (isinstance(kind, Sort) and kind is not PROP):
            return term
        if isinstance(kind, Pi) and kind.body.loose:
            return term
        self.parts.append(term)
        self.variables.append(Local("x", type))
        return self.variables[-1]


class _Comparison(Fuelled):
    def __init__(self, theory: "Binders", node: Node) -> None:
        super().__init__(theory.closure, 0, ALLOWANCE)
        self.theory = theory
        self.node = node

    def work(self, reducer: Reducer) -> str | None:
        theory, node = self.theory, self.node
        normal = normal_form(node.term, reducer)
        # A host defines arithmetic otherwise, so no proof may state what ours unfolds to.
        is_private = _recurses_on_numbers(normal) and not _recurses_on_numbers(node.term)
        theory.identify(node, normal, is_private)
        if isinstance(node.term, Binder) and node.term.size <= _MAX_SIZE:
            theory.carve(node, node.term)
        stated = node.term if is_private else normal
        if isinstance(stated, Binder) and stated.size <= _MAX_SIZE:
            theory.generalise(node, stated)
        return None


class Binders(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._by_normal_form: dict[Term, Node] = {}

    def on_term(self, node: Node) -> None:
        info, head = node.type, node.head
        if info.holds_proofs or not (info.holds_types or info.holds_functions):
            return
        closure = self.closure
        sides = logic.as_arrow(node.term)
        if sides is not None:
            parts = [closure.add(sides.lhs, node.cause), closure.add(sides.rhs, node.cause)]
            closure.enter(_Skeleton(closure, node, _arrow_between(sides), parts))
        elif isinstance(node.term, Binder) or (info.holds_functions and _unfolds(head)):
            closure.tasks.add(_Comparison(self, node))

    def identify(self, node: Node, normal: Term, is_private: bool) -> None:
        closure = self.closure
        is_first_order = not isinstance(normal, Binder) or logic.as_arrow(normal) is not None
        if is_first_order and (not is_private or normal in closure.nodes):
            closure.merge(node, closure.add(normal, node.cause), CONVERSION)
        elif normal in self._by_normal_form:
            closure.merge(node, self._by_normal_form[normal], CONVERSION)
        else:
            closure.trail.insert(self._by_normal_form, normal, node)

    def carve(self, node: Node, term: Binder) -> None:
        closure, carver = self.closure, _Carver()
        body = carver.rewrite(term.body, 1)
        skeleton = function(carver.variables, rebind(term, term.domain, body))
        # A type in the skeleton may depend on one of the parts.
        if carver.parts and is_well_typed(skeleton):
            parts = [closure.add(part, node.cause) for part in carver.parts]
            closure.enter(_Skeleton(closure, node, anonymous(skeleton), parts))

    def generalise(self, node: Node, normal: Binder) -> None:
        """Key a binder by its skeleton and its free variables.

        Its free variables are parts too. They reach where carving cannot: into the types.
        """
        closure, variables = self.closure, free_variables([normal])
        if 0 < len(variables) <= _MAX_VARIABLES:
            parts = [closure.add(variable, node.cause) for variable in variables]
            closure.enter(_Skeleton(closure, node, anonymous(function(variables, normal)), parts))


def _recurses_on_numbers(root: Term) -> bool:
    """Whether it mentions `Nat.rec`."""
    seen: set[Term] = set()
    todo = [root]
    while todo:
        meter.tick()
        term = todo.pop()
        if term.size > SMALL:
            if term in seen:
                continue
            seen.add(term)
        if isinstance(term, App):
            todo.append(term.fn)
            todo.append(term.arg)
        elif isinstance(term, Binder):
            todo.append(term.domain)
            todo.append(term.body)
        elif isinstance(term, Const) and term.declaration is _NAT_RECURSOR:
            return True
    return False


def _unfolds(head: Term) -> bool:
    return isinstance(head, Const) and isinstance(head.declaration, Definition)


def _arrow_between(sides: logic.Sides) -> Term:
    """`fun A B => A → B`, at the universes of these."""
    a, b = sort(universe_of(sides.lhs)), sort(universe_of(sides.rhs))
    return lam("A", a, lam("B", b, pi("_", var(1), var(1))))
