"""The products of one associative operator, as words, and what completion finds of them.

Equal terms of the closure give equations between their words. Terms whose words have one normal
form are merged in the closure.
"""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import WRITTEN
from hcongr.context.constants import builtin
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Const, Declaration, Local, Term, app, apply, args_of, const, head_of
from hcongr.theories.ac import operator_laws as laws
from hcongr.theories.ac.knuth_bendix import Completion, Step, WordEquation, backwards, joining
from hcongr.theories.ac.operator_laws import CONS, LIST
from hcongr.theories.ac.replay import Identity, KnownEqual, Replay, Square
from hcongr.theories.ac.trees import Tree
from hcongr.theories.ac.words import Multisets, Word, Words, first_square
from hcongr.theories.binary import Binary, operands

_NIL: Final = builtin("List.nil")
MAX_ATOMS: Final = 4_096  # a longer product is an atom; sharing can make one exponentially long
_MAX_CONSED: Final = 64  # so is `a :: s`, if `s` is longer than this
_FIRST_EFFORT: Final = 8  # critical pairs, before the products are compared again


class _Factor:
    """A term of the closure, with the steps from its word to a normal form."""

    def __init__(self, node: Node, tree: Tree, word: Word) -> None:
        self.node = node
        self.tree = tree
        self.forms = [word]  # the last is the simplest so far
        self.steps: list[Step] = []


class Products:
    """All of it is on the trail. `op` has the laws, and stands for the operators that it equals."""

    def __init__(self, closure: Closure, op: Binary) -> None:
        self.closure = closure
        self.op = op
        self._is_commutative = laws.COMMUTATIVE in op.laws
        self._words = Multisets() if self._is_commutative else Words()
        self.completion = Completion(self._words, closure.trail)
        self._factors: dict[Node, _Factor] = {}
        self._leaves: list[Tree] = []  # by atom
        self._normalised = [0]  # the last is how many rules every form has met
        self._nil = _nil_for(op)

    def take_in(self, spellings: list[Binary], lists: list[Node]) -> None:
        """Read the applications of these convertible operators, and for `++` the `lists` too."""
        closure, functions = self.closure, {each.owner for each in spellings}
        self.completion.checkpoint()
        identity = laws.identity_of(self.op.laws)
        if identity is not None and not self._factors:
            factor = self._factor(closure.add(identity, WRITTEN), functions)
            self.completion.add(Identity(factor.forms[0], factor.tree))
        nodes = [node for each in spellings for node in each.applications]
        if self._nil is not None:
            carrier = closure.type_info(self.op.carrier).normal_form()
            nodes += [node for node in lists if node.type.normal_form() is carrier]
        for node in nodes:
            meter.tick()
            if node not in self._factors:
                self._factor(node, functions)

    def _factor(self, root: Node, functions: set[Node]) -> _Factor:
        factors, todo = self._factors, [root]
        while todo:
            meter.tick()
            node = todo[-1]
            parts = None if node in factors else self._parts(node, functions)
            missing = [part for part in parts or () if part not in factors]
            if missing:
                todo += reversed(missing)
            elif todo.pop() not in factors:
                factor = self._product(node, parts) if parts else self._atom(node)
                self.closure.trail.insert(factors, node, factor)
                self._normalise(factor)
        return factors[root]

    def _parts(self, node: Node, functions: set[Node]) -> Pair | None:
        """Two terms whose product computes to `node`."""
        fn = node.fn
        if fn is None or fn.fn is None:
            return None
        if fn.fn in functions:
            return operands(node)
        tail = operands(node)[1]
        if self._nil is None or not _is_headed_by(node, CONS) or _is_headed_by(tail, _NIL):
            return None
        known = self._factors.get(tail)
        if known is not None and known.tree.size > _MAX_CONSED:
            return None
        return self.closure.add(app(fn.term, self._nil), node.cause), tail

    def _product(self, node: Node, parts: Pair) -> _Factor:
        left, right = self._factors[parts[0]], self._factors[parts[1]]
        if left.tree.size + right.tree.size > MAX_ATOMS:
            return self._atom(node)
        word = self._words.of([*left.forms[0], *right.forms[0]])
        return _Factor(node, Tree(node.term, -1, (left.tree, right.tree)), word)

    def _atom(self, node: Node) -> _Factor:
        atom = len(self._leaves)
        self.closure.trail.append(self._leaves, Tree(node.term, atom))
        if laws.IDEMPOTENT in self.op.laws:
            self.completion.add(Square((atom, atom), (atom,), []))
        return _Factor(node, self._leaves[atom], (atom,))

    def _normalise(self, factor: _Factor) -> Word:
        word, steps = factor.forms[-1], list[Step]()
        if self.completion.rules:
            word = self.completion.normalise(word, steps)
        if steps:
            trail = self.closure.trail
            trail.append(factor.forms, word)
            for step in steps:
                trail.append(factor.steps, step)
        return word

    def propagate(self, budget: int) -> bool:
        """Complete until terms can be merged, and merge them. False if there are none."""
        completion, effort = self.completion, _FIRST_EFFORT
        while True:
            self._read_equalities()
            if self._merge_equal_forms():
                return True
            if not completion.waiting or completion.spent >= budget:
                return False
            known = len(completion.rules)
            while completion.waiting and completion.spent < budget:
                completion.complete(min(budget, completion.spent + effort))
                effort *= 2
                if len(completion.rules) > known:
                    break

    def _read_equalities(self) -> None:
        """Add rules until all members of a class have one normal form, and bring each to it."""
        rules = self.completion.rules
        while True:
            known = len(rules)
            firsts: dict[Node, _Factor] = {}
            for factor in self._factors.values():
                meter.tick()
                if len(rules) > self._normalised[-1]:
                    self._normalise(factor)
                self._remove_square(factor)
                first = firsts.setdefault(factor.node.root, factor)
                if first is not factor and first.forms[-1] != factor.forms[-1]:
                    self._equate(first, factor)
            if len(rules) == known:
                self.closure.trail.append(self._normalised, known)
                return

    def _equate(self, a: _Factor, b: _Factor) -> None:
        known = KnownEqual(a.forms[0], b.forms[0], (a.node, b.node), (a.tree, b.tree))
        steps = [*backwards(a.steps), Step(known, True), *b.steps]
        self.completion.add(WordEquation(a.forms[-1], b.forms[-1], steps))

    def _remove_square(self, factor: _Factor) -> None:
        """Without commutativity no finite set of rules says all that idempotence does."""
        if laws.IDEMPOTENT in self.op.laws and not self._is_commutative:
            half = first_square(factor.forms[-1])
            if half is not None:
                self.completion.add(Square(half + half, half, []))

    def _merge_equal_forms(self) -> bool:
        firsts: dict[Word, _Factor] = {}
        merged: set[Pair] = set()
        leaves = list(self._leaves)  # a proof may be built after the trail has gone back
        for factor in self._factors.values():
            meter.tick()
            first = firsts.setdefault(factor.forms[-1], factor)
            roots = (first.node.root, factor.node.root)
            if roots[0] is not roots[1] and roots not in merged:
                merged.add(roots)
                steps = joining(first.steps, factor.steps)
                rule = Replay(self.op, leaves, first.tree, factor.tree, steps).rule()
                self.closure.merge(first.node, factor.node, rule)
        return bool(merged)


def _nil_for(op: Binary) -> Term | None:
    """The empty list, if the operator is one for which `[a] ⋆ s` computes to `a :: s`."""
    carrier = whnf(op.carrier)
    former = head_of(carrier)
    if not isinstance(former, Const) or former.declaration is not LIST:
        return None
    element = args_of(carrier)[0]
    nil, tail = app(const(_NIL, former.levels), element), Local("s", carrier)
    onto = apply(const(CONS, former.levels), [element, Local("a", element)])
    return nil if convertible(apply(op.term, [app(onto, nil), tail]), app(onto, tail)) else None


def _is_headed_by(node: Node, declaration: Declaration) -> bool:
    return isinstance(node.head, Const) and node.head.declaration is declaration
