"""Constructors are injective and disjoint, and `Nat` numerals are constructors too.

One class can hold members of several types, and type formers are not injective. So a constructor
application is keyed by its class together with those of its type's parameters and indices.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.conversion import as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Inductive
from hcongr.kernel.inductive import Family
from hcongr.kernel.terms import Const, Numeral, args_of, declaration_of, head_of
from hcongr.proof import no_confusion
from hcongr.proof.equations import Equation, absurd
from hcongr.proof.injectivity import injectivity

NUMERAL: Final = "numeral"  # a numeral has this label, beside the normal form of its type


def type_arguments(closure: Closure, node: Node) -> list[Node]:
    """The parameters and indices of the datatype that `node` is a member of."""
    return [closure.add(arg, node.cause) for arg in args_of(whnf(node.type.term))]


def constructor_of(node: Node) -> Constructor:
    constructor = declaration_of(as_constructor(node.term))
    assert isinstance(constructor, Constructor)
    return constructor


def fields_of(closure: Closure, node: Node) -> list[Node]:
    fields = args_of(as_constructor(node.term))[constructor_of(node).inductive.params :]
    return [closure.add(field, node.cause) for field in fields]


class Value(Signature):
    """A constructor with all its fields. The parts are its type's arguments, then itself."""

    def __init__(self, theory: "Constructors", family: Family, node: Node, tag: object) -> None:
        closure = theory.closure
        super().__init__(closure, node, tag, [*type_arguments(closure, node), node])
        self.family = family

    def collide(self, other: Signature) -> None:
        closure, family, mine, theirs = self.closure, self.family, self.owner, other.owner
        premises: list[Pair] = list(zip(other.parts, self.parts, strict=True))
        are_numerals = isinstance(mine.term, Numeral) and isinstance(theirs.term, Numeral)
        constructor = constructor_of(mine)
        if are_numerals or constructor is not constructor_of(theirs):
            words = "distinct numerals" if are_numerals else "distinct constructors"
            rule = Rule("disjointness", words, premises, partial(_clash, family))
            closure.merge(closure.false, closure.true, rule)
            return
        pairs = zip(fields_of(closure, theirs), fields_of(closure, mine), strict=True)
        for position, (x, y) in enumerate(pairs):
            if x.root is not y.root and not (x.type.holds_proofs and closure.opaque_proofs):
                build = partial(injectivity, family, field=position)
                words = f"injectivity of `{constructor.name}`"
                closure.merge(x, y, Rule("injectivity", words, premises, build))


def _clash(family: Family, premises: list[Equation]) -> Equation:
    return absurd(no_confusion.disjointness(family, premises))


class Watcher(Use):
    """Wants to know of each constructor that a class gains."""

    def see(self, value: Node) -> None:
        raise NotImplementedError


class Constructors(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._index = closure.index

    def family_of(self, node: Node) -> Family | None:
        """The datatype of `node`, if its constructors can be told apart."""
        former = None if node.type.holds_proofs else declaration_of(whnf(node.type.term))
        datatype = self._index.datatype(former) if isinstance(former, Inductive) else None
        return datatype.family if datatype and datatype.family.eliminates_into_data else None

    def on_term(self, node: Node) -> None:
        family = self.family_of(node) if is_value(node) else None
        if family is None:
            return
        closure = self.closure
        closure.enter(Value(self, family, node, head_of(whnf(node.type.term))))
        if isinstance(node.term, Numeral):
            # Two numerals must meet each other, and not only count down beside a `Nat.succ`.
            closure.enter(Value(self, family, node, NUMERAL))
            closure.labels.put(node, self, NUMERAL)
        closure.labels.put(node, self, node.type.normal_form())

    def watch(self, node: Node, watcher: Watcher) -> None:
        self.closure.watch(node, watcher)
        for (theory, _), value in list((node.root.labelled or {}).items()):
            if theory is self:
                watcher.see(value)

    def on_label(self, use: Use, labelled: Node) -> None:
        if isinstance(use, Watcher):
            use.see(labelled)


def constructors_of(closure: Closure) -> Constructors:
    """The closure's theory of constructors, which must stand earlier in the list."""
    return next(theory for theory in closure.theories if isinstance(theory, Constructors))


def is_value(node: Node) -> bool:
    head = node.head
    if isinstance(head, Const):
        return isinstance(head.declaration, Constructor) and not node.type.holds_functions
    return isinstance(head, Numeral)
