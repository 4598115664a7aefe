"""The types whose equality Rocq can decide, and so has unique proofs for without an axiom."""

from typing import Final

from hcongr.hosts.rocq.library import RocqLibrary
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, convertible, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, free_variables
from hcongr.kernel.terms import (
    Const,
    Local,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
)
from hcongr.proof import logic

# The indexed families for which the standard library has a decider.
_KNOWN: Final = {"Stdlib.Vectors.Fin.t": "Fin.eq_dec"}


class Deciders:
    """Builds deciders of equality, from datatypes and from the deciders in the context."""

    def __init__(self, library: RocqLibrary, context: list[Local]) -> None:
        self.library = library
        self._given = [(type, local) for local in context if (type := _decided_by(local))]
        self._known: dict[str, None] = {}  # the tactics for those that have been met
        self._needs: dict[Term, list[Local] | None] = {}

    def needs(self, type: Term) -> list[Local] | None:
        """The context's deciders that it takes to decide `type`, or None if nothing does."""
        if type not in self._needs:
            self._needs[type] = self._find(whnf(type), set())
        return self._needs[type]

    def _find(self, type: Term, open: set[Term]) -> list[Local] | None:
        for decided, decider in self._given:
            if universe_of(decided) is universe_of(type) and convertible(decided, type):
                return [decider]
        former = head_of(type)
        if not isinstance(former, Const):
            return None
        if (name := self.library.name_in_rocq(former.declaration)) in _KNOWN:
            self._known[f"apply {_KNOWN[name]}"] = None
            return []
        datatype = self.library.datatype(former.declaration)
        if datatype is None or datatype.family.inductive.indices or is_proposition(type):
            return None
        found: list[Local] = []
        for constructor in [] if type in open else datatype.family.constructors:
            built = apply(const(constructor, former.levels), args_of(type))
            fields = Reducer().telescope(infer(built), constructor.fields)[0]
            for field in fields:
                is_dependent = any(other in fields for other in free_variables([field.type]))
                with meter:
                    more = None if is_dependent else self._find(whnf(field.type), open | {type})
                if more is None:
                    return None
                found += more
        return list(dict.fromkeys(found))

    def by(self, lemma: str, claim: Term, type: Term) -> Term:
        """A proof of `claim` by that lemma of `Eqdep_dec`, which asks for a decider of `type`."""
        deciders = self.needs(type) or []
        premises = [Local("_", _unfolded(decider.type)) for decider in deciders]
        decide = f"repeat first [{' | '.join([*self._known, 'solve [auto]', 'decide equality'])}]"
        tactic = f"intros; eapply Eqdep_dec.{lemma}; try eassumption; {decide}"
        return apply(self.library.replays.by(lemma, forall(premises, claim), tactic), [*deciders])


def _unfolded(type: Term) -> Term:
    variables, result = Reducer().telescope(type)
    return forall(variables, whnf(result))


def _decided_by(local: Local) -> Term | None:
    """`A`, if the variable has the type `∀ x y : A, {x = y} + {x <> y}`."""
    variables, result = Reducer().telescope(local.type)
    result = whnf(result)
    former, args = declaration_of(result), args_of(result)
    if len(variables) != 2 or former is None or former.name != "sumbool" or len(args) != 2:
        return None
    sides = logic.as_equality(args[0])
    if sides is None or [sides.lhs, sides.rhs] != variables:
        return None
    return variables[0].type if convertible(args[1], apply(logic.NOT, args[:1])) else None
