"""Finds the steps of the theories inside a proof term, so that each can be written as one line.

The finished term has bound the variables that the closure's hops mention, and the writer opens it
with new ones. So a step is recognised by a fingerprint that knows a variable only by its name.
"""

from typing import Final, NamedTuple

from hcongr.closure.reasons import Rule
from hcongr.explain.calc.links import is_reflexivity
from hcongr.explain.visible import visible_parts
from hcongr.kernel.checker import is_proof
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Binder, Local, Term, declaration_of
from hcongr.proof.equations import IRRELEVANT, REFL
from hcongr.search.problem import Derivation

_MAX_LEMMAS: Final = 4  # a step that applies no more than this reads well as a term


class Application(NamedTuple):
    """One use of a theory's rule."""

    kind: str
    premises: list[Term]  # their proofs, which are parts of the step's


class RuleFinder:
    def __init__(self, derivation: Derivation | None) -> None:
        self.former_names: dict[Term, str] = {}  # of the variables that the writer has renamed
        self._found: dict[Term, Application | None] = {}
        self._fingerprints: dict[Term, int] = {}
        self._shapes: dict[object, int] = {}
        self._steps: dict[int, tuple[str, set[int]]] = {}
        for chain in derivation.chains() if derivation else []:
            for hop in chain.all_hops():
                if isinstance(hop.reason, Rule) and hop.proved is not None:
                    given = [premise.equation() for premise in hop.premises]
                    proofs = [e.proof for e in given if e.form not in (REFL, IRRELEVANT)]
                    premises = set(map(self._fingerprint, proofs))
                    if (step := self._fingerprint(hop.proved.proof)) not in premises:
                        self._steps[step] = (hop.reason.kind, premises)

    def opaque_step(self, proof: Term) -> Application | None:
        """The rule that `proof` applies, if its term is more machinery than anyone would read."""
        if proof not in self._found:
            step = self._steps.get(self._fingerprint(proof)) if self._steps else None
            self._found[proof] = step and self._application(proof, *step)
        return self._found[proof]

    def _application(self, proof: Term, kind: str, wanted: set[int]) -> Application | None:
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
        return Application(kind, premises) if _is_machinery(proof, set(premises)) else None

    def _fingerprint(self, root: Term) -> int:
        known, todo = self._fingerprints, [root]
        while todo:
            meter.tick()
            term = todo[-1]
            parts = _parts(term)
            if missing := [part for part in parts if part not in known]:
                todo += missing
                continue
            shape: object = (type(term), *map(known.get, parts)) if parts else term
            if isinstance(term, Local):
                shape = self.former_names.get(term, term.name)
            known[todo.pop()] = self._shapes.setdefault(shape, len(self._shapes))
        return known[root]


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
