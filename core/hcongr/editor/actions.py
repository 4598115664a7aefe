"""Code actions on a goal. Each edit is checked before it is offered."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Final, NamedTuple

from hcongr.budget import Budget
from hcongr.checking.checked import fresh_origin
from hcongr.checking.commands import check_command
from hcongr.checking.inspection import View, problem_in
from hcongr.checking.outcome import Judgement, Outcome
from hcongr.document import Document
from hcongr.editor.edits import Edit, applied, insertion
from hcongr.editor.lenses import some_of
from hcongr.editor.memo import remembered
from hcongr.editor.position import conclusion_of, end_of_command
from hcongr.explain.explanation import THOROUGH, Effort, explain, nowhere
from hcongr.explain.hints import hints_for
from hcongr.kernel.errors import LimitError
from hcongr.results import Span, Status
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.syntax.lexer import Tokens, comments
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Declaring, Expr, Tactic

_EFFORT: Final = Effort(THOROUGH.fuel, 0.5, True)
_INDENT: Final = "  "
_WIDTH: Final = 100


class Action(NamedTuple):
    """A titled edit."""

    title: str
    edits: list[Edit]
    is_fix: bool  # it proves a goal that was not proved; the others rewrite a proof


def actions(document: Document, offset: int, budget: Budget | None = None) -> list[Action]:
    """The code actions for the goal at `offset`.

    >>> document = Document("example (a b : Nat) (h : a = b) (k : a = 0) : b = a := by cc")
    >>> [action.title for action in actions(document, 0)]
    ['Narrow to `cc only [h]`', 'Insert the proof term']
    """

    def work(engine: Engine) -> list[Action]:
        layout = document.script.split()
        index = layout.index_at(offset)
        judgement = layout.commands[index].outcome.judgement if layout.commands else None
        if judgement is None or judgement.status == Status.ERROR:
            return []
        # An editor asks again at each move of the cursor, and a proof may be very long.
        checked = layout.commands[index]
        key = checked.outcome.origin, checked.text, checked.before, layout.starts[index]
        find = partial(_actions, engine, document, index, judgement)
        return remembered(document, "actions", key, find, room=2)

    try:
        return document.inspect(end_of_command(document, offset, budget), work, budget)
    except LimitError:
        return []


def _actions(engine: Engine, document: Document, index: int, judgement: Judgement) -> list[Action]:
    view = View(document.script, index)
    command = view.command
    if not isinstance(command, Declaring) or not isinstance(command.value, Tactic):
        return []
    if judgement.status != Status.PROVED:
        return list(_additions(engine, view, command, command.value, judgement))
    rewrites = _rewrites(engine, view, command.value, "\r\n" if "\r\n" in document.text else "\n")
    return [action for action in rewrites if _proves(engine, view, action.edits)]


def _rewrites(engine: Engine, view: View, tactic: Tactic, line_break: str) -> list[Action]:
    posed = problem_in(engine, view)
    explanation = None if posed is None else explain(engine, posed[0], nowhere, _EFFORT)
    if explanation is None or explanation.proof is None:
        return []
    found: list[Action] = []
    names = explanation.hypotheses
    if tactic.only is None or len(names) < len(tactic.only) + len(tactic.lemmas):
        narrowed = f"{tactic.name} only [{', '.join(names)}]"
        edit = _replacement(view, view.span(tactic.start + 1, tactic.end), narrowed, line_break)
        found.append(Action(f"Narrow to `{tactic.name} only [{some_of(names)}]`", [edit], False))

    span, proof = view.span(tactic.start, tactic.end), explanation.proof
    if "\n" in proof or view.tokens.column(tactic.start) + len(proof) > _WIDTH:
        proof = "".join(line_break + _INDENT + line for line in proof.split("\n"))
        span = Span(
            view.start + len(view.checked.text[: span.start - view.start].rstrip()), span.end
        )
    return [
        *found,
        Action("Insert the proof term", [_replacement(view, span, proof, line_break)], False),
    ]


def _replacement(view: View, span: Span, new: str, line_break: str) -> Edit:
    """An edit that keeps the comments of the text that it replaces, by putting them first."""
    old = view.checked.text[span.start - view.start : span.end - view.start]
    lead = new[: len(new) - len(new.lstrip())]
    kept = [old[start:end] for start, end in comments(old)]
    gap = line_break + _INDENT
    spaced = [
        text + (gap if lead or text.startswith("--") or "\n" in text else " ") for text in kept
    ]
    return Edit(span, lead + "".join(spaced) + new[len(lead) :])


def _additions(
    engine: Engine, view: View, command: Declaring, tactic: Tactic, judgement: Judgement
) -> Iterator[Action]:
    assert command.type is not None
    name = _unused_name(engine, view)
    listing: list[Edit] = []
    if tactic.only is not None:
        bracket = view.tokens.words.index("]", view.tokens.words.index("only", tactic.start))
        listing = [insertion(view.span(bracket, bracket).start, ", " * bool(tactic.only) + name)]
    colon = _outside_brackets(view, command.type) - 1
    conclusion = _outside_brackets(view, conclusion_of(command.type))
    for statement in _missing(engine, view, judgement):
        binder = f"({name} : {statement})"
        premise = binder if listing or any(sign in statement for sign in "→↔,") else statement
        # A statement about the variables of a `∀` can stand only after them.
        for edit in (
            insertion(view.span(colon - 1, colon).end, f" {binder}"),
            insertion(view.span(conclusion, conclusion).start, f"{premise} → "),
        ):
            if _proves(engine, view, [edit, *listing]):
                yield Action(f"Add the hypothesis `{statement}`", [edit, *listing], True)
                break


def _missing(engine: Engine, view: View, judgement: Judgement) -> list[str]:
    """The statements that would each prove the goal, with its tactic as it stands."""
    posed = None if judgement.missing else problem_in(engine, view)
    if posed is None or judgement.status != Status.UNPROVED or posed[0].tactic == "sorry":
        return judgement.missing
    problem = posed[0]
    opening = problem.opening
    if problem.only is None and not opening.bindings:
        return []
    body = Opening(opening.inner, opening.body)
    widened = Problem(body, problem.tactic, problem.named, None, problem.options)
    return hints_for(engine, widened, attempt(engine, widened))[1]


def _unused_name(engine: Engine, view: View) -> str:
    engine.scope.move(view.before.entries)
    taken = {word.partition(".")[0] for word in view.tokens.words}
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    names = ("h" + (str(number).translate(subscripts) if number else "") for number in count())
    return next(name for name in names if name not in taken and not engine.scope.find(name))


def _outside_brackets(view: View, syntax: Expr) -> int:
    """The token that starts a term, counting the brackets around it."""
    token = syntax.start
    while view.tokens.words[token - 1] == "(":
        token -= 1
    return token


def _proves(engine: Engine, view: View, edits: list[Edit]) -> bool:
    moved = [Edit(Span(a - view.start, b - view.start), text) for (a, b), text in edits]
    notations = view.before.notations
    parsed = parse_command(Tokens(applied(view.checked.text, moved), notations), notations)
    outcome = Outcome(fresh_origin())
    check_command(engine, view.before, parsed, outcome)
    return outcome.judgement is not None and outcome.judgement.status == Status.PROVED
