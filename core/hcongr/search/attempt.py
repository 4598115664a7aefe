"""One goal from start to end: search, prefer the proof with fewer axioms, and ask the kernel."""

from hcongr.closure.derivation import Extractor
from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context
from hcongr.context.scope import Scope
from hcongr.kernel.checker import is_proof
from hcongr.kernel.declare import certify
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import free_variables, leaves
from hcongr.kernel.terms import ADMITTED, Const, Local, Term
from hcongr.results import Status
from hcongr.search.conclusion import Extraction
from hcongr.search.decomposition import Prover
from hcongr.search.engine import Engine
from hcongr.search.problem import Derivation, Failure, Problem
from hcongr.search.solver import Filter, Solver
from hcongr.theories.proof_irrelevance import Witness


class Attempt:
    """How a goal fared: its status and, if it is proved, the term that the kernel accepted."""

    def __init__(self, status: Status, message: str = "") -> None:
        self.status = status
        self.message = message  # why it is not proved, without hints
        self.proof: Term | None = None
        self.variables: list[Local] = []  # that the statement and the proof use
        self.derivation: Derivation | None = None  # absent if the proof was written
        self.hypotheses: list[Binding] = []  # and lemmas, in the order of the context
        self.failure: Failure | None = None


def attempt(engine: Engine, problem: Problem, extraction: Extraction = Extractor) -> Attempt:
    try:
        prover, found = _search(engine, problem, extraction, True)
        if found is not None and found.proof.flags & ADMITTED:
            other, honest = _search(engine, problem, extraction, False)
            prover, found = (other, honest) if honest else (prover, found)
        if found is None:
            return _failed(problem, prover)
        result = judge(engine.scope, problem.opening.outer, problem.opening.statement, found.proof)
        if result.status == Status.PROVED:
            result.derivation = found
            result.hypotheses = _hypotheses(engine, problem, prover, found)
        return result
    except LimitError as limit:
        return Attempt(Status.LIMIT, f"`{problem.tactic}` stopped: {limit}")


def follows(engine: Engine, problem: Problem) -> bool:
    """Whether the search succeeds. The kernel is not asked, so this is only good for a hint."""
    try:
        return _run(engine, problem, Extractor, False, True)[1] is not None
    except LimitError:
        return False


def _run(
    engine: Engine, problem: Problem, extraction: Extraction, is_plain: bool, takes_admitted: bool
) -> tuple[Prover, Derivation | None]:
    if problem.only is None and takes_admitted:
        solver = engine.plain_solver() if is_plain else engine.solver()
    else:
        only = None if problem.only is None else problem.only + problem.named
        solver = Solver(is_plain, Filter(only, takes_admitted))
    if is_plain:
        problem = Problem(problem.opening, "cc", problem.named, problem.only, problem.options)
    prover = Prover(engine.scope, solver, problem, extraction)
    return prover, prover.run()


def _search(
    engine: Engine, problem: Problem, extraction: Extraction, takes_admitted: bool
) -> tuple[Prover, Derivation | None]:
    """A goal that needs only congruence gets a proof that needs only `eq_of_heq`."""
    prover, found = _run(engine, problem, extraction, False, takes_admitted)
    if found is not None and axioms_of(found.proof) not in ([], ["eq_of_heq"]):
        other, plain = _run(engine, problem, extraction, True, takes_admitted)
        if plain is not None and len(axioms_of(plain.proof)) <= len(axioms_of(found.proof)):
            return other, plain
    return prover, found


def _failed(problem: Problem, prover: Prover) -> Attempt:
    if prover.limit is None:
        result = Attempt(Status.UNPROVED, f"`{problem.tactic}` could not prove this goal")
    else:
        result = Attempt(Status.LIMIT, f"`{problem.tactic}` stopped at {prover.limit}")
    result.failure = prover.failure
    return result


def judge(scope: Scope, context: Context, statement: Term, proof: Term) -> Attempt:
    """The only place where a goal becomes `proved`."""
    scope.move(context.entries)
    variables = scope.variables

    def in_scope(local: Local) -> bool:
        meter.tick()
        return local in variables

    try:
        used = certify(statement, proof, in_scope)
    except KernelError as error:
        if (statement.flags | proof.flags) & ADMITTED:
            return Attempt(Status.UNPROVED, _about_admitted([statement, proof]))
        return Attempt(Status.ERROR, f"the kernel rejected the proof: {error}")
    result = Attempt(Status.PROVED)
    result.proof, result.variables = proof, used
    return result


def _about_admitted(terms: list[Term]) -> str:
    names = [leaf.declaration.name for leaf in leaves(terms, ADMITTED) if isinstance(leaf, Const)]
    if "sorry" in names:
        return "this goal is not proved: it uses `sorry`"
    return f"this goal is not proved: it rests on `{names[0]}`, which is not proved or uses `sorry`"


def _hypotheses(
    engine: Engine, problem: Problem, prover: Prover, found: Derivation
) -> list[Binding]:
    """What the proof cites, and what else `only` needs to find it again."""
    cited: dict[Binding, int] = {}
    for chain in found.chains():
        for hop in chain.all_hops():
            meter.tick()
            if hop.reason.source is not None:
                cited[hop.reason.source] = hop.reason.rank
            elif isinstance(hop.reason, Witness):
                cited.update(_used_by(hop.reason.proof, problem))
    if prover.solver.index.has_named_instances():  # no hop cites what instance search finds
        body = found.parts[0] if found.bindings else found
        cited.update(
            {b: rank for b, rank in _used_by(body.proof, problem).items() if b.is_instance}
        )
    least = _in_order(cited, prover)
    # A case of a split may have led to a term, although the proof has no need of that split.
    engine.scope.move(problem.opening.inner.entries)
    known = engine.scope.variables
    enablers = {b: r for b, r in prover.enablers.items() if not b.is_variable or b.term in known}
    most = _in_order({**enablers, **cited}, prover) if enablers else least
    if len(most) == len(least) or follows(engine, problem.restricted(least)):
        return least
    return most


def _used_by(proof: Term, problem: Problem) -> dict[Binding, int]:
    """The hypotheses that occur in a proof, with their ranks."""
    missing: set[Term] = {local for local in free_variables([proof]) if is_proof(local)}
    found: dict[Binding, int] = {}
    link = problem.opening.inner.facts
    while missing and link.depth:
        meter.tick()
        if isinstance(entry := link.entry, Binding) and entry.term in missing:
            missing.remove(entry.term)
            found[entry] = link.depth
        link = link.parent
    return found


def _in_order(ranks: dict[Binding, int], prover: Prover) -> list[Binding]:
    listed = [b for b in ranks if not b.is_ambient and b not in prover.assumed]
    return sorted(listed, key=ranks.__getitem__)
