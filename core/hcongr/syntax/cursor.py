"""What the parsers share: a place in the tokens, and the words for what went wrong there."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

from hcongr.context.naming import SOFT_KEYWORDS
from hcongr.context.notation import Notations
from hcongr.context.positions import SourceError
from hcongr.kernel.terms import MAX_NUMERAL_DIGITS
from hcongr.syntax.characters import about_stray
from hcongr.syntax.keywords import QUESTIONS, SPELLINGS, UNSUPPORTED, WORDS
from hcongr.syntax.lexer import END, UNCLOSED_COMMENT, Tokens, is_name
from hcongr.syntax.tree import Name, Number

_NO_MARGIN: Final = -1


class Cursor:
    def __init__(self, tokens: Tokens, notations: Notations) -> None:
        self.tokens = tokens
        self.words = tokens.words
        self.notations = notations
        self.index = 0
        self.word = self.words[0]
        # A term stops before a line that starts at or left of the margin.
        self.margin = _NO_MARGIN
        # The tokens at which layout ended a term: all that spacing contributes to the tree.
        self.breaks: list[int] = []
        self.stops: tuple[str, ...] = ()  # these end a term, as `then` does after `if`
        self._keywords_taken = notations.naming.keywords_taken

    def advance(self) -> None:
        self.index += 1
        self.word = self.words[self.index]

    def go_to(self, index: int) -> None:
        self.index = index
        self.word = self.words[index]

    def accept(self, word: str) -> bool:
        if self.word != word:
            return False
        self.advance()
        return True

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.unexpected(f"`{word}`")

    @contextmanager
    def until(self, *words: str) -> Iterator[None]:
        """Meanwhile, and outside brackets, these words are not names."""
        outer = self.stops
        self.stops = (*outer, *words)
        try:
            yield
        finally:
            self.stops = outer

    def at_soft_keyword(self) -> bool:
        word = self.word
        return word in SOFT_KEYWORDS and word not in self._keywords_taken and self.is_name(word)

    def at_margin(self) -> bool:
        if self.margin == _NO_MARGIN or not self.tokens.starts_line(self.index):
            return False
        if self.tokens.column(self.index) > self.margin:
            return False
        self.breaks.append(self.index)
        return True

    def is_name(self, word: str) -> bool:
        if word == END or word in self.stops:
            return False
        first = ord(word[0])
        if first < 128:
            if not (97 <= first <= 122 or 65 <= first <= 90 or first == 95) or word in WORDS:
                return False
        elif not is_name(word):
            return False
        notations = self.notations
        return not notations.has_words or not (
            word in notations.trailing or word in notations.leading
        )

    def at_name(self) -> bool:
        return self.is_name(self.word)

    def at_number(self) -> bool:
        return self.word != END and 48 <= ord(self.word[0]) <= 57

    def name(self) -> Name:
        if not self.at_name():
            raise self.unexpected("a name")
        return self.take_name()

    def take_name(self) -> Name:
        name = Name(self.index, self.word)
        if self.word in SOFT_KEYWORDS:
            self._keywords_taken |= {self.word}
        self.advance()
        return name

    def number(self) -> Number:
        if not self.at_number():
            raise self.unexpected("a number")
        if not self.word.isdigit():
            raise self.unsupported(f"the numeral `{self.word[:40]}`", "write only decimal digits")
        if len(self.word) > MAX_NUMERAL_DIGITS:
            raise self.error(f"this numeral is past the limit of {MAX_NUMERAL_DIGITS:,} digits")
        number = Number(self.index, int(self.word))
        self.advance()
        return number

    def error(self, message: str) -> SourceError:
        return SourceError(message, self.index, self.index + 1)

    def unsupported(self, what: str, advice: str) -> SourceError:
        return self.error(f"{what} is not supported; {advice}")

    def unexpected(self, wanted: str) -> SourceError:
        word = self.word
        if word == END:
            last = max(self.index - 1, 0)
            after = f" after `{self.words[last][:40]}`" if self.index else ""
            return SourceError(f"expected {wanted}{after}", last, self.index)
        if word == UNCLOSED_COMMENT:
            return self.error("this comment is never closed with `-/`")
        if word in UNSUPPORTED:
            return self.unsupported(f"`{word}`", UNSUPPORTED[word])
        if word.startswith("#") and len(word) > 1 and word not in QUESTIONS:
            return self.unsupported(f"`{word}`", "there are `#check` and `#print axioms`")
        if word == '"':
            return self.error("this string is not closed on its line")
        if len(word) == 1 and word not in SPELLINGS and (remark := about_stray(word)):
            return self.error(remark)
        return self.error(f"expected {wanted}, found `{word[:40]}`")
