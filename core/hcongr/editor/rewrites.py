"""Other ways to write the proof of a proved goal: with `only`, as a term, or as a `calc`."""

from dataclasses import replace
from typing import Final

from hcongr.checking.inspection import View, problem_in
from hcongr.editor.lenses import some_of
from hcongr.editor.proof_edits import INDENT, Action, proves, replacement, tactic_span
from hcongr.explain.explanation import explain, explain_written
from hcongr.explain.settings import THOROUGH, nowhere
from hcongr.results import Span, Status
from hcongr.search.engine import Engine
from hcongr.syntax.tree import Declaring, Expr, Tactic

NARROW: Final = "narrow"
TERM: Final = "term"
CALC: Final = "calc"
TITLES: Final = {
    NARROW: "Narrow to the hypotheses that it needs",
    TERM: "Insert the proof term",
    CALC: "Write the proof as a calculation",
}
_WIDTH: Final = 100


def rewrites(engine: Engine, view: View, wanted: list[str], line_break: str) -> list[Action]:
    """The `wanted` rewrites that apply, and after which the goal is still proved."""
    posed, command = problem_in(engine, view), view.command
    if posed is None or not isinstance(command, Declaring) or command.value is None:
        return []
    (problem, written), proof = posed, command.value
    effort = replace(THOROUGH, with_term=TERM in wanted, with_calc=CALC in wanted)
    if written is None:
        explanation = explain(engine, problem, nowhere, effort)
    else:
        explanation = explain_written(engine, problem, written, nowhere, effort)
    found: list[Action] = []
    if NARROW in wanted and isinstance(proof, Tactic) and explanation.status == Status.PROVED:
        found += _narrowed(view, proof, explanation.hypotheses, line_break)
    if explanation.proof is not None:
        found.append(_inserted(view, proof, TITLES[TERM], explanation.proof, line_break))
    if explanation.calc is not None and explanation.calc != explanation.proof:
        found.append(_inserted(view, proof, TITLES[CALC], explanation.calc, line_break))
    return [action for action in found if proves(engine, view, action.edits)]


def _narrowed(view: View, tactic: Tactic, names: list[str], line_break: str) -> list[Action]:
    if tactic.only is not None and len(names) >= len(tactic.only) + len(tactic.lemmas):
        return []
    narrowed = f"{tactic.name} only [{', '.join(names)}]"
    edit = replacement(view, tactic_span(view, tactic), narrowed, line_break)
    return [Action(f"Narrow to `{tactic.name} only [{some_of(names)}]`", [edit], False)]


def _inserted(view: View, old: Expr, title: str, proof: str, line_break: str) -> Action:
    """The action that puts `proof` for `old`, on lines of its own if it does not fit."""
    span = view.span(old.start, old.end)
    if "\n" in proof or view.tokens.column(old.start) + len(proof) > _WIDTH:
        proof = "".join(line_break + INDENT + line for line in proof.split("\n"))
        before = view.checked.text[: span.start - view.start].rstrip()
        span = Span(view.start + len(before), span.end)
    return Action(title, [replacement(view, span, proof, line_break)], False)
