"""A proof as tactics that Rocq accepts without the plugin: an `assert` for each step."""

from typing import Final

from hcongr.explain.calc.writer import Task, finish
from hcongr.hosts.rocq.writer import RocqWriter
from hcongr.hosts.wire import Text
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import App, Lambda, Local, Pi, Term, app, args_of, declaration_of, head_of

_PLAIN: Final = ("Eq.symm", "HEq.symm", "Eq.refl", "HEq.refl", "heq_of_eq", "Iff.symm", "Iff.refl")


def script_of(proof: Term, introduced: list[Local], writer: RocqWriter) -> list[Text]:
    """Its sentences. The first variables that it introduces are `introduced`."""
    body = finish(_Script(writer).block(proof, introduced, {}))
    lemmas: list[Text] = []
    for lemma in writer.auxiliaries:
        value = writer.node(lemma.value)
        tactic: Text = [f"({value[2]})"] if value[0] == "by" else ["exact ", (lemma.value, 1024)]
        lemmas.append([f"assert ({lemma.name} : ", (lemma.type, 0), ") by ", *tactic])
    libraries = sorted(writer.libraries)
    required: list[Text] = [[f"From Stdlib Require {' '.join(libraries)}"]] if libraries else []
    return required + lemmas + body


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
            stem = "H" if is_proposition(proof.domain) else proof.name
            is_known = known and known[0].type is proof.domain
            variables.append(known[0] if is_known else Local(stem, proof.domain))
            proof = instantiate(proof.body, [variables[-1]])
        sentences: list[Text] = []
        if variables:
            names = [piece for x in variables for piece in (" ", self._quoted(x, 0))]
            sentences.append(["intros", *names])
        last = yield self._step(proof, sentences, dict(named))
        return [*sentences, ["exact ", self._quoted(last, 1024)]]

    def _step(self, proof: Term, sentences: list[Text], named: dict[Term, Term]) -> Task[Term]:
        """`proof` with names for the proofs that it is made of. No type may depend on those."""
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
                tactic: Text = ["(", *[p for step in block for p in ("; ", *step)][1:], ")"]
            else:
                step: Term = yield self._step(proof, sentences, named)
                if _is_plain(step):
                    return step
                tactic = ["exact ", self._quoted(step, 1024)]
            named[proof] = Local("H", claim)
            stated: Text = [self._quoted(named[proof], 0), " : ", self._quoted(claim, 0)]
            sentences.append(["assert (", *stated, ") by ", *tactic])
        return named[proof]

    def _quoted(self, term: Term, precedence: int) -> tuple[int, int]:
        return self._writer.term(term), precedence


def _is_plain(step: Term) -> bool:
    declaration = declaration_of(step)
    return declaration is not None and declaration.name in _PLAIN
