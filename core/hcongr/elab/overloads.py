"""Choosing by types between the readings of a symbol or a name. Two that differ are an error."""

from collections.abc import Callable

from hcongr.context.positions import SourceError
from hcongr.elab.elaborator import Elaborator, Ready, Undecided
from hcongr.elab.suggestions import about_ambiguity
from hcongr.kernel.terms import Term
from hcongr.syntax.printer import FULL, PLAIN
from hcongr.syntax.tree import Expr, NamedArgument, Syntax

Reading = Callable[[Term | None], Term]  # from the expected type to the term


def read_once(e: Elaborator, args: list[Expr]) -> list[Expr]:
    """All readings share their arguments, or nested overloads would take exponential time."""
    return [a if isinstance(a, NamedArgument) else Ready(a, e.term(a, None)) for a in args]


def attempt(e: Elaborator, reading: Reading, expected: Term | None, where: Syntax) -> Term:
    """A reading, with its type and its instances checked as far as they can be."""
    term = reading(expected)
    if expected is not None:
        term = e.ensure(term, expected, where)
    e.resume(False)
    return term


class Overload:
    """A symbol or a name with several readings.

    `written` is the symbol or the name. The error of the first reading is the one reported.
    """

    def __init__(self, e: Elaborator, written: str, readings: list[Reading], where: Syntax) -> None:
        self.e = e
        self.written = written
        self.readings = readings
        self.where = where

    def elaborate(self, expected: Term | None) -> Term:
        e = self.e
        if len(self.readings) > 1:
            self.readings = self._fitting(expected)
        if len(self.readings) == 1:
            return self.readings[0](expected)
        if expected is None or e.is_unknown(expected):
            return e.postpone(Undecided(self.where, self.decide), expected)
        return self.decide(expected)

    def decide(self, expected: Term | None) -> Term:
        first, *rivals = self._fitting(expected)
        for rival in rivals:
            self._require_same(first, rival, expected)
        return first(expected)

    def _fitting(self, expected: Term | None) -> list[Reading]:
        """The well-typed readings; of these, those that need no coercion if there are any."""
        e, start = self.e, self.e.checkpoint()
        exact: list[Reading] = []
        adapted: list[Reading] = []
        errors: list[SourceError] = []
        for reading in self.readings:
            try:
                attempt(e, reading, expected, self.where)
                (exact if e.adaptations == start.adaptations else adapted).append(reading)
            except SourceError as error:
                errors.append(SourceError(error.message, error.start, error.end))
            e.rewind(start)
        if not exact and not adapted:
            raise errors[0]
        return exact or adapted

    def _require_same(self, first: Reading, rival: Reading, expected: Term | None) -> None:
        e, start = self.e, self.e.checkpoint()
        try:
            a = attempt(e, first, expected, self.where)
            b = attempt(e, rival, expected, self.where)
            is_same = e.unify(e.type_of(a), e.type_of(b)) and e.unify(a, b)
        except SourceError:  # they give some operand different types
            is_same = False
        e.rewind(start)
        if not is_same:
            meanings = [self._shown(reading, expected, PLAIN) for reading in (first, rival)]
            if meanings[0] == meanings[1]:
                meanings = [self._shown(reading, expected, FULL) for reading in (first, rival)]
            raise self.where.error(about_ambiguity(self.written, meanings))

    def _shown(self, reading: Reading, expected: Term | None, detail: int) -> str:
        e, start = self.e, self.e.checkpoint()
        shown = e.show(attempt(e, reading, expected, self.where), detail)
        e.rewind(start)
        return shown
