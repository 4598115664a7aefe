"""The top of a long proof, cut out before any of it is worded or printed."""

from collections import deque

from hcongr.closure.derivation import Chain, Hop
from hcongr.closure.nodes import Reason
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.problem import Derivation, Lemma


def abridged(derivation: Derivation, most: int) -> Derivation:
    """A copy with the `most` steps nearest to its conclusion. One step stands for each cut."""
    return _Abridger(most).run(derivation)


def _omission(lhs: Term, rhs: Term, count: int = 0) -> Hop:
    reason = Reason("omitted")
    reason.words = f"{count:,} more steps" if count > 1 else "steps not shown"
    return Hop(lhs, rhs, reason)


class _Abridger:
    """Copies breadth first. A copy is made shallow, and waits in the queue for its parts."""

    def __init__(self, most: int) -> None:
        self._room = most
        self._waiting: deque[Derivation | Chain] = deque()
        self._chains: dict[Chain, Chain] = {}

    def run(self, root: Derivation) -> Derivation:
        root = self._derivation(root)
        while self._waiting:
            part = self._waiting.popleft()
            if isinstance(part, Chain):
                self._cut_chain(part)
            else:
                self._cut_derivation(part)
        return root

    def _derivation(self, derivation: Derivation) -> Derivation:
        made = Derivation(
            derivation.kind, derivation.context, derivation.statement, derivation.proof
        )
        made.chain, made.parts, made.bindings = (
            derivation.chain,
            derivation.parts,
            derivation.bindings,
        )
        made.split, made.subject = derivation.split, derivation.subject
        self._waiting.append(made)
        return made

    def _chain(self, chain: Chain) -> Chain:
        if chain not in self._chains:
            made = self._chains[chain] = Chain(chain.lhs, chain.rhs)
            made.hops = chain.hops
            self._waiting.append(made)
        return self._chains[chain]

    def _cut_derivation(self, made: Derivation) -> None:
        if made.chain is not None:
            made.chain = self._chain(made.chain)
        elif self._room > 0 or made.kind in (problem.INTRODUCTION, problem.EXHAUSTION):
            self._room -= len(made.parts)
            made.parts = [self._derivation(part) for part in made.parts]
        else:
            sides = logic.as_equality(made.statement)
            ends = (sides.lhs, sides.rhs) if sides else (made.statement, logic.TRUE)
            made.kind, made.parts, made.chain = problem.CALCULATION, [], Chain(*ends)
            made.chain.hops = [_omission(*ends)]

    def _cut_chain(self, made: Chain) -> None:
        """A long chain leaves half of the room to what its steps rest on."""
        hops = made.hops
        if len(hops) == 1 and not hops[0].premises and not isinstance(hops[0].reason, Lemma):
            return
        kept = hops if len(hops) <= self._room else hops[: max(self._room // 2, 0)]
        self._room -= len(kept)
        made.hops = [self._hop(hop) for hop in kept]
        if len(kept) < len(hops):
            at = made.lhs
            for hop in kept:
                at = hop.rhs if hop.lhs is at else hop.lhs
            rest = hops[len(kept) :]
            is_flat = not any(hop.premises for hop in rest)
            made.hops.append(_omission(at, made.rhs, len(rest) if is_flat else 0))

    def _hop(self, hop: Hop) -> Hop:
        reason = hop.reason
        if isinstance(reason, Lemma):
            reason = Lemma(self._derivation(reason.derivation))
        made = Hop(hop.lhs, hop.rhs, reason)
        made.premises = [self._chain(premise) for premise in hop.premises]
        return made
