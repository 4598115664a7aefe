"""Error recovery: elaborate what can be of a broken command, so that hovers still work in it."""

from hcongr.context.context import BROKEN, Binding, Context
from hcongr.context.positions import SourceError
from hcongr.context.scope import Scope
from hcongr.elab.binders import enter_groups
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.notes import Notes
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import PROP
from hcongr.syntax.tree import Command, Declaring, Expr, Group, Tactic, Variables


def recover_notes(scope: Scope, context: Context, command: Command | None) -> Notes:
    notes = Notes()
    e = TermElaborator(scope, context, notes)
    if isinstance(command, Variables):
        _enter(e, command.groups)
    elif isinstance(command, Declaring):
        _enter(e, command.groups)
        for part in (command.type, command.value):
            if part is not None and not isinstance(part, Tactic):
                _survives(e, part)
    return notes


def _enter(e: Elaborator, groups: list[Group]) -> None:
    for group in groups:
        if not _survives(e, group):
            for name in group.names:
                binding = Binding(name.text, BROKEN, PROP, e.scope.origin, name.start)
                e.announce(binding, name)
                e.enter(binding, group.end)


def _survives(e: Elaborator, part: Group | Expr) -> bool:
    outer = e.scope.link
    try:
        if isinstance(part, Group):
            enter_groups(e, [part])
        else:
            e.term(part, None)
        e.resume(True)
    except (SourceError, KernelError, LimitError):
        e.postponed = []
        e.go_to(outer, part.end)
        return False
    return True
