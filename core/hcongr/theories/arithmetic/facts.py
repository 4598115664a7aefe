"""Propositions about numbers as constraints, with what it takes to prove each."""

from typing import Final

from hcongr.kernel.checker import infer
from hcongr.kernel.terms import Local, Term
from hcongr.proof import logic
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.constraints import Choice, Constraint
from hcongr.theories.arithmetic.omega import HIGHEST, LOWEST
from hcongr.theories.arithmetic.operations import EQUAL, LAWS, Operation, is_integer
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial, Polynomials

_LEANINGS: Final = {
    **dict.fromkeys(["Nat.sub", "Nat.max", "Int.max", "Int.toNat", "Int.natAbs"], LOWEST),
    **dict.fromkeys(["Nat.min", "Int.min"], HIGHEST),
}


class Evidence:
    """A proof that is built on demand: `lemma` applied to `args`, and then to `base`.

    Without a lemma, it is the one argument.
    """

    def __init__(self, lemma: str, args: list[Term], base: "Evidence | None" = None) -> None:
        self.lemma = lemma
        self.args = args
        self.base = base

    def proof(self) -> Term:
        if not self.lemma:
            return self.args[0]
        return cite(self.lemma, self.args if self.base is None else [*self.args, self.base.proof()])

    def origin(self) -> Term:
        """The hypothesis or the law that it starts from."""
        return self.proof() if self.base is None else self.base.origin()


class Comparison(Constraint):
    """`lhs ≤ rhs` or `lhs = rhs`, between two terms."""

    def __init__(self, form: Polynomial, operation: Operation, evidence: Evidence) -> None:
        super().__init__(form, operation.kind == EQUAL)
        self.lhs, self.rhs = operation.operands
        self.evidence = evidence


class NotNegative(Constraint):
    """A product of natural numbers is not negative."""

    def __init__(self, monomial: int) -> None:
        super().__init__({monomial: 1}, False)
        self.monomial = monomial


class Disjunction(Choice):
    """A choice that a proof of `p ∨ q` gives. Its cases rest on `hypotheses` of `p` and `q`."""

    def __init__(self, hypotheses: list[Local], evidence: Evidence) -> None:
        super().__init__([], [])
        self.hypotheses = hypotheses
        self.evidence = evidence


class Fact:
    """All that one hypothesis or law says."""

    def __init__(self, proof: Term) -> None:
        self.proof = proof
        self.constraints: list[Constraint] = []
        self.choices: list[Choice] = []
        self.variables: list[int] = []


class Facts:
    """Reads propositions, each once."""

    def __init__(self, polynomials: Polynomials) -> None:
        self.polynomials = polynomials
        self.leanings: dict[int, int] = {}
        self._operations = polynomials.operations
        self._hypotheses: dict[Term, Fact] = {}
        self._equations: dict[tuple[Term, Term], Fact] = {}
        self._laws: dict[Term, Fact] = {}

    def hypothesis(self, statement: Term) -> Fact:
        """A comparison or the negation of one, with a new variable for its proof."""
        if statement not in self._hypotheses:
            self._hypotheses[statement] = self._fact(Local("h", statement))
        return self._hypotheses[statement]

    def equation(self, a: Term, b: Term) -> Fact:
        if (a, b) not in self._equations:
            self._equations[a, b] = self.hypothesis(logic.equality(a, b))
        return self._equations[a, b]

    def law(self, variable: int) -> Fact | None:
        """What is known of an atom such as `a - b`."""
        atom = self.polynomials.atoms.get(variable)
        if atom is None or atom.name not in LAWS:
            return None
        self.leanings[variable] = _LEANINGS.get(atom.name, 0)
        proof = cite(LAWS[atom.name], atom.operands)
        if proof not in self._laws:
            self._laws[proof] = self._fact(proof)
        return self._laws[proof]

    def _fact(self, proof: Term) -> Fact:
        fact = Fact(proof)
        statement = proof.type if isinstance(proof, Local) else infer(proof)
        self._read(statement, Evidence("", [proof]), fact.constraints, fact.choices)
        cases = [each for choice in fact.choices for case in choice.cases for each in case]
        variables = [x for each in fact.constraints + cases for x in each.form if x != ONE]
        fact.variables = list(dict.fromkeys(variables))
        return fact

    def _read(
        self, statement: Term, evidence: Evidence, into: list[Constraint], choices: list[Choice]
    ) -> None:
        """A law is made of `∧`, `∨` and comparisons, with no `∨` inside another."""
        if (sides := logic.as_binary(logic.AND, statement)) is not None:
            for side, lemma in ((sides.lhs, "And.left"), (sides.rhs, "And.right")):
                self._read(side, Evidence(lemma, [sides.lhs, sides.rhs], evidence), into, choices)
        elif (sides := logic.as_binary(logic.OR, statement)) is not None:
            choice = Disjunction([Local("h", sides.lhs), Local("h", sides.rhs)], evidence)
            for hypothesis, case in zip(choice.hypotheses, choice.cases, strict=True):
                self._read(hypothesis.type, Evidence("", [hypothesis]), case, choices)
            choices.append(choice)
        elif (sides := logic.as_arrow(statement)) is not None:
            denied = self._operations.of(sides.lhs)
            a, b = denied.operands
            type = "Int" if is_integer(a) else "Nat"
            if denied.kind == EQUAL:
                statement = cite("Or", [cite(f"{type}.lt", [a, b]), cite(f"{type}.lt", [b, a])])
                lemma = f"{type}.lt_or_gt_of_ne"
            else:
                statement, lemma = cite(f"{type}.lt", [b, a]), f"{type}.lt_of_not_le"
            self._read(statement, Evidence(lemma, [a, b], evidence), into, choices)
        else:
            comparison = self._operations.of(statement)
            form = self.polynomials.difference(comparison.operands[1], comparison.operands[0])
            into.append(Comparison(form, comparison, evidence))
