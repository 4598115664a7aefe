"""A term as Coq will see it: a DAG of phrases, with binders opened and hidden arguments gone."""

from dataclasses import dataclass, field
from typing import Final

from hcongr.context.constants import builtin
from hcongr.export import library
from hcongr.export.unary import MAX_UNARY
from hcongr.export.universes import Instance
from hcongr.export.vocabulary import Vocabulary
from hcongr.export.walks import binders_of, opened
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import (
    PROP,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    apply,
    args_of,
    head_of,
)

# Coq's levels of precedence.
ATOM: Final = 0
APPLICATION: Final = 10
ARROW: Final = 99
BINDER: Final = 200

_MAX_DECIMAL: Final[int] = 10**80  # Coq reads decimals in quadratic time
_EQ: Final = builtin("Eq")
_EXISTS: Final = builtin("Exists")


@dataclass
class Phrase:
    """The parts go into the template's `{}`, each in brackets if it is looser than its bound."""

    template: str
    level: int = ATOM
    parts: list[Term] = field(default_factory=list)
    bounds: list[int] = field(default_factory=list)


@dataclass
class Abstraction:
    keyword: str
    variables: list[Local]
    body: Term

    @property
    def parts(self) -> list[Term]:
        return [*(variable.type for variable in self.variables), self.body]


class Shaper:
    """Shapes the terms of one sentence, and notes what they need declared."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.needs: dict[Instance, None] = {}
        self.needs_binary = False
        self.may_hide = vocabulary.hides
        self.declaring: Instance | None = None  # its arguments are not yet implicit

    def shape(self, term: Term, hides: bool) -> Phrase | Abstraction:
        """`term` is anything but a variable."""
        if isinstance(term, Sort):
            return Phrase("Prop" if term is PROP else "Type")
        if isinstance(term, Numeral):
            if term.value <= MAX_UNARY:
                return Phrase(str(term.value))
            self.needs_binary = True
            digits = hex(term.value) if term.value > _MAX_DECIMAL else term.value
            return Phrase(f"Binary.to_nat {digits}", APPLICATION)
        if isinstance(term, Binder):
            keyword, kind = ("forall", Pi) if isinstance(term, Pi) else ("fun", Lambda)
            return Abstraction(keyword, *opened(term, len(binders_of(term, kind))))
        head, args = head_of(term), args_of(term)
        if len(args) >= 2 and (plain := _plain_operation(term, len(args))) is not None:
            head, args = plain, args[2:]
        if not isinstance(head, Const):
            return _application("{}", [head, *args])
        missing = self.vocabulary.universes.of(head.declaration).needs - len(args)
        if missing > 0:
            variables = Reducer().telescope(infer(term), missing)[0]
            return self.shape(function(variables, apply(term, list(variables))), hides)
        return self._constant(self.vocabulary.instance(head), args, hides)

    def _constant(self, instance: Instance, args: list[Term], hides: bool) -> Phrase | Abstraction:
        vocabulary = self.vocabulary
        if instance == self.declaring:
            return _application(vocabulary.name(instance), args)
        hiding = vocabulary.hiding(instance)
        if hiding.positions and not (hides and self.may_hide and hiding.suits(args)):
            if instance.declaration is _EQ and len(args) == 3:
                return Phrase("{} = {} :> {}", 70, [*args[1:], args[0]], [69, 69, ATOM])
            return _application(self.explicit_name(instance), args)
        shown = [arg for i, arg in enumerate(args) if i not in hiding.positions]
        if instance.declaration is _EXISTS and shown and isinstance(shown[0], Lambda):
            return Abstraction("exists", *opened(shown[0], 1))
        notation = library.notation(instance.declaration)
        if notation is not None and len(shown) == len(notation.operands):
            if notation.is_redefined:
                self.need(instance)
            return Phrase(notation.template, notation.level, shown, list(notation.operands))
        name = self.explicit_name(instance)
        return _application(name.lstrip("@") if hiding.positions else name, shown)

    def explicit_name(self, instance: Instance) -> str:
        self.need(instance)
        return self.vocabulary.explicit_name(instance)

    def need(self, instance: Instance) -> None:
        if self.vocabulary.counterpart(instance) is None:
            self.needs[instance] = None


def _plain_operation(term: Term, count: int) -> Term | None:
    for _ in range(count - 2):
        assert isinstance(term, App)
        term = term.fn
    return library.PLAIN_OPERATIONS.get(term)


def _application(head: str, parts: list[Term]) -> Phrase:
    template = head + " {}" * (len(parts) - head.count("{}"))
    return Phrase(
        template, APPLICATION if parts or "@" in head else ATOM, parts, [ATOM] * len(parts)
    )
