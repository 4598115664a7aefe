"""Lemmas for e-matching, made from the `∃`s and the equal functions that the search meets."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node, Pair
from hcongr.context.cases import ByCases
from hcongr.ematch.schemes import Scheme, is_quantified
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function
from hcongr.kernel.terms import Lambda, Local, Term, declaration_of
from hcongr.proof import logic
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import reflexive
from hcongr.proof.normal import normal_form

_MAX_EQUALS: Final = 8  # of the members of a lambda's class that it is compared with


class Quantifiers:
    """Collects the quantifiers and functions of a branch, and makes each one's lemmas once."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self.universals: list[Node] = []  # e-matching takes these up itself, once they are true
        self._existentials: list[Node] = []
        self._functions: list[Node] = []  # that may be lambdas, once unfolded
        self._done: dict[Node | Pair, None] = {}
        self._introductions: dict[Term, list[Scheme]] = {}

    def look_at(self, node: Node) -> None:
        unfolds = isinstance(node.term, Lambda) or isinstance(declaration_of(node.term), Definition)
        if (
            unfolds
            and node.is_standalone
            and node.type.holds_functions
            and not node.type.holds_proofs
        ):
            self._closure.trail.append(self._functions, node)
        elif node.type.holds_propositions and logic.as_exists(node.term) is not None:
            self._closure.trail.append(self._existentials, node)
        elif node.type.holds_propositions and is_quantified(node.term):
            self._closure.trail.append(self.universals, node)

    def new_lemmas(self) -> list[Scheme]:
        closure = self._closure
        found: list[Scheme] = []
        for node in self._existentials:
            meter.tick()
            if node.root is not closure.true and node not in self._done:
                closure.trail.insert(self._done, node, None)
                if node.term not in self._introductions:
                    self._introductions[node.term] = _introductions(node.term)
                found += self._introductions[node.term]
        for node in self._functions:
            meter.tick()
            for other in node.members()[1 : _MAX_EQUALS + 1]:
                if (node, other) not in self._done and (other, node) not in self._done:
                    closure.trail.insert(self._done, (node, other), None)
                    found += self._pointwise(node, other)
        return found

    def _pointwise(self, f: Node, g: Node) -> list[Scheme]:
        """From `(fun x => e) = g`, the lemma `∀ x, e = g x`."""
        if f.type.normal_form() is not g.type.normal_form():
            return []
        if normal_form(f.term) is normal_form(g.term):
            return []
        variables: list[Local] = []
        lhs, rhs = _as_lambda(f.term), _as_lambda(g.term)
        if not isinstance(lhs, Lambda):
            lhs, rhs, f, g = rhs, lhs, g, f
        while isinstance(lhs, Lambda):
            variables.append(Local(lhs.name, lhs.domain))
            lhs, rhs = beta(lhs, [variables[-1]]), beta(rhs, [variables[-1]])
        if not variables:
            return []
        same = Extractor(self._closure).chain(f, g).equation()
        proof = function(variables, congruence(same, [reflexive(v) for v in variables]).eq())
        scheme = Scheme(None, proof, forall(variables, logic.equality(lhs, rhs)), [])
        scheme.support = [(f, g)]
        return [scheme]


def _as_lambda(term: Term) -> Term:
    """A plain definition, such as `g ∘ f`, is unfolded. One by cases is matched as it stands."""
    while not isinstance(declaration_of(term), ByCases):
        unfolded = Reducer().unfold(term)
        if unfolded is None:
            break
        term = unfolded
    return term


def _introductions(statement: Term) -> list[Scheme]:
    """`∀ x, p x → ∃ x, p x`, for each disjunct of the body.

    An instance proves the `∃` or, if that is false, takes the `¬` inside it.
    """
    variables: list[Local] = []
    body = statement
    while (layer := logic.as_exists(body)) is not None:
        variables.append(Local(layer.rhs.name if isinstance(layer.rhs, Lambda) else "x", layer.lhs))
        body = beta(layer.rhs, [variables[-1]])
    disjuncts = logic.operands(logic.OR, body)
    schemes: list[Scheme] = []
    for position, disjunct in enumerate(disjuncts):
        bound = [*variables, Local("h", disjunct)]
        proof = logic.or_intro(disjuncts, position, bound[-1])
        proof = logic.exists_intro(statement, list(variables), proof)
        schemes.append(Scheme(None, function(bound, proof), forall(bound, statement), []))
    return schemes
