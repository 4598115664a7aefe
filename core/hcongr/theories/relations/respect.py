"""Functions that respect a relation, by a `@[congr]` lemma such as `s ~ t → a :: s ~ a :: t`.

Each application that matches the lemma's left side is entered in the congruence table, keyed by
the classes of its arguments under the relations that the lemma names. When two meet there, the
lemma's instance for them becomes a fact, and the closure discharges its premises.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Given
from hcongr.closure.signatures import Signature
from hcongr.context.context import Binding
from hcongr.context.index import key_of
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.substitution import free_variables, function, instantiate
from hcongr.kernel.terms import App, Local, Pi, Term
from hcongr.proof import logic
from hcongr.theories.binary import Binary
from hcongr.theories.properties import OpenLemma, finished

CONGR: Final = "congr"  # the kind of the tag


class Related:
    """A proposition as `relation lhs rhs`. There is no `relation` for `=`, `≍` and `↔`."""

    def __init__(self, relation: Term | None, lhs: Term, rhs: Term) -> None:
        self.relation = relation
        self.lhs = lhs
        self.rhs = rhs


def as_related(term: Term) -> Related | None:
    sides = logic.as_equality(term) or logic.as_binary(logic.IFF, term)
    if sides is not None:
        return Related(None, sides.lhs, sides.rhs)
    if isinstance(term, App) and isinstance(term.fn, App):
        return Related(term.fn.fn, term.fn.arg, term.arg)
    return None


def binders_of(type: Term) -> tuple[list[Local], Term]:
    """The binders that are written out, and the conclusion. No definition is unfolded."""
    variables: list[Local] = []
    while isinstance(type, Pi):
        variables.append(Local(type.name, instantiate(type.domain, list(variables)), type.mode))
        type = type.body
    return variables, instantiate(type, list(variables))


class Respect:
    """A `@[congr]` lemma, taken apart. Its variables and premises are known by their positions."""

    def __init__(self, binding: Binding) -> None:
        self.binding = binding
        self.head: object = None  # of both sides of the conclusion, if it has that form
        self.inputs: list[int] = []  # the variables of the left side
        self.partners: dict[int, int] = {}  # for some of those, what the right side has instead
        self.premises: dict[int, int] = {}  # and the premise that relates the two, unless by `=`
        variables, conclusion = binders_of(infer(binding.term))
        sides = as_related(conclusion)
        if sides is None or key_of(sides.lhs) is not key_of(sides.rhs):
            return
        self.head = key_of(sides.lhs)
        left, right = set(free_variables([sides.lhs])), set(free_variables([sides.rhs]))
        positions: dict[Term, int] = {variable: i for i, variable in enumerate(variables)}
        self.inputs = [i for i, v in enumerate(variables) if v in left and not is_proof(v)]
        for premise, variable in enumerate(variables):
            link = as_related(variable.type) if is_proof(variable) else None
            if link is not None and link.lhs in positions and link.rhs in positions:
                for x, y in ((link.lhs, link.rhs), (link.rhs, link.lhs)):
                    if x in left and x not in right and y in right and y not in left:
                        self.partners[positions[x]] = positions[y]
                        if link.relation is not None:
                            self.premises[positions[x]] = premise


class Match:
    """A lemma whose left side is unified with an application, if `fits`."""

    def __init__(self, closure: Closure, lemma: Respect, node: Node) -> None:
        self.opened = opened = OpenLemma(closure, lemma.binding.term)
        self.unifier = opened.unifier
        sides = as_related(opened.conclusion)
        assert sides is not None
        self.rhs = sides.rhs
        self.fits = self.unifier.unify(sides.lhs, node.term)
        links = [as_related(opened.args[premise].type) for premise in lemma.premises.values()]
        # The relations of those premises, and last that of the conclusion if it has one.
        self.relations = [each.relation for each in [*links, sides] if each and each.relation]

    def values(self, positions: list[int]) -> list[Term] | None:
        found = [finished(self.unifier, self.opened.args[position]) for position in positions]
        return None if None in found else [value for value in found if value is not None]


class Application(Signature):
    """The `parts` are the values of the lemma's inputs, or their elements in an equivalence."""

    def __init__(
        self, lemma: Respect, node: Node, relations: list[Binary], parts: list[Node]
    ) -> None:
        super().__init__(relations[0].closure, node, (lemma, *relations), parts)
        self._lemma = lemma
        self._relations = relations
        self._has_met: list[None] = []  # once it has, the other stands for it

    def wake(self) -> None:
        if not self._has_met:
            super().wake()

    def collide(self, other: Signature) -> None:
        self.closure.trail.append(self._has_met, None)
        self._relations[0].theory.later(partial(self._instantiate, other))

    def _instantiate(self, other: Signature) -> None:
        closure, lemma = self.closure, self._lemma
        if other.owner.root is self.owner.root:
            return
        match = Match(closure, lemma, other.owner)
        unifier, args = match.unifier, match.opened.args
        for pattern, relation in zip(match.relations, self._relations, strict=True):
            unifier.unify(pattern, relation.term)
        # Where the two differ in an argument that the lemma fixes, congruence does the rest.
        if not unifier.unify(match.rhs, self.owner.term):
            for position, part in zip(lemma.inputs, self.parts, strict=True):
                if position in lemma.partners:
                    unifier.unify(args[lemma.partners[position]], part.term)
        assumed: list[Local] = []
        for premise in match.opened.premises:
            if unifier.is_unknown(premise):
                statement = finished(unifier, premise.type)
                if statement is None:
                    return
                assumed.append(Local("_", statement))
                unifier.solve(premise, assumed[-1])
        proof = match.opened.proof()
        if proof is not None:
            reason = Given("lemma", function(assumed, proof), lemma.binding)
            reason.generation = max(self.owner.cause.generation, other.owner.cause.generation)
            closure.assume(infer(reason.proof), reason)
