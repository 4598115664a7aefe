"""Pattern matching, as a tree and as text. A pattern is read as a term, and sorted out later."""

from hcongr.context.notation import ARGUMENT
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT
from hcongr.syntax.cursor import Cursor
from hcongr.syntax.tree import Abstraction, Ascription, Expr, Group, Hole, Name, Syntax


class Block(Expr):
    """A `match` or a form of proof. `elab/blocks.py` elaborates every kind."""


class Alias(Block):
    """The `@(pattern)` of `x@(pattern)`. It is read as an argument that follows `x`."""

    def __init__(self, start: int, end: int, pattern: Expr) -> None:
        super().__init__(start, end)
        self.pattern = pattern


class Alternative(Syntax):
    """`| patterns => body`. `words` are the tokens of the body, to tell what it may mention."""

    def __init__(self, start: int, end: int, patterns: list[Expr], body: Expr) -> None:
        super().__init__(start, end)  # the patterns
        self.patterns = patterns
        self.body = body
        self.words: list[str] = []


class Match(Block):
    """`match h : e, … with | …`. `equations` has the `h` of each subject."""

    def __init__(
        self, start: int, end: int, subjects: list[Expr], alternatives: list[Alternative]
    ) -> None:
        super().__init__(start, end)
        self.subjects = subjects
        self.equations: list[Name | None] = [None for _ in subjects]
        self.alternatives = alternatives
        self.is_partial = False  # it is made from part of another, so an alternative may be unused


class Equations(Block):
    """A function by cases on its arguments: `fun | …`, or the `| …` after a signature."""

    def __init__(self, start: int, end: int, alternatives: list[Alternative], is_fun: bool) -> None:
        super().__init__(start, end)
        self.alternatives = alternatives
        self.is_fun = is_fun  # after a signature, implicit arguments have patterns too


class MatchParser(Cursor):
    def term(self, precedence: int = 0) -> Expr:
        raise NotImplementedError

    def groups(self, into: list[Group] | None = None) -> list[Group]:
        raise NotImplementedError

    def matching(self) -> Expr | None:
        """The term here, if it matches on something."""
        word, start = self.word, self.index
        if word == "match":
            return self._match()
        if word == "nomatch":
            self.advance()
            subject = self.term()
            return Match(start, self.index, [subject], [])
        if word == "@" and self.words[start + 1] in ("(", "⟨", "["):
            self.advance()
            pattern = self.term(ARGUMENT)
            return Alias(start, self.index, pattern)
        if word == "let" and self.words[start + 1] in ("⟨", "("):
            return self.destructuring()
        if word == "fun" and self.words[start + 1] == "|":
            self.advance()
            alternatives = self.alternatives()
            return Equations(start, self.index, alternatives, True)
        return self._function() if word == "fun" and self._binds_pattern() else None

    def equations(self) -> Expr:
        """The `| …` that follow a signature."""
        start = self.index
        alternatives = self.alternatives()
        return Equations(start, self.index, alternatives, False)

    def value(self) -> Expr:
        """What follows a signature: `:=` and a term, or equations."""
        if self.word == "|":
            return self.equations()
        self.expect(":=")
        return self.term()

    def if_let(self) -> Expr:
        """`if let p := e then a else b` is `match e with | p => a | _ => b`."""
        start = self.index
        margin, self.margin = self.margin, -1
        self.go_to(start + 2)
        pattern = self.term()
        self.expect(":=")
        with self.until("then"):
            subject = self.term()
        self.expect("then")
        with self.until("else"):
            first = self._alternative([pattern], self.term())
        otherwise = Hole(self.index, self.index + 1)
        self.expect("else")
        self.margin = margin
        second = self._alternative([otherwise], self.term())
        return Match(start, self.index, [subject], [first, second])

    def _match(self) -> Expr:
        start = self.index
        self.advance()
        if self.word == "(" and self.words[start + 2 : start + 4] == ["motive", ":="]:
            raise self.unsupported("`(motive := …)`", "give the type as `(match … : T)`")
        subjects: list[Expr] = []
        equations: list[Name | None] = []
        while not subjects or self.accept(","):
            is_named = (self.at_name() or self.word == "_") and self.words[self.index + 1] == ":"
            equations.append(self.take_name() if is_named else None)
            if is_named:
                self.advance()
            subjects.append(self.term())
        self.expect("with")
        alternatives = self.alternatives()
        match = Match(start, self.index, subjects, alternatives)
        match.equations = equations
        return match

    def alternatives(self) -> list[Alternative]:
        """As in Lean, a line that starts with a `|` further left belongs to an outer `match`."""
        if self.word != "|":
            raise self.unexpected("`|`")
        column = self.tokens.column(self.index)
        found: list[Alternative] = []
        while self.word == "|":
            if self.tokens.starts_line(self.index) and self.tokens.column(self.index) < column:
                self.breaks.append(self.index)
                break
            rows: list[list[Expr]] = []
            while self.accept("|"):
                meter.tick()
                rows.append([self.term()])
                while self.accept(","):
                    rows[-1].append(self.term())
            self.expect("=>")
            body = self.term()
            found += [self._alternative(row, body) for row in rows]
        return found

    def _alternative(self, patterns: list[Expr], body: Expr) -> Alternative:
        alternative = Alternative(patterns[0].start, patterns[-1].end, patterns, body)
        alternative.words = self.words[patterns[-1].end : self.index]
        return alternative

    def destructuring(self) -> Expr:
        """`let (a, b) := e; body`, and the same with `have` or `⟨…⟩`."""
        start, margin = self.index, self.margin
        self.margin = self.tokens.column(start)
        self.advance()
        pattern = self.term(ARGUMENT)
        type = self.term() if self.accept(":") else None
        self.expect(":=")
        value = self.term()
        if type is not None:
            value = Ascription(type.start, value.end, value, type)
        if not self.accept(";") and not self.at_margin():
            raise self.unexpected("`;`")
        self.margin = margin
        alternative = self._alternative([pattern], self.term())
        return Match(start, self.index, [value], [alternative])

    def _binds_pattern(self) -> bool:
        """Whether one of the binders of the `fun` here is a pattern."""
        index = self.index + 1
        while True:
            word = self.words[index]
            if self._is_pattern(index):
                return True
            if word in ("(", "{", "["):
                index = self._after_brackets(index)
            elif word == "_" or self.is_name(word):
                index += 1
            else:
                return False

    def _is_pattern(self, index: int) -> bool:
        """`⟨…⟩`, or brackets that hold more than names before any `:`."""
        if self.words[index] != "(":
            return self.words[index] == "⟨"
        after = index + 1
        while self.words[after] == "_" or self.is_name(self.words[after]):
            after += 1
        return after == index + 1 or self.words[after] not in (":", ")", ":=")

    def _after_brackets(self, index: int) -> int:
        depth = 0
        while index < len(self.words) - 1:
            meter.tick()
            word = self.words[index]
            depth += (word in ("(", "{", "[", ".{")) - (word in (")", "}", "]"))
            index += 1
            if depth == 0:
                break
        return index

    def _function(self) -> Expr:
        """`fun x ⟨a, b⟩ => e` is `fun x => fun | ⟨a, b⟩ => e`."""
        start = self.index
        self.advance()
        binders: list[Group | Expr] = []
        while self.word != "=>":
            if self._is_pattern(self.index):
                binders.append(self.term(ARGUMENT))
            else:
                binders.append(self.binder())
        self.advance()
        body = self.term()
        for binder in reversed(binders):
            if isinstance(binder, Group):
                body = Abstraction(binder.start, self.index, "fun", [binder], body)
            else:
                body = Equations(
                    binder.start, self.index, [self._alternative([binder], body)], True
                )
        body.start = start
        return body

    def binder(self) -> Group:
        if self.word in ("(", "{", "["):
            return self.group()
        name = self.take_name() if self.word == "_" else self.name()
        return Group(name.start, name.end, [name], None, EXPLICIT)

    def group(self) -> Group:
        raise NotImplementedError
