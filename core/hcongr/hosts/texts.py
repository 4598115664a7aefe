"""Hints, explanations and scripts, as lines whose terms the host prints in its own notation."""

from functools import partial
from typing import Final

from hcongr.context.context import Binding, Context
from hcongr.explain.explanation import steps_for
from hcongr.explain.minimising import minimised
from hcongr.explain.render import steps_as_lines
from hcongr.explain.routes import shortest
from hcongr.explain.settings import THOROUGH
from hcongr.explain.spelling import HostSpeller
from hcongr.hosts.wire import Text
from hcongr.hosts.writer import Writer
from hcongr.kernel.terms import Term
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem

_MARK: Final = "\0"  # stands on each side of the number of a term


class Quoter(HostSpeller):
    """Shows each term as a mark, and then cuts a line into words and terms at the marks."""

    def __init__(self, engine: Engine, writer: Writer) -> None:
        super().__init__(engine)
        self._writer = writer
        self._numbers: dict[tuple[Term, int], int] = {}
        self._quoted: list[tuple[Term, int]] = []

    def quote(self, term: Term, precedence: int) -> str:
        number = self._numbers.setdefault((term, precedence), len(self._quoted))
        if number == len(self._quoted):
            self._quoted.append((term, precedence))
        return f"{_MARK}{number}{_MARK}"

    def show(self, context: Context, term: Term, precedence: int = 0) -> str:
        return self.quote(self._folded(term), precedence)

    def name(self, context: Context, binding: Binding) -> str:
        return self.quote(binding.term, 0)

    def text(self, line: str) -> Text:
        pieces: Text = []
        for position, piece in enumerate(line.split(_MARK)):
            if position % 2:
                term, precedence = self._quoted[int(piece)]
                pieces.append((self._writer.term(term), precedence))
            elif piece:
                pieces.append(piece)
        return pieces


def readable_attempt(engine: Engine, problem: Problem) -> Attempt:
    """An attempt whose proof takes short routes, from hypotheses that it cannot do without."""
    extraction = partial(shortest, fuel=THOROUGH.fuel)
    result = attempt(engine, problem, extraction)
    if result.proof is None:
        return result
    return minimised(engine, problem, result, extraction, THOROUGH.seconds)[0]


def explanation_of(problem: Problem, result: Attempt, quoter: Quoter) -> list[str]:
    if result.derivation is None:
        return []
    return steps_as_lines(steps_for(problem, result.derivation, quoter))
