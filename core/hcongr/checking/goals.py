"""A goal: its statement, its tactic or proof term, and the theorem that it leaves behind."""

from typing import Final

from hcongr.checking.outcome import Judgement, Outcome, Remark
from hcongr.context.constants import axioms_of
from hcongr.context.context import AXIOM, Binding
from hcongr.context.holes import leaves_with
from hcongr.context.positions import SourceError
from hcongr.elab import claims, commands
from hcongr.elab.claims import Claim
from hcongr.elab.elaborator import Elaborator
from hcongr.explain.hints import hints_for
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import ADMITTED, HAS_LOCAL, Term
from hcongr.results import Status
from hcongr.search.attempt import Attempt, attempt, judge
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem, opened
from hcongr.syntax.tree import Abstraction, Declaring, Expr, Name, Tactic

UNUSED_GAP: Final = "this goal is not proved: a binder or a `let` in it rests on `sorry`"


def check_goal(
    engine: Engine, e: Elaborator, command: Declaring, outcome: Outcome, error: SourceError | None
) -> None:
    """`error` is a syntax error in the proof. With notes to take, nothing is proved."""
    judgement = outcome.judgement
    assert judgement is not None
    if command.name is not None:
        commands.require_new(e, command, [command.name.text])
    claim = claims.state_claim(e, command)
    try:
        if error is not None:
            raise error
        result = _try(engine, e, command, claim, judgement)
        # The kernel sees neither a binder nor a `let` that the proof does not use.
        has_gap = e.first_sorry is not None or any(v.flags & ADMITTED for v in claim.variables)
        if result.status == Status.PROVED and has_gap:
            result, judgement.hypotheses = Attempt(Status.UNPROVED, UNUSED_GAP), []
    except SourceError as fault:
        result = Attempt(Status.ERROR, fault.message)
        outcome.remarks.append(Remark(fault.start, fault.end, fault.message))
    except LimitError as limit:
        result = Attempt(Status.LIMIT, str(limit))
    judgement.status, judgement.message = result.status, result.message
    if result.proof is not None:
        judgement.axioms = axioms_of(result.proof)
    elif not outcome.remarks:
        where = judgement.name_at
        outcome.remarks.append(Remark(where.start, where.end, result.message))
        outcome.remarks[-1].is_about_goal = result.status != Status.ERROR
    theorem = claims.as_theorem(e, command, claim, result.proof, result.variables)
    judgement.theorem, outcome.entries = theorem


def _try(
    engine: Engine, e: Elaborator, command: Declaring, claim: Claim, judgement: Judgement
) -> Attempt:
    written = command.value
    assert written is not None
    if isinstance(written, Tactic):
        problem = pose(e, command, claim, written)
        if written.name == "sorry" or e.notes is not None:
            return Attempt(Status.UNPROVED, "this goal is not proved: it uses `sorry`")
        result = attempt(engine, problem)
        if result.failure is not None:
            hints, judgement.missing = hints_for(engine, problem, result)
            result.message = "\n".join([result.message, *hints])
        e.scope.move(problem.opening.inner.entries)
    else:
        result = by_term(e, claim, written)
    judgement.hypotheses = [e.scope.spell(binding) for binding in result.hypotheses]
    return result


def by_term(e: Elaborator, claim: Claim, written: Expr) -> Attempt:
    e.cited = {}
    proof = claims.written_proof(e, claim, written)
    result = judge(e.scope, claim.context, claim.statement, proof)
    if result.status == Status.PROVED:
        result.hypotheses = _cited(e, proof)
    return result


def _cited(e: Elaborator, proof: Term) -> list[Binding]:
    scope = e.scope
    links = [scope.variables[v] for v in leaves_with(proof, HAS_LOCAL) if v in scope.variables]
    entries = [link.entry for link in sorted(links, key=lambda link: link.depth)]
    variables = [entry for entry in entries if isinstance(entry, Binding)]
    found = [b for b in e.cited or {} if b.role == AXIOM] + variables
    return [binding for binding in found if binding.is_fact and not binding.is_ambient]


def pose(e: Elaborator, command: Declaring, claim: Claim, tactic: Tactic) -> Problem:
    """The tactic sees the statement's own binders and premises, so `only` can name them."""
    scope, inside = e.scope, e.scope.link
    if scope.reads is not None:
        scope.reads.facts = True
        scope.reads.lemmas = tactic.name == "ematch"
    opening = opened(scope, claim.context, claim.statement, False)
    scope.move(inside)
    tokens = _binder_tokens(command.type)
    for position, binding in enumerate(opening.bindings):
        binding.token = tokens[position] if position < len(tokens) else command.start
        e.enter(binding, tactic.start - 1)
    named = _lemmas(e, tactic.lemmas)
    only = None if tactic.only is None else _lemmas(e, tactic.only)
    return Problem(opening, tactic.name, named, only, e.context.options)


def _binder_tokens(statement: Expr | None) -> list[int]:
    tokens: list[int] = []
    while isinstance(statement, Abstraction) and statement.former == "∀":
        for group in statement.groups:
            tokens += [name.start for name in group.names] or [group.start]
        statement = statement.body
    return tokens


def _lemmas(e: Elaborator, names: list[Name]) -> list[Binding]:
    return [lemma_named(e, name) for name in names]


def lemma_named(e: Elaborator, name: Name) -> Binding:
    binding = e.lookup(name)
    type = infer(binding.term)
    if not is_proposition(type):
        shown = f"`{name.text}` has type `{e.show(type)}`"
        raise name.error(f"expected a hypothesis or a lemma, but {shown}")
    return binding
