"""Turns a match into a well-typed instance of its lemma.

A match is up to heterogeneous equality, so its values need not fit each other's types. Then the
types decide what they can, and a value whose type is only provably the right one is cast.
"""

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Given
from hcongr.context.unify import Unifier
from hcongr.ematch.matcher import Match
from hcongr.ematch.schemes import Scheme
from hcongr.kernel import levels
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.substitution import (
    forall,
    function,
    instantiate,
    instantiate_levels,
    level_variables,
    replace,
)
from hcongr.kernel.terms import HAS_HOLE, Local, Pi, Term, apply, apply_once, declaration_of
from hcongr.proof.equations import Equation
from hcongr.proof.logic import cite_at
from hcongr.theories.evidence import Evidence


class Instance(Given):
    """A lemma at some values. Its proof is built only if a proof of the goal needs it."""

    def __init__(self, scheme: Scheme, match: Match, lemma: Term, statement: Term) -> None:
        super().__init__("lemma", lemma, scheme.source)
        self.statement = statement
        self.values: list[Term] = []
        self.open_premises: list[Local] = []  # those that stay as implications
        self.known_premises: list[Local] = []  # stand for the first pairs of `support`
        self._variables = scheme.variables
        self._lemma = lemma
        self._used = match.used

    @property
    def arguments(self) -> list[tuple[Local, Term]]:
        """The lemma's variables and their values."""
        return list(zip(self._variables, self.values, strict=True))

    @property
    def proof(self) -> Term:
        """With a variable in place of the proof of each known premise."""
        return function(self.open_premises, apply(self._lemma, self.values))

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        values = list(self.values)
        for position, variable in enumerate(self.known_premises):
            values[values.index(variable)] = premises[position].holds()
        proof = function(self.open_premises, apply_once(self._lemma, values))
        return Equation(lhs, rhs, self.form, proof)

    def triggers(self) -> list[Pair]:
        return self._used


class Obstacle:
    """What keeps a match from giving an instance. `index` is a variable left open, if any."""

    def __init__(self, wanted: list[Term], index: int = -1) -> None:
        self.wanted = wanted  # terms to add, or the type of the open variable
        self.index = index


class Instantiator:
    """Makes instances, and remembers its searches for their proofs and class instances."""

    def __init__(self, closure: Closure, evidence: Evidence) -> None:
        self.closure = closure
        self._evidence = evidence
        self._found: dict[Term, tuple[Term, list[Pair]]] = {}
        self._lacking: dict[Term, list[list[Term]]] = {}  # what each failed search asked for
        self._support: list[Pair] = []
        self._at_levels: dict[Scheme, Term] = {}  # the last universes that a lemma was used at

    def instantiate(self, scheme: Scheme, match: Match) -> Instance | Obstacle | None:
        """The lemma's instance for a match, or what it still lacks.

        None if the match can never give an instance.
        """
        values = [None if node is None else _plainest(node).term for node in match.values]
        proof = self._at_levels.get(scheme) if scheme.universes else scheme.proof
        if proof is not None and not match.binders:
            result = self._apply(scheme, match, proof, values, False)
            if isinstance(result, Instance) or (
                result and result.index < 0 and proof is scheme.proof
            ):
                return result
        proof = _by_types(scheme, match, values)
        if proof is None:
            return None
        self._at_levels[scheme] = proof
        return self._apply(scheme, match, proof, values, True)

    def _apply(
        self, scheme: Scheme, match: Match, proof: Term, values: list[Term | None], casts: bool
    ) -> Instance | Obstacle | None:
        self._support = []
        type = infer(proof) if scheme.universes else scheme.statement
        args: list[Term] = []
        premises: list[Local] = []
        known: list[Local] = []
        facts: list[Pair] = []
        for index in range(len(scheme.variables)):
            if not isinstance(type, Pi):
                type = whnf(instantiate(type, args))
            assert isinstance(type, Pi)
            domain, value = instantiate(type.domain, args), values[index]
            if value is not None and self._fits(value, domain):
                pass
            elif index in scheme.needed:
                if value is None:
                    return Obstacle([domain], index)
                value = self._converted(value, domain) if casts else None
                if value is None:
                    return Obstacle([domain]) if casts else None
            elif scheme.is_condition(index) and self._is_true(domain):
                value = Local("_", domain)
                known.append(value)
                facts.append((self.closure.nodes[domain], self.closure.true))
            elif (value := self._search(domain)) is None:
                if not scheme.is_condition(index):
                    return Obstacle(self._lacking[domain][-1])
                value = Local("_", domain)
                premises.append(value)
            args.append(value)
            type = type.body
        statement = forall(premises, instantiate(type, args))
        instance = Instance(scheme, match, proof, statement)
        instance.support = facts + self._support + scheme.support
        instance.values, instance.open_premises, instance.known_premises = args, premises, known
        return instance

    def _fits(self, value: Term, type: Term) -> bool:
        actual, info = infer(value), self.closure.type_info
        return actual is type or info(actual).normal_form() is info(type).normal_form()

    def _converted(self, value: Term, type: Term) -> Term | None:
        """A term of `type` that equals `value`: one that is there already, or else a cast."""
        closure = self.closure
        node = closure.nodes.get(value)
        for member in [] if node is None else node.members():
            if self._fits(member.term, type):
                return member.term
        actual, wanted = closure.nodes.get(infer(value)), closure.nodes.get(type)
        if actual is None or wanted is None or actual.root is not wanted.root:
            return None
        self._support.append((actual, wanted))
        same = Extractor(closure).chain(actual, wanted).equation()
        return cite_at("cast", actual.term, [type, same.eq(), value])

    def _is_true(self, proposition: Term) -> bool:
        node = self.closure.nodes.get(proposition)
        return node is not None and node.root is self.closure.true

    def _search(self, type: Term) -> Term | None:
        """A search that failed is repeated once something that it asked for has become true."""
        trail, failures = self.closure.trail, self._lacking.get(type)
        is_hopeful = failures is None or any(self._is_true(term) for term in failures[-1])
        if type not in self._found and is_hopeful:
            found = self._evidence.find(type)
            if found is not None:
                trail.insert(self._found, type, (found, self._evidence.support))
            elif failures is None:
                trail.insert(self._lacking, type, [self._evidence.wanted])
            else:
                trail.append(failures, self._evidence.wanted)
        if type not in self._found:
            return None
        self._support += self._found[type][1]
        return self._found[type][0]


def _plainest(node: Node) -> Node:
    """Unfolding leaves recursors about, which no one wants to read in an instance."""
    if isinstance(declaration_of(node.term), Recursor):
        for member in node.members():
            if member.type is node.type and member.term.size < node.term.size:
                node = member
    return node


def _by_types(scheme: Scheme, match: Match, values: list[Term | None]) -> Term | None:
    """The lemma at the right universes. Later values decide the earlier ones, by their types."""
    unifier = Unifier()
    at = [unifier.fresh_level() for _ in scheme.universes]
    metas: dict[Term, Term] = {}

    def with_metas(term: Term) -> Term:
        # The variables go first: a universe in the type of one is out of reach.
        return instantiate_levels(replace(term, metas), scheme.universes, at)

    for variable in scheme.variables:
        metas[variable] = unifier.fresh(with_metas(variable.type))
    for pattern, node in match.binders:
        pattern = with_metas(pattern)
        if not unifier.unify(unifier.type_of(pattern), node.type.term):
            return None
        if not unifier.unify(pattern, node.term):
            return None
    for index in reversed(range(len(values))):
        meta, value = metas[scheme.variables[index]], values[index]
        if value is not None and not scheme.is_premise[index] and unifier.is_unknown(meta):
            unifier.unify(meta, value)
    if not unifier.settle_levels():
        return None
    for name in level_variables([unifier.fill(with_metas(scheme.proof))]):
        if name.startswith(levels.HOLE_PREFIX):
            unifier.level_values[name] = levels.ZERO
    for index, variable in enumerate(scheme.variables):
        solved = unifier.fill(metas[variable])
        if not solved.flags & HAS_HOLE:
            values[index] = solved
    return unifier.fill(with_metas(scheme.proof))
