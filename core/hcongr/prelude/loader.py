"""Loads the prelude's modules on demand.

A scan finds which module declares each name. A module is elaborated when one of its names is first
looked up, and a theorem is checked only when it is first cited. Modules have no imports, but their
definitions must not depend on each other in a circle.

Instance search sees only loaded modules. So an instance stands beside its class or its type, or
else its module has a line `-- instances of: C D`, and a search for `C` or `D` loads it.
A line `export T (a b)` makes `a` and `b` short names for `T.a` and `T.b`.
"""

import os
import re
from typing import Final

from hcongr.context.constants import ALIASES, AXIOMS, PRELUDE, SOURCES, Library, builtin
from hcongr.context.context import AXIOM, EMPTY, THEOREM, Binding, Datatype, generic
from hcongr.context.index import PRELUDE_INDEX, key_of
from hcongr.context.notation import BUILTIN
from hcongr.context.positions import SourceError
from hcongr.context.scope import Scope
from hcongr.context.versions import Entry
from hcongr.elab import claims, commands
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.kernel import arithmetic, declare
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import FIRST_AXIOM_MARK, Const, Declaration
from hcongr.syntax.keywords import DATATYPES
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Declaring

# A command starts in the first column, and its name follows its keyword.
_COMMAND: Final = re.compile(
    r"\n((?:@\[[^\]\n]*\]\s)?)"
    r"(theorem|def|abbrev|opaque|axiom|instance|class inductive|inductive|structure|class|export)"
    r" ([^\s:({\[]*[^\s:({\[.])"
)
_INSTANCES: Final = re.compile(r"\n-- instances of: (.*)")
_FIRST: Final = ("Eq", "Nat", "Nat.add")  # the kernel's numerals need these modules


class _Command:
    """A command of a module, found by the scan but not yet parsed."""

    def __init__(self, attributes: str, keyword: str, name: str, text: str) -> None:
        self.attributes = attributes
        self.keyword = keyword
        self.name = name
        self.text = text

    def parse(self) -> Declaring:
        parsed = parse_command(Tokens(self.text, BUILTIN), BUILTIN)
        if parsed.error is not None:
            raise parsed.error
        assert isinstance(parsed.command, Declaring)
        return parsed.command

    def member_names(self) -> list[str]:
        """The names that come with a datatype: its constructors or fields, and its recursor."""
        command = self.parse()
        parts = [member.name.text for member in command.members]
        if not self.keyword.endswith("inductive"):
            parts.append("mk" if command.constructor is None else command.constructor.text)
        return [f"{self.name}.{part}" for part in [*parts, "rec"]]

    def prove(self) -> Declaration:
        """Check a theorem. Nothing may interrupt, or another thread could make a second copy."""
        poll = meter.suspend()
        try:
            command = self.parse()
            e = TermElaborator(Scope(), EMPTY)
            claim = claims.state_claim(e, command)
            assert command.value is not None
            proof = claims.written_proof(e, claim, command.value)
            term = claims.as_theorem(e, command, claim, proof, [])[0].term
        except SourceError as error:
            raise self.fault(error) from None
        finally:
            meter.poll = poll
        assert isinstance(term, Const)
        return term.declaration

    def entries(self) -> list[Entry]:
        if self.keyword == "theorem":
            binding = Binding(self.name, THEOREM, None)
            binding.is_instance = "instance" in self.attributes
            binding.defer(self.prove)
            return [binding]
        try:
            return commands.declaration(TermElaborator(Scope(), EMPTY), self.parse())
        except SourceError as error:
            raise self.fault(error) from None

    def fault(self, error: SourceError) -> Exception:
        start, end = Tokens(self.text, BUILTIN).span(error.start, error.end)
        place = f"in the prelude's `{self.name}`, at `{self.text[start:end]}`"
        return RuntimeError(f"{place}: {error.message}")


class _Module:
    """One `.hcc` file. Loading goes on where it stopped, should the stack have been too small."""

    def __init__(self, rank: int, text: str) -> None:
        self.rank = rank
        self.text = text
        self.matches = list(_COMMAND.finditer(text))
        self.done = 0  # so many commands are loaded
        self.is_loading = False
        self.names: list[str] = []

    def command(self, position: int) -> _Command:
        match, later = self.matches[position], self.matches[position + 1 : position + 2]
        text = self.text[match.start() + 1 : later[0].start() + 1 if later else len(self.text)]
        return _Command(match[1], match[2], match[3], text)

    def load(self) -> None:
        if self.is_loading or self.done == len(self.matches):
            return
        self.is_loading, poll = True, meter.suspend()
        try:
            while self.done < len(self.matches):
                command = self.command(self.done)
                for entry in [] if command.keyword == "export" else command.entries():
                    self._publish(entry, command)
                self.done += 1
        finally:
            self.is_loading, meter.poll = False, poll

    def _publish(self, entry: Entry, command: _Command) -> None:
        if isinstance(entry, Binding):
            binding = _marked(entry) if command.keyword == "axiom" else entry
            SOURCES[binding.name] = command.text
            for name in dict.fromkeys([binding.name, ALIASES.get(binding.name, binding.name)]):
                PRELUDE.loaded[name] = binding
                self.names.append(name)
            if binding.is_instance:
                PRELUDE_INDEX.add_ranked(_class_of(binding), binding, self.rank)
            return
        if isinstance(entry, Datatype) and entry.family.inductive.name == "Nat":
            arithmetic.adopt(entry.family)
        PRELUDE_INDEX.add(entry)


def _marked(binding: Binding) -> Binding:
    """An axiom of the logic, with the bit that all that rests on it will carry."""
    term = binding.term
    assert isinstance(term, Const)
    mark = FIRST_AXIOM_MARK << AXIOMS.index(binding.name)
    axiom = declare.axiom(binding.name, term.declaration.universes, term.declaration.type, mark)
    return Binding(binding.name, AXIOM, generic(axiom))


def _class_of(instance: Binding) -> object:
    """The class that an instance is of. For a theorem `C.x` it is `C`, with no checking."""
    if instance.role == THEOREM:
        return builtin(instance.name.rpartition(".")[0])
    return key_of(infer(instance.term))


class Modules(Library):
    """The modules in a folder, indexed by the names that they declare."""

    def __init__(self, folder: str) -> None:
        self._modules: list[_Module] = []
        self._names: list[str] = []
        self._by_name: dict[str, _Module] = {}
        self._by_class: dict[str, list[_Module]] = {}
        for file_name in sorted(os.listdir(folder)):
            if file_name.endswith(".hcc"):
                with open(os.path.join(folder, file_name), "rb") as file:
                    self._scan(_Module(len(self._modules), file.read().decode()))

    def _scan(self, module: _Module) -> None:
        self._modules.append(module)
        for position, match in enumerate(module.matches):
            if match[2] != "export":
                self._by_name[match[3]] = module
                continue
            for short in module.command(position).text.partition("(")[2].partition(")")[0].split():
                ALIASES[f"{match[3]}.{short}"] = short
                self._by_name[short] = module
        for line in _INSTANCES.findall(module.text):
            for name in line.split():
                self._by_class.setdefault(name, []).append(module)

    def load_name(self, name: str) -> None:
        # A constructor, a projection or an equation lemma is named after its declaration.
        while name not in self._by_name and "." in name:
            name = name.rpartition(".")[0]
        if name in self._by_name:
            self._by_name[name].load()

    def load_instances(self, class_name: str) -> None:
        for module in self._by_class.get(class_name, []):
            if not self._by_name[class_name].is_loading:  # the instances may need all of that one
                module.load()

    def names(self) -> list[str]:
        if not self._names:
            found = [*self._by_name, "ℕ"]
            for module in self._modules:
                for position, match in enumerate(module.matches):
                    if match[2].split()[0] in DATATYPES:
                        found += module.command(position).member_names()
            self._names = found
        return self._names

    def load_all(self) -> list[str]:
        for module in self._modules:
            module.load()
        return [*[name for module in self._modules for name in module.names], "ℕ"]


def _definition(name: str) -> Definition:
    found = builtin(name)
    assert isinstance(found, Definition)
    return found


def install(folder: str) -> None:
    """Make the modules in `folder` the prelude, and let the kernel compute with numerals."""
    PRELUDE.library = Modules(folder)
    for name in _FIRST:
        PRELUDE.library.load_name(name)
    add, mul, sub, div = [_definition(f"Nat.{name}") for name in ("add", "mul", "sub", "div")]
    arithmetic.accelerate(add, mul, sub, div)
    PRELUDE.loaded["ℕ"] = PRELUDE["Nat"]
