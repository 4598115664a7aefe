"""Loads `prelude.hcc`. A theorem is elaborated and checked when it is first cited."""

import os
from typing import Final

from hcongr import results
from hcongr.elab import claims, commands
from hcongr.elab.context import (
    AXIOM,
    EMPTY,
    THEOREM,
    Binding,
    Datatype,
    generic,
)
from hcongr.elab.knowledge import PRELUDE_INDEX
from hcongr.elab.scope import ALIASES, PRELUDE, Scope, builtin
from hcongr.elab.terms import TermElaborator
from hcongr.kernel import arithmetic, declare
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import FIRST_AXIOM_MARK, Const, Declaration, Term
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.notation import BUILTIN
from hcongr.syntax.parser import parse_command
from hcongr.syntax.splitter import command_end
from hcongr.syntax.tree import Declaring
from hcongr.versions import Entry

AXIOMS: Final = ("eq_of_heq", "proof_irrel", "propext", "funext")
SOURCES: Final[dict[str, str]] = {}  # the text that declares each name


def declaration(name: str) -> Declaration:
    return builtin(name)


def axioms_of(term: Term) -> list[str]:
    """The logic's axioms that `term` rests on, however indirectly."""
    return [name for i, name in enumerate(AXIOMS) if term.flags & (FIRST_AXIOM_MARK << i)]


def _parse(text: str) -> Declaring:
    parsed = parse_command(Tokens(text, BUILTIN), BUILTIN)
    if parsed.error is not None:
        raise parsed.error
    assert isinstance(parsed.command, Declaring)
    return parsed.command


class _Deferred:
    def __init__(self, text: str) -> None:
        self.text = text

    def declare(self) -> Declaration:
        # It must not be interrupted: another thread could then make a second copy.
        poll = meter.suspend()
        try:
            command = _parse(self.text)
            e = TermElaborator(Scope(), EMPTY)
            claim = claims.state_claim(e, command)
            assert command.value is not None
            proof = claims.written_proof(e, claim, command.value)
            term = claims.as_theorem(e, command, claim, proof, [])[0].term
        finally:
            meter.poll = poll
        assert isinstance(term, Const)
        return term.declaration


def _marked(binding: Binding) -> Binding:
    term = binding.term
    assert isinstance(term, Const)
    mark = FIRST_AXIOM_MARK << AXIOMS.index(binding.name)
    axiom = declare.axiom(binding.name, term.declaration.universes, term.declaration.type, mark)
    return Binding(binding.name, AXIOM, generic(axiom))


def _entries(text: str) -> list[Entry]:
    statement = text.removeprefix("@[instance] ")
    if statement.startswith("theorem "):
        binding = Binding(statement.split(maxsplit=2)[1], THEOREM, None)
        binding.is_instance = statement != text
        binding.defer(_Deferred(text).declare)
        return [binding]
    return commands.declaration(TermElaborator(Scope(), EMPTY), _parse(text))


def _definition(name: str) -> Definition:
    found = builtin(name)
    assert isinstance(found, Definition)
    return found


def _load() -> None:
    # A compiled module does not know its own path while it loads.
    with open(os.path.join(os.path.dirname(results.__file__), "prelude.hcc"), "rb") as file:
        text = file.read().decode()
    start = command_end(text, 0)  # past the opening comment
    while start < len(text):
        end = command_end(text, start)
        for entry in _entries(text[start:end]):
            if isinstance(entry, Binding):
                entry = _marked(entry) if entry.role == AXIOM else entry
                PRELUDE[entry.name] = entry
                SOURCES[entry.name] = text[start:end]
            elif isinstance(entry, Datatype) and entry.family.inductive.name == "Nat":
                arithmetic.adopt(entry.family)
            if isinstance(entry, Binding) and entry.role == THEOREM:
                if entry.is_instance:  # each is of the class that it is named after
                    key = builtin(entry.name.partition(".")[0])
                    PRELUDE_INDEX.instances.setdefault(key, []).append(entry)
            else:
                PRELUDE_INDEX.add(entry)
        start = end
    add, mul, sub, div = [_definition(f"Nat.{name}") for name in ("add", "mul", "sub", "div")]
    arithmetic.accelerate(add, mul, sub, div)
    PRELUDE["ℕ"] = PRELUDE["Nat"]
    for name, alias in ALIASES.items():
        PRELUDE[alias] = PRELUDE[name]


_load()
