"""The lemmas in use: the given ones, a library's, and each `∀` of the closure that is true."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node
from hcongr.context.context import AXIOM, Binding
from hcongr.ematch.catalogue import LemmaSource, Offered
from hcongr.ematch.paths import PathIndex
from hcongr.ematch.patterns import CompiledTrigger
from hcongr.ematch.schemes import Scheme, is_quantified
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Const, Declaration, Pi, Term

_FETCHED_RANK: Final = 1 << 31  # after every hypothesis and lemma of the context


class LemmaSet:
    """Compiles lemmas into triggers as they become of use. The trail undoes that."""

    def __init__(
        self, paths: PathIndex, offered: list[Offered], sources: list[LemmaSource]
    ) -> None:
        self.closure: Closure = paths.closure
        self.schemes: list[Scheme] = []
        self.triggers: list[CompiledTrigger] = []
        self._paths = paths
        self._offered = list(offered)  # what is fetched joins them, and stays
        self._sources = sources
        self._known: set[Binding] = {each.lemma.binding for each in offered} if sources else set()
        self._asked: set[Declaration] = set()
        self._listed: list[Offered] = []  # so many of the offered ones
        self._awake: dict[Offered, None] = {}
        self._woken: list[Offered] = []  # so many of `paths.woken`
        self._statements: dict[Term, None] = {}
        self._quantified: list[Node] = []
        self._compiled: dict[Scheme, list[CompiledTrigger]] = {}

    def add(self, scheme: Scheme) -> None:
        trail = self.closure.trail
        trail.append(self.schemes, scheme)
        self._cover(scheme.statement)
        if scheme not in self._compiled:
            self._compiled[scheme] = [CompiledTrigger(scheme, each) for each in scheme.triggers]
        for trigger in self._compiled[scheme]:
            trail.append(self.triggers, trigger)
            self._paths.add(trigger)

    def _cover(self, statement: Term) -> None:
        if statement not in self._statements:
            self.closure.trail.insert(self._statements, statement, None)

    def update(self, nodes: list[Node]) -> None:
        """Take in the lemmas that these new nodes, or recent merges, have made of use."""
        trail = self.closure.trail
        if self._sources:
            self._fetch(nodes)
        for lemma in self._offered[len(self._listed) :]:
            meter.tick()
            trail.append(self._listed, lemma)
            heads = lemma.heads()
            for head in heads:
                self._paths.add_dormant(lemma, head)
            if not heads:
                self._wake(lemma)
        for lemma in self._paths.woken[len(self._woken) :]:
            meter.tick()
            trail.append(self._woken, lemma)
            self._wake(lemma)
        self._adopt(nodes)

    def _wake(self, lemma: Offered) -> None:
        if lemma not in self._awake:
            self.closure.trail.insert(self._awake, lemma, None)
            self.add(lemma.scheme())

    def _fetch(self, nodes: list[Node]) -> None:
        met = [node.term.declaration for node in nodes if isinstance(node.term, Const)]
        new = [declaration for declaration in dict.fromkeys(met) if declaration not in self._asked]
        self._asked.update(new)
        for source in self._sources if new else []:
            for lemma in source.fetch(new):
                if lemma.binding not in self._known:
                    self._known.add(lemma.binding)
                    self._offered.append(Offered(lemma, _FETCHED_RANK + len(self._offered)))

    def _adopt(self, nodes: list[Node]) -> None:
        """A `∀` inside a hypothesis or an instance is a lemma once it is known to be true."""
        closure = self.closure
        for node in nodes:
            if isinstance(node.term, Pi) and node.type.holds_propositions and _is_nested(node):
                closure.trail.append(self._quantified, node)
        for node in self._quantified:
            meter.tick()
            if node.root is closure.true and node.term not in self._statements:
                proof = Extractor(closure).chain(node, closure.true).equation().holds()
                scheme = Scheme(None, proof, node.term, [])
                scheme.support = [(node, closure.true)]
                self.add(scheme)


def _is_nested(node: Node) -> bool:
    """An axiom, or a theorem that a goal names, is a lemma only as it is offered."""
    source = node.cause.source
    if source is None or source.is_variable or node.cause.generation > 0:
        return is_quantified(node.term)
    return source.role != AXIOM and infer(source.term) is not node.term and is_quantified(node.term)
