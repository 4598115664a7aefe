"""A goal: its statement, its tactic or proof term, and the theorem that it leaves behind."""

from typing import Final

from hcongr.checking.outcome import Judgement, Outcome, Remark
from hcongr.context.constants import axioms_of
from hcongr.context.context import AXIOM, Binding
from hcongr.context.holes import leaves_with
from hcongr.context.positions import SourceError
from hcongr.context.user_axioms import assumed_by
from hcongr.elab import claims, commands
from hcongr.elab.claims import Claim
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.proofs import tactics
from hcongr.elab.proofs.tactics import TacticRunner
from hcongr.explain.hints import hints_for
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, HAS_LOCAL, Term
from hcongr.proof.logic import FALSE
from hcongr.results import Status
from hcongr.search.attempt import Attempt, attempt, judge
from hcongr.search.engine import Engine
from hcongr.search.problem import CASES, CONTRADICTION, EXHAUSTION, Derivation, Problem
from hcongr.syntax.tree import Abstraction, Declaring, Expr, Tactic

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
        result = _try(engine, e, command, claim, outcome)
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
        judgement.assumes = assumed_by([result.proof, claim.statement, *claim.variables])
    elif not outcome.remarks:
        # An `example` has no name to mark, so it is marked up to the end of its proof.
        where = judgement.name_at
        last = where if command.name else judgement.proof_at or where
        outcome.remarks.append(Remark(where.start, last.end, result.message))
        outcome.remarks[-1].is_about_goal = result.status != Status.ERROR
    theorem = claims.as_theorem(e, command, claim, result.proof, result.variables)
    judgement.theorem, outcome.entries = theorem


def _try(
    engine: Engine, e: Elaborator, command: Declaring, claim: Claim, outcome: Outcome
) -> Attempt:
    written, judgement = command.value, outcome.judgement
    assert written is not None and judgement is not None
    if isinstance(written, Tactic):
        problem = pose(e, command, claim, written)
        if written.name == "sorry" or e.notes is not None:
            return Attempt(Status.UNPROVED, "this goal is not proved: it uses `sorry`")
        result = attempt(engine, problem)
        outcome.may_be_vacuous = _is_from_contradiction(result.derivation)
        judgement.steps = _steps(result)
        _add_hints(engine, problem, result, judgement)
        e.scope.move(problem.opening.inner.entries)
    else:
        proof = WrittenProof(engine, e, claim, written)
        result, failure = proof.result, proof.failure
        judgement.steps = sum([_steps(part.result) for part in proof.subgoals])
        outcome.may_be_vacuous = any(
            _is_from_contradiction(part.result.derivation) for part in proof.subgoals
        )
        if failure is not None and e.notes is None:
            _add_hints(engine, failure.problem, result, judgement)
            judgement.missing = []  # they may speak of variables that only the case has
            outcome.remarks.append(Remark(failure.where.start, failure.where.end, result.message))
            outcome.remarks[-1].is_about_goal = result.status != Status.ERROR
    judgement.hypotheses = [e.scope.spell(binding) for binding in result.hypotheses]
    return result


def _steps(result: Attempt) -> int:
    chains = [] if result.derivation is None else result.derivation.chains()
    return sum([len(chain.all_hops()) for chain in chains])


def _add_hints(engine: Engine, problem: Problem, result: Attempt, judgement: Judgement) -> None:
    if result.failure is not None:
        hints, judgement.missing = hints_for(engine, problem, result)
        result.message = "\n".join([result.message, *hints])


def _is_from_contradiction(derivation: Derivation | None) -> bool:
    """Whether a part that is not `False` follows from one, and not only in a case of a split."""
    todo = [] if derivation is None else [derivation]
    while todo:
        meter.tick()
        part = todo.pop()
        if part.kind == CONTRADICTION and part.statement is not FALSE:
            return True
        todo += [] if part.kind in (CASES, EXHAUSTION) else part.parts
    return False


class WrittenProof:
    """A proof other than one tactic, checked. `subgoals` are those of the tactics inside it."""

    def __init__(self, engine: Engine, e: Elaborator, claim: Claim, written: Expr) -> None:
        runner = TacticRunner(e.scope, engine)
        runner.is_dry = e.notes is not None
        e.cited, e.discharge = {}, runner.discharge
        proof = claims.written_proof(e, claim, written)
        self.subgoals = runner.subgoals
        self.failure = failure = runner.failure
        if failure is not None:
            self.result = Attempt(failure.result.status, failure.message)
            self.result.failure = failure.result.failure
            return
        self.result = judge(e.scope, claim.context, claim.statement, proof)
        if self.result.status == Status.PROVED:
            used = [binding for part in self.subgoals for binding in part.result.hypotheses]
            lemmas = [binding for binding in used if not binding.is_variable]
            self.result.hypotheses = list(dict.fromkeys(_cited(e, proof) + lemmas))


def _cited(e: Elaborator, proof: Term) -> list[Binding]:
    """The axioms and hypotheses that a proof mentions."""
    scope = e.scope
    leaves = leaves_with(proof, HAS_LOCAL)
    links = [scope.variables[leaf] for leaf in leaves if leaf in scope.variables]
    entries = [link.entry for link in sorted(links, key=lambda link: link.depth)]
    variables = [entry for entry in entries if isinstance(entry, Binding)]
    found = [b for b in e.cited or {} if b.role == AXIOM] + variables
    return [binding for binding in found if binding.is_fact and not binding.is_ambient]


def pose(e: Elaborator, command: Declaring, claim: Claim, tactic: Tactic) -> Problem:
    """What a goal asks of the one tactic that is its proof."""
    tokens = [*_binder_tokens(command.type), command.start]
    return tactics.pose(e, claim.context, claim.statement, tactic, tokens)


def _binder_tokens(statement: Expr | None) -> list[int]:
    tokens: list[int] = []
    while isinstance(statement, Abstraction) and statement.former == "∀":
        for group in statement.groups:
            tokens += [name.start for name in group.names] or [group.start]
        statement = statement.body
    return tokens
