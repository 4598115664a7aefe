"""A closure with its theories, as a cursor on the facts of a context."""

from typing import Final

from hcongr.closure.closure import Closure, Theory
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import CONVERSION, WRITTEN, Given
from hcongr.elab.context import Binding, Context, Fact
from hcongr.elab.knowledge import Knowledge
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, HAS_LOCAL, Local, Term
from hcongr.options import DEFAULTS, Options
from hcongr.proof.logic import as_equality, equality
from hcongr.results import Verdict
from hcongr.sweeper import sweeper
from hcongr.theories.acyclicity import Acyclicity
from hcongr.theories.apartness import Apartness
from hcongr.theories.beta import Beta
from hcongr.theories.binders import Binders
from hcongr.theories.booleans import Booleans
from hcongr.theories.casts import Casts
from hcongr.theories.connectives import Connectives
from hcongr.theories.constructors import Constructors
from hcongr.theories.distances import Distances
from hcongr.theories.eliminators import Eliminators
from hcongr.theories.equalities import Equalities
from hcongr.theories.evidence import Evidence
from hcongr.theories.offsets import Offsets
from hcongr.theories.probing import refute_equations
from hcongr.theories.proofs import Proofs
from hcongr.theories.subsingletons import Subsingletons
from hcongr.theories.types import Types
from hcongr.theories.unfolding import Unfolding
from hcongr.versions import Cursor, Link

_CONVERSION_ALLOWANCE: Final = 50_000  # reductions
_LARGE: Final = 10_000  # changes on the trail


class Filter:
    """Which hypotheses and lemmas a search may use."""

    def __init__(self, only: list[Binding] | None = None, takes_admitted: bool = True) -> None:
        self.only = None if only is None else set(only)
        self.takes_admitted = takes_admitted

    def passes(self, binding: Binding) -> bool:
        if not self.takes_admitted and binding.term.flags & ADMITTED:
            return False
        return self.only is None or binding.is_ambient or binding in self.only


class _Lease:
    """Ends with the solver that holds it. The closure has cycles, and so would linger."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure

    def __del__(self) -> None:
        if sweeper.demolitions is not None and self._closure.trail.mark() > _LARGE:
            sweeper.demolitions.append(self._closure.demolish)


class Solver(Cursor):
    """A plain one has only congruence and conversion, so its proofs need only `eq_of_heq`."""

    def __init__(self, is_plain: bool = False, filter: Filter | None = None) -> None:
        super().__init__()
        self.filter = filter
        self.knowledge = knowledge = Knowledge(False, None if filter is None else filter.only)
        self.closure = closure = Closure(opaque_proofs=not is_plain)
        self._lease = _Lease(closure)
        self.evidence = Evidence(closure, knowledge)
        self._subsingletons = Subsingletons(closure, self.evidence)
        self.connectives = Connectives(closure)
        # A plain one takes in these facts last, as to equate two true propositions takes `propext`.
        self._postponed: list[Given] = []
        self._marks: list[int] = []
        self._owed = -1  # a mark that the trail has yet to be undone to
        closure.listeners = [Types(closure)]
        theories: list[Theory] = [Unfolding(closure, knowledge), Binders(closure)]
        if not is_plain:
            constructors = Constructors(closure, knowledge)
            theories += [Proofs(closure), self._subsingletons, Casts(closure), Beta(closure)]
            theories += [Equalities(closure), self.connectives, constructors]
            theories += [Acyclicity(closure, constructors), Apartness(closure, constructors)]
            theories += [Booleans(closure, constructors), Offsets(closure, constructors)]
            theories += [Distances(closure), Eliminators(closure, knowledge, constructors)]
        closure.theories = theories
        closure.settle()

    def move(self, target: Link) -> None:
        if self._owed >= 0:
            self.closure.trail.unwind_to(self._owed)
            self._owed = -1
        super().move(target)

    def enter(self, link: Link) -> None:
        closure, entry = self.closure, link.entry
        mark = closure.trail.mark()
        self.knowledge.follow(link)
        try:
            if isinstance(entry, Binding):
                if entry.is_fact:
                    self._assume(entry, entry.term, link.depth)
                if entry.is_instance:
                    self._subsingletons.search_again()
            elif isinstance(entry, Fact):
                self._assume(entry.binding, entry.proof, link.depth)
            closure.settle()
        except BaseException:
            self.back_to(mark)
            raise
        self._marks.append(mark)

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
        self.knowledge.follow(context.facts)
        self.closure.options = options or context.options
        return self.closure.trail.mark()

    def back_to(self, mark: int) -> None:
        closure = self.closure
        closure.drop_work()
        if meter.is_stopping:
            self._owed = mark  # whoever stopped the work does not wait for it to be undone
        else:
            closure.trail.undo_to(mark)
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
        closure.settle(target)
        if not self.is_reached(target) and _are_convertible(target[0], target[1]):
            closure.merge(target[0], target[1], CONVERSION)
            closure.settle(target)
        if not self.is_reached(target):
            for fact in self._postponed:
                meter.tick()
                closure.assume(infer(fact.proof), fact)
            self._subsingletons.search_again()
            if closure.starved:
                closure.retry_starved()
            closure.settle(target)
        while not self.is_reached(target):
            if not refute_equations(closure, self.connectives.equations, target):
                return False
        return True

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
    if a.type.shape() is not b.type.shape():
        return False
    try:
        return Reducer(_CONVERSION_ALLOWANCE).convertible(a.term, b.term)
    except LimitError:
        return False
