"""A closure with its theories, which moves between contexts by undoing and assuming facts."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import CONVERSION, WRITTEN, Given
from hcongr.closure.teardown import Finaliser
from hcongr.context.context import Binding, Context, Fact, Tag
from hcongr.context.index import ContextIndex
from hcongr.context.options import DEFAULTS, Options
from hcongr.context.versions import ROOT, Cursor, Entry, Link
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.declarations import naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, HAS_LOCAL, Local, Term
from hcongr.proof.logic import as_equality, equality
from hcongr.results import Verdict
from hcongr.theories.arithmetic.operations import PortableReducer
from hcongr.theories.connectives import Connectives
from hcongr.theories.evidence import Evidence
from hcongr.theories.probing import refute_equations
from hcongr.theories.registry import PLAIN_THEORIES, THEORIES

_CONVERSION_ALLOWANCE: Final = 50_000  # reductions
_MANY_CHANGES: Final = 200_000  # on the trail; undoing fewer takes no time that a user notices
_LARGE: Final = 5_000  # nodes; on a larger pair, computation is tried after the theories


class Filter:
    """Which hypotheses and lemmas a search may use."""

    def __init__(self, only: list[Binding] | None = None, takes_admitted: bool = True) -> None:
        self.only = None if only is None else set(only)
        self.takes_admitted = takes_admitted

    def passes(self, binding: Binding) -> bool:
        if not self.takes_admitted and binding.term.flags & ADMITTED:
            return False
        return self.only is None or binding.is_ambient or binding in self.only


class Solver(Cursor):
    """Answers whether two terms are equal under a context's facts, without splitting cases.

    A plain one has only congruence, conversion and constructors, so needs only `eq_of_heq`.
    """

    def __init__(self, is_plain: bool = False, filter: Filter | None = None) -> None:
        super().__init__()
        self.filter = filter
        self.index = ContextIndex(False)
        if filter is not None:
            self.index = ContextIndex(False, filter.only, filter.takes_admitted)
        self.closure = closure = Closure(self.index, opaque_proofs=not is_plain)
        self._finaliser = Finaliser(closure)
        self.evidence = Evidence(closure)
        # A plain one takes in these facts last, as to equate two true propositions takes `propext`.
        self._postponed: list[Given] = []
        self._marks: list[int] = []
        self.defers_undoing = False  # see `back_to`
        self._owed = -1  # a mark that the trail has yet to be undone to
        for make_theory in PLAIN_THEORIES if is_plain else THEORIES:
            closure.theories.append(make_theory(closure))
        found = [theory for theory in closure.theories if isinstance(theory, Connectives)]
        self.connectives = found[0] if found else Connectives(closure)
        closure.saturate()

    def move(self, target: Link) -> None:
        if self._owed >= 0:
            self.closure.trail.unwind_to(self._owed)
            self._owed = -1
        super().move(target)

    def enter(self, link: Link) -> None:
        closure, entry = self.closure, link.entry
        mark = closure.trail.mark()
        self.index.follow(link)
        try:
            if isinstance(entry, Binding):
                if entry.is_fact:
                    self._assume(entry, entry.term, link.depth)
                if entry.is_instance:
                    self._announce_instances()
            elif isinstance(entry, Fact):
                self._assume(entry.binding, entry.proof, link.depth)
            if self._concerns_theories(entry):
                for theory in closure.theories:
                    theory.on_entry(entry)
            closure.saturate()
        except BaseException:
            self.back_to(mark)
            raise
        self._marks.append(mark)

    def _concerns_theories(self, entry: Entry) -> bool:
        if isinstance(entry, Tag) and self.filter is not None and not self.filter.takes_admitted:
            return not entry.binding.term.flags & ADMITTED
        return entry.is_instance if isinstance(entry, Binding) else not isinstance(entry, Fact)

    def _announce_instances(self) -> None:
        for theory in self.closure.theories:
            theory.on_instances()

    def leave(self, link: Link) -> None:
        self.closure.trail.undo_to(self._marks.pop())

    def _assume(self, binding: Binding, proof: Term, rank: int) -> None:
        is_allowed = self.filter is None or self.filter.passes(binding)
        if is_allowed and not self.closure.is_contradictory:
            reason = Given("hypothesis", proof, binding)
            reason.rank = rank
            statement = infer(proof)
            if self.closure.opaque_proofs or as_equality(statement) is not None:
                self.closure.assume(statement, reason)
            else:
                self.closure.add(statement, reason)
                self.closure.trail.append(self._postponed, reason)

    def visit(self, context: Context, options: Options | None = None) -> int:
        """Go to `context`, for work that `back_to` the result will undo."""
        self.move(context.facts)
        self.index.follow(context.facts)
        self.closure.witnesses.link = context.lemmas
        self.closure.options = options or context.options
        return self.closure.trail.mark()

    def back_to(self, mark: int, is_last: bool = False) -> None:
        """Undo to `mark`, or leave that to the next move if the work is being stopped.

        `is_last` says that the caller is done with the closure. Then one that `defers_undoing`
        leaves a long undo too, unless a contradiction would stay, which `check` would warn of.
        """
        closure = self.closure
        closure.drop_work()
        is_long = closure.trail.mark() - mark > _MANY_CHANGES and not closure.is_contradictory
        may_defer = is_last and is_long and self.defers_undoing
        self._owed = mark if meter.is_stopping or may_defer else -1
        if self._owed < 0:
            closure.trail.undo_to(mark)
        closure.witnesses.link = ROOT
        closure.options = DEFAULTS  # facts are taken in alike for all who visit

    def pair(self, lhs: Term, rhs: Term) -> Pair:
        return self.closure.add(lhs, WRITTEN), self.closure.add(rhs, WRITTEN)

    def is_reached(self, target: Pair) -> bool:
        return target[0].root is target[1].root or self.closure.is_contradictory

    def reach(self, target: Pair) -> bool:
        """Whether the pair is equal or the facts contradictory, after all that `cc` can do."""
        closure = self.closure
        if _are_closed_numbers(target[0], target[1]) and _are_convertible(target[0], target[1]):
            closure.merge(target[0], target[1], CONVERSION)  # one evaluation, not one a subterm
        closure.saturate(target)
        is_large = target[0].term.size + target[1].term.size > _LARGE
        if not is_large:
            self._convert(target)
        if not self.is_reached(target):
            for fact in self._postponed:
                meter.tick()
                closure.assume(infer(fact.proof), fact)
            self._announce_instances()
            if closure.tasks.blocked:
                closure.tasks.retry_blocked()
            closure.saturate(target)
        while not self.is_reached(target):
            meter.tick()
            if closure.final_check(target):
                continue
            if not refute_equations(closure, self.connectives.equations, target):
                return is_large and self._convert(target)
        return True

    def _convert(self, target: Pair) -> bool:
        """Merge the pair if it is equal by computation. The answer is whether it is reached."""
        if not self.is_reached(target) and _are_convertible(target[0], target[1]):
            self.closure.merge(target[0], target[1], CONVERSION)
            self.closure.saturate(target)
        return self.is_reached(target)

    def is_consistent(self, context: Context) -> bool:
        mark = self.visit(context)
        try:
            return not self.reach((self.closure.false, self.closure.true))
        finally:
            self.back_to(mark)

    def compare(self, context: Context, lhs: Term, rhs: Term) -> tuple[Verdict, bool]:
        """The verdict, and whether the facts are consistent."""
        closure = self.closure
        mark = self.visit(context)
        try:
            target = self.pair(lhs, rhs)
            if self.reach(target):
                return Verdict.EQUAL, not closure.is_contradictory
            if levels.equivalent(universe_of(infer(lhs)), universe_of(infer(rhs))):
                equation = equality(lhs, rhs)
                closure.assume(equation, Given("assumption", Local("h", equation)))
                if self.reach((closure.false, closure.true)):
                    return Verdict.DISTINCT, True
            return Verdict.UNKNOWN, True
        finally:
            self.back_to(mark)


def _are_closed_numbers(a: Node, b: Node) -> bool:
    return a.type.term is naturals.type and not (a.term.flags | b.term.flags) & HAS_LOCAL


def _are_convertible(a: Node, b: Node) -> bool:
    """The closure unfolds a step at a time. The kernel may get further, on one pair."""
    if a.type.normal_form() is not b.type.normal_form():
        return False
    try:
        return PortableReducer(_CONVERSION_ALLOWANCE).convertible(a.term, b.term)
    except LimitError:
        return False
