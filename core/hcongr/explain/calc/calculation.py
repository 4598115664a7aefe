"""Lays a proof term out as a person would write it.

A chain of transitivity becomes a `calc`. A subproof that is not tiny becomes a `have` with its
statement, in the outermost block where its variables are bound, so it is written only once. What
remains for each hole is a lemma or two, applied to names. Only the term is read, so the writer
needs to know nothing of the theories or of the search.
"""

import re
from collections import Counter
from collections.abc import Container, Generator
from dataclasses import dataclass, field
from typing import Any, Final, TypeVar

from hcongr.context.context import SHADOWED
from hcongr.context.shifting import mentions, open_beta
from hcongr.explain.calc import links
from hcongr.explain.calc.idioms import shortened
from hcongr.explain.calc.rules import RuleFinder
from hcongr.explain.calc.template import SIDE, SIDE_OF_IFF, Hole, Line, indented
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate, replace
from hcongr.kernel.terms import (
    EXPLICIT,
    IMPLICIT,
    INSTANCE,
    App,
    Lambda,
    Local,
    Pi,
    Term,
    app,
    args_of,
    head_of,
    rebind,
)
from hcongr.proof.equations import HEQ, IFF, Equation
from hcongr.search.problem import Derivation
from hcongr.syntax.lexer import is_name

T = TypeVar("T")
Task = Generator[Any, Any, T]  # it yields the tasks whose results it needs; see `finish`

_MAX_INLINE: Final = 2  # an argument that applies more lemmas than this gets a `have`
_BRACKETS: Final = {EXPLICIT: ("", ""), IMPLICIT: ("{", "}"), INSTANCE: ("[", "]")}
_MADE_UP: Final = re.compile(r"(assumed|premise|case|denial)_\d+|cases")  # by the prover
_SUBSCRIPTS: Final = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def finish(task: Task[T]) -> T:
    """Run a recursion on a list, since a proof may nest 100,000 deep."""
    stack: list[Task[Any]] = [task]
    result: Any = None
    while stack:
        meter.tick()
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as done:
            stack.pop()
            result = done.value
    return result  # type: ignore[no-any-return]


@dataclass
class Block:
    """`fun variables => haves; result`."""

    variables: list[Local]
    haves: list[Line] = field(default_factory=list)
    result: list[Line] = field(default_factory=list)

    def head(self) -> str:
        return " ".join(v.name.join(_BRACKETS[v.mode]) for v in self.variables)


class Writer:
    """Writes the language of documents. `plain_lean` overrides what Lean wants otherwise."""

    def __init__(
        self, taken: Container[str], derivations: list[Derivation], chains_heq: bool = True
    ) -> None:
        self.variables: list[Local] = []
        self.blocks: list[Block] = []  # those that are open, the outermost first
        self._taken = taken
        self._given: set[str] = set()
        self._counts: Counter[str] = Counter()
        self._rules = RuleFinder(derivations)
        self._links = links.LinkReader(chains_heq, self._rules.is_opaque)
        self._arguments: dict[tuple[Term, Term], tuple[Term, int]] = {}

    def write(self, proof: Term, statement: Term) -> Block:
        return finish(self.block(proof, statement))

    # What a dialect may change.

    def simplified(self, proof: Term) -> Term:
        """A term to write in place of `proof`, whose parts are simplified in their turn."""
        while not self._rules.is_opaque(proof) and (shorter := shortened(proof)) is not proof:
            meter.tick()
            proof = shorter
        return proof

    def hole(self, hole: Hole) -> Hole:
        return hole

    # Blocks.

    def block(self, proof: Term, statement: Term) -> Task[Block]:
        block = Block([])
        self.blocks.append(block)
        values: list[Term] = []
        proof = self.simplified(proof)
        while isinstance(proof, Lambda):
            if not isinstance(statement, Pi):
                statement = whnf(instantiate(statement, values))
            assert isinstance(statement, Pi)
            type = _reduced(instantiate(proof.domain, values))
            variable = self.declared(self._name_for(proof.name, type), type, statement.mode)
            self._rules.former_names[variable] = proof.name
            block.variables.append(variable)
            values.append(variable)
            proof, statement = proof.body, statement.body
        proof = self.simplified(instantiate(proof, values))
        block.result = yield self._result(proof, _reduced(instantiate(statement, values)))
        return self.blocks.pop()

    def _result(self, proof: Term, statement: Term) -> Task[list[Line]]:
        chain = self._links.links(proof, statement)
        if len(chain) > 1 or (chain and len(self.blocks) == 1):
            return (yield self._calc(chain))  # type: ignore[no-any-return]
        return [(yield self._step(self.simplified(chain[0].proof) if chain else proof, statement))]

    def _calc(self, chain: list[Equation]) -> Task[list[Line]]:
        lines: list[Line] = []
        for link in chain:
            statement = links.statement_of(link)
            reason = yield self._step(self.simplified(link.proof), statement)
            claim: Line = [self.hole(Hole(statement))]
            if lines:
                type = None if link.form == HEQ else infer(link.lhs)
                side = Hole(link.rhs, SIDE_OF_IFF if link.form == IFF else SIDE, type)
                claim = [f"_ {links.SYMBOLS[link.form]} ", self.hole(side)]
            lines.append([*claim, " := ", *reason])
        return [["calc"], *indented(lines)]

    def _step(self, proof: Term, statement: Term) -> Task[Line]:
        """A proof on one line."""
        if links.is_reflexivity(proof):
            return ["rfl"]
        premises = self._rules.premises(proof)
        if premises is not None:
            named: dict[Term, Term] = {}
            for premise, claim in premises.items():
                named[premise] = yield self.named(premise, _reduced(claim))
            return [self.hole(Hole(replace(proof, named), 0, statement, is_rule=True))]
        if isinstance(proof, Lambda) or self._links.is_chain(proof, statement):
            term = yield self.named(proof, statement)
        else:
            term, _ = yield self.applied(proof)
        return [self.hole(Hole(term, 0, statement))]

    # Terms.

    def applied(self, proof: Term) -> Task[tuple[Term, int]]:
        """`proof` with names for its larger arguments, and how many lemmas it still applies."""
        result, weight = head_of(proof), int(isinstance(proof, App))
        type = infer(result)
        values: list[Term] = []
        for arg in args_of(proof):
            if not isinstance(type, Pi):
                type = whnf(instantiate(type, values))
            assert isinstance(type, Pi)
            values.append(arg)
            # A proof that later types mention is data, since no conversion equates two proofs.
            if isinstance(arg, (App, Lambda)) and not mentions(type.body):
                domain = instantiate(type.domain, values[:-1])
                if is_proposition(domain) and type.mode != INSTANCE:
                    arg, inner = yield self.argument(arg, _reduced(domain))
                    weight += inner
            result, type = app(result, arg), type.body
        return result, weight

    def argument(self, proof: Term, statement: Term) -> Task[tuple[Term, int]]:
        key = (proof, statement)
        if key not in self._arguments:
            proof = self.simplified(proof)
            if self._stands_apart(proof, statement):
                return (yield self.named(proof, statement)), 0
            term, weight = yield self.applied(proof)
            if weight > _MAX_INLINE:
                hole = self.hole(Hole(term, 0, statement))
                term, weight = self.have(proof, statement, Block([], [], [[hole]])), 0
            self._arguments[key] = (term, weight)
        return self._arguments[key]

    def _stands_apart(self, proof: Term, statement: Term) -> bool:
        """Whether it cannot be read, or elaborated, without its statement."""
        if isinstance(proof, Lambda) or self._rules.is_opaque(proof):
            return True
        if links.is_reflexivity(proof):
            equation = links.as_equation(statement, proof)
            return equation is not None and equation.lhs is not equation.rhs
        return self._links.is_chain(proof, statement)

    def named(self, proof: Term, statement: Term) -> Task[Term]:
        if isinstance(proof, Local):
            return proof
        key = (proof, statement)
        if key not in self._arguments or not isinstance(self._arguments[key][0], Local):
            block = yield self.block(proof, statement)
            self._arguments[key] = (self.have(proof, statement, block), 0)
        return self._arguments[key][0]

    def have(self, proof: Term, statement: Term, block: Block, stem: str = "") -> Local:
        """Write `block` in the outermost place where `proof` can stand, and give its name."""
        claim = self.hole(Hole(statement))
        variable = self.declared(self.fresh(stem or "h", bool(stem)), statement, EXPLICIT)
        opening: Line = [f"have {variable.name} : ", claim, " :="]
        opening += [f" fun {block.head()} =>"] if block.variables else []
        body = block.haves + block.result
        if not block.haves and (len(body) == 1 or body[0] == ["calc"]):
            lines = [[*opening, " ", *body[0]], *body[1:]]
        else:
            lines = [opening, *indented(body)]
        youngest = max(proof.newest, statement.newest)
        for home in reversed(self.blocks):
            if home is self.blocks[0] or (home.variables and home.variables[0].newest <= youngest):
                home.haves += lines
                return variable
        raise AssertionError("a `have` is written inside the whole proof")

    # Names.

    def declared(self, name: str, type: Term, mode: int) -> Local:
        self.variables.append(Local(name, type, mode))
        return self.variables[-1]

    def _name_for(self, wish: str, type: Term) -> str:
        stem = wish.rstrip(SHADOWED)
        if is_name(stem) and "." not in stem and not _MADE_UP.fullmatch(stem):
            return self.fresh(stem, True)
        return self.fresh("h" if is_proposition(type) else "x", False)

    def fresh(self, stem: str, may_be_bare: bool) -> str:
        name = stem
        while name in self._given or name in self._taken or (name == stem and not may_be_bare):
            meter.tick()
            self._counts[stem] += 1
            name = stem + str(self._counts[stem]).translate(_SUBSCRIPTS)
        self._given.add(name)
        return name


def _reduced(statement: Term) -> Term:
    """With each motive that is applied to its arguments as the proposition that it states."""
    binders: list[Pi] = []
    while True:
        meter.tick()
        head = head_of(statement)
        if isinstance(statement, App) and isinstance(head, Lambda):
            statement = open_beta(head, args_of(statement))
        elif isinstance(statement, Pi):
            binders.append(statement)
            statement = statement.body
        else:
            break
    for binder in reversed(binders):
        with meter:
            statement = rebind(binder, _reduced(binder.domain), statement)
    return statement
