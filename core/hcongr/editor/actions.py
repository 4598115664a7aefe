"""Code actions on a goal. Each edit is checked before it is offered."""

from functools import partial
from typing import Final

from hcongr.budget import Budget
from hcongr.checking.inspection import View
from hcongr.checking.outcome import Judgement
from hcongr.document import Document
from hcongr.editor.edits import Edit
from hcongr.editor.fixes import fixes
from hcongr.editor.memo import remembered
from hcongr.editor.position import end_of_command
from hcongr.editor.proof_edits import Action as Action
from hcongr.editor.rewrites import NARROW, TITLES, rewrites
from hcongr.kernel.errors import LimitError
from hcongr.results import Status
from hcongr.search.engine import Engine
from hcongr.syntax.proofs import is_tactic
from hcongr.syntax.tree import Declaring, Tactic

LONG_PROOF: Final = 300  # steps


def actions(
    document: Document, offset: int, budget: Budget | None = None, *, may_defer: bool = False
) -> list[Action]:
    """The code actions for the goal at `offset`. With `may_defer`, a long proof's lack their edits.

    >>> document = Document("example (a b : Nat) (h : a = b) (k : a = 0) : b = a := by cc")
    >>> [action.title for action in actions(document, 0)][:2]
    ['Narrow to `cc only [h]`', 'Insert the proof term']
    """
    return _ask(document, offset, list(TITLES), may_defer, budget)


def rewritten(
    document: Document, offset: int, name: str, budget: Budget | None = None
) -> list[Edit] | None:
    """The edits of a deferred action, or None if it turns out not to apply."""
    found = [
        action for action in _ask(document, offset, [name], False, budget) if not action.is_fix
    ]
    return found[0].edits if found else None


def _ask(
    document: Document, offset: int, wanted: list[str], may_defer: bool, budget: Budget | None
) -> list[Action]:
    def work(engine: Engine) -> list[Action]:
        layout = document.script.split()
        index = layout.index_at(offset)
        judgement = layout.commands[index].outcome.judgement if layout.commands else None
        if judgement is None or judgement.status == Status.ERROR:
            return []
        # An editor asks again at each move of the cursor.
        checked = layout.commands[index]
        place = checked.outcome.origin, checked.text, checked.before, layout.starts[index]
        find = partial(_actions, engine, document, index, judgement, wanted, may_defer)
        return remembered(document, "actions", (place, *wanted, may_defer), find, room=2)

    try:
        return document.inspect(end_of_command(document, offset, budget), work, budget)
    except LimitError:
        return []


def _actions(
    engine: Engine,
    document: Document,
    index: int,
    judgement: Judgement,
    wanted: list[str],
    may_defer: bool,
) -> list[Action]:
    view = View(document.script, index)
    command = view.command
    if not isinstance(command, Declaring) or not is_tactic(command.value):
        return []
    line_break = "\r\n" if "\r\n" in document.text else "\n"
    if judgement.status != Status.PROVED:
        return list(fixes(engine, view, judgement, line_break))
    if may_defer and judgement.steps > LONG_PROOF:
        can_narrow = isinstance(command.value, Tactic) and command.value.only is None
        return [Action(TITLES[n], [], False, n) for n in wanted if n != NARROW or can_narrow]
    return rewrites(engine, view, wanted, line_break)
