"""Terms, by precedence climbing."""

from typing import Final

from hcongr.context.notation import APPLICATION, ARGUMENT, ARROW, MAX, Notations
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT
from hcongr.syntax.binder_parser import CLOSING, QUANTIFIERS, BinderParser
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.quotes import unquote
from hcongr.syntax.sorts import parse_level, parse_sort
from hcongr.syntax.tree import (
    Abstraction,
    Application,
    Ascription,
    Assignments,
    Bracketed,
    Conditional,
    Dotted,
    Expr,
    Field,
    Group,
    Hole,
    Name,
    NamedArgument,
    Operation,
    Quoted,
    Sorry,
)

MAX_NESTING: Final = 5_000

_STARTS_ARGUMENT: Final = frozenset(
    ["(", "[", "⟨", "{", "_", "@", "sorry", "Prop", "Type", "Sort", "fun", "¬", "·"]
)


class TermParser(BinderParser):
    def __init__(self, tokens: Tokens, notations: Notations) -> None:
        super().__init__(tokens, notations)
        self._nesting = 0
        self._dots: list[Name] | None = None  # each `·` so far in the innermost parentheses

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
                if binds < notation.left and not self._may_regroup(word, left):
                    raise self.error(f"`{word}` does not chain with this operator; add parentheses")
                self.advance()
                args = [left] if notation.operands == 1 else [left, self.term(notation.right)]
                left = Operation(start, self.index, token, notation, args)
                binds = notation.precedence
            elif word == "→" and precedence <= ARROW:
                return self._arrows(start, self._side(start, left), precedence)
            elif word.startswith(".") and len(word) > 1 and not self._at_dotted() and word != ".{":
                self.advance()
                left = Field(start, self.index, left, word[1:])
            elif precedence <= APPLICATION and binds >= MAX and self._at_argument():
                args = [self._argument()]
                while self._at_argument() and not self.at_margin():
                    args.append(self._argument())
                left = Application(start, self.index, left, args)
                binds = APPLICATION
                continue
            else:
                break
            self._descend()
        return left

    def _may_regroup(self, symbol: str, left: Expr) -> bool:
        """Another meaning of one of the two operators may chain: the elaborator decides."""
        mixed = self.notations.mixed
        return symbol in mixed or (isinstance(left, Operation) and left.notation.symbol in mixed)

    def _at_argument(self) -> bool:
        word = self.word
        if self.at_name() or self.at_number():
            return True
        prefix = self.notations.leading.get(word)
        if prefix is not None:
            return prefix.precedence >= MAX or word == "¬" or prefix.name == "Bool.not"
        if word in _STARTS_ARGUMENT:
            return word not in self.notations.trailing
        return self._at_quoted() or self._at_dotted()

    def _at_quoted(self) -> bool:
        word = self.word
        return len(word) > 1 and word[0] in "\"'" and word not in self.notations.symbols

    def _at_dotted(self) -> bool:
        """`f .x` has an argument, where `f.x` has a field."""
        word = self.word
        if word != "." and not (word.startswith(".") and word[1].isidentifier()):
            return False
        if not self.tokens.is_spaced(self.index):
            return False
        self.breaks.append(self.index)
        return True

    def _argument(self) -> Expr:
        start = self.index
        is_named = self.word == "(" and self.is_name(self.words[start + 1])
        if not is_named or self.words[start + 2] != ":=":
            return self.term(ARGUMENT)
        margin, self.margin = self.margin, -1
        self.advance()
        name = self.name()
        self.advance()
        value = self.term()
        self.expect(")")
        self.margin = margin
        return NamedArgument(start, self.index, name, value)

    def _side(self, start: int, side: Expr) -> Group:
        """One side of an arrow, which has just been read."""
        if isinstance(side, Operation) and side.end == self.index:
            side.is_beside_arrow = True
        return Group(start, self.index, [], side, EXPLICIT)

    def _arrows(self, start: int, first: Group, precedence: int) -> Expr:
        """`A → (x : B) → C` as one telescope, however long."""
        groups = [first]
        while True:
            self.expect("→")
            begin = self.index
            group = self._dependent_domain()
            if group is None:
                body = self.term(ARROW + 1)
                if self.word != "→" and self._operator_precedence() == ARROW:
                    body = self._trailing(begin, body, ARROW)
                group = self._side(begin, body)
                if self.word != "→" or self.at_margin():
                    break
            groups.append(group)
        # A dependent arrow, like `∀`, takes all that is to its right.
        count = len(groups)
        while count and not groups[count - 1].names and groups[count - 1].mode == EXPLICIT:
            count -= 1
        if count and 0 <= self._operator_precedence() < ARROW:
            groups, rest = groups[:count], groups[count:]
            begin = rest[0].start if rest else begin
            body = Abstraction(begin, self.index, "∀", rest, body) if rest else body
            body = self._trailing(begin, body, 0)
        result = Abstraction(start, self.index, "∀", groups, body)
        return self._trailing(start, result, precedence) if precedence < ARROW else result

    def _operator_precedence(self) -> int:
        notation = self.notations.trailing.get(self.word)
        return -1 if notation is None else notation.precedence

    def _leading(self, precedence: int) -> Expr:
        word, start = self.word, self.index
        if self.at_name():
            return self._conditional() if self.at_soft_keyword() else self._reference()
        if word in CLOSING:
            group = self._dependent_domain() if precedence <= ARROW else None
            return self._bracketed() if group is None else self._arrows(start, group, ARROW)
        if self.at_number():
            return self.number()
        block = self.proof_or_match()
        if block is not None:
            return block
        if word in QUANTIFIERS:
            return self._abstraction()
        if word in ("Prop", "Type", "Sort"):
            return parse_sort(self, precedence >= ARGUMENT)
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
        if self._at_quoted():
            return self._quoted()
        if word in ("·", "."):
            return self._dot()
        if word.startswith(".") and word[1:2].isidentifier():
            self.advance()
            return Dotted(start, word[1:])
        raise self.unexpected("a term")

    def _conditional(self) -> Expr:
        start, function = self.index, "ite" if self.word == "if" else "cond"
        if function == "ite" and self.words[start + 1] == "let":
            return self.if_let()
        margin, self.margin = self.margin, -1
        self.advance()
        proof: Name | None = None
        if function == "ite" and self.word and self.words[self.index + 1] == ":":
            function, proof = "dite", self._binder_name()
            self.advance()
        args: list[Expr] = []
        for keyword in ("then", "else"):
            with self.until(keyword):
                args.append(self.term())
            self.expect(keyword)
        self.margin = margin
        args.append(self.term())
        if proof is not None:
            for i in (1, 2):
                binder = Group(proof.start, args[i].start, [proof], None, EXPLICIT)
                args[i] = Abstraction(args[i].start, args[i].end, "fun", [binder], args[i])
        return Conditional(start, self.index, function, args)

    def _quoted(self) -> Expr:
        is_string = self.word[0] == '"'
        try:
            literal = Quoted(self.index, unquote(self.word), is_string)
        except ValueError as error:
            raise self.error(str(error)) from None
        if not is_string and len(literal.codes) != 1:
            raise self.error("single quotes hold one character")
        self.advance()
        return literal

    def _dot(self) -> Expr:
        if self._dots is None:
            raise self.error(
                f"`{self.word}` needs parentheses around its function, as in `(· + 1)`"
            )
        self._dots.append(Name(self.index, f"·{len(self._dots) + 1}"))
        self.advance()
        return self._dots[-1]

    def _over_dots(self, body: Expr) -> Expr:
        """`body` as a function of each `·` in it."""
        dots, self._dots = self._dots, None
        if not dots:
            return body
        binder = Group(body.start, body.start, dots, None, EXPLICIT)
        return Abstraction(body.start, body.end, "fun", [binder], body)

    def _reference(self) -> Name:
        name = self.name()
        if self.accept(".{"):
            name.levels = [parse_level(self)]
            while self.accept(","):
                name.levels.append(parse_level(self))
            self.expect("}")
            name.end = self.index
        return name

    def _bracketed(self) -> Expr:
        start, bracket = self.index, self.word
        margin, stops, self.margin, self.stops = self.margin, self.stops, -1, ()
        self.advance()
        if bracket == "{":
            is_structure = self.at_name() and self.words[self.index + 1] == ":="
            result = self._structure(start) if is_structure else self._subtype(start)
        elif self.accept(CLOSING[bracket]):
            result = Bracketed(start, self.index, bracket, [])
        elif bracket == "(":
            result = self._parenthesised(start)
        else:
            items = self._items(self.term(), CLOSING[bracket])
            result = Bracketed(start, self.index, bracket, items)
        self.margin, self.stops = margin, stops
        return result

    def _structure(self, start: int) -> Expr:
        """`{ x := a, y := b }`. A line break may stand for the comma."""
        fields: list[tuple[Name, Expr]] = []
        while not self.accept("}"):
            self.margin = self.tokens.column(self.index)
            fields.append(self.assignment())
            if not self.accept(",") and self.word != "}" and not self.at_margin():
                raise self.unexpected("`,` or `}`")
        return Assignments(start, self.index, fields)

    def _items(self, first: Expr, closing: str) -> list[Expr]:
        items = [first]
        while self.accept(","):
            items.append(self.term())
        self.expect(closing)
        return items

    def _parenthesised(self, start: int) -> Expr:
        outer, self._dots = self._dots, []
        result = self.term()
        if self.accept(":"):
            value = self._over_dots(result)
            type = self.term()
            result = Ascription(start, self.index + 1, value, type)
        items = self._items(result, ")")
        if len(items) > 1:
            result = Bracketed(start, self.index, "(", items)
        result, self._dots = self._over_dots(result), outer
        return result
