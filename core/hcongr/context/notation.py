"""Operators. A table is immutable: declaring a notation makes a new one."""

import re
from typing import Final

from hcongr.context.naming import Naming

MAX: Final = 1024  # binds as tightly as an atom
ARGUMENT: Final = 1023
APPLICATION: Final = 1022
ARROW: Final = 25

COERCION: Final = "↑"
REWRITE: Final = "▸"
# A document's own notation hides one of these, where it overloads any other.
_HIDABLE: Final = ("⊕", "||", "&&", "!", "%", "^", "∘", REWRITE, COERCION)


class Notation:
    def __init__(self, fixity: str, precedence: int, symbol: str, name: str = "") -> None:
        self.fixity = fixity
        self.precedence = precedence
        self.symbol = symbol
        self.name = name  # of the prelude's function; empty for a document's own notation
        self.flipped = symbol in (">", "≥") and name != ""  # `a > b` is `b < a`
        self.is_hidable = symbol in _HIDABLE and name != ""
        # How tightly each operand must bind.
        self.left = precedence + (fixity in ("infixr", "infix"))
        self.right = precedence + (fixity in ("infixl", "infix"))
        self.operands = 2 if fixity.startswith("infix") else 1
        self.overloads: Notation | None = None  # the earlier meaning of this symbol

    @property
    def grouping(self) -> tuple[int, int, int]:
        """Two meanings of a symbol group alike if they agree in this."""
        return self.precedence, self.left, self.right

    def meanings(self) -> "list[Notation]":
        """This and the earlier meanings of its symbol, the latest first."""
        found = [self]
        while (earlier := found[-1].overloads) is not None:
            found.append(earlier)
        return found


class Notations:
    """All that reading a text takes from its context: the operators, and how names are read."""

    def __init__(self, declared: list[Notation], naming: Naming) -> None:
        self.declared = declared
        self.naming = naming
        own = {n.symbol for n in declared if not n.name}
        visible = [n for n in declared if not (n.is_hidable and n.symbol in own)]
        self.leading = {n.symbol: n for n in visible if n.fixity == "prefix"}
        self.trailing = {n.symbol: n for n in visible if n.fixity != "prefix"}
        self.symbols = tuple(sorted({n.symbol for n in declared}))
        self.has_own = bool(own)
        self.has_words = any(symbol[0].isalpha() or symbol[0] == "_" for symbol in self.symbols)
        # The symbols whose meanings do not all group alike.
        self.mixed = {
            n.symbol for n in declared if n.overloads and n.overloads.grouping != n.grouping
        }
        self.pattern: re.Pattern[str] | None = None  # the lexer's, made on first use

    def current(self, fixity: str, symbol: str) -> Notation | None:
        return (self.leading if fixity == "prefix" else self.trailing).get(symbol)

    def extended(self, notation: Notation) -> "Notations":
        return Notations([*self.declared, notation], self.naming)

    def with_naming(self, naming: Naming) -> "Notations":
        return self if naming == self.naming else Notations(self.declared, naming)


BUILTIN: Final = Notations(
    [
        Notation("infix", 20, "↔", "Iff"),
        Notation("infixr", 30, "∨", "Or"),
        Notation("infixr", 30, "⊕", "Sum"),
        Notation("infixl", 30, "||", "Bool.or"),
        Notation("infixr", 35, "∧", "And"),
        Notation("infixr", 35, "×", "Prod"),
        Notation("infixl", 35, "&&", "Bool.and"),
        Notation("prefix", 40, "!", "Bool.not"),
        Notation("prefix", 40, "¬", "Not"),
        Notation("infix", 50, "=", "Eq"),
        Notation("infix", 50, "≍", "HEq"),
        Notation("infix", 50, "≠", "Ne"),
        Notation("infix", 50, "<", "LT.lt"),
        Notation("infix", 50, "≤", "LE.le"),
        Notation("infix", 50, ">", "LT.lt"),
        Notation("infix", 50, "≥", "LE.le"),
        Notation("infixl", 65, "+", "Add.add"),
        Notation("infixl", 65, "-", "Sub.sub"),
        Notation("infixl", 65, "++", "Append.append"),
        Notation("infixr", 67, "::", "List.cons"),
        Notation("infixl", 70, "*", "Mul.mul"),
        Notation("infixl", 70, "/", "Div.div"),
        Notation("infixl", 70, "%", "Mod.mod"),
        Notation("prefix", 75, "-", "Neg.neg"),
        Notation("infixr", 75, REWRITE, REWRITE),
        Notation("infixr", 80, "^", "Pow.pow"),
        Notation("infixr", 90, "∘", "Function.comp"),
        Notation("prefix", MAX, COERCION, COERCION),
        Notation("postfix", MAX, "⁻¹", "Inv.inv"),
    ],
    Naming(),
)
