"""Which goals nothing later depends on, so that another process may prove them."""

import re
import unicodedata
from typing import Final

from hcongr.checking.layout import Layout
from hcongr.context.context import Context
from hcongr.syntax.keywords import GOALS
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Declaring

# Wherever a name is written, each of its words is one of these. `λ`, `Π` and `Σ` are symbols.
_WORD: Final = re.compile(r"[^\W\dλΠΣ][^\WλΠΣ]*")


class Independence:
    """Finds the untagged goals whose names no later command holds, not even in a comment."""

    def __init__(self, layout: Layout, first: int) -> None:
        self._layout = layout
        self._last_use: dict[str, int] = {}
        for index in range(first, len(layout.commands)):
            text = unicodedata.normalize("NFC", layout.commands[index].text)
            for word in _WORD.findall(text):
                self._last_use[word] = index

    def holds(self, index: int, before: Context) -> bool:
        tokens = Tokens(self._layout.commands[index].text, before.notations)
        parsed = parse_command(tokens, before.notations)
        command = parsed.command
        if not isinstance(command, Declaring) or command.keyword not in GOALS:
            return False
        if command.attributes or parsed.error is not None:
            return False
        if command.name is None:
            return True
        words = _WORD.findall(command.name.text.rpartition(".")[2])
        return any(self._last_use.get(word) == index for word in words)
