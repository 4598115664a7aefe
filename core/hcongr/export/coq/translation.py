"""A term as Coq will see it, with binders opened and hidden arguments gone."""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.export.coq import counterparts
from hcongr.export.coq.numerals import MAX_UNARY
from hcongr.export.coq.symbol_table import SymbolTable
from hcongr.export.coq.universes import Instance
from hcongr.export.expressions import (
    APPLICATION,
    ATOM,
    Abstraction,
    Expression,
    Mixfix,
    application,
)
from hcongr.export.implicits import Hiding
from hcongr.export.walks import binders_of, opened
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import (
    PROP,
    App,
    Const,
    Lambda,
    Numeral,
    Pi,
    Sort,
    Term,
    apply,
    args_of,
    head_of,
)

_MAX_DECIMAL: Final[int] = 10**80  # Coq reads decimals in quadratic time
_EQ: Final = builtin("Eq")
_EXISTS: Final = builtin("Exists")


class Translator:
    """Translates the terms of one sentence, and notes what they need declared."""

    def __init__(self, symbols: SymbolTable) -> None:
        self.end_of_let = " in"
        self.symbols = symbols
        self.needs: dict[Instance, None] = {}
        self.needs_binary = False
        self.may_hide = symbols.hides
        self.declaring: Instance | None = None  # its arguments are not yet implicit

    def may_name(self, term: Term) -> bool:
        return True

    def citation(self, name: str, value: Term) -> str:
        return name

    def translate(self, term: Term, hides: bool) -> Expression:
        """`term` is anything but a variable."""
        if isinstance(term, Sort):
            return Mixfix("Prop" if term is PROP else "Type")
        if isinstance(term, Numeral):
            if term.value <= MAX_UNARY:
                return Mixfix(str(term.value))
            self.needs_binary = True
            digits = hex(term.value) if term.value > _MAX_DECIMAL else term.value
            return Mixfix(f"Binary.to_nat {digits}", APPLICATION)
        if isinstance(term, Pi):
            return Abstraction("forall", ",", *opened(term, len(binders_of(term, Pi))), "->")
        if isinstance(term, Lambda):
            return Abstraction("fun", " =>", *opened(term, len(binders_of(term, Lambda))))
        head, args = head_of(term), args_of(term)
        if len(args) >= 2 and (plain := _plain_operation(term, len(args))) is not None:
            head, args = plain, args[2:]
        if not isinstance(head, Const):
            return application("{}", [head, *args])
        missing = self.symbols.universes.of(head.declaration).needs - len(args)
        if missing > 0:
            variables = Reducer().telescope(infer(term), missing)[0]
            return self.translate(function(variables, apply(term, list(variables))), hides)
        return self._constant(self.symbols.instance(head), args, hides)

    def _constant(self, instance: Instance, args: list[Term], hides: bool) -> Expression:
        symbols = self.symbols
        if instance == self.declaring:
            return application(symbols.name(instance), args)
        hiding = symbols.hiding(instance)
        if hiding.positions and not (hides and self.may_hide and _may_hide(hiding, args)):
            if instance.declaration is _EQ and len(args) == 3:
                return Mixfix("{} = {} :> {}", 70, [*args[1:], args[0]], [69, 69, ATOM])
            return application(self.explicit_name(instance), args)
        shown = [arg for i, arg in enumerate(args) if i not in hiding.positions]
        if instance.declaration is _EXISTS and shown and isinstance(shown[0], Lambda):
            return Abstraction("exists", ",", *opened(shown[0], 1))
        notation = counterparts.notation(instance.declaration)
        if notation is not None and len(shown) == len(notation.operands):
            if counterparts.has_redefined_notation(instance.declaration):
                self.need(instance)
            return notation.applied(shown)
        name = self.explicit_name(instance)
        return application(name.lstrip("@") if hiding.positions else name, shown)

    def explicit_name(self, instance: Instance) -> str:
        self.need(instance)
        return self.symbols.explicit_name(instance)

    def need(self, instance: Instance) -> None:
        if self.symbols.counterpart(instance) is None:
            self.needs[instance] = None


def _plain_operation(term: Term, count: int) -> Term | None:
    for _ in range(count - 2):
        assert isinstance(term, App)
        term = term.fn
    return counterparts.PLAIN_OPERATIONS.get(term)


def _may_hide(hiding: Hiding, args: list[Term]) -> bool:
    return len(args) >= hiding.needs and not any(_is_ambiguous(args[i]) for i in hiding.types)


def _is_ambiguous(type: Term) -> bool:
    """In Coq a member of `Type` may be in `Set` or `Prop` too, and it would infer the least."""
    end = whnf(Reducer().telescope(type)[1])
    return isinstance(end, Sort) and end is not PROP
