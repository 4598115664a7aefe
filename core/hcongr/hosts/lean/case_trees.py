"""The tree of cases of the definition that Lean makes for a `match`, found by running it.

With the tree, the closure rewrites a `match` straight to one of its arms, and the search splits on
its subjects, so no recursor appears in a proof. Each clause holds by conversion.
"""

from typing import Final

from hcongr.context.cases import ByCases, Clause, Fork, Tree
from hcongr.context.context import generic
from hcongr.hosts.host import Families
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Definition, Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import replace
from hcongr.kernel.terms import Const, Local, Term, apply, args_of, const, declaration_of, head_of

_MAX_CLAUSES: Final = 100


def with_cases(matcher: Definition, families: Families) -> Definition:
    """One of Lean's matchers as a definition by cases.

    It stays a plain definition if it tests a literal, or has an indexed family for a subject.
    """
    variables = Reducer().telescope(matcher.type)[0]
    paths: dict[Term, list[int]] = {variable: [i] for i, variable in enumerate(variables)}
    tree = _Runner(matcher, families).tree(variables, list(variables), paths)
    return matcher if tree is None else ByCases(matcher, len(variables), tree)


class _Runner:
    def __init__(self, matcher: Definition, families: Families) -> None:
        self._matcher = matcher
        self._families = families
        self._room = _MAX_CLAUSES

    def tree(
        self, variables: list[Local], patterns: list[Term], paths: dict[Term, list[int]]
    ) -> Tree | None:
        """The cases of the call on `patterns`. `paths` says where each variable is in them."""
        result = whnf(apply(generic(self._matcher), patterns))
        if isinstance(head_of(result), Local):
            self._room -= 1
            itself = Local(self._matcher.name, self._matcher.type)
            return Clause(itself, variables, patterns, result) if self._room >= 0 else None
        subject = _awaited(result)
        if not isinstance(subject, Local):
            return None
        type, fork = whnf(subject.type), Fork(paths[subject])
        former = head_of(type)
        if not isinstance(former, Const) or former.declaration not in self._families:
            return None
        for constructor in self._families[former.declaration].constructors:
            head = apply(const(constructor, former.levels), args_of(type))
            with meter:
                branch = self._case(variables, patterns, paths, subject, head)
            if branch is None:
                return None
            fork.branches[constructor] = branch
        return fork

    def _case(
        self,
        variables: list[Local],
        patterns: list[Term],
        paths: dict[Term, list[int]],
        subject: Local,
        constructor: Term,
    ) -> Tree | None:
        fields = Reducer().telescope(infer(constructor))[0]
        paths = paths | {field: [*paths[subject], i] for i, field in enumerate(fields)}
        values: dict[Term, Term] = {subject: apply(constructor, list(fields))}
        position = variables.index(subject)
        later: list[Local] = []
        for old in variables[position + 1 :]:  # their types may mention the subject
            later.append(Local(old.name, replace(old.type, values), old.mode))
            values[old], paths[later[-1]] = later[-1], paths[old]
        patterns = [replace(pattern, values) for pattern in patterns]
        return self.tree(variables[:position] + fields + later, patterns, paths)


def _awaited(stuck: Term) -> Term | None:
    """The subject of the recursor at the head, if its family has no indices."""
    recursor, args = declaration_of(stuck), args_of(stuck)
    if not isinstance(recursor, Recursor) or recursor.inductive.indices:
        return None
    return whnf(args[recursor.major]) if recursor.major < len(args) else None
