"""A text as a list of commands. After an edit, only the part around it is split again."""

from bisect import bisect_left, bisect_right
from typing import Final

from hcongr.checking.checked import CheckedCommand
from hcongr.kernel.meter import meter
from hcongr.syntax.lexer import without_comments
from hcongr.syntax.splitter import command_ends

_BLOCK: Final = 1 << 12
_FORGOTTEN: Final = CheckedCommand("")


class Findings:
    """The indices of the commands that have remarks, and of those that have goals."""

    def __init__(self, remarks: list[int], goals: list[int]) -> None:
        self.remarks = remarks
        self.goals = goals

    def note(self, index: int, command: CheckedCommand) -> None:
        if command.outcome.remarks:
            self.remarks.append(index)
        if command.outcome.judgement is not None:
            self.goals.append(index)

    def between(self, start: int, end: int, shift: int) -> "Findings":
        def part(indices: list[int]) -> list[int]:
            chosen = indices[bisect_left(indices, start) : bisect_left(indices, end)]
            return [index + shift for index in chosen] if shift else chosen

        return Findings(part(self.remarks), part(self.goals))


class Layout:
    """The commands of one version of a text, and how far their checking has got."""

    def __init__(self, text: str, starts: list[int], commands: list[CheckedCommand]) -> None:
        self.text = text
        self.starts = starts
        self.commands = commands
        self.placed = 0  # so many commands are checked, and hold their contexts in this version
        self.known = 0  # so many have their final outcome
        self.findings = Findings([], [])  # among those
        self.tail = -1  # from here on, the commands are the end of a version that was all placed
        self.tail_findings = self.findings

    def place(self, command: CheckedCommand) -> None:
        self.commands[self.placed] = command
        if self.placed == self.known:
            self.findings.note(self.known, command)
            self.known += 1
        self.placed += 1

    def forget(self, index: int) -> None:
        """Drop a command with its text and contexts, unless there is something to report of it."""
        outcome = self.commands[index].outcome
        if outcome.judgement is None and not outcome.remarks:
            self.commands[index] = _FORGOTTEN

    def keep_tail(self) -> None:
        """Accept the old outcomes of all remaining commands. They get contexts when needed."""
        head, tail = self.findings, self.tail_findings
        whole = Findings(head.remarks + tail.remarks, head.goals + tail.goals)
        self.findings, self.known = whole, len(self.commands)

    def index_at(self, offset: int) -> int:
        return max(bisect_right(self.starts, offset) - 1, 0)

    def end_of(self, index: int) -> int | None:
        """Where the next command starts, if there is one."""
        return self.starts[index + 1] if index + 1 < len(self.starts) else None


def split(text: str) -> Layout:
    return edited(Layout("", [], []), text)


def edited(old: Layout, text: str) -> Layout:
    """The commands of `text`, each with the old command whose outcome may serve for it."""
    head = _common_prefix(old.text, text)
    tail = _common_suffix(old.text, text, min(len(old.text), len(text)) - head)
    shift = len(text) - len(old.text)
    # A string can hide a keyword from the start of its line, and a keyword ends the command before.
    line_start = max(text.rfind("\n", 0, head), 0)
    first = max(old.index_at(line_start) - 1, 0)
    starts, position = old.starts[:first], old.starts[first] if old.starts else 0
    texts: list[str] = []
    resume, ends = len(old.starts), command_ends(text, position)
    while position < len(text):
        if position >= len(text) - tail:
            index = bisect_left(old.starts, position - shift)
            if index < len(old.starts) and old.starts[index] == position - shift:
                resume = index
                break
        end = next(ends)
        starts.append(position)
        texts.append(text[position:end])
        position = end
    starts += [start + shift for start in old.starts[resume:]] if shift else old.starts[resume:]
    middle = _paired(old.commands[first:resume], texts)
    new = Layout(text, starts, old.commands[:first] + middle + old.commands[resume:])
    if _is_reusable(old):
        new.placed = new.known = min(first, old.placed)
        new.findings = old.findings.between(0, new.placed, 0)
        if old.placed == len(old.commands):
            new.tail = first + len(middle)
            new.tail_findings = old.findings.between(resume, old.placed, new.tail - resume)
    return new


def _is_reusable(layout: Layout) -> bool:
    """Whether its outcomes can outlast an edit, which needs a record of what each read."""
    suspects = [0, *layout.findings.remarks] if layout.placed else []
    return all(layout.commands[index].outcome.reads is not None for index in suspects)


def _paired(old: list[CheckedCommand], texts: list[str]) -> list[CheckedCommand]:
    """Match new texts with old commands, in order: theorems take variables in their order."""
    if not old:
        return [CheckedCommand(text) for text in texts]
    places: dict[str, list[int]] = {}
    for index, command in enumerate(old):
        places.setdefault(_essence(command.text), []).append(index)
    commands: list[CheckedCommand] = []
    unused = 0
    for text in texts:
        candidates = places.get(_essence(text), [])
        nearest = bisect_left(candidates, unused)
        if nearest < len(candidates):
            commands.append(old[candidates[nearest]].retyped(text))
            unused = candidates[nearest] + 1
        else:
            commands.append(CheckedCommand(text))
    return commands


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
