"""Showing that a case which no alternative covers cannot occur, as `n + 2 < 2` cannot."""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.context.index import ContextIndex
from hcongr.elab.definitions.splitting import Branch, Sequent, Split, SplitError, recursive_fields
from hcongr.kernel.checker import universe_of
from hcongr.kernel.terms import Local, Term, apply, const

_MAX_SPLITS: Final = 100


def refutation(index: ContextIndex, sequent: Sequent) -> Term | None:
    """A term of the target, if no constructors can make up one of the variables."""
    absurdity = Sequent(sequent.variables, const(builtin("False"), []))
    try:
        proof = _Refuter(index).refute(absurdity, sequent.variables)
    except SplitError:
        return None
    eliminator = const(builtin("False.elim"), [universe_of(sequent.target)])
    return apply(eliminator, [sequent.target, proof])


class _Refuter:
    """A bounded search for a variable that has no case."""

    def __init__(self, index: ContextIndex) -> None:
        self.index = index
        self.splits = 0

    def refute(self, sequent: Sequent, suspects: list[Local]) -> Term:
        for suspect in reversed(suspects):
            try:
                split = Split(self.index, sequent, suspect, [])
                is_recursive = any(map(recursive_fields, split.member.family.constructors))
                if self.splits < _MAX_SPLITS and not (split.is_direct and is_recursive):
                    self.splits += 1
                    return split.run(self._branch)
            except SplitError:
                continue
        raise SplitError("it may have a value")

    def _branch(self, branch: Branch) -> Term:
        return self.refute(branch, [v for v in branch.variables if v in branch.fields])
