"""Closes a declaration over the section variables and universes that it uses."""

from hcongr.context.context import NOWHERE, Binding, as_local
from hcongr.context.holes import Finisher
from hcongr.context.scope import Scope
from hcongr.context.variables import variable_like
from hcongr.elab.autobound import enter_signature, with_open_types
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel import levels
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import free_variables, level_variables
from hcongr.kernel.terms import HAS_HOLE, HAS_LOCAL, Local, Term
from hcongr.syntax.tree import Declaring, Syntax


class Signature:
    """The binders of a command. They stay in scope."""

    def __init__(self, e: Elaborator, drafts: list[Binding], where: Syntax) -> None:
        self.e = e
        self.drafts = drafts
        self.where = where
        self._finisher = Finisher(e)

    def finish(self, terms: list[Term], generalise: bool = True) -> list[Term]:
        """`terms` with no hole left, in terms of `variables`.

        A universe level that nothing decides becomes a parameter, or zero without `generalise`.
        """
        e = self.e
        e.conclude(self.where)
        if e.auto_bound:
            self.drafts = with_open_types(e, self.drafts)
        every = [*[as_local(draft).type for draft in self.drafts], *terms]
        if not any(term.flags & HAS_HOLE for term in every):
            return terms
        for term in every:
            e.require_solved(term)
        names = level_variables([e.fill(term) for term in every])
        if generalise:
            e.name_levels(names)
        for name in names:
            if name.startswith(levels.HOLE_PREFIX):
                e.level_values.setdefault(name, levels.ZERO)
        return [self._finisher.finish(term) for term in terms]

    def variables(self) -> list[Local]:
        """Ask only after `finish`."""
        finished = [self._finisher.finish(draft.term) for draft in self.drafts]
        return [local for local in finished if isinstance(local, Local)]

    def bindings(self) -> list[Binding]:
        pairs = zip(self.drafts, self.variables(), strict=True)
        return [variable_like(draft, local) for draft, local in pairs]


def signature_of(e: Elaborator, command: Declaring) -> Signature:
    """From here on, a document's `T.f` is read in the namespace `T`."""
    name = command.name
    if name is not None and "." in name.written and e.scope.origin != NOWHERE:
        e.naming = e.naming._replace(namespace=name.text.rpartition(".")[0])
    e.has_match = command.has_alternatives()
    return Signature(e, enter_signature(e, command.groups, command.type), name or command)


def section_variables(scope: Scope, own: list[Local], terms: list[Term]) -> list[Local]:
    """The variables other than `own` that a declaration uses, in the order of the document."""
    roots = [*own, *terms]
    if not any(root.flags & HAS_LOCAL for root in roots):
        return []
    bound = set(own)
    return in_order(scope, [v for v in free_variables(roots) if v not in bound])


def in_order(scope: Scope, variables: list[Local]) -> list[Local]:
    """The variables that are in scope, as the document declares them."""
    by_depth: dict[int, Local] = {}
    for local in variables:
        meter.tick()
        link = scope.variables.get(local)
        if link is not None:
            by_depth[link.depth] = local
    return [by_depth[depth] for depth in sorted(by_depth)]


def universes_of(written: list[str], terms: list[Term]) -> list[str]:
    """The universe parameters of a declaration.

    Those that are written after the name come first.
    """
    return written + [name for name in level_variables(terms) if name not in written]
