"""The paper's invariants, as code. Only tests run it, as each check visits the whole closure.

Two differ from the paper's, for the sake of undoing. The root of a proof tree need not be the root
of its class, and the congruence table keeps keys whose classes have since been merged.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node, Use, path
from hcongr.closure.theory import Theory


class InvariantError(Exception):
    pass


def _require(holds: bool, invariant: str) -> None:
    if not holds:
        raise InvariantError(invariant)


def check_structure(closure: Closure) -> None:
    """These hold after every merge and every undo."""
    classes = _classes(closure)
    for root, members in classes.items():
        _check_roots(root, members)
        _check_ring(closure, root, members)
        _check_forest(members)
    _check_reasons(closure)
    _check_use_lists(closure, classes)


def check_closed(closure: Closure) -> None:
    """The paper's second theorem, which holds once the closure is saturated.

    If `f` and `g` are equal and have one type, and each `aᵢ` equals `bᵢ`, then `f a₁ … aₙ` equals
    `g b₁ … bₙ`. So no two classes may hold applications with the same key.
    """
    if closure.is_contradictory:
        return  # it stops at once
    table: dict[object, Node] = {}
    for node in closure.nodes.values():
        fn = node
        args: list[Node] = []
        while fn.fn is not None and fn.arg is not None:
            args.append(fn.arg.root)
            fn = fn.fn
            if len(args) <= fn.type.arity():
                root = table.setdefault((fn.type.normal_form(), fn.root, *args), node.root)
                _require(root is node.root, "congruent terms are equal")


def _classes(closure: Closure) -> dict[Node, list[Node]]:
    classes: dict[Node, list[Node]] = {}
    for term, node in closure.nodes.items():
        _require(node.term is term, "a term leads to its own node")
        classes.setdefault(node.root, []).append(node)
    return classes


def _check_roots(root: Node, members: list[Node]) -> None:
    """1. repr[next[x]] ≡ repr[repr[x]] ≡ repr[x]."""
    _require(root.root is root and root in members, "a root is a member of its class")
    _require(all(node.next.root is root for node in members), "a ring stays in its class")


def _check_ring(closure: Closure, root: Node, members: list[Node]) -> None:
    """2. `next` reaches every member, and 4. it comes round after `size` steps."""
    reached: set[Node] = set()
    node = root
    for _ in members:
        reached.add(node)
        node = node.next
    _require(node is root and len(reached) == len(members), "a ring is its whole class")
    # `True` and `False` count as huge, so that they stay roots.
    if closure.true.root is not root and closure.false.root is not root:
        _require(root.size == len(members), "a root knows the size of its class")


def _check_forest(members: list[Node]) -> None:
    """3. The edges of a class form one tree, so there is a path between any two members."""
    _require(sum(node.edge is None for node in members) == 1, "a class has one proof tree")
    for start in members:
        node, steps = start, 0
        while (edge := node.edge) is not None:
            _require(node is edge.lhs or node is edge.rhs, "an edge touches its node")
            node, steps = edge.other(node), steps + 1
            _require(node.root is start.root, "a path stays in its class")
            _require(steps < len(members), "a path ends")


def _check_reasons(closure: Closure) -> None:
    """No merge is explained by itself, or by a later one."""
    for node in closure.nodes.values():
        edge = node.edge
        for a, b in [] if edge is None else edge.reason.premises(edge.lhs, edge.rhs):
            assert edge is not None
            _require(a.root is b.root, "the premises of a reason hold")
            _require(all(step.time < edge.time for step in path(a, b)), "premises are older")


def _check_use_lists(closure: Closure, classes: dict[Node, list[Node]]) -> None:
    uses: dict[Node, set[Use]] = {root: set(root.uses) for root in classes}
    for node in closure.nodes.values():
        for part in (node.fn, node.arg):
            _require(part is None or node in uses[part.root], "a class lists its parents")
    for root in classes:
        for use in root.uses:
            if isinstance(use, Node):
                _require(closure.nodes.get(use.term) is use, "a parent is in the closure")


class Auditor(Theory):
    """A theory for tests: it checks the structure after each merge, if it is a listener."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.merges = 0

    def on_merge(self, edge: Edge) -> None:
        self.merges += 1
        check_structure(self.closure)
