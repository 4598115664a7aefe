"""What a branch of the search may assume. These cases play the part of a SAT solver's literals."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Chain, Hop
from hcongr.closure.nodes import Pair, Reason
from hcongr.closure.reasons import Given
from hcongr.context.context import HYPOTHESIS, VARIABLE, Binding, Context, as_local
from hcongr.context.scope import Scope
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import App, Binder, Lambda, Local, Term
from hcongr.proof import logic
from hcongr.proof.equations import EQ, FAILS, HEQ, HOLDS, IFF, Equation

_LAST: Final = 1 << 32  # the rank of a case, after every hypothesis and lemma


class Reading:
    """A proposition as a pair of terms that are equal exactly when it is known to hold."""

    def __init__(self, statement: Term) -> None:
        self.lhs, self.rhs, self.form = statement, logic.TRUE, HOLDS
        if (sides := logic.as_equality(statement)) is not None:
            self.lhs, self.rhs = sides.lhs, sides.rhs
            self.form = HEQ if sides.is_heterogeneous else EQ
        elif (sides := logic.as_binary(logic.IFF, statement)) is not None:
            self.lhs, self.rhs, self.form = sides.lhs, sides.rhs, IFF
        elif (sides := logic.as_arrow(statement)) is not None:
            is_negation = sides.rhs is logic.FALSE and is_proposition(sides.lhs)
            if is_negation:
                self.lhs, self.rhs, self.form = sides.lhs, logic.FALSE, FAILS

    def pair(self, closure: Closure) -> Pair:
        return closure.nodes[self.lhs], closure.nodes[self.rhs]

    def proof_from(self, equation: Equation) -> Term:
        if self.form == HOLDS:
            return equation.holds()
        if self.form == FAILS:
            return equation.fails()
        if self.form == IFF:
            return equation.iff()
        return equation.eq() if self.form == EQ else equation.heq()

    def in_one_step(self, reason: Reason, proof: Term) -> Chain:
        hop, chain = Hop(self.lhs, self.rhs, reason), Chain(self.lhs, self.rhs)
        hop.proved = Equation(self.lhs, self.rhs, self.form, proof)
        chain.hops = [hop]
        return chain


class Case:
    """A hypothesis, and the witnesses that it speaks of. It has the same variables on every branch.

    So a proof that was found under it on one branch serves on another.
    """

    def __init__(self, witnesses: list[Binding], hypothesis: Binding, depth: int) -> None:
        self.witnesses = witnesses
        self.hypothesis = hypothesis
        self.proof = as_local(hypothesis)
        self.statement = self.proof.type
        self.reading = Reading(self.statement)
        self.depth = depth  # of its witnesses: one more than of those that they were made for

    def bindings(self) -> list[Binding]:
        return [*self.witnesses, self.hypothesis]

    def reason(self) -> Given:
        return assumption(self.hypothesis)

    def holds(self, closure: Closure) -> bool:
        """One with witnesses holds only where it is assumed. Another may follow from the rest."""
        nodes = closure.nodes
        if self.witnesses:
            return self.witnesses[0].term in nodes
        lhs, rhs = nodes.get(self.reading.lhs), nodes.get(self.reading.rhs)
        return lhs is not None and rhs is not None and lhs.root is rhs.root

    def fails(self, closure: Closure) -> bool:
        node = closure.nodes.get(self.statement)
        return node is not None and node.root is closure.false


def assumption(hypothesis: Binding) -> Given:
    reason = Given("hypothesis", hypothesis.term, hypothesis)
    reason.rank = _LAST
    return reason


def assume(closure: Closure, bindings: list[Binding], generation: int) -> None:
    """Tell the closure of new variables and hypotheses."""
    for binding in bindings:
        reason = assumption(binding)
        reason.generation = generation
        if binding.is_fact:
            closure.assume(as_local(binding).type, reason)
        if binding is not bindings[-1] or not binding.is_fact:
            closure.add(binding.term, reason)


class Assumptions:
    """Makes the cases of one goal's search, with names that hide nothing in its context."""

    def __init__(self, scope: Scope, context: Context) -> None:
        self._scope = scope
        self._context = context
        self._by_statement: dict[Term, Case] = {}
        self._by_variable: dict[Term, Case] = {}
        self._counts: dict[str, int] = {}
        self._oldest = Local("_", logic.TRUE).newest  # every variable of a case is younger

    def case(self, statement: Term) -> Case:
        case = self._by_statement.get(statement)
        if case is None:
            case = self._by_statement[statement] = self._make([], statement, 0)
        return case

    def opened(self, statement: Term) -> Case:
        """The case that has a new witness for each leading `∃`."""
        depth = self.depth_of(statement) + 1
        witnesses: list[Binding] = []
        while (layer := logic.as_exists(statement)) is not None:
            predicate = layer.rhs
            stem = predicate.name if isinstance(predicate, Lambda) else "_"
            name = self._unused("x" if stem == "_" else stem, False)
            role = HYPOTHESIS if is_proposition(layer.lhs) else VARIABLE
            witnesses.append(Binding(name, role, Local(name, layer.lhs), self._scope.origin))
            statement = beta(predicate, [witnesses[-1].term])
        return self._make(witnesses, statement, depth) if witnesses else self.case(statement)

    def hypothesis(self, stem: str, statement: Term) -> Binding:
        name = self._unused(stem, True)
        return Binding(name, HYPOTHESIS, Local(name, statement), self._scope.origin)

    def reserve(self, bindings: list[Binding]) -> None:
        """Keep later witnesses from hiding these."""
        for binding in bindings:
            self._counts.setdefault(binding.name, 1)

    def _make(self, witnesses: list[Binding], statement: Term, depth: int) -> Case:
        case = Case(witnesses, self.hypothesis("case", statement), depth)
        for binding in case.bindings():
            self._by_variable[binding.term] = case
        return case

    def _unused(self, stem: str, is_numbered: bool) -> str:
        scope, count = self._scope, self._counts.get(stem, 1 if is_numbered else 0)
        scope.move(self._context.entries)
        while scope.find(name := f"{stem}_{count}" if count else stem) is not None:
            count += 1
        self._counts[stem] = count + 1
        return name

    def depth_of(self, term: Term) -> int:
        return max([case.depth for case in self.used_by([term])], default=0)

    def used_by(self, terms: list[Term]) -> list[Case]:
        """The cases whose variables occur in the terms, or in the types of those that do."""
        found: dict[Case, None] = {}
        seen: set[Term] = set()
        todo = list(terms)
        while todo:
            meter.tick()
            term = todo.pop()
            if term.newest <= self._oldest or term in seen:
                continue
            seen.add(term)
            if isinstance(term, App):
                todo.append(term.arg)
                todo.append(term.fn)
            elif isinstance(term, Binder):
                todo.append(term.body)
                todo.append(term.domain)
            elif isinstance(term, Local):
                todo.append(term.type)
                if term in self._by_variable:
                    found[self._by_variable[term]] = None
        return list(found)
