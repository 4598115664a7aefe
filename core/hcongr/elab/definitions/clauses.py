"""The equations of a function: its body, split wherever it starts with a `match` on a variable."""

from collections.abc import Callable
from functools import partial

from hcongr.context.cases import (
    Clause,
    Fork,
    Matcher,
    Selection,
    Tree,
    as_built,
    select,
)
from hcongr.context.index import ContextIndex
from hcongr.context.shifting import open_beta
from hcongr.elab.definitions.impossible import refutation
from hcongr.elab.definitions.splitting import Branch, Sequent, Split, SplitError, tidied
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import Rewriter, free_variables
from hcongr.kernel.terms import (
    HAS_LOCAL,
    App,
    Binder,
    Lambda,
    Local,
    Term,
    args_of,
    head_of,
)


class Case:
    """What is known at a place in a function's body. Each split moves all of it."""

    def __init__(self, sequent: Sequent, patterns: list[Term], body: Term) -> None:
        self.sequent = sequent
        self.patterns = patterns  # the function's arguments
        self.body = body
        self.parts: list[Term] = []  # the recursive fields of the argument that descends
        self.results: list[Term] = []  # what the recursor gives for each of those
        self.arms: list[int] = []

    def within(self, branch: Branch) -> "Case":
        patterns = [tidied(pattern) for pattern in branch.moved(self.patterns)]
        case = Case(branch, patterns, branch.moved([self.body])[0])
        case.parts, case.results = branch.moved(self.parts), branch.moved(self.results)
        case.arms = list(self.arms)
        return case


Leaf = Callable[[Case], tuple[Term, Tree]]


class Splitter:
    """Splits a body into cases, and gives each to `leaf`.

    With `inside`, it also splits for each inner `match` that holds a call of that function.
    """

    def __init__(self, index: ContextIndex, leaf: Leaf, inside: Local | None = None) -> None:
        self.index = index
        self.leaf = leaf
        self.inside = inside

    def run(self, case: Case) -> tuple[Term, Tree]:
        """The body made of recursors and the leaves' terms, and the tree of the leaves."""
        stuck = _reduce_head(case)
        if stuck is not None and not isinstance(stuck.place, Fork):
            impossible = refutation(self.index, case.sequent)
            if impossible is not None:
                return impossible, Tree()
        subjects = [] if stuck is None else [stuck.subject]
        if self.inside is not None:
            inner = _InnerMatches(self.inside)
            case.body = inner.rewrite(case.body)
            subjects += inner.subjects
        for subject in subjects:
            if isinstance(subject, Local) and subject in case.sequent.variables:
                path = _path_to(subject, case.patterns)
                try:
                    split = Split(self.index, case.sequent, subject, [])
                except SplitError:
                    continue
                if path is not None:
                    fork = Fork(path)
                    return split.run(partial(self._branch, fork, case)), fork
        return self.leaf(case)

    def _branch(self, fork: Fork, case: Case, branch: Branch) -> Term:
        result, fork.branches[branch.constructor] = self.run(case.within(branch))
        return result


def as_match(term: Term) -> Selection | None:
    selection = select(term)
    return selection if selection and isinstance(selection.definition, Matcher) else None


def _reduce_head(case: Case) -> Selection | None:
    """Take the alternatives that apply. The answer is the `match` that is then left, if any."""
    while True:
        meter.tick()
        case.body = open_beta(head_of(case.body), args_of(case.body))
        selection = as_match(case.body)
        reduct = None if selection is None else selection.reduct()
        if selection is None or reduct is None:
            return selection
        clause = selection.place
        assert isinstance(clause, Clause)
        _adopt_names(selection, clause, case.sequent.variables)
        case.arms += clause.arms
        case.body = reduct


def _adopt_names(selection: Selection, clause: Clause, variables: list[Local]) -> None:
    """Name the variables as the alternative does, for the statements of the equations."""
    call = selection.instance(clause.body, selection.values() or [])
    arm = head_of(call)
    for value in args_of(call):
        if isinstance(arm, Lambda):
            if isinstance(value, Local) and value in variables and arm.name != "_":
                value.name = arm.name
            arm = arm.body


class _InnerMatches(Rewriter):
    """Reduces each `match` that holds a call of `itself`, or notes the subject that stops it."""

    def __init__(self, itself: Local) -> None:
        self.itself = itself
        self.subjects: list[Term | None] = []

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_LOCAL:
            return term
        selection = as_match(term)
        if selection is None or self.itself not in free_variables([term]):
            return None
        reduct = selection.reduct()
        if reduct is None:
            self.subjects.append(selection.subject)
            return None
        with meter:
            return self.rewrite(reduct)


def _path_to(variable: Local, patterns: list[Term]) -> list[int] | None:
    """Its last place among the arguments and their fields, as an index comes first."""
    todo = [(pattern, [position]) for position, pattern in enumerate(patterns)]
    while todo:
        meter.tick()
        term, path = todo.pop()
        if term is variable:
            return path
        built = as_built(term)
        todo += [(field, [*path, i]) for i, field in enumerate(built.fields if built else [])]
    return None


def calls_of(itself: Local, body: Term) -> list[Term]:
    """Each occurrence of `itself` with all its arguments, which may have loose variables."""
    found: list[Term] = []
    seen: set[Term] = set()
    todo = [body]
    while todo:
        meter.tick()
        term = todo.pop()
        if term.flags & HAS_LOCAL and term not in seen:
            seen.add(term)
            if head_of(term) is itself:
                found.append(term)
            if isinstance(term, App):
                todo += reversed(args_of(term))
                todo += [head_of(term)] if isinstance(head_of(term), Binder) else []
            elif isinstance(term, Binder):
                todo += [term.body, term.domain]
    return found
