"""Turns the nogood that needs no case into a derivation: a tree of the splits that it rests on.

A nogood becomes a lemma if it is used twice, at other facts than its own cases, or too deep.
"""

from contextlib import suppress
from typing import Final

from hcongr.context.context import Binding, Context, as_local
from hcongr.kernel.checker import infer
from hcongr.kernel.errors import KernelError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, function
from hcongr.kernel.terms import Local, Term, apply
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.conclusion import by_chain
from hcongr.search.grind.assumptions import Case, Reading
from hcongr.search.grind.nogoods import Cut, Leaf, Nogood, Resolvent
from hcongr.search.grind.splits import OnProposition
from hcongr.search.problem import Derivation, Lemma, generalised, made_of

_MAX_DEPTH: Final = 12  # of the splits in one tree


def assemble(root: Nogood, context: Context, goal: Term) -> Derivation:
    assembly = _Assembly(goal)
    for nogood in _lemmas_under(root):
        assembly.add_lemma(nogood, context)
    return assembly.tree(root, context)


def _lemmas_under(root: Nogood) -> list[Nogood]:
    """Each after those that it uses."""
    is_lemma = {root: False}
    todo = [(root, 1)]
    while todo:
        meter.tick()
        nogood, depth = todo.pop()
        for part in nogood.parts:
            is_apart = (part in is_lemma or depth == _MAX_DEPTH) and not isinstance(part, Leaf)
            is_apart = is_apart or isinstance(nogood, Cut) or is_lemma.get(part, False)
            todo += [] if part in is_lemma else [(part, 1 if is_apart else depth + 1)]
            is_lemma[part] = is_apart
    return sorted([nogood for nogood, is_one in is_lemma.items() if is_one], key=_serial)


def _serial(nogood: Nogood) -> int:
    return nogood.serial


def _age(case: Case) -> int:
    """A case is younger than those whose variables it mentions."""
    return case.proof.newest


class _Assembly:
    """Builds the trees for one goal. It has the lemmas that are built so far."""

    def __init__(self, goal: Term) -> None:
        self._goal = goal
        self._lemmas: dict[Nogood, Derivation] = {}

    def add_lemma(self, nogood: Nogood, context: Context) -> None:
        bindings = [b for case in sorted(nogood.cases, key=_age) for b in case.bindings()]
        body = self.tree(nogood, context.extended([*bindings]))
        self._lemmas[nogood] = generalised(context, bindings, body)
        # The kernel remembers the type, so it need not recurse from one lemma into the next.
        with suppress(KernelError):  # which the verdict on the whole proof will report
            infer(self._lemmas[nogood].proof)

    def tree(self, root: Nogood, context: Context) -> Derivation:
        """Contexts pass down the tree, and then proofs pass up."""
        order = [(root, context)]
        for nogood, outer in order:  # it grows meanwhile
            meter.tick()
            if isinstance(nogood, Resolvent) and nogood not in self._lemmas:
                for case, part in zip(nogood.split.cases, nogood.parts, strict=True):
                    order.append((part, outer.extended([*case.bindings()])))
        done: list[Derivation] = []
        taken = 0
        for nogood, outer in reversed(order):
            meter.tick()
            if nogood in self._lemmas:
                done.append(self._citation(nogood, None, outer))
            elif isinstance(nogood, Resolvent):
                branches = done[taken : taken + len(nogood.parts)][::-1]
                taken += len(branches)
                done.append(self._by_cases(nogood, branches, outer))
            elif isinstance(nogood, Cut):
                done.append(self._citation(nogood.parts[0], nogood, outer))
            else:
                assert isinstance(nogood, Leaf)
                done.append(_placed(nogood.derivation, outer))
        return done[-1]

    def _citation(self, nogood: Nogood, cut: Cut | None, context: Context) -> Derivation:
        lemma, goal = self._lemmas[nogood], self._goal
        args: list[Term] = []
        premises = []
        for case in sorted(nogood.cases, key=_age):
            chain = cut.chains.get(case) if cut else None
            chain = chain or case.reading.in_one_step(case.reason(), case.proof)
            args += [*[b.term for b in case.witnesses], case.reading.proof_from(chain.equation())]
            premises.append(chain)
        proof = apply(lemma.proof, args)
        chain = Reading(goal).in_one_step(Lemma(lemma), proof)
        chain.hops[0].premises = premises
        kind = problem.CONTRADICTION if goal is logic.FALSE else problem.CALCULATION
        return by_chain(kind, context, goal, proof, chain)

    def _by_cases(
        self, nogood: Resolvent, branches: list[Derivation], context: Context
    ) -> Derivation:
        split, goal, known = nogood.split, self._goal, _placed(nogood.disjunction, context)
        parts: list[Derivation] = []
        handlers: dict[Term, Term] = {}
        for disjunct, case, branch in zip(split.disjuncts, split.cases, branches, strict=True):
            parts.append(generalised(context, case.bindings(), branch))
            is_plain = not case.witnesses
            handlers[disjunct] = parts[-1].proof if is_plain else _opening(disjunct, case, branch)
        proof = _elimination(known, handlers, goal)
        if isinstance(split, OnProposition) and isinstance(known.proof, Local):
            proof = logic.cite("not_not_or_not", [split.subject, function([known.proof], proof)])
        found = made_of(problem.CASES, context, goal, proof, [known, *parts])
        found.split, found.subject = split.kind, split.subject
        return found


def _placed(derivation: Derivation, context: Context) -> Derivation:
    """A copy in another context. A chain that only cites a lemma gives way to that lemma."""
    lemmas = derivation.lemmas() if derivation.chain and len(derivation.chain.hops) == 1 else []
    if len(lemmas) == 1 and lemmas[0].statement is derivation.statement:
        return lemmas[0]
    parts = [_placed(part, context) for part in derivation.parts]
    copy = made_of(derivation.kind, context, derivation.statement, derivation.proof, parts)
    copy.chain, copy.subject = derivation.chain, derivation.subject
    return copy


def _opening(disjunct: Term, case: Case, branch: Derivation) -> Term:
    """`fun (h : ∃ x, p x) => h.elim fun x case => branch`, for any number of `∃`s."""
    witnesses: list[Binding] = case.witnesses
    layers = logic.witness(disjunct, [witness.term for witness in witnesses])[0]
    hypothesis, proof = case.proof, branch.proof
    for layer, witness in zip(layers[::-1], witnesses[::-1], strict=True):
        body = function([as_local(witness), hypothesis], proof)
        hypothesis = Local("h", logic.cite_at("Exists", layer.lhs, [layer.rhs]))
        args = [layer.rhs, branch.statement, hypothesis, body]
        proof = logic.cite_at("Exists.elim", layer.lhs, args)
    return function([hypothesis], proof)


def _elimination(known: Derivation, handlers: dict[Term, Term], goal: Term) -> Term:
    """Nested `Or.elim`s. For each disjunct, `handlers` has a function from it to the goal."""
    if known.statement in handlers:
        return beta(handlers[known.statement], [known.proof])
    todo = [known.statement]
    while True:
        meter.tick()
        sides = logic.as_binary(logic.OR, todo[-1])
        assert sides is not None
        missing = [side for side in (sides.lhs, sides.rhs) if side not in handlers]
        if missing:
            todo.append(missing[0])
            continue
        either = Local("h", todo.pop())
        args = [sides.lhs, sides.rhs, goal, either if todo else known.proof]
        proof = logic.cite("Or.elim", [*args, handlers[sides.lhs], handlers[sides.rhs]])
        if not todo:
            return proof
        handlers[either.type] = function([either], proof)
