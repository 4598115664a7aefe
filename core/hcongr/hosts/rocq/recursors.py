"""An application of a recursor as Rocq's `match`, inside a `fix` if it does recurse."""

from dataclasses import dataclass

from hcongr.context.constants import is_builtin
from hcongr.hosts.rocq.counterparts import REVERSED
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.substitution import (
    beta,
    forall,
    free_variables,
    function,
    instantiate_levels,
    replace,
)
from hcongr.kernel.terms import Const, Lambda, Local, Term, apply, args_of, head_of


@dataclass
class Match:
    motive: Term
    subject: Term
    branches: list[Term]  # in Rocq's order, each a function of its fields
    recursion: Local | None  # the function that a `fix` binds
    targets: list[Local]  # that function's variables: the indices, and then the subject


def as_match(term: Term) -> tuple[Match, list[Term]]:
    """The `match` or `fix`, and the arguments to apply it to. `term` must have the subject."""
    head, args = head_of(term), args_of(term)
    assert isinstance(head, Const) and isinstance(head.declaration, Recursor)
    recursor = head.declaration
    prefix, inductive = args[: recursor.first_index], recursor.inductive
    motive, fn = prefix[inductive.params], apply(head, prefix)
    targets = Reducer().telescope(infer(fn), inductive.indices + 1)[0]
    recursion = Local("rec", forall(targets, beta(motive, [*targets])))
    branches: list[Term] = []
    for rule in recursor.rules:
        body = beta(instantiate_levels(rule, recursor.universes, head.levels), [head, *prefix])
        fields: list[Local] = []
        for _ in range(_binders(rule) - 1 - len(prefix)):
            assert isinstance(body, Lambda)
            fields.append(Local(body.name, body.domain))
            body = beta(body, [fields[-1]])
        body = beta(head_of(body), args_of(body))
        branches.append(function(fields, replace(body, {fn: recursion})))
    if is_builtin(inductive) and inductive.name in REVERSED:
        branches.reverse()
    if recursion in free_variables(branches):
        return Match(motive, targets[-1], branches, recursion, targets), args[len(prefix) :]
    return Match(motive, args[recursor.major], branches, None, []), args[recursor.major + 1 :]


def _binders(fn: Term) -> int:
    count = 0
    while isinstance(fn, Lambda):
        count, fn = count + 1, fn.body
    return count
