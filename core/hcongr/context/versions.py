"""The version tree. A version is a link to its parent and one entry, so branching copies nothing.

Whatever is derived from a version, such as a table of names or a congruence closure, lives in
one mutable cursor, which goes to another version by undoing to their common ancestor and redoing.
"""

from typing import Final

from hcongr.kernel.meter import meter


class Entry:
    """One thing that a command adds."""

    def __init__(self, lasting: bool) -> None:
        self.lasting = lasting  # it outlives its section


class Link:
    """A version: its parent, and one more entry."""

    def __init__(self, parent: "Link | None", entry: Entry) -> None:
        self.entry = entry
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.parent: Link = self if parent is None else parent
        # Whether an entry so far rests on `sorry`, once `checking/admitted.py` has looked.
        self.is_admitted: bool | None = False if parent is None else None

    def since(self, ancestor: "Link") -> list[Entry]:
        """The entries that were added to `ancestor`, oldest first."""
        entries: list[Entry] = []
        link = self
        while link.depth > ancestor.depth:
            meter.tick()
            entries.append(link.entry)
            link = link.parent
        entries.reverse()
        return entries


ROOT: Final = Link(None, Entry(True))


def reuse(new: Link, old: Link, base: Link) -> Link:
    """`old` if it adds the same entries to `base` as `new` does, so that `is` compares versions."""
    mine, theirs = new, old
    while mine is not base and mine.entry is theirs.entry:
        mine, theirs = mine.parent, theirs.parent
    return old if mine is theirs else new


class Cursor:
    """Mutable data that is derived from one version at a time."""

    def __init__(self) -> None:
        self.link = ROOT

    def enter(self, link: Link) -> None:
        """Take in the link's entry, wholly or not at all."""
        raise NotImplementedError

    def leave(self, link: Link) -> None:
        raise NotImplementedError

    def move(self, target: Link) -> None:
        if target is self.link:
            return
        if target.parent is self.link:
            self.enter(target)
            self.link = target
            return
        ahead: list[Link] = []
        while target is not self.link:
            meter.tick()
            if target.depth > self.link.depth:
                ahead.append(target)
                target = target.parent
            else:
                self.leave(self.link)
                self.link = self.link.parent
        while ahead:
            meter.tick()
            link = ahead.pop()
            self.enter(link)
            self.link = link
