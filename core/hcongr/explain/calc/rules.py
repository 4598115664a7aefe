"""Finds the steps of the theories inside a proof term, so that each can be written as one line.

The finished term has bound the variables that the closure's hops mention, and the writer opens it
with new ones. So a step is recognised by a fingerprint that knows a variable only by its name.
"""

from typing import Final

from hcongr.closure.reasons import Rule
from hcongr.context.constants import is_builtin
from hcongr.explain.calc.links import is_reflexivity
from hcongr.explain.visible import visible_parts
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import App, Binder, Local, Pi, Term, args_of, declaration_of
from hcongr.proof.equations import IRRELEVANT, REFL
from hcongr.search.problem import Derivation

_MAX_LEMMAS: Final = 4  # a step that applies no more than this reads well as a term


Premises = dict[Term, Term]  # the proofs that a step is built from, each with its statement


class RuleFinder:
    def __init__(self, derivations: list[Derivation]) -> None:
        self.former_names: dict[Term, str] = {}  # of the variables that the writer has renamed
        self._found: dict[Term, Premises | None] = {}
        self._fingerprints: dict[Term, int] = {}
        self._numbers: dict[object, int] = {}
        self._steps: dict[int, set[int]] = {}
        for chain in [chain for derivation in derivations for chain in derivation.chains()]:
            for hop in chain.all_hops():
                if isinstance(hop.reason, Rule) and hop.proved is not None:
                    given = [premise.equation() for premise in hop.premises]
                    proofs = [e.proof for e in given if e.form not in (REFL, IRRELEVANT)]
                    premises = set(map(self._fingerprint, proofs))
                    if (step := self._fingerprint(hop.proved.proof)) not in premises:
                        self._steps[step] = premises

    def is_opaque(self, proof: Term) -> bool:
        return self.premises(proof) is not None

    def premises(self, proof: Term) -> Premises | None:
        """The premises of the rule that `proof` applies, unless its term is short."""
        if proof not in self._found:
            found = _of_arithmetic(proof)
            if found is None and self._steps and self._fingerprint(proof) in self._steps:
                found = self._of_rule(proof, self._steps[self._fingerprint(proof)])
            self._found[proof] = found
        return self._found[proof]

    def _of_rule(self, proof: Term, wanted: set[int]) -> Premises | None:
        premises: list[Term] = []
        seen: set[Term] = set()
        todo = [proof]
        while todo:
            meter.tick()
            term = todo.pop()
            if term not in seen:
                seen.add(term)
                if not term.loose and self._fingerprint(term) in wanted:
                    premises.append(term)
                else:
                    todo += _parts(term)[::-1]
        return {p: infer(p) for p in premises} if _is_machinery(proof, set(premises)) else None

    def _fingerprint(self, root: Term) -> int:
        known, todo = self._fingerprints, [root]
        while todo:
            meter.tick()
            term = todo[-1]
            parts = _parts(term)
            if missing := [part for part in parts if part not in known]:
                todo += missing
                continue
            key: object = (type(term), *map(known.get, parts)) if parts else term
            if isinstance(term, Local):
                key = self.former_names.get(term, term.name)
            known[todo.pop()] = self._numbers.setdefault(key, len(self._numbers))
        return known[root]


def _of_arithmetic(proof: Term) -> Premises | None:
    """`Linear.step (p₁ → … → pₙ → q) certificate h₁ … hₙ` shows its premises itself."""
    lemma, args = declaration_of(proof), args_of(proof)
    if lemma is None or lemma.name != "Linear.step" or not is_builtin(lemma) or len(args) < 2:
        return None
    premises: Premises = {}
    rest = args[0]
    for premise in args[2:]:
        premises[premise] = rest.domain if isinstance(rest, Pi) else infer(premise)
        rest = instantiate(rest.body, [premise]) if isinstance(rest, Pi) else rest
    return premises


def _parts(term: Term) -> list[Term]:
    if isinstance(term, App):
        return [term.fn, term.arg]
    return [term.domain, term.body] if isinstance(term, Binder) else []


def _is_machinery(proof: Term, premises: set[Term]) -> bool:
    """Whether it applies many lemmas beside its premises, or has a recursor for a motive."""
    count, todo = 0, [proof]
    while todo and count <= _MAX_LEMMAS:
        term = todo.pop()
        if term not in premises and not isinstance(term, Local):
            if any(isinstance(declaration_of(part), Recursor) for part in _spine(term)):
                return True
            count += _applies_lemma(term) + is_reflexivity(term)  # it may hide a computation
            todo += visible_parts(term) if isinstance(term, Binder) or _applies_lemma(term) else []
    return count > _MAX_LEMMAS


def _spine(term: Term) -> list[Term]:
    parts = [term]
    while isinstance(term, App):
        parts.append(term.arg)
        term = term.fn
    return parts


def _applies_lemma(term: Term) -> bool:
    return isinstance(term, App) and (term.loose > 0 or is_proof(term))
