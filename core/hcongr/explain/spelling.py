"""Terms as text. Implicit arguments are hidden, except where two terms differ in nothing else."""

from typing import Final

from hcongr.context.context import Binding, Context
from hcongr.elab.vocabulary import printer_in
from hcongr.explain.read_back import read_back
from hcongr.explain.visible import explicitness, have_same_visible_parts
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import free_variables, replace
from hcongr.kernel.terms import PROP, App, Binder, Local, Term, args_of, head_of
from hcongr.proof import logic
from hcongr.proof.normal import anonymous
from hcongr.search.engine import Engine
from hcongr.syntax.printer import CAREFUL, DEFAULT_LIMIT, ELLIPSIS, FULL, PLAIN, Printer

_MAX_FOLDS: Final = 4  # what a term is shown as may have raw parts of its own
_SIDE: Final = 51  # binds more tightly than `=`


class Speller:
    """Prints terms, each the same way wherever it occurs, so that steps can be matched as text."""

    def __init__(self, engine: Engine, limit: int = DEFAULT_LIMIT) -> None:
        self.folds: dict[Term, Term] = {}  # terms to show as others; set it before the first use
        self._engine = engine
        self._limit = limit
        self._spelt_out: set[Term] = set()
        self._printers: dict[Context, Printer] = {}
        self._texts: dict[tuple[Context, Term, int], str] = {}

    def show(self, context: Context, term: Term, precedence: int = 0) -> str:
        key = (context, term, precedence)
        if key not in self._texts:
            if context not in self._printers:
                self._printers[context] = printer_in(
                    self._engine.scope, context, PLAIN, self._limit
                )
                self._printers[context].spelt_out = self._spelt_out
            self._engine.scope.move(context.entries)
            self._texts[key] = self._printers[context].show(self._folded(term), precedence)
        return self._texts[key]

    def _folded(self, term: Term) -> Term:
        for _ in range(_MAX_FOLDS):
            before, term = term, replace(term, self.folds)
            if term is before:
                break
        return term

    def side(self, context: Context, term: Term) -> str:
        """As the side of an equation."""
        return self.show(context, term, _SIDE)

    def operator(self, context: Context, function: Term) -> str:
        """A function of two arguments, by its symbol if it has one."""
        notation = printer_in(self._engine.scope, context).words.notation_for(head_of(function))
        if notation is not None and notation.operands == 2:
            return notation.symbol
        return self.show(context, function if any(explicitness(function)) else head_of(function))

    def statement(self, context: Context, term: Term) -> str:
        sides = logic.as_equality(term)
        if sides is not None:
            self.tell_apart(context, sides.lhs, sides.rhs)
        return self.show(context, term)

    def readable(self, context: Context, term: Term) -> str:
        """As `statement`, but with the implicit arguments if it would not read back without."""
        text = self.statement(context, term)
        careful = printer_in(self._engine.scope, context, CAREFUL, self._limit).show(term)
        if careful == text or ELLIPSIS in text:
            return text
        read = read_back(self._engine.scope, context, text, infer(term))
        return text if read is not None and anonymous(read) is anonymous(term) else careful

    def source(self, context: Context, statement: Term) -> str | None:
        """Text that means `statement` there. It has none if it mentions a variable bound later."""
        scope, wanted = self._engine.scope, anonymous(statement)
        for detail in (None, CAREFUL, FULL):
            if detail is None:
                text = self.statement(context, statement)
            else:
                text = printer_in(scope, context, detail).show(statement)
            again = read_back(scope, context, text, PROP)
            if again is not None and anonymous(again) is wanted:
                return text
        return None

    def name(self, context: Context, binding: Binding) -> str:
        self._engine.scope.move(context.entries)
        return self._engine.scope.spell(binding)

    def look_alike(self, context: Context, a: Term, b: Term) -> bool:
        if a is b or (isinstance(a, Local) and isinstance(b, Local)):
            return False
        text = self.side(context, a)
        return text == self.side(context, b) and ELLIPSIS not in text

    def tell_apart(self, context: Context, a: Term, b: Term) -> None:
        """From now on, show the implicit arguments at a place where the two differ."""
        while self.look_alike(context, a, b):
            meter.tick()
            pairs = _differences(a, b)
            if not pairs and isinstance(a, App) and not {a, b} <= self._spelt_out:
                self._spelt_out.update((a, b))
                self._texts.clear()
            hidden = [pair for pair in zip(args_of(a), args_of(b), strict=False) if _differ(pair)]
            if not (pairs or hidden):
                return
            a, b = (pairs or hidden)[0]


class HostSpeller(Speller):
    """Names the terms of a host's goal.

    For terms that Lean or Rocq will print. A subclass gives `show` and `name`.
    """

    def readable(self, context: Context, term: Term) -> str:
        return self.show(context, term)

    def source(self, context: Context, statement: Term) -> str | None:
        self._engine.scope.move(context.entries)
        known = self._engine.scope.variables
        is_in_scope = all(local in known for local in free_variables([statement]))
        return self.show(context, statement) if is_in_scope else None

    def look_alike(self, context: Context, a: Term, b: Term) -> bool:
        return a is not b and have_same_visible_parts(a, b)

    def tell_apart(self, context: Context, a: Term, b: Term) -> None:
        """That is up to the host's printer."""


def _differences(a: Term, b: Term) -> list[tuple[Term, Term]]:
    if isinstance(a, Binder) and isinstance(b, Binder):
        return list(filter(_differ, [(a.domain, b.domain), (a.body, b.body)]))
    if head_of(a) is not head_of(b):
        return []
    pairs = zip(args_of(a), args_of(b), explicitness(a), strict=False)
    return [(x, y) for x, y, is_explicit in pairs if is_explicit and x is not y]


def _differ(pair: tuple[Term, Term]) -> bool:
    return pair[0] is not pair[1]
