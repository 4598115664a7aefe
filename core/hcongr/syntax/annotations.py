"""Parses the attributes in `@[…]` and `attribute […]`."""

from typing import Final

from hcongr.context.notation import ARGUMENT
from hcongr.syntax.lexer import END
from hcongr.syntax.term_parser import TermParser
from hcongr.syntax.tree import Attribute, Expr

ATTRIBUTES: Final = ("ematch", "grind", "instance", "reducible", "refl", "symm", "trans", "congr")
# What may follow `grind`, and its usual spelling. The lexer has made `<=` into `≤`.
_MODIFIERS: Final = {
    **{word: word for word in ("", "=", "=_", "_=_", "→", "←", "cases", "intro")},
    **dict.fromkeys(("<-", "←=", "<-=", "≤", "⇐"), "←"),
    **dict.fromkeys(("=>", "⇒", ".", "·"), ""),
    "caseseager": "cases",
}


def parse_attributes(p: TermParser) -> list[Attribute]:
    """From after the opening bracket to after the closing one."""
    attributes = [_attribute(p)]
    while p.accept(","):
        attributes.append(_attribute(p))
    p.expect("]")
    return attributes


def _attribute(p: TermParser) -> Attribute:
    start, name = p.index, p.word
    if name not in ATTRIBUTES:
        if not name.isidentifier():
            raise p.unexpected("an attribute")
        known = ", ".join([f"`{attribute}`" for attribute in ATTRIBUTES])
        raise p.unsupported(f"the attribute `{name}`", f"there are {known}")
    p.advance()
    modifier = _modifier(p) if name == "grind" else ""
    patterns: list[list[Expr]] = []
    while name == "ematch" and p.word == "(":
        patterns.append([])
        while p.word == "(":
            patterns[-1].append(p.term(ARGUMENT))
        if p.word == "," and p.words[p.index + 1] == "(":
            p.advance()
    attribute = Attribute(start, p.index, name, patterns)
    attribute.modifier = modifier
    return attribute


def _modifier(p: TermParser) -> str:
    start = p.index
    while p.word not in ("]", ",", END) and p.index < start + 3:
        p.advance()
    written = "".join(p.words[start : p.index])
    if written not in _MODIFIERS:
        p.go_to(start)
        known = "there are `=`, `=_`, `_=_`, `→`, `←`, `cases` and `intro`"
        raise p.unsupported(f"`grind {written[:40]}`", known)
    return _MODIFIERS[written]
