"""Builds a goal's `Explanation`: its steps, hypotheses and axioms, or the hints on a failure."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Final

from hcongr.context.constants import axioms_of
from hcongr.elab.proofs.tactics import Subgoal
from hcongr.explain.abridging import abridged
from hcongr.explain.argument import Claim, Support
from hcongr.explain.calc.proof_script import calc_of
from hcongr.explain.derivations import argument_for
from hcongr.explain.folding import folds
from hcongr.explain.hints import hints_for
from hcongr.explain.minimising import minimised
from hcongr.explain.routes import shortest
from hcongr.explain.settings import THOROUGH, Effort, Locator, nowhere
from hcongr.explain.source import source_of
from hcongr.explain.spelling import Speller
from hcongr.explain.steps import steps_of
from hcongr.kernel.checker import infer
from hcongr.results import Explanation, Step
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Derivation, Problem
from hcongr.syntax.printer import DEFAULT_LIMIT

_LONG: Final = 400  # in a proof of more steps than this, large terms are cut short sooner
_SHOWN_IF_LONG: Final = 50  # subterms


def explain(
    engine: Engine, problem: Problem, locate: Locator, effort: Effort = THOROUGH
) -> Explanation:
    opening = problem.opening
    extraction = partial(shortest, fuel=effort.fuel)
    result = attempt(engine, problem, extraction)
    if result.proof is None:
        return _failure(engine, problem, result, effort)
    result, is_minimal = minimised(engine, problem, result, extraction, effort.seconds)
    assert result.derivation is not None
    goal = Speller(engine).readable(opening.outer, opening.statement)
    is_long = sum([len(chain.all_hops()) for chain in result.derivation.chains()]) > _LONG
    speller = Speller(engine, _SHOWN_IF_LONG if is_long else DEFAULT_LIMIT)
    steps = steps_for(
        problem, result.derivation, speller, locate, effort.most_steps if is_long else None
    )
    found = _success(engine, problem, result, goal, effort, [result.derivation])
    return replace(found, minimal=is_minimal, steps=steps)


def steps_for(
    problem: Problem,
    derivation: Derivation,
    speller: Speller,
    locate: Locator = nowhere,
    most: int | None = None,
) -> list[Step]:
    shown = derivation if most is None else abridged(derivation, most)
    speller.folds = folds(shown)
    return steps_of(argument_for(shown, problem.opening), speller, locate)


def explain_written(
    engine: Engine,
    problem: Problem,
    result: Attempt,
    locate: Locator,
    effort: Effort = THOROUGH,
    subgoals: Sequence[Subgoal] = (),
) -> Explanation:
    """For a proof that is written out. Its one step holds its tactics, or else what it cites."""
    if result.proof is None:
        return _failure(engine, problem, result, effort)
    context, speller = problem.opening.outer, Speller(engine)
    goal = speller.readable(context, problem.opening.statement)
    root = Claim(context, problem.opening.statement, None, "term", "the proof as written")
    derivations: list[Derivation] = []
    for subgoal in subgoals:
        if (derivation := subgoal.result.derivation) is not None:
            derivations.append(derivation)
            speller.folds |= folds(derivation)
            root.supports.append(_part(subgoal, derivation))
    for binding in [] if subgoals else result.hypotheses:
        cited = Claim(context, infer(binding.term), None, "hypothesis", "hypothesis")
        cited.source = binding
        root.supports.append(Support(cited))
    found = _success(engine, problem, result, goal, effort, derivations)
    steps = steps_of(Support(root), speller, locate)
    return replace(found, minimal=not result.hypotheses, steps=steps)


def _part(subgoal: Subgoal, derivation: Derivation) -> Support:
    opening, tactic = subgoal.problem.opening, subgoal.problem.tactic
    reason = f"`{tactic}`, in {subgoal.place}" if subgoal.place else f"`{tactic}`"
    claim = Claim(opening.outer, opening.statement, None, "part", reason)
    claim.supports = [argument_for(derivation, opening)]
    return Support(claim)


def _success(
    engine: Engine,
    problem: Problem,
    result: Attempt,
    goal: str,
    effort: Effort,
    derivations: list[Derivation],
) -> Explanation:
    opening, proof = problem.opening, result.proof
    assert proof is not None
    text = source_of(engine, opening.outer, opening.statement, proof) if effort.with_term else None
    calc = calc_of(engine, problem, proof, derivations) if effort.with_calc else None
    engine.scope.move(opening.inner.entries)
    names = [engine.scope.spell(binding) for binding in result.hypotheses]
    axioms = axioms_of(proof)
    return Explanation(goal, result.status, "", names, proof=text, axioms=axioms, calc=calc)


def _failure(engine: Engine, problem: Problem, result: Attempt, effort: Effort) -> Explanation:
    speller, failure = Speller(engine), result.failure
    goal = speller.readable(problem.opening.outer, problem.opening.statement)
    hints, missing = hints_for(engine, problem, result, is_quick=effort.most_steps is not None)
    found = Explanation(goal, result.status, result.message, hints=hints, missing=missing)
    if failure is None or not failure.branch:
        return found
    return replace(found, branch=[speller.show(failure.branch_context, c) for c in failure.branch])
