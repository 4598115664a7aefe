"""Quick fixes for a goal that is not proved: another tactic, or one more hypothesis."""

from collections.abc import Iterator
from itertools import count

from hcongr.checking.inspection import View, problem_in
from hcongr.checking.outcome import Judgement
from hcongr.editor.edits import Edit, insertion
from hcongr.editor.position import conclusion_of
from hcongr.editor.proof_edits import Action, proves, replacement, tactic_span
from hcongr.explain.hints import hints_for, suggested_tactics
from hcongr.results import Status
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.syntax.proofs import closer_of
from hcongr.syntax.tree import Declaring, Expr, Tactic


def fixes(engine: Engine, view: View, judgement: Judgement, line_break: str) -> Iterator[Action]:
    command = view.command
    assert isinstance(command, Declaring) and command.value is not None
    span = tactic_span(view, closer_of(command.value))
    for tactic in suggested_tactics(judgement.message):
        edits = [replacement(view, span, tactic, line_break)]
        if proves(engine, view, edits):
            yield Action(f"Use `{tactic}`", edits, True)
    if isinstance(command.value, Tactic):
        yield from _additions(engine, view, command, command.value, judgement)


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
            if proves(engine, view, [edit, *listing]):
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
