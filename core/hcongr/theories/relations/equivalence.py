"""The classes of one equivalence relation: a second union-find, coarser than the closure's.

It is made of the closure's own nodes and edges, so it has use lists and a proof forest too.
"""

from functools import partial

from hcongr.closure.nodes import Edge, Node, Pair, Use, path
from hcongr.closure.reasons import Rule
from hcongr.closure.signatures import Signature
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, function
from hcongr.kernel.terms import Local, Term, app, args_of
from hcongr.proof.equations import HOLDS, IFF, Equation
from hcongr.proof.logic import TRUE, cite, cite_at
from hcongr.theories.binary import Binary, Builder, Proofs, operands
from hcongr.theories.properties import Proved
from hcongr.theories.relations.relation_laws import KIND, REFL, SYMM, TRANS, WORDS


class _Link(Edge):
    """An edge between two related terms.

    Its ends are related since the `premise` pair is equal: they, or an atom and `True`.
    """

    def __init__(self, lhs: Node, rhs: Node, premise: Pair, is_atom: bool) -> None:
        super().__init__(lhs, rhs, lhs.cause)
        self.premise = premise
        self.is_atom = is_atom


Route = list[tuple[_Link, bool]]  # each link, and whether it is taken forwards


class _Member(Signature):
    """Equal terms are related."""

    def __init__(self, classes: "Equivalence", node: Node) -> None:
        super().__init__(classes.closure, node, classes, [node])
        self.classes = classes

    def collide(self, other: Signature) -> None:
        self.classes.relate(other.owner, self.owner, (other.owner, self.owner), False)


class _Truth(Use):
    """The sides of a true atom are related."""

    def __init__(self, classes: "Equivalence", atom: Node) -> None:
        self.classes = classes
        self.atom = atom

    def wake(self) -> None:
        true = self.classes.closure.true
        if self.atom.root is true:
            lhs, rhs = operands(self.atom)
            self.classes.relate(lhs, rhs, (self.atom, true), True)


class _Atom(Signature):
    """`r a b` is true once its sides are related. Until then it is keyed by their two classes."""

    def __init__(self, classes: "Equivalence", atom: Node) -> None:
        sides = [classes.element(side) for side in operands(atom)]
        super().__init__(classes.closure, atom, classes, sides)
        self.classes = classes

    def key(self) -> object:
        return (self.tag, frozenset([part.root for part in self.parts]))

    def wake(self) -> None:
        closure, (a, b) = self.closure, self.parts
        if a.root is not b.root:
            super().wake()
        elif self.owner.root is not closure.true:
            route = _route(a, b)
            build = partial(_holds, self.classes.relation, self.owner.term, a.term, route)
            closure.merge(self.owner, closure.true, self.classes.rule([route], False, build))

    def collide(self, other: Signature) -> None:
        if self.owner.root is other.owner.root:
            return
        (a, b), (c, d) = self.parts, other.parts
        is_swapped = a.root is not c.root
        routes = [_route(a, d), _route(b, c)] if is_swapped else [_route(a, c), _route(b, d)]
        atoms = (self.owner.term, other.owner.term)
        build = partial(_equivalent, self.classes.relation, atoms, routes, is_swapped)
        self.closure.merge(self.owner, other.owner, self.classes.rule(routes, is_swapped, build))


class Equivalence:
    def __init__(self, relation: Binary) -> None:
        self.closure = relation.closure
        self.relation = relation
        self._elements: dict[Node, Node] = {}

    def element(self, node: Node) -> Node:
        """What stands for a term of the closure here. Related terms have elements with one root."""
        element = self._elements.get(node)
        if element is None:
            element = Node(node.term, node.type, node.cause)
            self.closure.trail.insert(self._elements, node, element)
            self.closure.enter(_Member(self, node))
        return element

    def add(self, atom: Node) -> None:
        truth = _Truth(self, atom)
        self.closure.watch(atom, truth)
        truth.wake()
        if atom.root is not self.closure.true:
            self.closure.enter(_Atom(self, atom))

    def relate(self, a: Node, b: Node, premise: Pair, is_atom: bool) -> None:
        link = _Link(self.element(a), self.element(b), premise, is_atom)
        small, large = link.lhs.root, link.rhs.root
        if small is large:
            return
        if small.size + len(small.uses) > large.size + len(large.uses):
            small, large = large, small
        link.join(small, large)
        self.closure.trail.record(link)
        for use in small.uses:
            meter.tick()
            use.wake()

    def rule(self, routes: list[Route], is_swapped: bool, build: Builder) -> Rule:
        links = [link for route in routes for link in route]
        directions = [is_forwards for link, is_forwards in links if link.is_atom]
        used = [SYMM] if is_swapped or not all(directions) else []
        used += [TRANS] if len(directions) + len(routes) > 2 else []
        used = used or [TRANS if directions else REFL]
        premises = [link.premise for link, _ in links]
        return self.relation.rule(KIND, [WORDS[law] for law in used], premises, build)


def _route(a: Node, b: Node) -> Route:
    route: Route = []
    for link in path(a, b):
        assert isinstance(link, _Link)
        route.append((link, link.lhs is a))
        a = link.other(a)
    return route


class _Related:
    """A proof of `r lhs rhs`, with the laws to make others."""

    def __init__(self, laws: Proofs, lhs: Term, rhs: Term, proof: Term) -> None:
        self.laws = laws
        self.lhs = lhs
        self.rhs = rhs
        self.proof = proof

    def symm(self) -> "_Related":
        proof = beta(self.laws[SYMM], [self.lhs, self.rhs, self.proof])
        return _Related(self.laws, self.rhs, self.lhs, proof)

    def trans(self, other: "_Related") -> "_Related":
        proof = beta(self.laws[TRANS], [self.lhs, self.rhs, other.rhs, self.proof, other.proof])
        return _Related(self.laws, self.lhs, other.rhs, proof)


def _steps(relation: Binary, route: Route, laws: Proofs, proved: Proved) -> list[_Related]:
    steps: list[_Related] = []
    for link, is_forwards in route:
        meter.tick()
        a, b, premise = link.lhs.term, link.rhs.term, proved[link.premise]
        if link.is_atom:
            step = _Related(laws, a, b, premise.holds())
        else:
            given = [app(relation.term, a), a, b, premise.eq(), beta(laws[REFL], [a])]
            step = _Related(laws, a, b, cite_at("Eq.subst", relation.carrier, given))
        steps.append(step if is_forwards else step.symm())
    return steps


def _chained(steps: list[_Related]) -> _Related:
    """Transitivity as a balanced tree, so that a long chain makes a shallow term."""
    half = len(steps) // 2
    return _chained(steps[:half]).trans(_chained(steps[half:])) if half else steps[0]


def _holds(
    relation: Binary, atom: Term, start: Term, route: Route, laws: Proofs, proved: Proved
) -> Equation:
    steps = _steps(relation, route, laws, proved)
    proof = _chained(steps).proof if steps else beta(laws[REFL], [start])
    return Equation(atom, TRUE, HOLDS, proof)


def _equivalent(
    relation: Binary,
    atoms: tuple[Term, Term],
    routes: list[Route],
    is_swapped: bool,
    laws: Proofs,
    proved: Proved,
) -> Equation:
    """The `routes` lead from the sides of the first atom to those of the second."""
    left, right = [_steps(relation, route, laws, proved) for route in routes]
    first, second = [[_chained(steps)] if steps else [] for steps in (left, right)]
    mine, theirs = [Local("h", atom) for atom in atoms]
    given = [_Related(laws, args_of(h.type)[-2], args_of(h.type)[-1], h) for h in (mine, theirs)]
    there = _chained([*[step.symm() for step in first], given[0], *second])
    turned = given[1].symm() if is_swapped else given[1]
    back = _chained([*first, turned, *[step.symm() for step in second]])
    there = there.symm() if is_swapped else there
    directions = [function([mine], there.proof), function([theirs], back.proof)]
    return Equation(atoms[0], atoms[1], IFF, cite("Iff.intro", [*atoms, *directions]))
