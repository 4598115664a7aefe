"""Lemmas that we only state, and that a tactic of Rocq's proves."""

from hcongr.context.context import generic
from hcongr.kernel import declare
from hcongr.kernel.substitution import forall, free_variables, level_variables
from hcongr.kernel.terms import Declaration, Term, apply
from hcongr.proof.normal import anonymous


class Replays:
    def __init__(self) -> None:
        self.tactics: dict[Declaration, str] = {}
        self._by_statement: dict[Term, Declaration] = {}

    def by(self, name: str, claim: Term, tactic: str) -> Term:
        """A proof of `claim`: a lemma about its variables, applied to them."""
        variables = free_variables([claim])
        statement = forall(variables, claim)
        key = anonymous(statement)
        if key not in self._by_statement:
            axiom = declare.axiom(name, level_variables([statement]), statement)
            self._by_statement[key] = axiom
            self.tactics[axiom] = (
                f"clear; intros{' ?' * len(variables)}; {tactic}"
                if variables
                else f"clear; {tactic}"
            )
        return apply(generic(self._by_statement[key]), [*variables])
