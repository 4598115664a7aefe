"""The paper's congruence closure procedure, on an undo trail.

`add` internalises a term, `merge` proposes an equality, and `saturate` makes every merge that
follows. `docs/algorithm.md` maps each of the paper's procedures to the code.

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
from hcongr.context.witnesses import Witnesses
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Const, Term
from hcongr.proof import equations, logic

_LAST_ARGUMENT: Final = Congruence(1)
_SHALLOW: Final = 32  # a term up to this size is added without counting the depth


class Closure:
    """Terms, their equivalence classes, and the proof forest that says why they are equal."""

    def __init__(self, index: ContextIndex, opaque_proofs: bool) -> None:
        self.trail = Trail()
        self.nodes: dict[Term, Node] = {}
        self.types: dict[Term, TypeInfo] = {}
        # The paper's `congrtable`. A key whose classes have been merged away stays, so there is no
        # `removeuses`: no one looks that key up until the merge is undone.
        self.table: dict[object, Use] = {}
        self.polymorphic: list[Node] = []  # the constants that have universe levels
        self.shortcuts: list[Edge] = []  # given between terms that were equal already
        self.clock = 0  # the number of merges so far, undone ones included

        self.theories: list[Theory] = []
        self.listeners: list[Theory] = []  # the theories that hear of each merge
        self.tasks = TaskQueue(self.trail)
        self.labels = Labels(self.trail)
        self.index = index  # the instances and datatypes in scope
        self.witnesses = Witnesses()
        self.options = DEFAULTS
        self.opaque_proofs = opaque_proofs  # a theory makes all proofs equal, whatever their parts

        self._pending: list[Edge] = []  # the paper's `pending`: merges yet to be made
        self._new_terms: list[Node] = []  # that the theories have yet to hear of
        self._inert: set[Term] = set()  # nested types share their parts; see `normal_form`
        self._creation = _NodeCreation(self)
        self.true = self.add(logic.TRUE, WRITTEN)
        self.false = self.add(logic.FALSE, WRITTEN)
        # These stay roots, so that all that depends on a proposition wakes when it is decided.
        self.true.size = self.false.size = 1 << 40

    @property
    def is_contradictory(self) -> bool:
        return self.true.root is self.false.root

    # Adding a term

    def add(self, term: Term, cause: Reason) -> Node:
        """The node of `term`, which is added with its subterms if it is new."""
        node = self.nodes.get(term) or self._initialize(term, cause)
        if not node.is_standalone:
            node.is_standalone = True
            self.trail.record(node)
            self._new_terms.append(node)
        return node

    def _initialize(self, term: Term, cause: Reason) -> Node:
        """The paper's `initialize`: give `term` a class of its own."""
        node = Node(term, self.type_info(infer(term)), cause)
        if isinstance(term, App) and not (node.type.holds_proofs and self.opaque_proofs):
            if term.size <= _SHALLOW:
                self._init_use_lists(node, term)
            else:
                with meter:
                    self._init_use_lists(node, term)
        elif isinstance(term, Const) and term.levels:
            self.trail.append(self.polymorphic, node)
        self.nodes[term] = node
        self.trail.record(self._creation)
        return node

    def _init_use_lists(self, node: Node, term: App) -> None:
        """The paper's `inituselist`: list an application as a parent of its parts."""
        fn = self.nodes.get(term.fn) or self._initialize(term.fn, node.cause)
        arg = self.add(term.arg, node.cause)
        node.fn, node.arg, node.head = fn, arg, fn.head
        self.watch(fn, node)
        self.watch(arg, node)
        self._lookup(node, fn, arg)
        arity = 1
        while (earlier := fn.fn) is not None:
            fn, arity = earlier, arity + 1
            if fn.type.is_dependent and arity <= fn.type.arity():
                parts = [fn, *node.arguments()[-arity:]]
                self.enter(PrefixSignature(self, node, fn.type.normal_form(), parts))

    def type_info(self, type: Term) -> TypeInfo:
        info = self.types.get(type)
        if info is None:
            info = TypeInfo(type, self._inert)
            self.trail.insert(self.types, type, info)
        return info

    def watch(self, node: Node, use: Use) -> None:
        """Put `use` on the use list of the class of `node`."""
        self.trail.append(node.root.uses, use)

    # Looking up a congruence

    def _lookup(self, node: Node, fn: Node, arg: Node) -> None:
        """The paper's `lookup`: merge `node` with an application congruent to it, or enter it.

        The key stands for `congrhash` and `congruent` at once: equal keys are congruent.
        """
        key: object = (fn.type.normal_form(), fn.root, arg.root)
        other = self.table.get(key)
        if other is None:
            self.trail.insert(self.table, key, node)
        else:
            assert isinstance(other, Node)
            self.merge(node, other, _LAST_ARGUMENT)  # a tie absorbs the left, which is the newer

    def enter(self, signature: Signature) -> None:
        """Look `signature` up in the table, now and whenever one of its classes is merged."""
        for part in signature.parts:
            self.watch(part, signature)
        signature.wake()

    # Merging

    def assume(self, statement: Term, reason: Given) -> None:
        """Propose the merge that a fact asks for: its sides, or itself with `True` or `False`."""
        sides = logic.as_equality(statement)
        if sides is not None:
            reason.form = equations.HEQ if sides.is_heterogeneous else equations.EQ
            self.merge(self.add(sides.lhs, reason), self.add(sides.rhs, reason), reason)
            return
        arrow = logic.as_arrow(statement)
        if arrow and arrow.rhs is logic.FALSE and self.type_info(arrow.lhs).holds_proofs:
            reason.form = equations.FAILS
            self.merge(self.add(arrow.lhs, reason), self.false, reason)
        else:
            self.merge(self.add(statement, reason), self.true, reason)

    def merge(self, lhs: Node, rhs: Node, reason: Reason) -> None:
        """Propose a merge, which `saturate` will make."""
        if lhs.root is not rhs.root or isinstance(reason, Given):
            self._pending.append(Edge(lhs, rhs, reason))

    def _process_equality(self, edge: Edge) -> None:
        """The paper's `processeq`: merge the smaller class into the larger."""
        self.clock += 1
        edge.time = self.clock
        small, large = edge.lhs.root, edge.rhs.root
        if small is large:
            if isinstance(edge.reason, Given) and edge.lhs is not edge.rhs:
                self.trail.append(self.shortcuts, edge)
            return
        if small.size + len(small.uses) > large.size + len(large.uses):
            small, large = large, small
        large_uses = len(large.uses)
        edge.join(small, large)
        self.trail.record(edge)
        if self.true.root is self.false.root:
            return
        self._reinsert_uses(small)
        if small.labelled or large.labelled:
            self.labels.merge(small, large, large_uses)
        for theory in self.listeners:
            theory.on_merge(edge)

    def _reinsert_uses(self, absorbed: Node) -> None:
        """The paper's `reinsertuses`: the parents of the absorbed class have new keys."""
        for use in absorbed.uses:
            meter.tick()
            if isinstance(use, Node):
                assert use.fn is not None and use.arg is not None
                self._lookup(use, use.fn, use.arg)
            else:
                use.wake()

    # The main loop

    def _process_pending(self) -> None:
        """The loop of the paper's `cc`. A theory hears of a term only when no merge is pending."""
        pending, new_terms = self._pending, self._new_terms
        merged = announced = 0
        while self.true.root is not self.false.root:
            meter.tick()
            if merged < len(pending):
                merged += 1
                self._process_equality(pending[merged - 1])
            elif announced < len(new_terms):
                announced += 1
                for theory in self.theories:
                    theory.on_term(new_terms[announced - 1])
            else:
                break
        pending.clear()
        new_terms.clear()

    def saturate(self, target: Pair | None = None) -> None:
        """Make every merge that follows and run every task, or stop once `target` is equal."""
        tasks = self.tasks
        tasks.refuel(self.options[UNFOLD], len(self._new_terms))
        self._process_pending()
        while not tasks.is_empty() and not self.is_contradictory:
            if target is not None and target[0].root is target[1].root:
                return
            tasks.run_next()
            self._process_pending()
        self.drop_work()

    def final_check(self, target: Pair) -> bool:
        """Let the theories do their costly work. The answer is whether one found anything new."""
        for theory in self.theories:
            if theory.final_check(target):
                self.saturate(target)
                return True
        return False

    def drop_work(self) -> None:
        """Forget all that is pending, as before undoing."""
        self._pending.clear()
        self._new_terms.clear()
        self.tasks.clear()
        self._inert.clear()


class _NodeCreation(Undoable):
    """On the trail, stands for the newest entry of `Closure.nodes`."""

    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def undo(self) -> None:
        node = self.closure.nodes.popitem()[1]
        node.root = node.next = self.closure.false  # without a cycle, it is freed at once
