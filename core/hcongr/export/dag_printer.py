"""Terms as Coq or Lean text, in space that is linear in their DAGs.

A shared or long subterm gets a `let`, just inside the binder of the last variable that it mentions.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Final

from hcongr.export.expressions import ARROW, ATOM, BINDER, Abstraction, Expression, Language
from hcongr.export.fresh_names import FileNames, LocalNames
from hcongr.export.walks import postorder, subterms
from hcongr.kernel.terms import HAS_LOCAL, Local, Term


@dataclass(frozen=True)
class Style:
    hides: bool  # implicit arguments
    shared: int  # a subterm that occurs twice gets a name if it has more characters than this
    single: int  # and any subterm, if it has more than this


STATEMENT: Final = Style(hides=True, shared=200, single=10_000)
PROOF: Final = Style(hides=True, shared=30, single=160)
LONG_PROOF: Final = Style(hides=False, shared=30, single=300)
_SHORT_PROOF: Final = 100  # nodes


def style_for(proof: Term) -> Style:
    """Among many `let`s, inferring an implicit argument can take Coq exponential time."""
    seen: set[Term] = set()
    for term in postorder(proof, subterms, seen):
        seen.add(term)
        if len(seen) > _SHORT_PROOF:
            return LONG_PROOF
    return PROOF


@dataclass(frozen=True)
class _Text:
    text: str
    level: int = ATOM

    def within(self, bound: int) -> str:
        return self.text if self.level <= bound else f"({self.text})"


@dataclass(frozen=True)
class _Let:
    rank: int  # it cites only those of a lower rank
    text: str


@dataclass(frozen=True)
class _Binder:
    name: str
    type: str
    brackets: str = "()"


class Printer:
    """Prints the terms of one sentence."""

    def __init__(self, language: Language, names: FileNames) -> None:
        self.language = language
        self.names = LocalNames(names)
        self.variables: dict[Term, str] = {}

    def declare(self, variable: Local, wanted: str = "") -> str:
        self.variables[variable] = self.names.fresh(wanted or variable.name)
        return self.variables[variable]

    def text(self, term: Term, style: Style = STATEMENT, bound: int = BINDER) -> str:
        """A term as source text. Its free variables must be declared."""
        return _Printing(self, self.names.inner(), term, style).result().within(bound)

    def binders(self, variables: list[Local], brackets: list[str]) -> list[str]:
        """Declare the variables, and write each in its pair of brackets, as in `{a b : A}`."""
        written: list[_Binder] = []
        for variable, pair in zip(variables, brackets, strict=True):
            type = self.text(variable.type)
            written.append(_Binder(self.declare(variable), type, pair))
        return _grouped(written)


def _grouped(binders: Iterable[_Binder]) -> list[str]:
    """Neighbours of one type share their brackets."""
    return [
        f"{brackets[0]}{' '.join(binder.name for binder in group)} : {type}{brackets[1]}"
        for (type, brackets, _), group in groupby(binders, _kind)
    ]


def _kind(binder: _Binder) -> tuple[str, str, str]:
    """An instance has its brackets to itself."""
    return binder.type, binder.brackets, binder.name if binder.brackets == "[]" else ""


@dataclass
class _Printing:
    printer: Printer
    names: LocalNames
    root: Term
    style: Style
    nodes: dict[Term, Expression] = field(default_factory=dict)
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
        node = self.nodes[term] = self.printer.language.translate(term, self.style.hides)
        if isinstance(node, Abstraction):
            self.bodies.add(node.body)
            for variable in node.variables:
                self.numbers[variable] = len(self.numbers) + 1
        parts = node.parts
        self.uses.update(parts)
        return parts

    def _written(self, term: Term) -> _Text:
        node = self.nodes[term]
        if isinstance(node, Abstraction):
            return self._abstraction(node)
        bounded = zip(node.parts, node.bounds, strict=True)
        parts = [self.texts[part].within(bound) for part, bound in bounded]
        return _Text(node.template.format(*parts), node.level)

    def _named(self, term: Term, written: _Text) -> _Text:
        most = self.style.shared if self.uses[term] > 1 else self.style.single
        is_body = term is self.root or (term in self.bodies and self.uses[term] == 1)
        language = self.printer.language
        if len(written.text) <= most or is_body or not language.may_name(term):
            return written
        name = self.names.fresh("t")
        let = _Let(self.ranks[term], f"\nlet {name} := {written.text}{language.end_of_let}")
        self.lets.setdefault(self._home(term), []).append(let)
        return _Text(language.citation(name, term))

    def _home(self, root: Term) -> int:
        """The number of the innermost variable that `root` mentions."""
        for term in postorder(root, _open_subterms, self.homes):
            own = self.numbers.get(term, 0) if isinstance(term, Local) else 0
            self.homes[term] = max([own, *(self.homes[part] for part in _open_subterms(term))])
        return self.homes[root]

    def _abstraction(self, node: Abstraction) -> _Text:
        """A `let` that a later binder needs stands among the binders, and the rest in the body."""
        last_domain = max(self.ranks[variable.type] for variable in node.variables)
        lets = [self.lets.pop(self.numbers[variable], []) for variable in node.variables]
        late = [let for group in lets for let in group if let.rank > last_domain]
        body = _under(sorted(late, key=lambda let: let.rank), self.texts[node.body])
        items: list[_Binder | str] = []
        for variable, group in zip(node.variables, lets, strict=True):
            domain = self.texts[variable.type]
            if variable in self.texts:
                items.append(_Binder(self.texts[variable].text, domain.text))
            elif node.arrow:
                items.append(f"{domain.within(ARROW - 1)} {node.arrow}")
            else:
                items.append(_Binder("_", domain.text))
            items += [f"{let.text}\n" for let in group if let.rank <= last_domain]
        pieces: list[str] = []
        for are_binders, run in groupby(items, lambda item: isinstance(item, _Binder)):
            if are_binders:
                groups = _grouped(item for item in run if isinstance(item, _Binder))
                pieces.append(f"{node.keyword} {' '.join(groups)}{node.end}")
            else:
                pieces += map(str, run)
        is_loose = isinstance(items[-1], str) and ARROW < body.level < BINDER  # Lean's `↔` is
        return _Text(" ".join([*pieces, body.within(ARROW) if is_loose else body.text]), BINDER)


def _open_subterms(term: Term) -> list[Term]:
    return subterms(term) if term.flags & HAS_LOCAL else []


def _under(lets: list[_Let], body: _Text) -> _Text:
    if not lets:
        return body
    return _Text("".join([let.text for let in lets]) + f"\n{body.text}", BINDER)
