"""Matchers: the function that a `match` applies, compiled from its type to recursors.

    match o with | some x => a | none => b      is      m (fun _ => T) o (fun x => a) b

where `m : ∀ motive o, (∀ x, motive (some x)) → motive none → motive o`. The type holds all the
patterns, so it determines the matcher, and two `match`es with the same patterns share one.
The first alternative that can still apply decides which variable is split next.
"""

from functools import partial

from hcongr.context.cases import Clause, Fork, Matcher, Tree, as_built, values_of
from hcongr.context.index import ContextIndex
from hcongr.elab.definitions.impossible import refutation
from hcongr.elab.definitions.splitting import (
    Branch,
    Sequent,
    Split,
    SplitError,
    member_of,
    tidied,
)
from hcongr.kernel.conversion import Reducer, convertible
from hcongr.kernel.declare import definition
from hcongr.kernel.interning import enter, table
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import free_variables, function, level_variables, replace
from hcongr.kernel.terms import Local, Term, apply, args_of
from hcongr.proof.normal import anonymous


class MissingCaseError(Exception):
    """No alternative matches the subjects at these values."""

    def __init__(self, values: list[Term]) -> None:
        super().__init__()
        self.values = values


class PatternError(Exception):
    """The patterns of an alternative are not made of constructors and distinct variables."""

    def __init__(self, arm: int) -> None:
        super().__init__()
        self.arm = arm


class _Row:
    """An alternative: its patterns, over its variables, and the function for its right side."""

    def __init__(self, position: int, arm: Local) -> None:
        self.position = position
        self.arm = arm
        self.variables, result = Reducer().telescope(arm.type)
        self.patterns = args_of(result)

    def demands(self, values: list[Term], first: int) -> dict[Local, list[int]] | None:
        """The variables that it needs split, with their paths. None if it cannot apply."""
        found: dict[Local, list[int]] = {}
        todo = [(self.patterns[i], values[i], [first + i]) for i in reversed(range(len(values)))]
        while todo:
            meter.tick()
            pattern, value, path = todo.pop()
            wanted = as_built(pattern, True)
            built = None if wanted is None else as_built(value, True)
            if wanted is not None and built is not None:
                if built.constructor is not wanted.constructor:
                    return None
                positions = reversed(range(len(built.fields)))
                todo += [(wanted.fields[i], built.fields[i], [*path, i]) for i in positions]
            elif wanted is not None and isinstance(value, Local):
                found.setdefault(value, path)
        return found


def matcher_of(index: ContextIndex, type: Term, params: int, subjects: int) -> Matcher:
    """The matcher of a closed type that takes so many parameters and subjects."""
    type = anonymous(type)
    key = ("matcher", type, params)
    if key not in table:
        made = _Compiler(index, type, params, subjects).matcher()
        if key not in table:  # another thread may have got there first, at a polling point
            enter(key, made)
    found = table[key]
    assert isinstance(found, Matcher)
    return found


class _Compiler:
    def __init__(self, index: ContextIndex, type: Term, params: int, subjects: int) -> None:
        self.index = index
        self.type = type
        self.binders, self.result = Reducer().telescope(type)
        self.before = self.binders[: params + 1]
        self.subjects = self.binders[params + 1 : params + 1 + subjects]
        self.arms = self.binders[params + 1 + subjects :]
        self.trees: list[Tree] = []  # each call of `_cases` leaves its own here

    def matcher(self) -> Matcher:
        rows = [_Row(position, arm) for position, arm in enumerate(self.arms)]
        body = self._cases(Sequent(self.subjects, self.result), [*self.subjects], rows)
        value = function(self.binders, body)
        checked = definition(self._name(), level_variables([self.type]), self.type, value)
        matcher = Matcher(checked, len(self.before) - 1, len(self.subjects), len(self.arms))
        matcher.tree = self.trees.pop()
        return matcher

    def _name(self) -> str:
        """Only an export shows it."""
        member = member_of(self.index, self.subjects[-1].type)
        return f"{member.family.inductive.name}.matcher" if member else "matcher"

    def _cases(self, sequent: Sequent, values: list[Term], rows: list[_Row]) -> Term:
        for position, row in enumerate(rows):
            demands = row.demands(values, len(self.before))
            if demands is None:
                continue
            if not demands:
                return self._leaf(sequent, values, row)
            split = self._choose(sequent, list(demands))
            fork = Fork(demands[split.subject])
            result = split.run(partial(self._branch, fork, values, rows[position:]))
            self.trees.append(fork)
            return result
        impossible = refutation(self.index, sequent)
        if impossible is None:
            raise MissingCaseError([tidied(value) for value in values])
        self.trees.append(Tree())
        return impossible

    def _choose(self, sequent: Sequent, candidates: list[Local]) -> Split:
        """The first that can be split, unless it is an index that another split determines."""
        splits: list[Split] = []
        reason = "its type is not an inductive type"
        for candidate in candidates:
            try:
                splits.append(Split(self.index, sequent, candidate, []))
            except SplitError as error:
                reason = str(error)
        for split in splits:
            if not any(split.subject in other.solved for other in splits):
                return split
        raise SplitError(reason)

    def _branch(self, fork: Fork, values: list[Term], rows: list[_Row], branch: Branch) -> Term:
        result = self._cases(branch, branch.moved(values), rows)
        fork.branches[branch.constructor] = self.trees.pop()
        return result

    def _leaf(self, sequent: Sequent, values: list[Term], row: _Row) -> Term:
        given = values_of(row.variables, row.patterns, values)
        if given is None:
            raise PatternError(row.position)
        images: dict[Term, Term] = dict(zip(row.variables, given, strict=True))
        for pattern, value in zip(row.patterns, values, strict=True):
            if not convertible(replace(pattern, images), value):
                raise PatternError(row.position)
        result = apply(row.arm, given)
        used = set(free_variables(values))
        variables = [*self.before, *[v for v in sequent.variables if v in used], *self.arms]
        patterns = [*self.before, *values, *self.arms]
        clause = Clause(Local("self", self.type), variables, patterns, result)
        clause.arms = [row.position]
        self.trees.append(clause)
        return result
