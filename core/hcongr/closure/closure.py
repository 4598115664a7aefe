"""The paper's procedure, on an undo trail.

An application is entered in the congruence table once for each prefix from which an `hcongr_n`
could start, keyed by that prefix's class and type and the classes of the remaining arguments.
One entry would not do, because the paper's `congruent` is not transitive.
"""

from typing import Final

from hcongr.closure.labels import Labels
from hcongr.closure.nodes import Edge, Node, Pair, Reason, TypeInfo, Use
from hcongr.closure.reasons import WRITTEN, Congruence, Given
from hcongr.closure.signatures import PrefixSignature, Signature
from hcongr.closure.tasks import TaskQueue
from hcongr.closure.theory import Theory
from hcongr.closure.trail import Trail, Undoable
from hcongr.context.index import ContextIndex
from hcongr.context.options import DEFAULTS, UNFOLD
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Const, Term
from hcongr.proof import equations, logic

_LAST_ARGUMENT: Final = Congruence(1)
_SHALLOW: Final = 32  # a term up to this size is added without counting the depth
_TERMS_PER_FUELLING: Final = 500  # a large input gets more fuel


class Closure:
    def __init__(self, index: ContextIndex, opaque_proofs: bool) -> None:
        self.index = index  # the instances and datatypes in scope, for the theories
        self.opaque_proofs = opaque_proofs  # a theory makes all proofs equal, whatever their parts
        self.trail = Trail()
        self.nodes: dict[Term, Node] = {}
        self.types: dict[Term, TypeInfo] = {}
        self.polymorphic: list[Node] = []  # the constants that have universe levels
        # A key whose classes have moved stays: no one looks it up until that merge is undone.
        self.table: dict[object, Use] = {}
        self.shortcuts: list[Edge] = []  # given between terms that were equal already
        self.tasks = TaskQueue(self.trail)
        self.labels = Labels(self.trail)
        self.theories: list[Theory] = []
        self.listeners: list[Theory] = []
        self.options = DEFAULTS
        self.clock = 0
        self._merges: list[Edge] = []
        self._arrivals: list[Node] = []
        self._inert: set[Term] = set()  # nested types share their parts; see `normal_form`
        self._creation = _Creation(self)
        self.true = self.add(logic.TRUE, WRITTEN)
        self.false = self.add(logic.FALSE, WRITTEN)
        # These stay roots, so that all that depends on a proposition wakes when it is decided.
        self.true.size = self.false.size = 1 << 40

    @property
    def is_contradictory(self) -> bool:
        return self.true.root is self.false.root

    def add(self, term: Term, cause: Reason) -> Node:
        node = self.nodes.get(term) or self._create(term, cause)
        if not node.is_standalone:
            node.is_standalone = True
            self.trail.record(node)
            self._arrivals.append(node)
        return node

    def type_info(self, type: Term) -> TypeInfo:
        info = self.types.get(type)
        if info is None:
            info = TypeInfo(type, self._inert)
            self.trail.insert(self.types, type, info)
        return info

    def _create(self, term: Term, cause: Reason) -> Node:
        node = Node(term, self.type_info(infer(term)), cause)
        if isinstance(term, App) and not (node.type.holds_proofs and self.opaque_proofs):
            if term.size <= _SHALLOW:
                self._link(node, term)
            else:
                with meter:
                    self._link(node, term)
        elif isinstance(term, Const) and term.levels:
            self.trail.append(self.polymorphic, node)
        self.nodes[term] = node
        self.trail.record(self._creation)
        return node

    def _link(self, node: Node, term: App) -> None:
        fn = self.nodes.get(term.fn) or self._create(term.fn, node.cause)
        arg = self.add(term.arg, node.cause)
        node.fn, node.arg, node.head = fn, arg, fn.head
        self.watch(fn, node)
        self.watch(arg, node)
        self._look_up(node, fn, arg)
        arity = 1
        while (earlier := fn.fn) is not None:
            fn, arity = earlier, arity + 1
            if fn.type.is_dependent and arity <= fn.type.arity():
                parts = [fn, *node.arguments()[-arity:]]
                self.enter(PrefixSignature(self, node, fn.type.normal_form(), parts))

    def _look_up(self, node: Node, fn: Node, arg: Node) -> None:
        key: object = (fn.type.normal_form(), fn.root, arg.root)
        other = self.table.get(key)
        if other is None:
            self.trail.insert(self.table, key, node)
        else:
            assert isinstance(other, Node)
            self.merge(other, node, _LAST_ARGUMENT)

    def watch(self, node: Node, use: Use) -> None:
        self.trail.append(node.root.uses, use)

    def enter(self, signature: Signature) -> None:
        for part in signature.parts:
            self.watch(part, signature)
        signature.wake()

    def merge(self, lhs: Node, rhs: Node, reason: Reason) -> None:
        """Propose a merge, which `saturate` will make."""
        if lhs.root is not rhs.root or isinstance(reason, Given):
            self._merges.append(Edge(lhs, rhs, reason))

    def assume(self, statement: Term, reason: Given) -> None:
        sides = logic.as_equality(statement)
        if sides is not None:
            reason.form = equations.HEQ if sides.is_heterogeneous else equations.EQ
            self.merge(self.add(sides.lhs, reason), self.add(sides.rhs, reason), reason)
        elif (arrow := logic.as_arrow(statement)) is not None and arrow.rhs is logic.FALSE:
            if self.type_info(arrow.lhs).holds_proofs:
                reason.form = equations.FAILS
                self.merge(self.add(arrow.lhs, reason), self.false, reason)
            else:
                self.merge(self.add(statement, reason), self.true, reason)
        else:
            self.merge(self.add(statement, reason), self.true, reason)

    def saturate(self, target: Pair | None = None) -> None:
        """Make every merge that follows, or only until the `target` pair is equal."""
        tasks = self.tasks
        tasks.fuel = self.options[UNFOLD] * (1 + len(self._arrivals) // _TERMS_PER_FUELLING)
        self._propagate()
        while not tasks.is_empty() and not self.is_contradictory:
            if target is not None and target[0].root is target[1].root:
                return
            tasks.run_next()
            self._propagate()
        self.drop_work()

    def drop_work(self) -> None:
        self._merges.clear()
        self._arrivals.clear()
        self.tasks.clear()
        self._inert.clear()

    def tear_down(self) -> None:
        """Break its cycles, so that it is freed bit by bit. It is of no use afterwards."""
        self.drop_work()
        self.trail.unwind_to(0)
        self.theories, self.listeners, self.index = [], [], ContextIndex(False)

    def _propagate(self) -> None:
        merges, arrivals = self._merges, self._arrivals
        made = announced = 0
        while self.true.root is not self.false.root:
            meter.tick()
            if made < len(merges):
                made += 1
                self._union(merges[made - 1])
            elif announced < len(arrivals):
                announced += 1
                for theory in self.theories:
                    theory.on_term(arrivals[announced - 1])
            else:
                break
        merges.clear()
        arrivals.clear()

    def _union(self, edge: Edge) -> None:
        self.clock += 1
        edge.time = self.clock
        small, large = edge.lhs.root, edge.rhs.root
        if small is large:
            if isinstance(edge.reason, Given) and edge.lhs is not edge.rhs:
                self.trail.append(self.shortcuts, edge)
            return
        if small.size + len(small.uses) > large.size + len(large.uses):
            small, large = large, small
        count = len(large.uses)
        edge.join(small, large)
        self.trail.record(edge)
        if self.true.root is self.false.root:
            return
        for use in small.uses:
            meter.tick()
            if isinstance(use, Node):
                assert use.fn is not None and use.arg is not None
                self._look_up(use, use.fn, use.arg)
            else:
                use.wake()
        if small.labelled or large.labelled:
            self.labels.merge(small, large, count)
        for theory in self.listeners:
            theory.on_merge(edge)


class _Creation(Undoable):
    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def undo(self) -> None:
        node = self.closure.nodes.popitem()[1]
        node.root = node.next = self.closure.false  # without a cycle, it is freed at once
