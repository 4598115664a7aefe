"""The inverted path index: from a change in the closure to the matches that it may have made.

Each application inside a pattern is listed under its head symbol, with a link to the one around it.
A new term is tried against the patterns with its head. After a merge, the parents of the merged
classes follow those links upwards, as far as they fit, and only the tops that they reach are tried.
This is the index of de Moura and Bjørner, *Efficient E-Matching for SMT Solvers*, on curried terms.
"""

from typing import TypeVar

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node
from hcongr.closure.reasons import Congruence
from hcongr.closure.theory import Theory
from hcongr.closure.trail import Undoable
from hcongr.ematch.catalogue import Offered
from hcongr.ematch.lookahead import Lookahead
from hcongr.ematch.patterns import (
    Anything,
    Application,
    CompiledTrigger,
    Constant,
    Offset,
    Pattern,
    Variable,
)
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Const, Term, head_of

V = TypeVar("V")


class Position:
    """An application inside the pattern with the number `which` of a trigger."""

    def __init__(
        self, trigger: CompiledTrigger, which: int, pattern: Application, parent: "Position | None"
    ) -> None:
        self.trigger = trigger
        self.which = which
        self.pattern = pattern
        self.parent = parent
        self.watches_argument = trigger.constrains(pattern.arg)


class _Symbol(Undoable):
    """What is listed under a head. Heads of functions that are equal share one entry."""

    def __init__(self) -> None:
        self.tops: list[Position] = []  # whole patterns
        self.positions: list[Position] = []  # those and the applications inside them
        self.as_argument: list[Pattern] = []  # patterns with this head that are arguments
        self.dormant: list[Offered] = []  # lemmas that wait for it to be applied
        self.applied: list[Node] = []  # an application, once there is one
        self.joined: _Symbol | None = None
        self.size = 1

    def undo(self) -> None:
        assert self.joined is not None
        self.joined.size -= self.size
        self.joined = None


Start = tuple[Position, Node]  # a whole pattern, and a node that may newly match it


class PathIndex(Theory):
    """Listens to the merges of a closure, for as long as a search lasts."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.absorbed: list[Node] = []  # the root that each merge has done away with
        self.grown: list[Node] = []  # the roots that have gained a member of interest
        self.woken: list[Offered] = []  # the lemmas whose head has been applied
        self.irregular: list[CompiledTrigger] = []  # not indexed, and so matched afresh each round
        self._symbols: dict[object, _Symbol] = {}
        self._ground: dict[Term, None] = {}  # parts of patterns, which match only their own class
        self._any_head = _Symbol()  # for patterns that terms with different heads can match

    def _symbol(self, head: Term) -> _Symbol:
        return self._entry(head.declaration if isinstance(head, Const) else head)

    def _entry(self, key: object) -> _Symbol:
        symbol = self._symbols.get(key)
        if symbol is None:
            symbol = _Symbol()
            self.closure.trail.insert(self._symbols, key, symbol)
        while symbol.joined is not None:
            symbol = symbol.joined
        return symbol

    def _symbol_of(self, pattern: Pattern) -> _Symbol:
        while isinstance(pattern, Application):
            pattern = pattern.fn
        if pattern.ground is not None:
            return self._symbol(head_of(pattern.ground))
        return self._entry(pattern.declaration) if isinstance(pattern, Constant) else self._any_head

    # Listing patterns

    def add_dormant(self, lemma: Offered, head: Term) -> None:
        symbol = self._symbol(head)
        self.closure.trail.append(self.woken if symbol.applied else symbol.dormant, lemma)

    def add(self, trigger: CompiledTrigger) -> None:
        trail = self.closure.trail
        todo: list[Position] = []
        is_regular = True
        for which, top in enumerate(trigger.patterns):
            if isinstance(top, Application) and top.ground is None:
                todo.append(Position(trigger, which, top, None))
                trail.append(self._symbol_of(top).tops, todo[-1])
            else:
                is_regular = False
        while todo:
            meter.tick()
            position = todo.pop()
            fn, arg = position.pattern.fn, position.pattern.arg
            trail.append(self._symbol_of(position.pattern).positions, position)
            if not isinstance(arg, (Variable, Anything)):
                trail.append(self._symbol_of(arg).as_argument, arg)
            if isinstance(arg, Offset) and trigger.constrains(arg.base):
                is_regular = False
            for part in (fn, arg):
                if isinstance(part, Application) and part.ground is None:
                    todo.append(Position(trigger, position.which, part, position))
                elif part.ground is not None and part.ground not in self._ground:
                    trail.insert(self._ground, part.ground, None)
        if not is_regular:
            trail.append(self.irregular, trigger)

    # Hearing of changes

    def note(self, node: Node) -> None:
        """Take in a node that is new to the index."""
        if node.fn is not None:
            symbol = self._symbol(node.head)
            if not symbol.applied:
                self.closure.trail.append(symbol.applied, node)
                self._copy(symbol.dormant, self.woken)
        if node.type.holds_functions and node.head is not node.root.head:
            self._identify(node.head, node.root.head)

    def on_merge(self, edge: Edge) -> None:
        small, trail = edge.absorbed, self.closure.trail
        trail.append(self.absorbed, small)
        are_functions = edge.lhs.type.holds_functions or edge.rhs.type.holds_functions
        if are_functions and edge.lhs.head is not edge.rhs.head:
            self._identify(edge.lhs.head, edge.rhs.head)
        if small.size == 1 and isinstance(edge.reason, Congruence):
            if small.term in self._ground:
                trail.append(self.grown, small.root)
            return  # otherwise the class had a member that matches whatever this one does
        if are_functions or self._any_head.as_argument or self._could_be_argument(small):
            trail.append(self.grown, small.root)

    def _could_be_argument(self, absorbed: Node) -> bool:
        """Just after a merge, the members of the absorbed class follow the root in its ring."""
        member = absorbed.root
        for _ in range(absorbed.size):
            meter.tick()
            member = member.next
            if self._symbol(member.head).as_argument:
                return True
        return False

    def _identify(self, f: Term, g: Term) -> None:
        small, large = self._symbol(f), self._symbol(g)
        if small is large:
            return
        if small.size > large.size:
            small, large = large, small
        if bool(small.applied) != bool(large.applied):
            self._copy(large.dormant if small.applied else small.dormant, self.woken)
        self._copy(small.tops, large.tops)
        self._copy(small.positions, large.positions)
        self._copy(small.as_argument, large.as_argument)
        self._copy(small.dormant, large.dormant)
        self._copy(small.applied, large.applied)
        small.joined = large
        large.size += small.size
        self.closure.trail.record(small)

    def _copy(self, items: list[V], to: list[V]) -> None:
        for item in items:
            meter.tick()
            self.closure.trail.append(to, item)

    # Finding where to match

    def starts(
        self, nodes: list[Node], absorbed: list[Node], grown: list[Node], lookahead: Lookahead
    ) -> list[Start]:
        """Where new `nodes`, and merges of the classes that had these roots, may make matches."""
        todo: list[Start] = []
        new = set(nodes)
        for node in nodes:
            if node.fn is not None:
                for top in self._symbol(node.head).tops:
                    todo.append((top, node))
                for top in self._any_head.tops:
                    todo.append((top, node))
        # The parents of a new node are new too.
        for root in dict.fromkeys([root for root in absorbed if root not in new] + grown):
            lookahead.allowance.spend(len(root.uses))
            for use in root.uses:
                meter.tick()
                if isinstance(use, Node) and use.fn is not None:
                    is_function = use.fn.root is root.root
                    for position in self._symbol(use.head).positions + self._any_head.positions:
                        if is_function or position.watches_argument:
                            todo.append((position, use))
        return _climb(todo, lookahead)


def _repeats_another(closure: Closure, node: Node) -> bool:
    """Whether a congruent term, which has all its matches, is of no later generation."""
    assert node.fn is not None and node.arg is not None
    other = closure.table.get((node.fn.type.normal_form(), node.fn.root, node.arg.root))
    if other is node or not isinstance(other, Node):
        return False
    return other.cause.generation <= node.cause.generation


def _climb(todo: list[Start], lookahead: Lookahead) -> list[Start]:
    """Go from positions that nodes fit to the positions around them, up to whole patterns."""
    tops: list[Start] = []
    climbed: set[Start] = set()
    tried: set[Start] = set()
    for start in todo:  # it grows meanwhile
        meter.tick()
        if start in tried:
            continue
        tried.add(start)
        position, node = start
        parent, root = position.parent, node.root
        if parent is None and _repeats_another(lookahead.closure, node):
            continue
        if not lookahead.fits(position.pattern, node):
            continue
        if parent is None:
            tops.append(start)
        elif (position, root) not in climbed:
            climbed.add((position, root))
            lookahead.allowance.spend(len(root.uses))
            for use in root.uses:
                if isinstance(use, Node):
                    part = use.fn if parent.pattern.fn is position.pattern else use.arg
                    if part is not None and part.root is root:
                        todo.append((parent, use))
    return tops
