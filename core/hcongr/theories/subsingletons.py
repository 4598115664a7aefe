"""The theory of subsingletons: members of equal types are equal if one type is a subsingleton.

`Subsingleton S` is a proposition like any other: instance search is one way for it to become
true. Then `S` is labelled in its class, and the members of all its types are keyed by that class.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, TypeInfo, Use
from hcongr.closure.reasons import Rule, Substitution
from hcongr.closure.signatures import Signature
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.context.constants import builtin
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.substitution import forall, function, instantiate
from hcongr.kernel.terms import App, Const, Local, Pi, Term, const
from hcongr.proof import logic
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import EQ, HEQ, HOLDS, REFL, Equation, reflexive
from hcongr.proof.logic import cite, cite_at
from hcongr.theories.evidence import Evidence

SUBSINGLETON: Final = builtin("Subsingleton")
_BUILTIN: Final = (cite("Unit", []), cite("Empty", []))
_UNIT: Final = cite("Unit.unit", [])


class _Members(Use):
    """The terms of one type, which wait for it to be known a subsingleton."""

    def __init__(self, type: Node) -> None:
        self.type = type
        self.nodes: list[Node] = []


class _Codomain(Use):
    """A function type, which waits for its codomain to be known a subsingleton."""

    def __init__(self, arrow: Node, codomain: Node) -> None:
        self.arrow = arrow
        self.codomain = codomain


class _Claim(Use):
    """The proposition `Subsingleton S`, which labels `S` when it becomes true."""

    def __init__(self, theory: "Subsingletons", atom: Node, type: Node) -> None:
        self.theory = theory
        self.atom = atom
        self.type = type

    def wake(self) -> None:
        closure = self.theory.closure
        if self.atom.root is closure.true:
            closure.labels.put(self.type, self.theory, None)


class _Premise(Substitution):
    """The cause of a proposition that an instance of `Subsingleton` needs."""


class _Search(Task):
    """The task of looking for an instance of `Subsingleton` for a type."""

    def __init__(self, theory: "Subsingletons", type: Node) -> None:
        self.theory = theory
        self.type = type

    def run(self) -> str | None:
        theory, closure, type = self.theory, self.theory.closure, self.type
        if closure.labels.find(type, theory, None) is not None:
            return None
        claim = _claim(type.term)
        limit = theory.evidence.establish(claim, type.cause)
        for premise in [] if isinstance(type.cause, _Premise) else theory.evidence.wanted:
            if premise is not claim:
                node = closure.add(premise, _Premise(type, [], type.cause.generation))
                closure.watch(node, _Retry(self, node))
        return limit


class _Retry(Use):
    """A premise of an instance, which starts the search again when it becomes true."""

    def __init__(self, search: _Search, premise: Node) -> None:
        self.search = search
        self.premise = premise

    def wake(self) -> None:
        closure = self.search.theory.closure
        if self.premise.root is closure.true:
            closure.tasks.add(self.search)


class _Member(Signature):
    """A member of the type `parts[0]`, which equals the subsingleton `known`."""

    def __init__(self, theory: "Subsingletons", member: Node, type: Node, known: Node) -> None:
        super().__init__(theory.closure, member, theory, [type])
        self.known = known

    def collide(self, other: Signature) -> None:
        closure, a, b = self.closure, self.owner, other.owner
        if a.root is not b.root:
            atom, type = closure.nodes[_claim(self.known.term)], self.parts[0]
            premises = [(atom, closure.true), (self.known, type), (type, other.parts[0])]
            closure.merge(
                a,
                b,
                Rule(
                    "subsingleton",
                    "their type being a subsingleton",
                    premises,
                    partial(_equal, a.term, b.term),
                ),
            )


class Subsingletons(Theory):
    """Finds which types are subsingletons, and merges their members."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.evidence = Evidence(closure)
        self._members: dict[TypeInfo, _Members] = {}
        self._types: list[Node] = []

    def on_term(self, node: Node) -> None:
        info = node.type
        if info.holds_propositions:
            if node.arg is not None and _is_claim(node.term):
                claim = _Claim(self, node, node.arg)
                self.closure.watch(node, claim)
                claim.wake()
        elif info.holds_types:
            self._add_type(node)
        elif not info.holds_proofs:
            self._add_member(node)

    def _add_member(self, node: Node) -> None:
        closure = self.closure
        members = self._members.get(node.type)
        if members is None:
            members = _Members(closure.add(node.type.term, node.cause))
            closure.trail.insert(self._members, node.type, members)
            closure.watch(members.type, members)
            if node.type.normal_form() is _BUILTIN[0]:
                closure.add(_UNIT, node.cause)  # so that a recursor on it computes
        closure.trail.append(members.nodes, node)
        known = closure.labels.find(members.type, self, None)
        if known is not None:
            closure.enter(_Member(self, node, members.type, known))

    def _add_type(self, node: Node) -> None:
        closure = self.closure
        closure.trail.append(self._types, node)
        if self._has_own_instances() or _ends_in_builtin(node.term):
            closure.tasks.add(_Search(self, node))
        codomain = _codomain(node.term)
        if codomain is not None:
            waiting = _Codomain(node, closure.add(codomain, node.cause))
            closure.watch(waiting.codomain, waiting)
            known = closure.labels.find(waiting.codomain, self, None)
            if known is not None:
                self.on_label(waiting, known)

    def _has_own_instances(self) -> bool:
        return self.evidence.index.has_instances(SUBSINGLETON)

    def on_instances(self) -> None:
        """Search again for each type, since an instance or its premise is new."""
        if self._types and self._has_own_instances():
            for type in self._types:
                self.closure.tasks.add(_Search(self, type))

    def on_label(self, use: Use, labelled: Node) -> None:
        closure = self.closure
        if isinstance(use, _Members):
            for member in use.nodes:
                closure.enter(_Member(self, member, use.type, labelled))
        elif isinstance(use, _Codomain):
            arrow = use.arrow
            premises = [
                (closure.nodes[_claim(labelled.term)], closure.true),
                (labelled, use.codomain),
            ]
            rule = Rule(
                "subsingleton",
                "its values lying in a subsingleton",
                premises,
                partial(_functions, arrow.term),
            )
            closure.merge(closure.add(_claim(arrow.term), arrow.cause), closure.true, rule)


def _claim(type: Term) -> Term:
    return cite_at("Subsingleton", type, [])


def _is_claim(term: Term) -> bool:
    head = term.fn if isinstance(term, App) else None
    return isinstance(head, Const) and head.declaration is SUBSINGLETON


def _codomain(type: Term) -> Term | None:
    """The type of a function's values, once it has all the arguments that this type depends on."""
    while isinstance(type, Pi):
        type = type.body
        if not type.loose:
            return type
    return None


def _ends_in_builtin(type: Term) -> bool:
    while isinstance(type, Pi):
        type = type.body
    return type in _BUILTIN


def _moved(known: Equation, same: Equation) -> Term:
    """From `Subsingleton S` and `S = T`, a proof of `Subsingleton T`."""
    former = const(SUBSINGLETON, [universe_of(same.lhs)])
    return congruence(reflexive(former), [same]).symm().backwards(known.holds())


def _equal(a: Term, b: Term, premises: list[Equation]) -> Equation:
    instance, types = _moved(premises[0], premises[1]), premises[2]
    if types.form == REFL:
        return Equation(a, b, EQ, cite_at("Subsingleton.elim", infer(a), [instance, a, b]))
    proof = cite_at("Subsingleton.helim", infer(a), [infer(b), instance, types.eq(), a, b])
    return Equation(a, b, HEQ, proof)


def _functions(type: Term, premises: list[Equation]) -> Equation:
    variables: list[Local] = []
    rest = type
    while rest is not premises[1].rhs:
        assert isinstance(rest, Pi)
        variables.append(Local(rest.name, rest.domain))
        rest = instantiate(rest.body, [variables[-1]])
    proof = _moved(premises[0], premises[1])
    for x in reversed(variables):
        at = [universe_of(x.type), universe_of(rest)]
        given = [x.type, function([x], rest), function([x], proof)]
        proof, rest = cite("Subsingleton.function", given, at), forall([x], rest)
    return Equation(_claim(type), logic.TRUE, HOLDS, proof)
