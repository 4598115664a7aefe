"""The state that a goal's search shares with the searches for its subgoals."""

from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.context.constants import is_builtin
from hcongr.context.context import Binding, Context
from hcongr.context.options import SPLITS
from hcongr.context.scope import Scope
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Axiom
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import Local, Term, declaration_of, head_of
from hcongr.proof import logic
from hcongr.proof.equations import FAILS
from hcongr.search import provenance
from hcongr.search.conclusion import Extraction
from hcongr.search.grind.assumptions import Assumptions, Case, assume
from hcongr.search.grind.branch import Choice
from hcongr.search.grind.candidates import Candidates
from hcongr.search.grind.extensionality import Extensionality
from hcongr.search.grind.ordering import Ordering
from hcongr.search.grind.quantifiers import Quantifiers
from hcongr.search.grind.splits import Split
from hcongr.search.grind.subgoals import Wanted
from hcongr.search.lemmas import Instantiation
from hcongr.search.solver import Solver

_MAX_GUESSES: Final = 4  # on one branch


class SharedState:
    """What describes the branch is on the closure's trail. The rest is caches and counts."""

    def __init__(
        self,
        scope: Scope,
        solver: Solver,
        context: Context,
        instantiation: Instantiation,
        extraction: Extraction,
        is_classical: bool,
    ) -> None:
        self.scope = scope
        self.solver = solver
        self.closure = closure = solver.closure
        self.instantiation = instantiation
        self.extraction = extraction
        self.is_classical = is_classical

        self.ordering = Ordering(closure)
        self.candidates = Candidates(closure, context, self.ordering)
        self.extensionality = Extensionality(closure)
        self.wanted = Wanted(closure)
        self.choices: dict[Case, Choice] = {}
        self.undecidable: list[Split] = []  # passed over, as the goal was not `False`
        self.too_deep: list[Split] = []  # passed over at the limit on depth
        self._introduced: list[Binding] = []  # by the subgoals that are being proved
        self._guessed: list[int] = []  # how many new variables the branch had at each guess
        self._quantifiers = Quantifiers(closure)

        self.assumptions = Assumptions(scope, context)
        self.splits_with: dict[Case, list[Split]] = {}
        self.enablers: dict[Binding, int] = {}  # see `provenance`
        self.spent = 0  # of the limit on splits
        self.wants_classical = False  # excluded middle might have helped
        self._instances: dict[Term, Term | None] = {}

    @property
    def is_current(self) -> bool:
        return self.candidates.is_current

    @property
    def is_spent(self) -> bool:
        return self.spent > self.closure.options[SPLITS]

    def note_enablers(self, pair: Pair) -> None:
        if self.instantiation.has_lemmas:
            provenance.collect(pair, self.enablers)

    def update(self) -> None:
        """Look at the terms that are new."""
        for node in self.candidates.update():
            self.extensionality.look_at(node)
            self.wanted.look_at(node)
            self._quantifiers.look_at(node)

    def prepare(self, split: Split) -> None:
        split.prepare(self.assumptions)
        for case in split.cases:
            self.splits_with.setdefault(case, []).append(split)

    def add_negation(self, case: Case) -> None:
        """List the split that will tell the closure that an excluded case is false."""
        if not case.witnesses and case.reading.lhs in self.closure.nodes:
            is_negative = case.reading.form == FAILS
            self.split_on(case.reading.lhs if is_negative else case.statement)

    def split_on(self, atom: Term) -> Split:
        split = self.candidates.add_atom(atom)
        if not split.cases:
            self.prepare(split)
        return split

    def instantiate(self, target: Pair) -> bool:
        """Run a round of e-matching. The answer is whether another may find more."""
        self.update()
        self.closure.saturate(target)
        if self.solver.is_reached(target):
            return True
        for scheme in self._quantifiers.new_lemmas():
            self.instantiation.add_lemma(scheme)
        has_lemmas = self.instantiation.has_lemmas or bool(self._quantifiers.universals)
        return has_lemmas and self.instantiation.round(target)

    def introduce(self, bindings: list[Binding]) -> None:
        """Take in the variables and hypotheses of a subgoal."""
        self.assumptions.reserve(bindings)
        assume(self.closure, bindings, 0)
        for binding in bindings:
            self.closure.trail.append(self._introduced, binding)

    def guess(self, target: Pair) -> bool:
        """Try instances that no pattern asks for: once, and again for each batch of witnesses."""
        count = len([case for case in self.choices if case.witnesses]) + len(self._introduced)
        if len(self._guessed) == _MAX_GUESSES or count in self._guessed:
            return False
        self.closure.trail.append(self._guessed, count)
        return self.instantiation.guess(target)

    def decision_procedure(self, proposition: Term) -> Term | None:
        """An instance of `Decidable` for it, and one that is good on every branch."""
        if _is_uninterpreted(proposition) and not self.solver.index.has_any_instances():
            return None  # without loading the prelude's, which are all about its own types
        if proposition not in self._instances:
            evidence = self.solver.evidence
            try:
                found = evidence.find(logic.cite("Decidable", [proposition]))
            except LimitError:
                found = None
            self._instances[proposition] = None if evidence.support else found
        return self._instances[proposition]


def _is_uninterpreted(proposition: Term) -> bool:
    """Whether its head, or for an equation that of the sides' type, is a variable or user axiom."""
    sides = logic.as_equality(proposition)
    subject = proposition if sides is None else infer(sides.lhs)
    head = declaration_of(subject)
    return isinstance(head_of(subject), Local) or (isinstance(head, Axiom) and not is_builtin(head))
