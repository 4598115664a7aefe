"""The concrete syntax of one node of a term, which Coq and Lean share up to spelling."""

from dataclasses import dataclass, field
from typing import Final, Protocol

from hcongr.kernel.terms import Local, Term

# Levels of precedence, numbered as in Coq: the lower, the tighter.
ATOM: Final = 0
APPLICATION: Final = 10
ARROW: Final = 99
BINDER: Final = 200


@dataclass
class Mixfix:
    """The parts go into the template's `{}`, each in brackets if it is looser than its bound."""

    template: str
    level: int = ATOM
    parts: list[Term] = field(default_factory=list)
    bounds: list[int] = field(default_factory=list)


@dataclass
class Abstraction:
    """A run of binders with its variables opened. `end` stands between them and the body."""

    keyword: str
    end: str
    variables: list[Local]
    body: Term
    arrow: str = ""  # if set, how a binder is written that the body does not mention

    @property
    def parts(self) -> list[Term]:
        return [*(variable.type for variable in self.variables), self.body]


Expression = Mixfix | Abstraction


@dataclass(frozen=True)
class Notation:
    """An operator of the other language, with the loosest level that each operand may have."""

    template: str
    level: int
    operands: tuple[int, ...]

    def applied(self, parts: list[Term]) -> Mixfix:
        return Mixfix(self.template, self.level, parts, list(self.operands))


class Language(Protocol):
    """What the printer needs to know of Coq or Lean."""

    end_of_let: str

    def translate(self, term: Term, hides: bool) -> Expression:
        """The outermost node of anything but a variable. With `hides`, without implicit parts."""

    def may_name(self, term: Term) -> bool:
        """Whether a `let` may stand for it."""

    def citation(self, name: str, value: Term) -> str:
        """How to refer to a `let`."""


def application(head: str, parts: list[Term]) -> Mixfix:
    """`head` is a template too: where it is `{}`, the first part is the function."""
    template = head + " {}" * (len(parts) - head.count("{}"))
    level = APPLICATION if parts or "@" in head else ATOM
    return Mixfix(template, level, parts, [ATOM] * len(parts))
