"""Terms, by precedence climbing."""

from typing import Final

from hcongr.context.notation import APPLICATION, ARGUMENT, ARROW, MAX, Notations
from hcongr.context.positions import SourceError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT, IMPLICIT, INSTANCE
from hcongr.syntax.cursor import Cursor
from hcongr.syntax.lexer import Tokens, is_name
from hcongr.syntax.tree import (
    Abstraction,
    Application,
    Ascription,
    Bracketed,
    Expr,
    Field,
    Group,
    Hole,
    Let,
    LevelSyntax,
    Name,
    Operation,
    Sorry,
    Universe,
)

MAX_NESTING: Final = 5_000
MAX_LEVEL: Final = 1_000

_CLOSING: Final = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
_MODES: Final = {"(": EXPLICIT, "{": IMPLICIT, "[": INSTANCE}
_QUANTIFIERS: Final = {"∀": "∀", "∃": "Exists", "Σ": "Sigma", "fun": "fun"}
_STARTS_ARGUMENT: Final = frozenset(
    ["(", "[", "⟨", "{", "_", "@", "sorry", "Prop", "Type", "Sort", "fun", "¬", "by"]
)


class TermParser(Cursor):
    def __init__(self, tokens: Tokens, notations: Notations) -> None:
        super().__init__(tokens, notations)
        self._nesting = 0

    def term(self, precedence: int = 0) -> Expr:
        """A term that binds at least as tightly as `precedence`."""
        outer = self._nesting
        self._descend()
        with meter:
            start = self.index
            result = self._trailing(start, self._leading(precedence), precedence)
        self._nesting = outer
        return result

    def _descend(self) -> None:
        self._nesting += 1
        if self._nesting > 2 * MAX_NESTING + 2:  # `f (…)` descends twice
            raise self.error(f"this term is nested past the limit of {MAX_NESTING:,} levels")

    def _trailing(self, start: int, left: Expr, precedence: int) -> Expr:
        binds = MAX  # how tightly `left` does
        while not self.at_margin():
            word, token = self.word, self.index
            if word == ")":
                break
            notation = self.notations.trailing.get(word)
            if notation is not None:
                if notation.precedence < precedence:
                    break
                if binds < notation.left:
                    raise self.error(f"`{word}` does not chain with this operator; add parentheses")
                self.advance()
                args = [left] if notation.operands == 1 else [left, self.term(notation.right)]
                left = Operation(start, self.index, token, notation, args)
                binds = notation.precedence
            elif word == "→" and precedence <= ARROW:
                return self._arrows(start, Group(start, token, [], left, EXPLICIT), precedence)
            elif word.startswith(".") and len(word) > 1 and word != ".{":
                self.advance()
                left = Field(start, self.index, left, word[1:])
            elif precedence <= APPLICATION and binds >= MAX and self._at_argument():
                args = [self.term(ARGUMENT)]
                while self._at_argument() and not self.at_margin():
                    args.append(self.term(ARGUMENT))
                left = Application(start, self.index, left, args)
                binds = APPLICATION
                continue
            else:
                break
            self._descend()
        return left

    def _at_argument(self) -> bool:
        if self.at_name() or self.word in _STARTS_ARGUMENT or self.at_number():
            return True
        prefix = self.notations.leading.get(self.word)
        return prefix is not None and prefix.precedence >= MAX

    def _arrows(self, start: int, first: Group, precedence: int) -> Expr:
        """`A → (x : B) → C` as one telescope, however long."""
        groups = [first]
        while True:
            self.expect("→")
            begin = self.index
            group = self._dependent_domain()
            if group is None:
                body = self.term(ARROW + 1)
                if self.word != "→" or self.at_margin():
                    break
                group = Group(begin, self.index, [], body, EXPLICIT)
            groups.append(group)
        result = Abstraction(start, self.index, "∀", groups, body)
        return self._trailing(start, result, precedence) if precedence < ARROW else result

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

    def _leading(self, precedence: int) -> Expr:
        word, start = self.word, self.index
        if self.at_name():
            return self._reference()
        if word in _CLOSING:
            group = self._dependent_domain() if precedence <= ARROW else None
            return self._bracketed() if group is None else self._arrows(start, group, ARROW)
        if self.at_number():
            return self.number()
        if word in _QUANTIFIERS:
            return self._abstraction()
        if word in ("Prop", "Type", "Sort"):
            return self._universe(precedence)
        if word == "let":
            return self._let()
        if self.accept("@"):
            name = self._reference()
            name.explicit = True
            return name
        if self.accept("_"):
            return Hole(start, self.index)
        if self.accept("sorry"):
            return Sorry(start, self.index)
        notation = self.notations.leading.get(word)
        if notation is not None:
            self.advance()
            operand = self.term(notation.right)
            return Operation(start, self.index, start, notation, [operand])
        if word == "by":
            raise self.unsupported("`by` inside a term", "state it as a goal of its own")
        if word.startswith('"'):
            raise self.unsupported("a string", "declare a constant")
        if word.startswith(".") and is_name(word[1:]):
            raise self.unsupported(f"`{word[:40]}` without its type", "write the name in full")
        raise self.unexpected("a term")

    def _reference(self) -> Name:
        name = self.name()
        if self.accept(".{"):
            name.levels = [self._level()]
            while self.accept(","):
                name.levels.append(self._level())
            self.expect("}")
            name.end = self.index
        return name

    def _bracketed(self) -> Expr:
        start, bracket = self.index, self.word
        margin, self.margin = self.margin, -1
        self.advance()
        if bracket == "{":
            result = self._subtype(start)
        elif self.accept(_CLOSING[bracket]):
            result = Bracketed(start, self.index, bracket, [])
        else:
            items = [self.term()]
            if bracket == "(" and self.accept(":"):
                type = self.term()
                items = [Ascription(start, self.index + 1, items[0], type)]
            while self.accept(","):
                items.append(self.term())
            if self.word == ":=":
                raise self.unsupported("a named argument", "use `@` and give every argument")
            self.expect(_CLOSING[bracket])
            is_plain = bracket == "(" and len(items) == 1
            result = items[0] if is_plain else Bracketed(start, self.index, bracket, items)
        self.margin = margin
        return result

    def _subtype(self, start: int) -> Expr:
        name = self.name()
        if self.word in (":=", "with", ",", "}"):
            self.go_to(start)
            raise self.unsupported("`{ … }` for a structure or a set", "use `⟨…⟩`")
        type = self.term() if self.accept(":") else None
        group = Group(name.start, self.index, [name], type, EXPLICIT)
        self.expect("//")
        body = self.term()
        self.expect("}")
        return Abstraction(start, self.index, "Subtype", [group], body)

    def _abstraction(self) -> Expr:
        start, former = self.index, _QUANTIFIERS[self.word]
        self.advance()
        groups = self.groups()
        if self.word in ("|", "⟨"):
            raise self._pattern()
        if not groups:
            raise self.unexpected("a binder")
        if self.accept(":"):
            type = self.term()
            for group in groups:
                group.type = group.type or type
        if former == "fun" and self.word == ",":
            raise self.unsupported("Lean 3's `λ x, e`", "write `fun x => e`")
        if former != "fun" and self.word in self.notations.trailing:
            raise self.unsupported("a bound in a binder", "write it after the `,`")
        self.expect("=>" if former == "fun" else ",")
        body = self.term()
        return Abstraction(start, self.index, former, groups, body)

    def _let(self) -> Expr:
        start = self.index
        bindings: list[tuple[Name, Expr]] = []
        while self.word == "let":
            margin = self.margin
            self.margin = self.tokens.column(self.index)
            self.advance()
            if self.word == "rec" and self.is_name(self.words[self.index + 1]):
                raise self.unsupported("`let rec`", "use the recursor")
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
        self.expect(":=")
        value = self.term()
        if type is not None:
            value = Ascription(value.start, value.end, value, type)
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
        margin, self.margin = self.margin, -1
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
        self.expect(_CLOSING[bracket])
        self.margin = margin
        return Group(start, self.index, names, type, _MODES[bracket])

    def _pattern(self) -> SourceError:
        return self.unsupported("pattern matching in a binder", "use fields or the recursor")

    def _binder_name(self) -> Name:
        if self.word in ("⟨", "("):
            raise self._pattern()
        return self.take_name() if self.word == "_" else self.name()

    def _universe(self, precedence: int) -> Expr:
        start, word = self.index, self.word
        self.advance()
        if word != "Prop" and self.word == "*":
            raise self.unsupported(f"`{word}*`", f"write `{word} _` or `{word} u`")
        level = LevelSyntax(start, self.index, "", [], 0)
        has_level = self.at_name() or self.at_number() or self.word in ("(", "_")
        if word != "Prop" and precedence < ARGUMENT and has_level and not self.at_margin():
            level = self._level_atom()
        level.offset += word == "Type"
        return Universe(start, self.index, level)

    def _level(self) -> LevelSyntax:
        start, head = self.index, self.word
        if head in ("max", "imax"):
            self.advance()
            operands = [self._level_atom(), self._level_atom()]
            while self.at_name() or self.at_number() or self.word in ("(", "_"):
                operands.append(self._level_atom())
            level = LevelSyntax(start, self.index, head, operands, 0)
        else:
            level = self._level_atom()
        while self.accept("+"):
            level.offset += self._level_number()
        return level

    def _level_atom(self) -> LevelSyntax:
        start = self.index
        if self.accept("("):
            with meter:
                level = self._level()
            self.expect(")")
            return level
        if self.at_number():
            return LevelSyntax(start, start + 1, "", [], self._level_number())
        return LevelSyntax(start, start + 1, self._binder_name().text, [], 0)

    def _level_number(self) -> int:
        number = self.number()
        if number.value > MAX_LEVEL:
            raise number.error(f"this universe level is past the limit of {MAX_LEVEL:,}")
        return number.value
