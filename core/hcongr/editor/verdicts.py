"""Whether the two sides of a written `=`, `≍`, `≠` or `↔` are equal where they stand, and why.

A relation that is reflexive, symmetric or an equivalence gets the same answer.
"""

from typing import Final

from hcongr.checking.admitted import (
    about_admitted,
    admitted_behind,
    has_admitted_facts,
    is_consistent,
)
from hcongr.checking.inspection import View, problem_in
from hcongr.context.options import TIME
from hcongr.editor.lenses import some_of
from hcongr.editor.paragraphs import Paragraph, bullets, calculation, heading, sentence
from hcongr.editor.position import Subject, conclusion_of, is_headed_by
from hcongr.elab.notes import Occurrence
from hcongr.explain.explanation import explain, explain_written
from hcongr.explain.preview import Preview, preview
from hcongr.explain.settings import BRIEF, nowhere
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import ADMITTED, PROP, Term, app
from hcongr.proof import logic
from hcongr.results import Explanation, Status, Verdict
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.syntax.tree import Application, Declaring, Expr, Name, Operation, Tactic, Variables
from hcongr.theories.relations.relations import has_laws

_RELATIONS: Final = ("Eq", "HEq", "Ne", "Iff")
_TITLES: Final = {
    Verdict.EQUAL: "Equal",
    Verdict.DISTINCT: "Distinct",
    Verdict.UNKNOWN: "Not known to be equal",
}
_RELATED: Final = {
    Verdict.EQUAL: "Related",
    Verdict.DISTINCT: "Not related",
    Verdict.UNKNOWN: "Not known to be related",
}
_PATIENCE_MS: Final = 300  # with an `ematch` that the check has not finished yet


def is_relation(engine: Engine, occurrence: Occurrence, subject: Subject, token: int) -> bool:
    """Whether `token` is the `=` of `a = b` or its like, or the head of a relation with laws."""
    if _is_equality(occurrence, token):
        return True
    syntax = occurrence.syntax
    is_symbol = isinstance(syntax, Operation) and syntax.token == token
    is_head = isinstance(syntax, Application) and is_headed_by(occurrence, token)
    if not (is_symbol or is_head) or infer(subject.term) is not PROP:
        return False
    solver = engine.solver()
    mark = solver.visit(subject.context)
    try:
        atom = solver.pair(subject.term, logic.TRUE)[0]
        solver.closure.saturate()
        return has_laws(solver.closure, atom)
    finally:
        solver.back_to(mark)


def _is_equality(occurrence: Occurrence, token: int) -> bool:
    syntax = occurrence.syntax
    if isinstance(syntax, Operation) and syntax.token == token:
        is_meant = syntax.notation.name in _RELATIONS or syntax.notation.overloads is not None
    elif isinstance(syntax, Application) and isinstance(syntax.fn, Name):
        is_meant = syntax.fn.start == token and syntax.fn.text in _RELATIONS
    else:
        is_meant = False
    return is_meant and _sides(occurrence.term) is not None


def describe(
    engine: Engine, view: View, occurrence: Occurrence, subject: Subject
) -> list[Paragraph]:
    context, written = subject.context, subject.term
    found = _sides(written)
    titles = _TITLES if found else _RELATED
    equation, sides = found or (written, logic.Sides(written, logic.TRUE, False))
    verdict, consistent = engine.solver().compare(context, sides.lhs, sides.rhs)
    is_honest = not equation.flags & ADMITTED and not has_admitted_facts(context)
    if verdict == Verdict.EQUAL and consistent and is_honest:
        top = preview(engine, context, equation)
        if top is not None:
            return _settled(_TITLES[verdict], top)
    statement = equation
    if verdict == Verdict.DISTINCT:
        statement = app(logic.NOT, equation) if written is equation else written
    problem = Problem(Opening(context, statement), "cc", [], None, context.options)
    explanation = explain(engine, problem, nowhere, BRIEF)
    if not consistent and not is_consistent(engine, context):
        opening = heading(titles[Verdict.EQUAL], ", but only as the hypotheses are contradictory.")
        return [opening, *_why(explanation)]
    if explanation.status == Status.PROVED:  # also `p ↔ q`, when each implies the other
        return _settled(
            titles[Verdict.EQUAL if verdict == Verdict.UNKNOWN else verdict], explanation
        )
    if verdict != Verdict.UNKNOWN and explanation.status == Status.UNPROVED:
        names = admitted_behind(engine, context, [sides.lhs, sides.rhs])
        why = (
            about_admitted(names)
            or f"It seems {titles[verdict].lower()}, but {explanation.message}."
        )
        return [heading(titles[Verdict.UNKNOWN]), sentence(why)]
    if verdict != Verdict.UNKNOWN:
        return [heading(titles[verdict]), sentence(f"But {explanation.message}.")]
    own = _own_proof(engine, view, occurrence.syntax)
    if own is not None:
        verdict = Verdict.EQUAL if written is equation else Verdict.DISTINCT
        return _settled(titles[verdict], own, " by this goal's proof")
    return [heading(titles[verdict]), *_why_not(view, occurrence.syntax, explanation)]


def _sides(term: Term) -> tuple[Term, logic.Sides] | None:
    """The equation that `term` states or denies, and its sides."""
    denied = logic.as_arrow(term)
    equation = term if denied is None else denied.lhs
    sides = logic.as_equality(equation) or logic.as_binary(logic.IFF, equation)
    return None if sides is None else (equation, sides)


def _settled(title: str, explanation: Explanation | Preview, means: str = "") -> list[Paragraph]:
    names = [f"`{name}`" for name in explanation.hypotheses]
    grounds = f"from {some_of(names)}" if names else "without hypotheses"
    return [heading(title, f"{means}, {grounds}."), *_why(explanation)]


def _why(explanation: Explanation | Preview) -> list[Paragraph]:
    return [calculation(explanation.steps)] if explanation.steps else []


def _why_not(view: View, syntax: Expr, explanation: Explanation) -> list[Paragraph]:
    if _is_assumed(view, syntax):
        return [sentence("This hypothesis is new: it does not follow from those before it.")]
    stopped = [sentence(f"{explanation.message}.")] if explanation.status == Status.LIMIT else []
    if explanation.hints:
        return [*stopped, bullets(explanation.hints)]
    return stopped or [sentence("The hypotheses here neither join the two sides nor part them.")]


def _is_assumed(view: View, syntax: Expr) -> bool:
    command = view.command
    if not isinstance(command, Variables | Declaring):
        return False
    if isinstance(command, Declaring) and command.keyword == "axiom" and not command.groups:
        return _is_at(command.type, syntax)
    return any(_is_at(group.type, syntax) for group in command.groups)


def _is_at(part: Expr | None, syntax: Expr) -> bool:
    """Whether the syntax has these tokens. It may be from another parse of them."""
    return part is not None and (part.start, part.end) == (syntax.start, syntax.end)


def _own_proof(engine: Engine, view: View, syntax: Expr) -> Explanation | None:
    """The verdict by the goal's own proof, whose lemmas may show what `cc` cannot."""
    command = view.command
    if not isinstance(command, Declaring) or command.type is None:
        return None
    if not _is_at(conclusion_of(command.type), syntax):
        return None
    tactic, judgement = command.value, view.checked.outcome.judgement
    if isinstance(tactic, Tactic) and not (tactic.name != "cc" or tactic.lemmas or tactic.only):
        return None
    if view.is_checked and (judgement is None or judgement.status != Status.PROVED):
        return None
    posed = problem_in(engine, view)
    if posed is None:
        return None
    problem, written = posed
    if written is not None:
        explanation = explain_written(engine, problem, written, nowhere)
    else:
        if not view.is_checked:
            problem.options = {**problem.options, TIME: min(problem.options[TIME], _PATIENCE_MS)}
        explanation = explain(engine, problem, nowhere, BRIEF)
    return explanation if explanation.status == Status.PROVED else None
