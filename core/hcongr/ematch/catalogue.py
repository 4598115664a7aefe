"""An index of lemmas by symbol, so that each is compiled only once a term could match it."""

from collections.abc import Callable

from hcongr.context.context import Lemma
from hcongr.context.versions import Entry
from hcongr.ematch.schemes import Scheme
from hcongr.ematch.triggers import connected, sides_for
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.terms import App, Const, Declaration, Lambda, Local, Pi, Term


class LemmaSource(Entry):
    """A library of lemmas outside the context.

    `fetch` is given the constants that the search has newly met, each once for a goal, and answers
    with lemmas about them. It may give a lemma more than once.
    """

    def __init__(self, fetch: Callable[[list[Declaration]], list[Lemma]]) -> None:
        super().__init__(True)
        self.fetch = fetch


class Offered:
    """A lemma that a search may use, with its place among the hypotheses."""

    def __init__(self, lemma: Lemma, rank: int) -> None:
        self.lemma = lemma
        self.rank = rank
        self._scheme: Scheme | None = None

    def scheme(self) -> Scheme:
        if self._scheme is None:
            lemma, proof = self.lemma, self.lemma.binding.term
            self._scheme = Scheme(
                lemma.binding, proof, infer(proof), lemma.patterns, lemma.direction
            )
            self._scheme.rank = self.rank
        return self._scheme

    def heads(self) -> list[Term]:
        """The lemma cannot fire until one of these is applied. Empty if that is not known."""
        lemma = self.lemma
        firsts = [terms[0] for terms in lemma.patterns if terms]
        if lemma.direction and not lemma.patterns:
            conclusion = infer(lemma.binding.term)
            while isinstance(conclusion, Pi):
                conclusion = conclusion.body
            sides = sides_for(conclusion, lemma.direction)
            firsts = sides if all(side.loose and not connected(side) for side in sides) else []
        heads = [_rigid_head(pattern) for pattern in firsts]
        return [] if None in heads else [head for head in heads if head is not None]


def _rigid_head(pattern: Term) -> Term | None:
    """`x + y` on `Nat` has none, as it matches `Nat.add a b` too."""
    while isinstance(pattern, Lambda):
        pattern = pattern.body
    while isinstance(pattern, App):
        head = pattern.fn
        if isinstance(head, (Const, Local)):
            unfolds = isinstance(head, Const) and isinstance(head.declaration, Definition)
            return None if unfolds and not pattern.arg.loose else head
        pattern = head
    return None
