"""Operators. A table is immutable: declaring a notation makes a new one."""

import re
from typing import Final

MAX: Final = 1024  # binds as tightly as an atom
ARGUMENT: Final = 1023
APPLICATION: Final = 1022
ARROW: Final = 25


class Notation:
    def __init__(self, fixity: str, precedence: int, symbol: str, name: str = "") -> None:
        self.fixity = fixity
        self.precedence = precedence
        self.symbol = symbol
        self.name = name  # of the prelude's function; empty for a document's own notation
        self.flipped = symbol in (">", "≥") and name != ""  # `a > b` is `b < a`
        # How tightly each operand must bind.
        self.left = precedence + (fixity in ("infixr", "infix"))
        self.right = precedence + (fixity in ("infixl", "infix"))
        self.operands = 2 if fixity.startswith("infix") else 1
        self.overloads: Notation | None = None  # the earlier meaning of this symbol


class Notations:
    def __init__(self, declared: list[Notation]) -> None:
        self.declared = declared
        self.leading = {n.symbol: n for n in declared if n.fixity == "prefix"}
        self.trailing = {n.symbol: n for n in declared if n.fixity != "prefix"}
        self.symbols = tuple(sorted({n.symbol for n in declared}))
        self.has_words = any(symbol[0].isalpha() or symbol[0] == "_" for symbol in self.symbols)
        self.pattern: re.Pattern[str] | None = None  # the lexer's, made on first use

    def current(self, fixity: str, symbol: str) -> Notation | None:
        return (self.leading if fixity == "prefix" else self.trailing).get(symbol)

    def extended(self, notation: Notation) -> "Notations":
        return Notations([*self.declared, notation])


BUILTIN: Final = Notations(
    [
        Notation("infix", 20, "↔", "Iff"),
        Notation("infixr", 30, "∨", "Or"),
        Notation("infixr", 35, "∧", "And"),
        Notation("infixr", 35, "×", "Prod"),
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
        Notation("prefix", 75, "-", "Neg.neg"),
        Notation("postfix", MAX, "⁻¹", "Inv.inv"),
    ]
)
