"""The theory of relations with laws.

An equivalence gets classes of its own. A relation that is only reflexive or symmetric has that law
stated for each of its atoms.
"""

from functools import partial
from typing import Final, TypeVar

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Substitution
from hcongr.context.context import Binding, Tag
from hcongr.context.index import key_of
from hcongr.context.versions import Entry
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import Term, apply
from hcongr.proof import logic
from hcongr.proof.equations import HOLDS, IFF, Equation
from hcongr.theories.binary import Binary, BinaryTheory, Proofs, is_homogeneous, operands
from hcongr.theories.properties import Property, Proved, finished
from hcongr.theories.relations import relation_laws as laws
from hcongr.theories.relations.equivalence import Equivalence
from hcongr.theories.relations.respect import CONGR, Application, Match, Respect

V = TypeVar("V")

_BUILT_IN: Final = frozenset(
    [logic.EQ, logic.HEQ, logic.NE, *map(key_of, [logic.IFF, logic.AND, logic.OR])]
)


class Relations(BinaryTheory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure, frozenset([laws.EQUIVALENCE]))
        self._tags: dict[object, list[Tag]] = {}  # by the head of their conclusion
        self._equivalences: list[Property] = []  # the theorems that conclude in one
        self._classes: dict[Binary, Equivalence] = {}
        self._respects: dict[object, list[Respect]] = {}  # by the head of the function
        self._applications: dict[object, list[Node]] = {}  # by head
        self._seen: dict[object, None] = {}  # the terms, and the ways that lemmas match them

    def _is_new(self, key: object) -> bool:
        is_new = key not in self._seen
        if is_new:
            self.closure.trail.insert(self._seen, key, None)
        return is_new

    def _list(self, table: dict[object, list[V]], key: object, item: V) -> None:
        if key not in table:
            self.closure.trail.insert(table, key, [])
        self.closure.trail.append(table[key], item)

    def on_entry(self, entry: Entry) -> None:
        if not isinstance(entry, Tag):
            if isinstance(entry, Binding) and self.awake:
                self.later(self.review)  # a tagged lemma may have waited for an instance
        elif entry.kind == laws.EQUIVALENCE:
            self.closure.trail.append(self._equivalences, Property(entry.binding.term))
            self.later(self.review)
        elif entry.kind in laws.WORDS:
            self._list(self._tags, key_of(infer(entry.binding.term)), entry)
            self.later(self.review)
        elif entry.kind == CONGR and (lemma := Respect(entry.binding)).premises:
            self._list(self._respects, lemma.head, lemma)
            self.later(partial(self._match_all, [lemma]))

    def consider(self, node: Node) -> None:
        if node.fn is None or not self._is_new(node):
            return
        head = key_of(node.head)
        self._list(self._applications, head, node)
        if node.type.holds_propositions and head not in _BUILT_IN and is_homogeneous(node):
            self.enlist(node)
        for lemma in self._respects.get(head, []):
            self.later(partial(self._match, lemma, node))

    # Laws

    def find_laws(self, function: Binary) -> dict[str, Property]:
        closure, found = self.closure, dict[str, Property]()
        if laws.is_equivalence(function):
            return found
        for tag in self._tags.get(key_of(function.term), []):
            if tag.kind not in function.laws:
                proof = laws.law_from(closure, tag.binding.term, tag.kind, function)
                found.update({tag.kind: Property(proof)} if proof else {})
        for source in self._equivalences + self.claims:
            for name, law in laws.laws_from(closure, source.term, function).items():
                found.setdefault(name, source.derived(law))
        return found

    def on_laws(self, function: Binary) -> None:
        if laws.is_equivalence(function):
            self.closure.trail.insert(self._classes, function, Equivalence(function))
            lemmas = [lemma for listed in self._respects.values() for lemma in listed]
            self.later(partial(self._match_all, lemmas))

    def attach(self, function: Binary, node: Node) -> None:
        if function in self._classes:
            self._classes[function].add(node)
            return
        closure, cause = self.closure, Substitution(node, [], node.cause.generation)
        a, b = [operand.term for operand in operands(node)]
        if laws.REFL in function.laws:
            same = closure.add(apply(function.term, [a, a]), cause)
            build = partial(_reflexive, same.term, a)
            rule = function.rule(laws.KIND, [laws.WORDS[laws.REFL]], [], build)
            closure.merge(same, closure.true, rule)
        if laws.SYMM in function.laws:
            turned = closure.add(apply(function.term, [b, a]), cause)
            build = partial(_symmetric, node.term, turned.term, a, b)
            rule = function.rule(laws.KIND, [laws.WORDS[laws.SYMM]], [], build)
            closure.merge(node, turned, rule)

    # Functions that respect relations

    def _match_all(self, lemmas: list[Respect]) -> None:
        for lemma in lemmas:
            for node in list(self._applications.get(lemma.head, [])):
                meter.tick()
                self._match(lemma, node)

    def _match(self, lemma: Respect, node: Node) -> None:
        match = Match(self.closure, lemma, node)
        if not match.fits:
            return
        for pattern in match.relations:
            self._introduce(finished(match.unifier, pattern), node)
        for relations in self._choices(match, match.relations):
            # It is entered again when one of these has become an equivalence.
            if self._is_new((lemma, node, *[self._classes.get(r, r) for r in relations])):
                self._enter(lemma, node, match, relations)

    def _introduce(self, relation: Term | None, source: Node) -> None:
        """A relation that has no atom yet. Its parameters may be new terms, so it costs fuel."""
        closure = self.closure
        if relation is not None and relation not in closure.nodes and closure.tasks.fuel > 0:
            closure.tasks.fuel -= 1
            closure.add(relation, Substitution(source, [], source.cause.generation))
        if relation in closure.nodes:
            self.function_of(closure.nodes[relation])

    def _choices(self, match: Match, patterns: list[Term]) -> list[list[Binary]]:
        """A parameter that the application does not decide takes each value that is in use."""
        if not patterns:
            return [[]]
        unifier, found = match.unifier, list[list[Binary]]()
        pattern = unifier.fill(patterns[0])
        exact = self.closure.nodes.get(pattern)
        for relation in [self.functions[exact]] if exact in self.functions else self._classes:
            meter.tick()
            mark = unifier.mark()
            if unifier.unify(pattern, relation.term):
                found += [[relation, *rest] for rest in self._choices(match, patterns[1:])]
            unifier.restore(mark)
        return found

    def _enter(self, lemma: Respect, node: Node, match: Match, relations: list[Binary]) -> None:
        values = match.values(lemma.inputs)
        if values is None:
            return
        under = dict(zip(lemma.premises, relations, strict=False))
        parts: list[Node] = []
        for position, value in zip(lemma.inputs, values, strict=True):
            part = self.closure.add(value, node.cause)
            classes = self._classes.get(under[position]) if position in under else None
            parts.append(part if classes is None else classes.element(part))
        self.closure.enter(Application(lemma, node, relations, parts))


def has_laws(closure: Closure, atom: Node) -> bool:
    """Whether this is `r a b` for a relation with a law. The closure must be saturated."""
    theory = next(theory for theory in closure.theories if isinstance(theory, Relations))
    relation = theory.functions.get(atom.prefix(2)) if is_homogeneous(atom) else None
    return relation is not None and bool(relation.representative().laws)


def _reflexive(atom: Term, a: Term, proofs: Proofs, _: Proved) -> Equation:
    return Equation(atom, logic.TRUE, HOLDS, beta(proofs[laws.REFL], [a]))


def _symmetric(atom: Term, turned: Term, a: Term, b: Term, proofs: Proofs, _: Proved) -> Equation:
    there, back = beta(proofs[laws.SYMM], [a, b]), beta(proofs[laws.SYMM], [b, a])
    return Equation(atom, turned, IFF, logic.cite("Iff.intro", [atom, turned, there, back]))
