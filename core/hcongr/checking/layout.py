"""A text as a list of commands. After an edit, only the part around it is split again."""

from bisect import bisect_left, bisect_right
from typing import Final

from hcongr.checking.slots import Slot
from hcongr.kernel.meter import meter
from hcongr.syntax.lexer import without_comments
from hcongr.syntax.splitter import command_end

_BLOCK: Final = 1 << 12


class Layout:
    def __init__(self, text: str, starts: list[int], slots: list[Slot]) -> None:
        self.text = text
        self.starts = starts
        self.slots = slots

    def index_at(self, offset: int) -> int:
        return max(bisect_right(self.starts, offset) - 1, 0)

    def end_of(self, index: int) -> int | None:
        """Where the next command starts, if there is one."""
        return self.starts[index + 1] if index + 1 < len(self.starts) else None


def split(text: str) -> Layout:
    return edited(Layout("", [], []), text)


def edited(old: Layout, text: str) -> Layout:
    """The commands of `text`, each with the old slot whose outcome may serve for it."""
    head = _common_prefix(old.text, text)
    tail = _common_suffix(old.text, text, min(len(old.text), len(text)) - head)
    shift = len(text) - len(old.text)
    # A string can hide a keyword from the start of its line, and a keyword ends the command before.
    line_start = max(text.rfind("\n", 0, head), 0)
    first = max(old.index_at(line_start) - 1, 0)
    starts, position = old.starts[:first], old.starts[first] if old.starts else 0
    texts: list[str] = []
    resume = len(old.starts)
    while position < len(text):
        if position >= len(text) - tail:
            index = bisect_left(old.starts, position - shift)
            if index < len(old.starts) and old.starts[index] == position - shift:
                resume = index
                break
        end = command_end(text, position)
        starts.append(position)
        texts.append(text[position:end])
        position = end
    starts += [start + shift for start in old.starts[resume:]]
    middle = _paired(old.slots[first:resume], texts)
    return Layout(text, starts, old.slots[:first] + middle + old.slots[resume:])


def _paired(old: list[Slot], texts: list[str]) -> list[Slot]:
    """The pairing keeps the order, since a theorem is generalised over variables in their order."""
    if not old:
        return [Slot(text) for text in texts]
    places: dict[str, list[int]] = {}
    for index, slot in enumerate(old):
        places.setdefault(_essence(slot.text), []).append(index)
    slots: list[Slot] = []
    unused = 0
    for text in texts:
        candidates = places.get(_essence(text), [])
        nearest = bisect_left(candidates, unused)
        if nearest < len(candidates):
            slots.append(old[candidates[nearest]].retyped(text))
            unused = candidates[nearest] + 1
        else:
            slots.append(Slot(text))
    return slots


def _essence(text: str) -> str:
    meter.tick()
    return "".join(without_comments(text).split())


def _common_prefix(a: str, b: str) -> int:
    limit, size, length = min(len(a), len(b)), _BLOCK, 0
    while size:
        if length + size <= limit and a[length : length + size] == b[length : length + size]:
            length += size
        else:
            size //= 2
    return length


def _common_suffix(a: str, b: str, limit: int) -> int:
    size, length = _BLOCK, 0
    while size:
        i, j = len(a) - length, len(b) - length
        if length + size <= limit and a[i - size : i] == b[j - size : j]:
            length += size
        else:
            size //= 2
    return length
