"""Ground Knuth-Bendix completion: from equations between words to a confluent rewrite system.

With commutativity it always ends, by Dickson's lemma. Without, the word problem is undecidable.
So each critical pair is paid for, and the caller decides how many it can afford.
"""

from heapq import heappop, heappush
from typing import Final

from hcongr.closure.trail import Trail, Undoable
from hcongr.kernel.meter import meter
from hcongr.theories.ac.words import Frame, Word, Words, is_smaller

_NO_FRAME: Final[Frame] = ((), ())
_ATOMS_PER_UNIT: Final = 8  # a critical pair of long words costs more


class WordEquation:
    """`lhs = rhs`, by `steps`. One without steps is an input, and a subclass says why it holds."""

    def __init__(self, lhs: Word, rhs: Word, steps: "list[Step]") -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.steps = steps


class Step:
    """An equation, applied inside a frame."""

    def __init__(self, equation: WordEquation, is_forwards: bool, frame: Frame = _NO_FRAME) -> None:
        self.equation = equation
        self.is_forwards = is_forwards
        self.frame = frame


def backwards(steps: list[Step]) -> list[Step]:
    return [Step(step.equation, not step.is_forwards, step.frame) for step in reversed(steps)]


def joining(first: list[Step], second: list[Step]) -> list[Step]:
    """From the start of one path to that of another with the same end, by where they first meet."""
    i, j = len(first), len(second)
    while i and j and _are_alike(first[i - 1], second[j - 1]):
        i, j = i - 1, j - 1
    return first[:i] + backwards(second[:j])


def _are_alike(a: Step, b: Step) -> bool:
    return a.equation is b.equation and a.is_forwards == b.is_forwards and a.frame == b.frame


def ancestors(steps: list[Step]) -> list[WordEquation]:
    """Every equation that `steps` rest on, once, and after those that it rests on."""
    found: list[WordEquation] = []
    seen: set[WordEquation] = set()
    todo = [(step.equation, False) for step in reversed(steps)]
    while todo:
        meter.tick()
        equation, is_ready = todo.pop()
        if is_ready:
            found.append(equation)
        elif equation not in seen:
            seen.add(equation)
            todo.append((equation, True))
            todo += [(step.equation, False) for step in reversed(equation.steps)]
    return found


class _Rule(Undoable):
    """An equation whose left side is the larger. On the trail, it stands for its retirement."""

    def __init__(self, equation: WordEquation, serial: int) -> None:
        self.equation = equation
        self.serial = serial
        self.is_retired = False  # a later rule rewrites its left side

    def undo(self) -> None:
        self.is_retired = False


class _Progress(Undoable):
    """Puts back the part of a completion's state that does not only grow."""

    def __init__(self, completion: "Completion") -> None:
        self.completion = completion
        self.waiting = list(completion.waiting)
        self.spent = completion.spent

    def undo(self) -> None:
        self.completion.waiting, self.completion.spent = self.waiting, self.spent


class Completion:
    """A rewrite system on words. Call `checkpoint` before a batch of changes."""

    def __init__(self, words: Words, trail: Trail) -> None:
        self.words = words
        self.spent = 0  # on critical pairs
        self.rules: list[_Rule] = []
        # A heap of the rules that have yet to be overlapped with the others: length and serial.
        self.waiting: list[tuple[int, int]] = []
        self._trail = trail
        self._starting_with: dict[int, list[_Rule]] = {}
        self._containing: dict[int, list[_Rule]] = {}
        self._overlapped: dict[int, list[_Rule]] = {}  # as `_containing`, once they have waited

    def checkpoint(self) -> None:
        self._trail.record(_Progress(self))

    def normalise(self, word: Word, steps: list[Step]) -> Word:
        """Rewrite `word` for as long as a rule applies, and append the steps taken."""
        while (step := self._step_from(word)) is not None:
            steps.append(step)
            word = self.words.framed(step.frame, step.equation.rhs)
        return word

    def _step_from(self, word: Word) -> Step | None:
        meter.tick()
        for atom in dict.fromkeys(word):
            for rule in self._starting_with.get(atom, ()):
                frame = None if rule.is_retired else self.words.find(rule.equation.lhs, word)
                if frame is not None:
                    return Step(rule.equation, True, frame)
        return None

    def add(self, equation: WordEquation) -> None:
        """Make its sides rewrite to one word, and keep the rules' left sides irreducible."""
        todo = [equation]
        while todo:
            oriented = self._oriented(todo.pop())
            if oriented is not None:
                todo += self._retire_rules_with(oriented.lhs)
                rule = _Rule(oriented, len(self.rules))
                self._trail.append(self.rules, rule)
                self._list(self._starting_with, oriented.lhs[:1], rule)
                self._list(self._containing, oriented.lhs, rule)
                heappush(self.waiting, (len(oriented.lhs), rule.serial))

    def _oriented(self, equation: WordEquation) -> WordEquation | None:
        """`equation` between normal forms, the larger first. None if they are the same."""
        left: list[Step] = []
        right: list[Step] = []
        lhs, rhs = self.normalise(equation.lhs, left), self.normalise(equation.rhs, right)
        if lhs == rhs:
            return None
        if is_smaller(lhs, rhs):
            return WordEquation(rhs, lhs, [*backwards(right), Step(equation, False), *left])
        return WordEquation(lhs, rhs, [*backwards(left), Step(equation, True), *right])

    def _retire_rules_with(self, part: Word) -> list[WordEquation]:
        retired: list[WordEquation] = []
        for rule in min([self._containing.get(atom, []) for atom in part], key=len):
            meter.tick()
            if not rule.is_retired and self.words.find(part, rule.equation.lhs) is not None:
                rule.is_retired = True
                self._trail.record(rule)
                retired.append(rule.equation)
        return retired

    def _list(self, index: dict[int, list[_Rule]], atoms: Word, rule: _Rule) -> None:
        for atom in dict.fromkeys(atoms):
            if atom not in index:
                self._trail.insert(index, atom, [])
            self._trail.append(index[atom], rule)

    def complete(self, budget: int) -> None:
        """Join critical pairs, shortest rule first, until none is left or `budget` is spent."""
        while self.waiting and self.spent < budget:
            meter.tick()
            rule = self.rules[heappop(self.waiting)[1]]
            if not rule.is_retired:
                lhs = rule.equation.lhs
                self._list(self._overlapped, lhs, rule)
                others = [other for atom in dict.fromkeys(lhs) for other in self._overlapped[atom]]
                for other in dict.fromkeys(others):
                    if not rule.is_retired and not other.is_retired:
                        self._superpose(rule.equation, other.equation)

    def _superpose(self, first: WordEquation, second: WordEquation) -> None:
        meter.tick()
        for one, other in self.words.overlaps(first.lhs, second.lhs):
            lhs, rhs = self.words.framed(one, first.rhs), self.words.framed(other, second.rhs)
            self.spent += 1 + len(lhs) // _ATOMS_PER_UNIT
            self.add(WordEquation(lhs, rhs, [Step(first, False, one), Step(second, True, other)]))
