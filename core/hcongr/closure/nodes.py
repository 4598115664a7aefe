"""The e-graph: terms as nodes, their classes, and the edges of the proof forest."""

from hcongr.closure.trail import Undoable
from hcongr.context.context import Binding
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP, Pi, Sort, Term
from hcongr.proof.equations import Equation
from hcongr.proof.normal import normal_form


class TypeInfo:
    """A type, with what the closure needs to know of it worked out once."""

    def __init__(self, term: Term, inert: set[Term]) -> None:
        reduced = whnf(term)
        self.term = term
        self.reduced = reduced
        self.holds_proofs = is_proposition(term)
        self.holds_types = isinstance(reduced, Sort)
        self.holds_propositions = reduced is PROP
        self.holds_functions = isinstance(reduced, Pi)
        self.is_dependent = isinstance(reduced, Pi) and reduced.body.loose > 0
        self._inert = inert
        self._normal_form: Term | None = None
        self._arity = -1

    def normal_form(self) -> Term:
        """Types with one normal form are convertible."""
        if self._normal_form is None:
            self._normal_form = normal_form(self.term, None, self._inert)
        return self._normal_form

    def arity(self) -> int:
        """How many arguments its members take, whatever those arguments are."""
        if self._arity < 0:
            self._arity = len(Reducer().telescope(self.term)[0])
        return self._arity


class Use(Undoable):
    """An item of a use list: a parent term, or anything else that depends on a class."""

    def wake(self) -> None:
        """Called when that class has been merged into a larger one."""


class Node(Use):
    """A term in the closure. As a `Use`, it is a parent of its function and its argument."""

    def __init__(self, term: Term, type: TypeInfo, cause: "Reason") -> None:
        self.term = term
        self.type = type
        self.cause = cause  # what brought it into the closure
        self.head = term
        self.fn: Node | None = None  # with `arg`, set on an application
        self.arg: Node | None = None
        self.is_standalone = False  # it occurs other than as the function of an application
        self.root: Node = self  # the paper's `repr`
        self.next: Node = self  # the members of a class form a ring
        self.edge: Edge | None = None  # the paper's `pr`: towards the root of its proof tree
        # These hold on a root.
        self.size = 1
        self.uses: list[Use] = []  # the paper's `uselists`
        self.labelled: dict[tuple[object, object], Node] | None = None  # see `labels`

    def undo(self) -> None:
        self.is_standalone = False

    def members(self) -> "list[Node]":
        found = [self]
        while found[-1].next is not self:
            meter.tick()
            found.append(found[-1].next)
        return found

    def arguments(self) -> "list[Node]":
        found: list[Node] = []
        node = self
        while node.fn is not None and node.arg is not None:
            found.append(node.arg)
            node = node.fn
        found.reverse()
        return found

    def prefix(self, dropped: int) -> "Node":
        """This application without its last arguments."""
        node = self
        for _ in range(dropped):
            assert node.fn is not None
            node = node.fn
        return node


Pair = tuple[Node, Node]


class Reason:
    """Why two terms are equal, or why a term is in the closure. It builds its proof on demand."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.words = kind  # what an explanation says after "by"
        self.subject: Term | None = None  # an operator or a relation, to name after the words
        self.law = ""  # the law of logic that it applies, if it is one
        self.source: Binding | None = None  # the hypothesis or lemma that it cites
        self.rank = 0  # the place of that source among the others
        self.generation = 0  # how many instantiations it is from what the user wrote

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        """The pairs that it rests on, which were equal before it was given."""
        return []

    def triggers(self) -> list[Pair]:
        """The pairs that led to it, although its proof does not need them."""
        return []

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        raise NotImplementedError


class Edge(Undoable):
    """A merge of two nodes' classes, and the edge that it adds to the proof forest."""

    def __init__(self, lhs: Node, rhs: Node, reason: Reason) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.reason = reason
        self.time = 0  # it rests on earlier edges only
        self.absorbed = lhs  # the root of the smaller class, once the merge is made
        self._uses = 0

    def other(self, end: Node) -> Node:
        return self.rhs if end is self.lhs else self.lhs

    def join(self, small: Node, large: Node) -> None:
        """Merge the classes with these roots."""
        self.absorbed, self._uses = small, len(large.uses)
        _flip_proofs(self.lhs if self.lhs.root is small else self.rhs, self)
        _relabel(small, large)
        small.next, large.next = large.next, small.next
        large.size += small.size
        large.uses.extend(small.uses)

    def undo(self) -> None:
        small = self.absorbed
        large = small.root
        del large.uses[self._uses :]
        large.size -= small.size
        small.next, large.next = large.next, small.next
        _relabel(small, small)
        # A later merge may have turned this edge around.
        (self.lhs if self.lhs.edge is self else self.rhs).edge = None


def _flip_proofs(node: Node, new: Edge) -> None:
    """The paper's `flipproofs`: make `node` the root of its proof tree, and hang it on `new`."""
    edge: Edge | None = new
    while edge is not None:
        edge, node.edge = node.edge, edge
        if edge is not None:
            node = edge.other(node)


def _relabel(ring: Node, root: Node) -> None:
    node = ring
    while True:
        node.root = root
        node = node.next
        if node is ring:
            return


def edge_between(a: Node, b: Node) -> Edge | None:
    """The edge that joins two nodes, if they are neighbours in the proof forest."""
    if a.edge is not None and a.edge.other(a) is b:
        return a.edge
    return b.edge if b.edge is not None and b.edge.other(b) is a else None


def path(a: Node, b: Node) -> list[Edge]:
    """The edges from `a` to `b` in the proof forest."""
    if a is b:
        return []
    if (edge := edge_between(a, b)) is not None:
        return [edge]
    top = _common_ancestor(a, b)
    edges, descent = _climb(a, top), _climb(b, top)
    while descent:
        edges.append(descent.pop())
    return edges


def _common_ancestor(a: Node, b: Node) -> Node:
    """Where their ways up meet. They climb in turns, so the tree's depth does not matter."""
    reached = {a, b}
    while True:
        meter.tick()
        if b.edge is not None:
            a, b = b, a
        assert a.edge is not None, "the nodes are not equal"
        a = a.edge.other(a)
        if a in reached:
            return a
        reached.add(a)


def _climb(node: Node, top: Node) -> list[Edge]:
    """The edges from `node` up to its ancestor `top`."""
    edges: list[Edge] = []
    while node is not top:
        assert node.edge is not None
        edges.append(node.edge)
        node = node.edge.other(node)
    return edges
