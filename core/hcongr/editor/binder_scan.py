"""Which names a command binds, judged by its tokens alone, for text that does not elaborate."""

from typing import Final, NamedTuple

from hcongr.editor.position import closing_brackets
from hcongr.kernel.meter import meter
from hcongr.syntax.keywords import GOALS
from hcongr.syntax.lexer import is_name

_BEFORE_BINDERS: Final = ("∀", "∃", "Σ", "fun", "let", "have", "variable", "example")
BEFORE_NEW_NAME: Final = (
    *("axiom", "def", "abbrev", "opaque", "instance", "inductive", "structure", "class"),
    *(keyword for keyword in GOALS if keyword != "example"),
)
_GROUPS: Final = ("(", "{", "[")


class Guess(NamedTuple):
    """A name that seems bound: the one at `token`, from the token `start` up to `end`."""

    token: int
    start: int
    end: int


def guess_binders(words: list[str]) -> list[Guess]:
    """The binders in token order, so that the last one in scope hides the others."""
    closing = closing_brackets(words)
    ends = [len(words)]  # of the brackets around the token at hand
    found: dict[int, Guess] = {}
    for index, word in enumerate(words[:-1]):
        meter.tick()
        if index == ends[-1]:
            ends.pop()
        guesses: list[Guess] = []
        if word in _BEFORE_BINDERS:
            guesses = _telescope(words, closing, index + 1, ends[-1])
        elif word in BEFORE_NEW_NAME or word == "|":
            after = index + 1 + is_name(words[index + 1])
            after = closing[after] + 1 if words[after] == ".{" else after
            guesses = _telescope(words, closing, after, ends[-1])
        elif word in _GROUPS and words[closing[index] + 1 : closing[index] + 2] == ["→"]:
            names = _names_in_group(words, index, needs_type=True)
            guesses = [Guess(name, closing[index], ends[-1]) for name in names]
        elif word == "{" and is_name(words[index + 1]):
            guesses = [Guess(index + 1, index + 2, closing[index])]
        for guess in guesses:
            found.setdefault(guess.token, guess)
        if index in closing:
            ends.append(closing[index])
    return sorted(found.values())


def _telescope(words: list[str], closing: dict[int, int], index: int, end: int) -> list[Guess]:
    guesses: list[Guess] = []
    while index < len(words):
        meter.tick()
        if words[index] in _GROUPS:
            names = _names_in_group(words, index, needs_type=words[index] == "[")
            index = closing[index]
            guesses += [Guess(name, index + 1, end) for name in names]
        elif is_name(words[index]):
            guesses.append(Guess(index, index + 1, end))
        elif words[index] != "_":
            break
        index += 1
    return guesses


def _names_in_group(words: list[str], bracket: int, needs_type: bool) -> list[int]:
    after = bracket + 1
    while is_name(words[after]) or words[after] == "_":
        after += 1
    if needs_type and words[after] != ":":
        return []
    return [index for index in range(bracket + 1, after) if words[index] != "_"]
