"""A Coq file that grows by one declaration at a time, with whatever that rests on before it."""

from importlib import resources
from string import Template
from typing import Final

from hcongr.context.constants import builtin
from hcongr.export.contents import Contents, Named, Omission
from hcongr.export.coq.identifiers import comment
from hcongr.export.coq.numerals import NumeralMender
from hcongr.export.coq.sentences import Sentence, sentence
from hcongr.export.coq.symbol_table import NeedsHEqLevelsError, SymbolTable
from hcongr.export.coq.universes import Instance
from hcongr.export.walks import InexpressibleError, postorder
from hcongr.kernel.errors import LimitError

_OPERATIONS: Final = {
    name: Instance(builtin(f"Nat.{name}"), ()) for name in ("add", "mul", "pred", "sub", "div")
}
_HEADING: Final = """(* Exported by hcongr. *)

Require Import {library}.Logic.JMeq.{binary}
Open Scope list_scope.
(* Recursors are defined where they are used. *)
Unset Elimination Schemes."""
_BINARY_IMPORTS: Final = """
Require Import {library}.NArith.NArith.
Require {library}.micromega.Lia."""
_ABOUT_ARITHMETIC: Final = """
(* Arithmetic on nat is hcongr's, which recurses on the second argument. *)
Set Warnings "-notation-overridden"."""


def write(contents: Contents, *, hides: bool = True, library: str = "Coq") -> str:
    """`library` is the standard library's name. Without `hides`, Coq infers no argument."""
    own, families = contents.names(), contents.families()
    heq_levels, mender = None, NumeralMender()
    while True:
        try:
            return _File(SymbolTable(own, families, heq_levels, hides), mender).text(
                contents.items, library
            )
        except NeedsHEqLevelsError as needed:
            heq_levels = needed.heq_levels


class _File:
    def __init__(self, symbols: SymbolTable, mender: NumeralMender) -> None:
        self.symbols = symbols
        self.mender = mender
        self.sentences: dict[Instance, Sentence] = {}
        self.written: set[Instance] = set()
        self.preamble: list[str] = []  # from the prelude
        self.body: list[str] = []
        self.in_body: set[Instance] = set()
        self.has_binary = False

    def text(self, items: list[Named | Omission], library: str) -> str:
        for item in items:
            if isinstance(item, Omission):
                self.body.append(comment(f"{item.reason}:\n{item.text}"))
                continue
            try:
                self._add(self.symbols.universes.usual(item.declaration))
            except (InexpressibleError, LimitError) as reason:
                self.body.append(comment(f"{item.name} is left out: {reason}."))
        binary = _BINARY_IMPORTS.format(library=library) if self.has_binary else ""
        parts = [_HEADING.format(library=library, binary=binary)]
        if any(operation in self.written for operation in _OPERATIONS.values()):
            parts[0] += _ABOUT_ARITHMETIC
        for title, section in (
            ("From hcongr's prelude", self.preamble),
            ("The document", self.body),
        ):
            parts += [f"(** * {title} *)", *section] if section else []
        return _spaced(parts)

    def _add(self, root: Instance) -> None:
        """Nothing is written unless all of it can be."""
        found: dict[Instance, None] = {}
        for instance in postorder(root, self._unwritten_needs, found):
            found[instance] = None
        if not self.has_binary and any(self.sentences[i].needs_binary for i in found):
            self._add_binary()
        for instance in found:
            text, needs = self.sentences[instance].text, self.sentences[instance].needs
            if instance.declaration in self.symbols.own or not self.in_body.isdisjoint(needs):
                self.in_body.add(instance)
            if instance not in self.written and text:
                (self.body if instance in self.in_body else self.preamble).append(text)
            self.written.add(instance)

    def _unwritten_needs(self, instance: Instance) -> list[Instance]:
        if instance not in self.sentences:
            self.sentences[instance] = sentence(instance, self.symbols, self.mender)
        return [need for need in self.sentences[instance].needs if need not in self.written]

    def _add_binary(self) -> None:
        for operation in _OPERATIONS.values():
            self._add(operation)
        source = resources.files(__package__).joinpath("binary.v").read_text("utf-8")
        names = {name: self.symbols.name(operation) for name, operation in _OPERATIONS.items()}
        self.preamble.append(Template(source).substitute(names).rstrip())
        self.has_binary = True


def _spaced(parts: list[str]) -> str:
    """Blank lines between the parts, but none within a run of one-line axioms."""
    pieces: list[str] = []
    was_brief = False
    for part in parts:
        is_brief = part.startswith("Axiom") and "\n" not in part
        pieces += ["\n" if is_brief and was_brief else "\n\n", part]
        was_brief = is_brief
    return "".join(pieces[1:]) + "\n"
