"""Goals: their statements, and the theorems that they become."""

from hcongr.context.context import THEOREM, Binding, Context, as_local
from hcongr.context.versions import Entry
from hcongr.elab import commands
from hcongr.elab.definitions.functions import Function, check_recursive, may_recurse
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature, in_order, signature_of, universes_of
from hcongr.elab.polymorphism import separated
from hcongr.kernel import declare
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.substitution import beta, forall, free_variables, function
from hcongr.kernel.terms import ADMITTED, Declaration, Local, Term
from hcongr.syntax.keywords import GOALS
from hcongr.syntax.proofs import is_tactic
from hcongr.syntax.tree import Declaring, Expr


def is_goal(command: Declaring) -> bool:
    return command.keyword in GOALS or is_tactic(command.value)


class Claim:
    """A statement, in a context that has the goal's binders."""

    def __init__(
        self, command: Declaring, outer: Context, binders: list[Binding], statement: Term
    ) -> None:
        self.command = command
        self.binders = binders
        self.variables = [as_local(binding) for binding in binders]
        self.statement = statement
        self.context = outer.extended([*binders])
        self.patterns: list[Term] = []


def state_claim(e: Elaborator, command: Declaring) -> Claim:
    """Afterwards `e` has the claim's binders in scope."""
    signature = signature_of(e, command)
    if command.type is None:
        raise command.error("a goal needs a statement: write `: …` before `:=`")
    written = e.type(command.type)
    patterns = commands.written_patterns(e, command, written)
    statement, *patterns = signature.finish([written, *patterns])
    is_data_allowed = command.keyword == "example" and not is_tactic(command.value)
    if not is_data_allowed and not is_proposition(statement):
        shown = f"`{e.show(statement)}` is not one; use `def` for data"
        raise command.type.error(f"a goal must be a proposition, and {shown}")
    claim = Claim(command, e.context, signature.bindings(), statement)
    claim.patterns = patterns
    if claim.binders != signature.drafts:
        e.scope.move(e.context.entries)
        for binding in claim.binders:
            e.enter(binding, command.type.end)
    return claim


def written_proof(e: Elaborator, claim: Claim, syntax: Expr) -> Term:
    """A theorem that cites itself is compiled as a structural recursion."""
    command, signature = claim.command, Signature(e, [], syntax)
    if not may_recurse(e, command):
        return signature.finish([e.check(syntax, claim.statement)], False)[0]
    parts = check_recursive(e, command, claim.variables, claim.statement)
    itself, proof = signature.finish(parts, False)
    assert isinstance(itself, Local)
    if itself not in free_variables([proof]):
        return proof
    value = Function(e, command.name or command, itself, function(claim.variables, proof)).value
    return beta(value, [*claim.variables])


class Generalisation:
    """A goal over the section variables that it uses. Without a proof, it is only admitted."""

    def __init__(
        self, command: Declaring, name: str, bound: list[Local], statement: Term, proof: Term | None
    ) -> None:
        self.universes = command.universes
        self.has_patterns = any(attribute.patterns for attribute in command.attributes)
        self.name = name
        self.bound = bound
        self.statement = statement
        self.proof = proof

    def declare(self) -> Declaration:
        type = forall(self.bound, self.statement)
        if self.proof is None:
            return declare.axiom(self.name, universes_of(self.universes, [type]), type, ADMITTED)
        value = function(self.bound, self.proof)
        if not self.has_patterns:  # they are stated at the universes as they are
            type, value = separated(self.bound, type, value)
        universes = universes_of(self.universes, [type, value])
        if is_proposition(type):
            return declare.theorem(self.name, universes, type, value)
        return declare.definition(self.name, universes, type, value)


def as_theorem(
    e: Elaborator, command: Declaring, claim: Claim, proof: Term | None, used: list[Local]
) -> tuple[Binding, list[Entry]]:
    """The theorem and what it adds to the context. `used` are the variables of the proof.

    It is generalised, and checked in that form, only when it is first cited.
    """
    e.scope.move(e.context.entries)
    stated = free_variables([*claim.variables, claim.statement])
    bound = in_order(e.scope, stated + used) + claim.variables
    name = "example" if command.keyword == "example" else commands.name_of(e, command)
    binding = Binding(name, THEOREM, None, e.scope.origin, (command.name or command).start)
    binding.defer(Generalisation(command, name, bound, claim.statement, proof).declare)
    if command.keyword == "example":
        return binding, []
    return binding, commands.publish(e, command, binding, bound, claim.patterns)
