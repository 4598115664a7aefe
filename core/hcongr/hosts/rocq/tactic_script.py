"""A proof as tactics that Rocq accepts without the plugin: an `assert` for each step."""

from typing import Final

from hcongr.explain.calc.calculation import Task, finish
from hcongr.hosts.rocq.citations import lemma_of
from hcongr.hosts.rocq.rewriting import as_substitution
from hcongr.hosts.rocq.writer import RocqWriter
from hcongr.hosts.wire import Text
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import (
    App,
    Lambda,
    Local,
    Pi,
    Term,
    app,
    apply,
    args_of,
    head_of,
)

_ARGUMENT: Final = 1024  # the precedence of a term after `exact`
_INDENT: Final = "\n  "
# A step that only applies one of these is written where it is used.
_SLIGHT: Final = ("Eq.symm", "HEq.symm", "Iff.symm", "Eq.refl", "HEq.refl", "Iff.refl", "heq_of_eq")


def script_of(proof: Term, introduced: list[Local], writer: RocqWriter) -> list[Text]:
    """The sentences of a script for the proof.

    The first variables that it introduces are `introduced`.
    """
    body = finish(_Script(writer).block(proof, introduced, {}))
    required: list[Text] = [[f"From Stdlib Require {name}"] for name in sorted(writer.libraries)]
    return required + [_assertion(*lemma) for lemma in writer.assertions] + body


def _assertion(name: int, claim: int, tactic: Text) -> Text:
    indented = [p.replace("\n", _INDENT) if isinstance(p, str) else p for p in tactic]
    return ["assert (", (name, 0), " : ", (claim, 0), ")", _INDENT + "by ", *indented]


class _Script:
    def __init__(self, writer: RocqWriter) -> None:
        self._writer = writer

    def block(
        self, proof: Term, introduced: list[Local], named: dict[Term, Term]
    ) -> Task[list[Text]]:
        """`named` has the hypothesis for each step that has been asserted."""
        variables: list[Local] = []
        while isinstance(proof, Lambda):
            known = introduced[len(variables) : len(variables) + 1]
            is_known = known and known[0].type is proof.domain
            variables.append(known[0] if is_known else Local(proof.name, proof.domain))
            proof = instantiate(proof.body, [variables[-1]])
        sentences: list[Text] = []
        if variables:
            names = [piece for x in variables for piece in (" ", (self._writer.term(x), 0))]
            sentences.append(["intros", *names])
        last = yield self._step(proof, sentences, dict(named))
        return [*sentences, self._exact(last)]

    def _step(self, proof: Term, sentences: list[Text], named: dict[Term, Term]) -> Task[Term]:
        """`proof` with names for the proofs that it is made of. No type may depend on those."""
        if (congruence := as_substitution(proof)) is not None:
            lemma = Local("congr", congruence.claim)
            sentences.append(self._assertion(lemma, [f"({congruence.tactic})"]))
            proof = apply(lemma, congruence.arguments)
        term = head_of(proof)
        type = infer(term)
        if isinstance(term, Lambda) and term is not proof:
            term = yield self._named(term, type, sentences, named)
        for arg in args_of(proof):
            type = whnf(type)
            assert isinstance(type, Pi)
            is_premise = not type.body.loose and is_proposition(type.domain)
            part = (yield self._named(arg, type.domain, sentences, named)) if is_premise else arg
            term, type = app(term, part), instantiate(type.body, [arg])
        return term

    def _named(
        self, proof: Term, claim: Term, sentences: list[Text], named: dict[Term, Term]
    ) -> Task[Term]:
        if proof in self._writer.known or not isinstance(proof, (App, Lambda)):
            return proof
        if proof not in named:
            if isinstance(proof, Lambda):
                block = yield self.block(proof, [], named)
                tactic: Text = ["(", *[p for step in block for p in (";\n    ", *step)][1:], ")"]
            else:
                step: Term = yield self._step(proof, sentences, named)
                if lemma_of(step) in _SLIGHT or not isinstance(step, App):
                    return step
                tactic = self._exact(step)
            named[proof] = name = Local("H", claim)
            sentences.append(self._assertion(name, tactic))
        return named[proof]

    def _exact(self, proof: Term) -> Text:
        return ["exact ", (self._writer.term(proof), _ARGUMENT)]

    def _assertion(self, name: Local, tactic: Text) -> Text:
        return _assertion(self._writer.term(name), self._writer.term(name.type), tactic)
