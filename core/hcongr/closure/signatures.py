"""Entries of the congruence table other than those for plain binary applications."""

from typing import TYPE_CHECKING

from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Congruence

if TYPE_CHECKING:
    from hcongr.closure.closure import Closure


class Signature(Use):
    """An entry of the congruence table: a tag, and the classes of some nodes."""

    def __init__(self, closure: "Closure", owner: Node, tag: object, parts: list[Node]) -> None:
        self.closure = closure
        self.owner = owner
        self.tag = tag
        self.parts = parts

    def key(self) -> object:
        return (self.tag, *[part.root for part in self.parts])

    def wake(self) -> None:
        closure, key = self.closure, self.key()
        other = closure.table.get(key)
        if other is None:
            closure.trail.insert(closure.table, key, self)
        elif other is not self:
            assert isinstance(other, Signature)
            self.collide(other)

    def collide(self, other: "Signature") -> None:
        """Called when `other` is already in the table under the same key."""
        raise NotImplementedError


class PrefixSignature(Signature):
    """The entry of `f a₁ … aₙ` under a prefix `f` of dependent type, for `hcongr_n`."""

    def collide(self, other: Signature) -> None:
        self.closure.merge(other.owner, self.owner, Congruence(len(self.parts) - 1))
