"""Terms as Coq text, in space that is linear in their DAGs.

A shared or long phrase gets a `let`, just inside the binder of the last variable that it mentions.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Final

from hcongr.export.names import LocalNames
from hcongr.export.shapes import ARROW, ATOM, BINDER, Abstraction, Phrase, Shaper
from hcongr.export.vocabulary import Vocabulary
from hcongr.export.walks import postorder, subterms
from hcongr.kernel.terms import HAS_LOCAL, Local, Term


@dataclass(frozen=True)
class Style:
    hides: bool  # implicit arguments
    shared: int  # a phrase that occurs twice gets a name if it has more characters than this
    single: int  # and any phrase, if it has more than this


STATEMENT: Final = Style(hides=True, shared=200, single=10_000)
PROOF: Final = Style(hides=True, shared=30, single=160)
LONG_PROOF: Final = Style(hides=False, shared=30, single=300)


@dataclass(frozen=True)
class _Text:
    text: str
    level: int = ATOM

    def within(self, bound: int) -> str:
        return self.text if self.level <= bound else f"({self.text})"


@dataclass(frozen=True)
class _Let:
    rank: int  # it cites only those of a lower rank
    name: str
    value: str


@dataclass(frozen=True)
class _Binder:
    name: str  # empty for the premise of an arrow
    rest: str
    brackets: str = "()"


class Printer:
    """Prints the terms of one sentence."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.shaper = Shaper(vocabulary)
        self.names = LocalNames(vocabulary.names)
        self.variables: dict[Term, str] = {}

    def declare(self, variable: Local, wanted: str = "") -> str:
        self.variables[variable] = self.names.fresh(wanted or variable.name)
        return self.variables[variable]

    def text(self, term: Term, style: Style = STATEMENT, bound: int = BINDER) -> str:
        """Its free variables must be declared."""
        names = LocalNames(self.shaper.vocabulary.names, self.names)
        return _Printing(self, names, term, style).result().within(bound)

    def binders(self, variables: list[Local], hidden: tuple[int, ...] = ()) -> list[str]:
        """Declare the variables, and write them as `(a b : A)` or `{a b : A}`."""
        written: list[_Binder] = []
        for position, variable in enumerate(variables):
            type = self.text(variable.type)
            brackets = "{}" if position in hidden else "()"
            written.append(_Binder(self.declare(variable), f": {type}", brackets))
        return _grouped(written)


def _grouped(binders: Iterable[_Binder]) -> list[str]:
    """Neighbours of one type share their brackets."""
    groups: list[str] = []
    for (rest, brackets), group in groupby(binders, lambda binder: (binder.rest, binder.brackets)):
        names = [binder.name for binder in group]
        for shared in names if rest.startswith(":=") else [" ".join(names)]:
            groups.append(f"{brackets[0]}{shared} {rest}{brackets[1]}")
    return groups


@dataclass
class _Printing:
    printer: Printer
    names: LocalNames
    root: Term
    style: Style
    shapes: dict[Term, Phrase | Abstraction] = field(default_factory=dict)
    uses: Counter[Term] = field(default_factory=Counter)
    bodies: set[Term] = field(default_factory=set)
    ranks: dict[Term, int] = field(default_factory=dict)
    texts: dict[Term, _Text] = field(default_factory=dict)
    # The variables bound in `root` are numbered from 1 as they are met. 0 is the outside.
    numbers: dict[Local, int] = field(default_factory=dict)
    homes: dict[Term, int] = field(default_factory=dict)
    lets: dict[int, list[_Let]] = field(default_factory=dict)

    def result(self) -> _Text:
        for term in postorder(self.root, self._parts, self.ranks):
            self.ranks[term] = len(self.ranks)
        for variable in self.numbers:
            if variable in self.ranks:
                self.texts[variable] = _Text(self.names.fresh(variable.name))
        for term in self.ranks:
            if not isinstance(term, Local):
                self.texts[term] = self._named(term, self._written(term))
            elif term not in self.numbers:
                self.texts[term] = _Text(self.printer.variables[term])
        return _under(self.lets.get(0, []), self.texts[self.root])

    def _parts(self, term: Term) -> list[Term]:
        if isinstance(term, Local):
            return []
        shape = self.shapes[term] = self.printer.shaper.shape(term, self.style.hides)
        if isinstance(shape, Abstraction):
            self.bodies.add(shape.body)
            for variable in shape.variables:
                self.numbers[variable] = len(self.numbers) + 1
        parts = shape.parts
        self.uses.update(parts)
        return parts

    def _written(self, term: Term) -> _Text:
        shape = self.shapes[term]
        if isinstance(shape, Abstraction):
            return self._abstraction(shape)
        bounded = zip(shape.parts, shape.bounds, strict=True)
        parts = [self.texts[part].within(bound) for part, bound in bounded]
        return _Text(shape.template.format(*parts), shape.level)

    def _named(self, term: Term, written: _Text) -> _Text:
        most = self.style.shared if self.uses[term] > 1 else self.style.single
        is_whole = term is self.root or (term in self.bodies and self.uses[term] == 1)
        if len(written.text) <= most or is_whole:
            return written
        let = _Let(self.ranks[term], self.names.fresh("t"), written.text)
        self.lets.setdefault(self._home(term), []).append(let)
        return _Text(let.name)

    def _home(self, root: Term) -> int:
        """The number of the innermost variable that `root` mentions."""
        for term in postorder(root, _open_subterms, self.homes):
            own = self.numbers.get(term, 0) if isinstance(term, Local) else 0
            self.homes[term] = max([own, *(self.homes[part] for part in _open_subterms(term))])
        return self.homes[root]

    def _abstraction(self, shape: Abstraction) -> _Text:
        """A `let` that a later binder needs stands among the binders, and the rest in the body."""
        last_domain = max(self.ranks[variable.type] for variable in shape.variables)
        lets = [self.lets.pop(self.numbers[variable], []) for variable in shape.variables]
        late = [let for group in lets for let in group if let.rank > last_domain]
        body = _under(sorted(late, key=lambda let: let.rank), self.texts[shape.body])
        binders: list[_Binder] = []
        for variable, group in zip(shape.variables, lets, strict=True):
            domain = self.texts[variable.type]
            if variable in self.texts:
                binders.append(_Binder(self.texts[variable].text, f": {domain.text}"))
            elif shape.keyword == "forall":
                binders.append(_Binder("", f"{domain.within(ARROW - 1)} ->"))
            else:
                binders.append(_Binder("_", f": {domain.text}"))
            early = [let for let in group if let.rank <= last_domain]
            binders += [_Binder(let.name, f":= {let.value}") for let in early]
        end = " =>" if shape.keyword == "fun" else ","
        pieces: list[str] = []
        for are_named, run in groupby(binders, lambda binder: bool(binder.name)):
            if are_named:
                pieces.append(f"{shape.keyword} {' '.join(_grouped(run))}{end}")
            else:
                pieces += [premise.rest for premise in run]
        return _Text(" ".join([*pieces, body.text]), BINDER)


def _open_subterms(term: Term) -> list[Term]:
    return subterms(term) if term.flags & HAS_LOCAL else []


def _under(lets: list[_Let], body: _Text) -> _Text:
    if not lets:
        return body
    lines = [f"\nlet {let.name} := {let.value} in" for let in lets]
    return _Text("".join(lines) + f"\n{body.text}", BINDER)
