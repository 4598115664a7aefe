"""Binders, and the terms that start with them: `fun`, `∀`, `∃`, `Σ`, `{x // p}` and `let`."""

from typing import Final

from hcongr.context.notation import BUILTIN
from hcongr.context.positions import SourceError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT, IMPLICIT, INSTANCE
from hcongr.syntax.proofs import ProofParser
from hcongr.syntax.tree import (
    Abstraction,
    Expr,
    Group,
    Let,
    Name,
    Operation,
    Retyping,
)

CLOSING: Final = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
_MODES: Final = {"(": EXPLICIT, "{": IMPLICIT, "[": INSTANCE}
QUANTIFIERS: Final = {"∀": "∀", "∃": "Exists", "Σ": "Sigma", "fun": "fun"}
_BOUNDS: Final = ("<", "≤", ">", "≥", "≠")


class BinderParser(ProofParser):
    def _dependent_domain(self) -> Group | None:
        """The `(x : A)`, `{x : A}` or `[C]` here, if an arrow follows it."""
        if self.word not in _MODES or (self.word != "[" and not self._names_then_colon()):
            return None
        depth = 0
        for index in range(self.index, len(self.words) - 1):
            meter.tick()
            word = self.words[index]
            depth += (word in _MODES or word == ".{") - (word in (")", "]", "}"))
            if depth == 0:
                if self.words[index + 1] == "×" and self.word == "(":
                    raise self.unsupported("`(x : A) × B`", "write `Σ x : A, B`")
                return self.group() if self.words[index + 1] == "→" else None
            if (
                depth == 1
                and word == ","
                and self.word == "["
                and self.words[self.index + 1] != "∀"
            ):
                return None
        return None

    def _names_then_colon(self) -> bool:
        index = self.index + 1
        while self.is_name(self.words[index]) or self.words[index] == "_":
            index += 1
        return index > self.index + 1 and self.words[index] == ":"

    def _subtype(self, start: int) -> Expr:
        name = self.name()
        if self.word in ("with", ",", "}"):
            self.go_to(start)
            raise self.unsupported(
                "this form of `{ … }`", "give every field, as in `{ x := a, y := b }`"
            )
        type = self.term() if self.accept(":") else None
        group = Group(name.start, self.index, [name], type, EXPLICIT)
        self.expect("//")
        body = self.term()
        self.expect("}")
        return Abstraction(start, self.index, "Subtype", [group], body)

    def _abstraction(self) -> Expr:
        start, former = self.index, QUANTIFIERS[self.word]
        self.advance()
        groups = self.groups()
        if self.word in ("|", "⟨"):
            raise self._pattern()
        if not groups:
            raise self.unexpected("a binder")
        is_plain = self.index == start + 2
        if is_plain and self.word in _BOUNDS and former in ("∀", "Exists"):
            return self._bounded(start, former, groups[0])
        if self.accept(":"):
            type = self.term()
            for group in groups:
                group.type = group.type or type
        if former == "fun" and self.word == ",":
            raise self.unsupported("Lean 3's `λ x, e`", "write `fun x => e`")
        if former != "fun" and self.word in self.notations.trailing:
            raise self.unsupported("this bound in a binder", "write it after the `,`")
        self.expect("=>" if former == "fun" else ",")
        body = self.term()
        return Abstraction(start, self.index, former, groups, body)

    def _bounded(self, start: int, former: str, group: Group) -> Expr:
        """`∀ x < n, p` is `∀ x, x < n → p`, and `∃ x < n, p` is `∃ x, x < n ∧ p`."""
        token, relation = self.index, self.notations.trailing[self.word]
        name = group.names[0]
        if name.text == "_":
            raise name.error("a variable with a bound needs a name")
        self.advance()
        sides = [Name(token, name.text), self.term()]
        bound = Operation(name.start, self.index, token, relation, sides)
        bound.is_grouped = True
        self.expect(",")
        body = self.term()
        if former == "∀":
            premise = Group(bound.start, bound.end, [], bound, EXPLICIT)
            return Abstraction(start, self.index, former, [group, premise], body)
        both = Operation(bound.start, self.index, bound.end, BUILTIN.trailing["∧"], [bound, body])
        both.is_grouped = True
        return Abstraction(start, self.index, former, [group], both)

    def _let(self) -> Expr:
        start = self.index
        bindings: list[tuple[Name, Expr]] = []
        while self.word == "let" and self.words[self.index + 1] not in ("⟨", "("):
            margin = self.margin
            self.margin = self.tokens.column(self.index)
            self.advance()
            if self.word == "rec" and self.is_name(self.words[self.index + 1]):
                raise self.unsupported("`let rec`", "make it a `def` of its own")
            bindings.append(self.assignment())
            if not self.accept(";") and not self.at_margin():
                raise self.unexpected("`;`")
            self.margin = margin
        body = self.term()
        return Let(start, self.index, bindings, body)

    def assignment(self) -> tuple[Name, Expr]:
        """`name binders : type := value`, with the binders and the type moved into the value."""
        name = self._binder_name()
        groups = self.groups()
        type = self.term() if self.accept(":") else None
        value = self.value()
        if type is not None:
            value = Retyping(value.start, value.end, value, type)
        if groups:
            value = Abstraction(groups[0].start, value.end, "fun", groups, value)
        return name, value

    def groups(self, into: list[Group] | None = None) -> list[Group]:
        """`into` keeps those that came before an error."""
        groups: list[Group] = [] if into is None else into
        while not self.at_margin():
            if self.word in _MODES:
                groups.append(self.group())
            elif self.at_name() or self.word == "_":
                name = self.take_name()
                groups.append(Group(name.start, name.end, [name], None, EXPLICIT))
            else:
                break
        return groups

    def group(self) -> Group:
        start, bracket = self.index, self.word
        is_named = bracket != "[" or self._names_then_colon()
        margin, stops, self.margin, self.stops = self.margin, self.stops, -1, ()
        self.advance()
        names: list[Name] = []
        while is_named and (not names or self.at_name() or self.word == "_"):
            meter.tick()
            names.append(self._binder_name())
        if names and self.word == "," and bracket == "(":
            raise self._pattern()
        type = self.term() if not is_named or self.accept(":") else None
        if self.word == ":=":
            raise self.unsupported("a default value", "pass the argument")
        self.expect(CLOSING[bracket])
        self.margin, self.stops = margin, stops
        return Group(start, self.index, names, type, _MODES[bracket])

    def _pattern(self) -> SourceError:
        return self.unsupported("a pattern in this binder", "name it, and use `match`")

    def _binder_name(self) -> Name:
        if self.word in ("⟨", "("):
            raise self._pattern()
        return self.take_name() if self.word == "_" else self.name()
