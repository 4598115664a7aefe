"""The forms of proof, as trees and as text: `by`, `induction`, `cases`, `have`, `show`, `calc`."""

from typing import Final

from hcongr.kernel.meter import meter
from hcongr.syntax.lexer import END
from hcongr.syntax.matches import Block, MatchParser
from hcongr.syntax.tree import Abstraction, Ascription, Expr, Name, Retyping, Tactic

CLOSERS: Final = ("cc", "ematch", "grind", "sorry")
SPLITTERS: Final = ("induction", "cases")
BLOCK_WORDS: Final = ("match", "with", "nomatch", "have", "show", "calc")
THEN_ALL: Final = "<;>"
_OTHER_TACTICS: Final = (
    "use `cc`, `ematch`, `grind`, `induction x <;> t`, `cases x <;> t`, `calc` or a proof term; "
    "for more, use the `hcongr` tactic inside Lean"
)
_DIRECTIONS: Final = ("=", "_", "→", "←")  # of a lemma in Lean's lists; here all are tried
_ENDS_STEPS: Final = (END, ")", "]", "}", "⟩", ",", ";", "|", ":", "then", "else")


class CaseSplit(Block):
    """`induction x generalizing y <;> rest`, or `cases h : e <;> rest`."""

    def __init__(self, start: int, keyword: str, subject: Expr, rest: Expr) -> None:
        super().__init__(start, rest.end)
        self.keyword = keyword
        self.subject = subject
        self.rest = rest  # a `Tactic` or another split
        self.token = start  # of the keyword
        self.equation: Name | None = None
        self.generalised: list[Name] = []


class Have(Block):
    """Consecutive `have`s. Each value has its binders and its type moved into it."""

    def __init__(self, start: int, facts: list[tuple[Name, Expr]], body: Expr) -> None:
        super().__init__(start, body.end)
        self.facts = facts
        self.body = body


class Calc(Block):
    """Each step is a relation and its proof. `first` is the `a` of a first line `calc a`."""

    def __init__(self, start: int, end: int, first: Expr | None) -> None:
        super().__init__(start, end)
        self.first = first
        self.steps: list[tuple[Expr, Expr]] = []


def is_tactic(syntax: Expr | None) -> bool:
    return isinstance(syntax, (Tactic, CaseSplit))


def closer_of(syntax: Expr) -> Tactic:
    """The tactic that ends a chain of splits."""
    while isinstance(syntax, CaseSplit):
        syntax = syntax.rest
    assert isinstance(syntax, Tactic)
    return syntax


class ProofParser(MatchParser):
    def proof_or_match(self) -> Expr | None:
        """The term here, if it starts with one of the keywords of this module or of `match`."""
        word = self.word
        if word == "by":
            return self._by()
        if word == "have":
            return self._have()
        if word == "show":
            return self._show()
        if word == "calc":
            return self._calc()
        return self.matching()

    def _by(self) -> Expr:
        start = self.index
        self.advance()
        if self.word == "calc":
            return self._calc()
        tactic = self._tactic()
        tactic.start = start
        return tactic

    def _tactic(self) -> Expr:
        start, name = self.index, self.word
        if name in SPLITTERS:
            with meter:
                return self._split()
        if name not in CLOSERS:
            if not self.at_name() and not name.isidentifier():
                raise self.unexpected("`cc`, `ematch` or `grind`")
            advice = _OTHER_TACTICS
            if name in ("have", "show", "match", "fun", "let"):
                advice = f"it is a term here, so write it without `by`; {advice}"
            raise self.unsupported(f"the tactic `{name}`", advice)
        self.advance()
        lemmas = self._name_list() if self._at("[") else []
        only: list[Name] | None = None
        if self._at("only"):
            self.advance()
            only = self._name_list() if self.word == "[" or name != "grind" else []
        if self._at("[") and not lemmas:
            lemmas = self._name_list()
        return Tactic(start, self.index, name, lemmas, only)

    def _at(self, word: str) -> bool:
        return self.word == word and not self.at_margin()

    def _name_list(self) -> list[Name]:
        self.expect("[")
        names: list[Name] = []
        while not self.accept("]"):
            meter.tick()
            if names and not self.accept(","):
                if self.at_name() or self.at_number() or self.word == "(":
                    raise self.unsupported("a term in a tactic's list", "give only the name")
                raise self.unexpected("`,` or `]`")
            while self.word in _DIRECTIONS:
                self.advance()
            names.append(self.name())
        return names

    def _split(self) -> Expr:
        start, keyword = self.index, self.word
        self.advance()
        equation: Name | None = None
        generalised: list[Name] = []
        if keyword == "induction":
            subject: Expr = self.name()
            if self.accept("generalizing"):
                generalised.append(self.name())
                while self.at_name() and not self.at_margin() and self.word not in CLOSERS:
                    generalised.append(self.take_name())
        else:
            if self.at_name() and self.words[self.index + 1] == ":":
                equation = self.take_name()
                self.advance()
            with self.until("using"):
                subject = self.term()
        if not self.accept(THEN_ALL):
            advice = f"write `{keyword} x <;> t`, or use the `hcongr` tactic inside Lean"
            if self.word in ("with", "using"):
                raise self.unsupported(f"`{keyword} … {self.word}`", advice)
            raise self.unexpected("`<;>` and a tactic for every case")
        split = CaseSplit(start, keyword, subject, self._tactic())
        split.equation, split.generalised = equation, generalised
        return split

    def _have(self) -> Expr:
        start = self.index
        facts: list[tuple[Name, Expr]] = []
        while self.word == "have" and self.words[self.index + 1] not in ("⟨", "("):
            meter.tick()
            margin, self.margin = self.margin, self.tokens.column(self.index)
            self.advance()
            facts.append(self._fact())
            if not self.accept(";") and not self.at_margin():
                raise self.unexpected("`;` or a new line")
            self.margin = margin
        return Have(start, facts, self.term()) if facts else self.destructuring()

    def _fact(self) -> tuple[Name, Expr]:
        is_named = self.word not in (":", ":=")
        name = self.take_name() if self.word == "_" else self.name() if is_named else None
        name = name or Name(self.index - 1, "this")
        groups = self.groups()
        type = self.term() if self.accept(":") else None
        value = self.value()
        if type is not None:
            value = Ascription(type.start, value.end, value, type)
        if groups:
            value = Abstraction(groups[0].start, value.end, "fun", groups, value)
        return name, value

    def _show(self) -> Expr:
        start = self.index
        self.advance()
        with self.until("from", "by"):
            type = self.term()
        if self.word != "by":
            self.expect("from")
        value = self.term()
        return Retyping(start, self.index, value, type)

    def _calc(self) -> Expr:
        """A step ends before a line that starts at or left of its own first token."""
        start, outer = self.index, self.margin
        self.advance()
        calc = Calc(start, start, None)
        column = -1  # of the second line, which the later steps line up with
        while True:
            meter.tick()
            relation = self._relation()
            if self.word == ":=" or calc.steps or calc.first is not None:
                self.expect(":=")
                calc.steps.append((relation, self.term()))
            else:
                calc.first = relation
            self.margin = outer
            if self.word in _ENDS_STEPS or not self.tokens.starts_line(self.index):
                break
            if self.at_margin() or self.tokens.column(self.index) < column:
                self.breaks.append(self.index)
                break
            column = self.tokens.column(self.index) if column < 0 else column
        if not calc.steps:
            raise self.unexpected("`:=`")
        calc.end = self.index
        return calc

    def _relation(self) -> Expr:
        """It may go on in a line that starts with its operator, however that is indented."""
        start = self.index
        self.margin = self.tokens.column(start)
        relation = self.term()
        while self.word in self.notations.trailing and self.at_margin():
            self.margin = self.tokens.column(self.index) - 1
            self.go_to(start)
            relation = self.term()
        self.margin = self.tokens.column(start)
        return relation
