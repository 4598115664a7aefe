"""The text of one command as tokens. Positions are worked out only when someone asks."""

import re
import unicodedata
from functools import lru_cache
from typing import Final

from hcongr.context.context import SHADOWED
from hcongr.context.notation import BUILTIN, Notations
from hcongr.kernel.meter import meter
from hcongr.syntax.keywords import PUNCTUATION, SPELLINGS, UNSUPPORTED, WORDS

END: Final = ""  # the token after the last
UNCLOSED_COMMENT: Final = "/-"

_ACCENTS: Final = "\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a"
_NOT_LETTERS: Final = "λΠΣ¹²³⁰⁴-⁹"
_FIRST: Final = rf"(?:[A-Za-z_]|[^\W\d₀-₉{_NOT_LETTERS}])"
NAME_CHARACTER: Final = rf"(?:[A-Za-z0-9_'?{_ACCENTS}]|[^\W{_NOT_LETTERS}])"
_PART: Final = rf"{_FIRST}{NAME_CHARACTER}*+{SHADOWED}*"
_NAME: Final = re.compile(rf"{_PART}(?:\.{_PART})*+")
_PLAIN_NAME: Final = r"[A-Za-z][A-Za-z0-9_]*+(?![^ )\n])"  # the common case, matched faster
_NUMBER: Final = r"0[xob][0-9A-Fa-f]+|[0-9]+(?:[_.][0-9]+)*"  # all of Lean's, to name the others
# The first and the last form are for a notation such as `"\"`.
_STRING: Final = r'''"[^\s"]*\\"(?= *=>)|"(?:[^"\\\r\n]|\\[^\r\n])*+"|"[^"\r\n]*"'''
_CHARACTER: Final = r"'(?:[^'\\\r\n]|\\[^\r\n][0-9A-Fa-f]{0,4})'"
QUOTED: Final = rf"""{_STRING}|'\\?"'"""  # what hides a keyword or a comment

_COMMENT_START: Final = re.compile(rf"--[^\r\n]*|/-|{QUOTED}")
_COMMENT_BRACKET: Final = re.compile(r"/-|-/")
_NOT_LINE_BREAK: Final = re.compile(r"[^\r\n]")
_CANONICAL: Final = {word: word for word in (*PUNCTUATION, *WORDS, *BUILTIN.symbols)} | SPELLINGS
_LONG: Final = 50_000  # a longer command is read token by token, so that it can be interrupted


def is_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None and text not in WORDS and text not in SPELLINGS


def block_comment_end(text: str, start: int) -> int:
    """Where the comment that opens at `start` ends, or -1 if it never does."""
    depth = 0
    for bracket in _COMMENT_BRACKET.finditer(text, start):
        meter.tick()
        depth += 1 if bracket.group() == "/-" else -1
        if depth == 0:
            return bracket.end()
    return -1


def comments(text: str) -> list[tuple[int, int]]:
    """The start and end of each comment. An unclosed one runs on from after its bracket."""
    found: list[tuple[int, int]] = []
    position = 0
    while (match := _COMMENT_START.search(text, position)) is not None:
        meter.tick()
        start, position = match.span()
        if match.group() == "/-":
            position = block_comment_end(text, start)
            if position < 0:
                start, position = match.end(), len(text)
        if match.group()[0] in "-/":
            found.append((start, position))
    return found


def without_comments(text: str) -> str:
    parts: list[str] = []
    position = 0
    for start, end in comments(text):
        parts += [text[position:start], _NOT_LINE_BREAK.sub(" ", text[start:end])]
        position = end
    return "".join([*parts, text[position:]])


@lru_cache(maxsize=16)
def _token_pattern(declared: tuple[str, ...]) -> re.Pattern[str]:
    symbols = {*PUNCTUATION, *SPELLINGS, *UNSUPPORTED, *declared, UNCLOSED_COMMENT}
    symbols |= {unicodedata.normalize("NFD", symbol) for symbol in symbols}
    longest_first = sorted(symbols, key=lambda symbol: (-len(symbol), symbol))
    # A symbol that starts like a name, such as `x+`, must be tried before the name.
    starts_as_name = [s for s in longest_first if _NAME.match(s) and not _NAME.fullmatch(s)]
    compound = [s for s in longest_first if len(s) > 1 and not _NAME.match(s)]
    choices = [*map(re.escape, starts_as_name), _PLAIN_NAME, "[()]", _NAME.pattern]
    choices += map(re.escape, compound)
    choices += [_NUMBER, rf"\.(?:[0-9]+|{_PART})", "#[a-z_]+", _STRING]
    choices += [] if any("'" in symbol for symbol in declared) else [_CHARACTER]
    return re.compile(rf"\s*+({'|'.join(choices)}|\S)")


class Tokens:
    def __init__(self, text: str, notations: Notations) -> None:
        self._text = text
        self._notations = notations
        self._spans: list[tuple[int, int]] = []
        words = _spaced_words(text) if len(text) < _LONG and not notations.has_own else None
        self._is_plain = words is not None  # only spaces and brackets part its tokens
        if words is None:
            if "--" in text or "/-" in text:
                self._text = text = without_comments(text)
            words = _as_written(text, notations)
            _respell(words, text, notations)
        words.append(END)
        self.words: list[str] = words

    def spans(self) -> list[tuple[int, int]]:
        """The offsets of each token in the text. `END` sits right after the last one."""
        if not self._spans:
            spans: list[tuple[int, int]] = []
            text, end = self._text, 0
            for word in _split(text) if self._is_plain else _as_written(text, self._notations):
                meter.tick()
                start = text.find(word, end)
                end = start + len(word)
                spans.append((start, end))
            spans.append((end, end))
            self._spans = spans
        return self._spans

    def span(self, first: int, after: int) -> tuple[int, int]:
        """The offsets of the tokens from `first` up to, but without, `after`."""
        spans = self.spans()
        return spans[first][0], spans[min(max(first, after - 1), len(spans) - 1)][1]

    def column(self, index: int) -> int:
        start = self.spans()[index][0]
        line_feed = self._text.rfind("\n", 0, start)
        return start - max(line_feed, self._text.rfind("\r", line_feed + 1, start)) - 1

    def is_spaced(self, index: int) -> bool:
        """Whether there is space before the token."""
        spans = self.spans()
        return index > 0 and spans[index - 1][1] < spans[index][0]

    def starts_line(self, index: int) -> bool:
        spans = self.spans()
        gap = self._text[spans[index - 1][1] : spans[index][0]] if index else ""
        return "\n" in gap or "\r" in gap


def _as_written(text: str, notations: Notations) -> list[str]:
    """The tokens of a text without comments, as it spells them."""
    if notations.pattern is None:
        notations.pattern = _token_pattern(notations.symbols)
    if len(text) < _LONG:
        return notations.pattern.findall(text.rstrip())
    words: list[str] = []
    for match in notations.pattern.finditer(text.rstrip()):
        meter.tick()
        words.append(match[1])
    return words


def _spaced_words(text: str) -> list[str] | None:
    """The tokens, if only spaces and brackets part them. Generated files are mostly so."""
    words = _split(text)
    for i, word in enumerate(words):
        known = _CANONICAL.get(word)
        if known is not None:
            words[i] = known
        elif not _is_ascii_name(word):
            return None
    return words


def _split(text: str) -> list[str]:
    if "]" in text:
        text = text.replace("@[", " @[ ").replace("]", " ] ")
    return text.replace("(", " ( ").replace(")", " ) ").split()


def _is_ascii_name(word: str) -> bool:
    for i in range(len(word)):
        code = ord(word[i])
        if not (97 <= code <= 122 or 65 <= code <= 90 or (i > 0 and 48 <= code <= 57)):
            return False
    return True


def _respell(words: list[str], text: str, notations: Notations) -> None:
    is_composed = text.isascii() or unicodedata.is_normalized("NFC", text)
    for i, word in enumerate(words):
        meter.tick()
        if not is_composed and word[0] not in "\"'":
            word = words[i] = unicodedata.normalize("NFC", word)
        if word in SPELLINGS and word not in notations.trailing:
            words[i] = SPELLINGS[word]
