"""The equation lemmas `f.eq_1`, `f.eq_2`, … of a definition by cases."""

from functools import partial

from hcongr.context.cases import ByCases, Clause, as_built, clauses_of
from hcongr.context.constants import builtin
from hcongr.context.context import DEFINITION, THEOREM, Binding, generic
from hcongr.context.index import ContextIndex
from hcongr.context.scope import Scope
from hcongr.elab.definitions.splitting import Sequent, Split
from hcongr.kernel import declare
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.substitution import beta, forall, free_variables, function, replace
from hcongr.kernel.terms import (
    EXPLICIT,
    Declaration,
    Local,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
)


def equation_lemmas(binding: Binding) -> list[Binding]:
    """The equations of a new definition, in the order written.

    Each is checked when it is first cited.
    """
    definition = declaration_of(binding.term) if binding.role == DEFINITION else None
    if not isinstance(definition, ByCases):
        return []
    lemmas: list[Binding] = []
    for number, clause in enumerate(clauses_of(definition.tree), 1):
        name = f"{binding.name}.eq_{number}"
        lemmas.append(Binding(name, THEOREM, None, binding.origin, binding.token))
        lemmas[-1].defer(partial(_declared, name, definition, clause))
    return lemmas


def equations_in(scope: Scope, binding: Binding) -> list[Binding]:
    """The equation lemmas of a definition that is in scope."""
    found = [lemma for new in equation_lemmas(binding) for lemma in scope.homonyms(new.name)]
    return [lemma for lemma in found if lemma.origin == binding.origin]


def prove_by_cases(index: ContextIndex, itself: Local, clause: Clause, descending: int) -> None:
    """A recursor computes only on a constructor. So if the clause has none there, it is split."""
    subject = clause.patterns[descending]
    if as_built(subject) is None and isinstance(subject, Local):
        bound = [itself, *clause.variables]
        claim = Sequent(clause.variables, _statement(clause, [*bound]))
        proof = Split(index, claim, subject, []).run(lambda case: _reflexivity(case.target))
        clause.proof = function(bound, proof)


def _declared(name: str, definition: ByCases, clause: Clause) -> Declaration:
    """As in Lean, the arguments that are not split come first, and keep their brackets."""
    images: dict[Term, Term] = {}
    variables: list[Local] = []
    unsplit = [pattern for pattern in clause.patterns if isinstance(pattern, Local)]
    for old in free_variables([*unsplit, *clause.patterns]):
        mode = old.mode if old in unsplit else EXPLICIT
        variables.append(Local(old.name, replace(old.type, images), mode))
        images[old] = variables[-1]
    args = [generic(definition), *[images[old] for old in clause.variables]]
    statement = _statement(clause, args)
    proof = _reflexivity(statement) if clause.proof is None else beta(clause.proof, args)
    type, value = forall(variables, statement), function(variables, proof)
    return declare.theorem(name, definition.universes, type, value)


def _statement(clause: Clause, args: list[Term]) -> Term:
    call = beta(clause.call, args)
    type = infer(call)
    return apply(const(builtin("Eq"), [universe_of(type)]), [type, call, beta(clause.body, args)])


def _reflexivity(equality: Term) -> Term:
    type, lhs, _ = args_of(equality)
    return apply(const(builtin("Eq.refl"), [universe_of(type)]), [type, lhs])
