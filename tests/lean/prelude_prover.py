"""A prover that answers any request with all the prelude's lemmas, as arguments of one constant."""

from hcongr import runtime
from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import THEOREM, generic
from hcongr.hosts.host import foreign
from hcongr.hosts.lean.counterparts import CONSTANTS
from hcongr.hosts.lean.host import Lean
from hcongr.hosts.session import Session
from hcongr.hosts.wire import Reply
from hcongr.hosts.writer import Writer
from hcongr.kernel import declare
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.errors import KernelError
from hcongr.kernel.terms import apply
from hcongr.proof import logic
from hcongr.results import Status
from hcongr.theories.conditionals import decided_by
from hcongr_server.prover import service, stdio

# Lean defines these otherwise, and the closure unfolds them only on numerals.
NEVER_UNFOLDED = {
    *["Nat.add", "Nat.mul", "Nat.sub", "Nat.div", "Nat.mod", "Nat.pow"],
    *["Int.ediv", "Int.emod", "Int.pow"],
}
# No proof for Lean cites these. The first serves only lemmas that Lean has, and the others are
# about our own `List.append`.
NEVER_CITED = {"Nat.div_bounds", "Std.LawfulIdentity.append", "Std.LawfulIdentity.list_append"}


def unfolding(definition):
    """The theorem that a definition equals its body."""
    constant = generic(definition)
    proof = logic.cite_at("Eq.refl", definition.type, [constant])
    statement = logic.equality(constant, definition.value)
    return generic(
        declare.theorem(f"{definition.name}.body", definition.universes, statement, proof)
    )


def is_unfolded(declaration):
    is_decision = decided_by(Reducer().telescope(declaration.type)[1]) is not None
    return isinstance(declaration, Definition) and not is_decision


def can_state(session, statement):
    """No proof for Lean cites a lemma about a type that stands for none of Lean's."""
    try:
        Writer(session.library, 0, {}, {}, []).term(statement)
    except KernelError:
        return False
    return True


class WholePrelude:
    """Stands in for a `Session`, which cannot be subclassed once it is compiled."""

    def __init__(self):
        session = Session(Lean())
        self.keep, self.library = session.keep, session.library

    def prove(self, request, budget, early):
        return runtime.run(lambda: self.answer(request), budget)

    def answer(self, request):
        bindings = dict.fromkeys(PRELUDE.everything().values())
        theorems = [b.term for b in bindings if b.role == THEOREM and b.name not in NEVER_CITED]
        lemmas = [theorem for theorem in theorems if can_state(self, infer(theorem))]
        lemmas.append(PRELUDE["hcongr_4"].term)
        shared = [builtin(name) for name in CONSTANTS if name not in NEVER_UNFOLDED]
        lemmas += map(unfolding, filter(is_unfolded, shared))
        writer = Writer(self.library, len(request.nodes), {}, {}, [])
        proof = writer.term(apply(foreign("True.intro", []), lemmas))
        return Reply(Status.PROVED, "", writer.nodes, proof, writer.auxiliaries)


if __name__ == "__main__":
    service._HOSTS["lean"] = WholePrelude
    stdio.serve()
