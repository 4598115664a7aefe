"""Remarks on hypotheses: those that say nothing new, and the one that makes them contradictory."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import partial
from typing import Final, NamedTuple

from hcongr.budget import Budget
from hcongr.checking.checked import CheckedCommand
from hcongr.checking.inspection import View, has_fault, posed_in
from hcongr.context.context import Binding, Context, Fact
from hcongr.context.versions import Entry
from hcongr.document import Document
from hcongr.editor.lenses import some_of
from hcongr.editor.memo import remembered
from hcongr.editor.names import Identity, identity_of, uses_at
from hcongr.editor.navigation import commands_with
from hcongr.ematch.schemes import is_quantified
from hcongr.kernel.checker import infer
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.results import Severity, Span, Status
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.syntax.tree import Abstraction, Declaring, Variables

MAX_NOTICES: Final = 100  # each costs a proof, which may be as long as the document


@dataclass(frozen=True)
class Notice:
    """A diagnostic on a hypothesis."""

    span: Span
    severity: Severity  # a hint is about a redundant hypothesis
    message: str


class _Finding(NamedTuple):
    """A notice, placed by token numbers so that it outlasts an edit."""

    hypothesis: Identity
    first: int  # token
    after: int
    severity: Severity
    message: str


def notices(document: Document, budget: Budget | None = None) -> list[Notice]:
    """The notices on a document's redundant and contradictory hypotheses.

    >>> [notice.message for notice in notices(Document("variable (n : Nat) (h k : n = 0)"))]
    ['`k` is redundant: it follows from `h`']
    """

    def work(engine: Engine) -> list[Notice]:
        found: list[tuple[int, _Finding]] = []
        for index, checked in enumerate(document.script.split().commands):
            meter.tick()
            if len(found) < MAX_NOTICES and _may_assume(checked):
                before, work = checked.before, partial(_findings, engine, document, index)
                key = checked.outcome.origin, before.facts, tuple(before.options.values())
                if remembered(document, "hypotheses", key, work):
                    # A finding names hypotheses, which a new name may have come to hide.
                    spelt = remembered(document, "findings", (key, before.spelling), work)
                    found += [(index, finding) for finding in spelt]
        cited = _cited(engine, document, found)
        return [
            _placed(document, index, finding)
            for index, finding in found
            if finding.severity != Severity.HINT or finding.hypothesis not in cited
        ]

    return document.inspect(None, work, budget)


def contradictions(document: Document, budget: Budget | None = None) -> list[Notice]:
    """The `notices` of contradictory hypotheses that some goal has in scope."""

    def work(engine: Engine) -> list[Notice]:
        commands = document.script.split().commands
        suspects = [i for i, checked in enumerate(commands) if checked.outcome.may_be_vacuous]
        found: dict[Identity, Notice] = {}
        for index in suspects[:MAX_NOTICES]:
            culprit = _first_inconsistent(engine, commands, index)
            for finding in _findings(engine, document, culprit, False):
                found[finding.hypothesis] = _placed(document, culprit, finding)
        return list(found.values())

    return document.inspect(None, work, budget)


def _first_inconsistent(engine: Engine, commands: list[CheckedCommand], goal: int) -> int:
    """The command that made the facts of a goal contradictory, or else that goal."""
    solver, facts = engine.solver(), commands[goal].before.facts
    if solver.is_consistent(commands[goal].before):
        return goal
    adders: list[int] = []  # the commands that added those facts, the last first
    for index in reversed(range(goal)):
        meter.tick()
        checked = commands[index]
        if checked.after.facts is facts and checked.before.facts is not facts:
            adders.append(index)
            facts = checked.before.facts
    adders.reverse()
    first = bisect_left(adders, True, key=lambda i: not solver.is_consistent(commands[i].after))
    return adders[first] if first < len(adders) else goal


def _may_assume(checked: CheckedCommand) -> bool:
    judgement = checked.outcome.judgement
    if judgement is None:
        return checked.after.facts is not checked.before.facts and not checked.outcome.ends_section
    return judgement.status != Status.ERROR and not has_fault(checked.outcome)


def _findings(
    engine: Engine, document: Document, index: int, with_hints: bool = True
) -> list[_Finding]:
    checked = document.script.split().commands[index]
    try:
        if checked.outcome.judgement is None:
            found = _survey(engine, checked.before, checked.outcome.entries, with_hints)
        else:
            found = _in_goal(engine, View(document.script, index), with_hints)
    except (KernelError, LimitError):
        return []
    if not found:
        return []
    view = View(document.script, index)
    return [
        _Finding(identity_of(b), *_extent(view, b), severity, why) for b, severity, why in found
    ]


def _in_goal(engine: Engine, view: View, with_hints: bool) -> list[tuple[Binding, Severity, str]]:
    posed = posed_in(engine, view)
    if posed is None:
        return []
    problem, opening = posed.problem, posed.problem.opening
    found = _survey(
        engine, view.before, opening.inner.entries.since(view.before.entries), with_hints
    )
    # A refutation is meant to be contradictory. To `ematch`, even `t = t` gives a new term.
    denial = logic.as_arrow(opening.body)
    is_refutation = logic.FALSE in (opening.body, denial and denial.rhs)
    expected = {Severity.WARNING: is_refutation, Severity.HINT: problem.tactic != "cc"}
    return [finding for finding in found if not expected[finding[1]]]


def _survey(
    engine: Engine, context: Context, entries: list[Entry], with_hints: bool
) -> list[tuple[Binding, Severity, str]]:
    """The hypotheses among `entries` that deserve a notice, up to the first contradiction."""
    solver = engine.solver()
    stays_consistent = solver.is_consistent(context.extended(entries))
    found: list[tuple[Binding, Severity, str]] = []
    for entry in entries:
        before, context = context, context.extended([entry])
        hypothesis = _as_hypothesis(entry)
        if hypothesis is None or len(found) >= MAX_NOTICES:
            continue
        binding, statement = hypothesis
        if not (stays_consistent or solver.is_consistent(before)):
            break
        # Even a lemma that `cc` can prove tells `ematch` what to try.
        is_tried = with_hints and not is_quantified(statement)
        grounds = _grounds(engine, before, statement) if is_tried else None
        if grounds is not None:
            why = f"it follows from {grounds}" if grounds else "it needs no hypothesis to hold"
            found.append((binding, Severity.HINT, f"`{binding.name}` is redundant: {why}"))
        elif not (stays_consistent or solver.is_consistent(context)):
            grounds = _grounds(engine, context, logic.FALSE)
            why = f": `False` follows from {grounds}" if grounds else ""
            message = f"with `{binding.name}`, the hypotheses are contradictory{why}"
            found.append((binding, Severity.WARNING, message))
    return found


def _as_hypothesis(entry: Entry) -> tuple[Binding, Term] | None:
    if isinstance(entry, Fact):
        return entry.binding, infer(entry.proof)
    if isinstance(entry, Binding) and entry.is_fact and not entry.is_instance:
        return entry, infer(entry.term)
    return None


def _grounds(engine: Engine, context: Context, statement: Term) -> str | None:
    """The hypotheses from which `cc` proves the statement, if it does."""
    result = attempt(engine, Problem(Opening(context, statement), "cc", [], None, context.options))
    if result.status != Status.PROVED:
        return None
    engine.scope.move(context.entries)
    return some_of([f"`{engine.scope.spell(binding)}`" for binding in result.hypotheses])


def _extent(view: View, binding: Binding) -> tuple[int, int]:
    """The tokens of a hypothesis: its whole binder, unless that declares others too."""
    command = view.command
    groups = list(command.groups) if isinstance(command, Variables | Declaring) else []
    statement = command.type if isinstance(command, Declaring) else None
    while isinstance(statement, Abstraction):
        groups += statement.groups
        statement = statement.body
    for group in groups:
        if group.start <= binding.token < group.end and len(group.names) <= 1:
            return group.start, group.end
    return binding.token, binding.token + 1


def _cited(engine: Engine, document: Document, found: list[tuple[int, _Finding]]) -> set[Identity]:
    """The redundant hypotheses that a term or a list names, and that so cannot be dropped."""
    names = [finding.hypothesis.name for _, finding in found if finding.severity == Severity.HINT]
    wanted, commands = set(names), document.script.split().commands
    cited: set[Identity] = set()
    for index in commands_with(document, list(dict.fromkeys(names))) if names else ():
        words = commands[index].outcome.words
        if words is None or not wanted.isdisjoint(".".join(words).split(".")):
            cited |= {use.identity for use in uses_at(engine, document, index) if not use.declares}
    return cited


def _placed(document: Document, index: int, finding: _Finding) -> Notice:
    layout = document.script.split()
    start, end = layout.commands[index].tokens().span(finding.first, finding.after)
    shift = layout.starts[index]
    return Notice(Span(shift + start, shift + end), finding.severity, finding.message)
