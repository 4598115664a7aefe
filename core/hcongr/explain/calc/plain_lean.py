"""A proof as a tactic block that plain Lean accepts, with no constant of hcongr's own."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from typing import Final

from hcongr.context.constants import builtin
from hcongr.explain.calc.calculation import Block, Task, Writer, finish
from hcongr.explain.calc.template import Hole, Line, Piece, Template, joined
from hcongr.kernel import substitution
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Theorem
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, instantiate_levels
from hcongr.kernel.terms import (
    IMPLICIT,
    App,
    Binder,
    Const,
    Declaration,
    Lambda,
    Local,
    Term,
    apply,
    args_of,
    declaration_of,
    head_of,
)
from hcongr.proof import logic
from hcongr.search.problem import Derivation

_MAX_UNFOLDED: Final = 9  # a missing lemma with a proof of at most this size is written in place


@dataclass(frozen=True)
class Host:
    lacks: Callable[[Declaration], bool]  # plain Lean has no such constant
    taken: Container[str]  # the names of the goal's context


def calc_template(proof: Term, host: Host, derivation: Derivation | None = None) -> Template:
    """With the derivation that `proof` came from, each step of a theory is one hole."""
    writer = _LeanWriter(host, derivation)
    block = writer.write(proof, infer(proof))
    lines: list[Line] = [["intro " + " ".join(v.name for v in block.variables)]]
    result = block.result if block.result[0] == ["calc"] else [["exact ", *block.result[0]]]
    return writer.closed(joined(lines * bool(block.variables) + block.haves + result))


class _LeanWriter(Writer):
    def __init__(self, host: Host, derivation: Derivation | None) -> None:
        super().__init__(host.taken, [derivation] if derivation else [], chains_heq=False)
        self._host = host
        self._searched: set[Term] = set()
        self._supplied: dict[Term, Term] = {}  # a `have` for each lemma that Lean lacks
        self._congruences: dict[Term, Local] = {}  # by statement

    def _missing(self, term: Term) -> Term | None:
        """The proof of `term`, if it is a theorem that Lean lacks."""
        lemma = term.declaration if isinstance(term, Const) else None
        if isinstance(term, Const) and isinstance(lemma, Theorem) and self._host.lacks(lemma):
            return instantiate_levels(lemma.value, lemma.universes, term.levels)
        return None

    def simplified(self, proof: Term) -> Term:
        while True:
            proof = _without_types(super().simplified(proof))
            body = value = self._missing(head_of(proof))
            args = args_of(proof)
            for _ in args:
                body = body.body if isinstance(body, Lambda) else body
            if value is None or body is None or body.size > _MAX_UNFOLDED or not args:
                return proof
            proof = beta(value, args)

    def hole(self, hole: Hole) -> Hole:
        self._supply([hole.term, hole.type or hole.term])
        return hole

    def declared(self, name: str, type: Term, mode: int) -> Local:
        self._supply([type])
        return super().declared(name, type, mode)

    def _supply(self, todo: list[Term]) -> None:
        """Prove the lemmas that these terms cite and Lean lacks."""
        while todo:
            meter.tick()
            term = todo.pop()
            if term in self._searched:
                continue
            self._searched.add(term)
            if isinstance(term, App):
                todo += [term.arg, term.fn]
            elif isinstance(term, Binder):
                todo += [term.body, term.domain]
            elif isinstance(term, Const) and (value := self._missing(term)) is not None:
                with meter:
                    block = finish(self.block(value, infer(term)))
                name = term.declaration.name.replace(".", "_").replace("hcongr", "congruence")
                self._supplied[term] = self.have(value, infer(term), block, name)

    def applied(self, proof: Term) -> Task[tuple[Term, int]]:
        declaration = declaration_of(proof)
        if declaration and declaration.name.startswith("hcongr_") and self._host.lacks(declaration):
            proof = self._by_substitution(proof, len(declaration.universes) - 1)
        return super().applied(proof)

    def _by_substitution(self, proof: Term, arity: int) -> Term:
        """`hcongr_n` for one function, and only for the arguments that differ.

        Its arguments are n + 1 families, then `f`, `g` and `f = g`, then each `a`, `b` and `a ≍ b`.
        """
        args = args_of(proof)
        if len(args) != 4 * arity + 4:
            return proof
        families, triples = args[:arity], args[arity + 1 :]
        variables: list[Local] = []
        premises: list[Local] = []
        values: list[Term] = []
        proofs: list[Term] = []
        left: list[Term] = []
        right: list[Term] = []
        for i in range(arity + 1):
            a, b, same = triples[3 * i : 3 * i + 3]
            types = [beta(families[i - 1], side[1:]) if i else infer(a) for side in (left, right)]
            if a is not b or variables:
                pair = [Local(f"{x}{i}", t, IMPLICIT) for x, t in zip("ab", types, strict=True)]
                is_eq = types[0] is types[1] and (i == 0 or _is_weakened(same))
                claim = logic.heterogeneous(*pair)
                premises.append(Local("_", logic.equality(*pair) if is_eq else claim))
                proofs.append(args_of(same)[-1] if is_eq and i else same)
                variables += pair
                values += [a, b]
                a, b = pair
            left.append(a)
            right.append(b)
        lhs, rhs = apply(left[0], left[1:]), apply(right[0], right[1:])
        statement = forall(variables + premises, logic.heterogeneous(lhs, rhs))
        if statement not in self._congruences:
            patterns = ["_"] * len(variables) + ["⟨⟩"] * len(premises)
            block = Block([], [], [[f"by rintro {' '.join(patterns)}; rfl"]])
            self._congruences[statement] = self.have(statement, statement, block, "congruence")
        return apply(self._congruences[statement], values + proofs)

    def closed(self, pieces: list[Piece]) -> Template:
        """With the names of the supplied lemmas in place of their constants."""
        renamed = dict(self._supplied)
        supplied = {have: constant for constant, have in self._supplied.items()}
        variables: list[Local] = []
        for old in self.variables:
            variables.append(Local(old.name, substitution.replace(old.type, renamed), old.mode))
            renamed[old] = renamed[supplied.get(old, old)] = variables[-1]

        def filled(hole: Hole) -> Hole:
            type = hole.type and substitution.replace(hole.type, renamed)
            return replace(hole, term=substitution.replace(hole.term, renamed), type=type)

        return Template([filled(p) if isinstance(p, Hole) else p for p in pieces], variables)


def _without_types(proof: Term) -> Term:
    """Any two proofs are `≍` by `propext`, which spares a reader why their types are equal."""
    args = args_of(proof)
    if declaration_of(proof) is builtin("proof_heq") and len(args) == 5:
        return logic.cite("proof_irrel_heq", [*args[:2], *args[3:]])
    return proof


def _is_weakened(proof: Term) -> bool:
    declaration = declaration_of(proof)
    return declaration is not None and declaration.name == "heq_of_eq"
