"""A Coq file that grows by one declaration at a time, with whatever that rests on before it."""

from importlib import resources
from string import Template
from typing import Final

from hcongr.context.constants import builtin
from hcongr.context.index import PRELUDE_INDEX
from hcongr.export.names import comment
from hcongr.export.numerals import Mender
from hcongr.export.sentences import Sentence, sentence
from hcongr.export.universes import Families, Instance
from hcongr.export.vocabulary import NeedsStrataError, Vocabulary
from hcongr.export.walks import InexpressibleError, postorder
from hcongr.kernel.errors import LimitError
from hcongr.kernel.inductive import Family
from hcongr.kernel.terms import Declaration

_OPERATIONS: Final = {
    name: Instance(builtin(f"Nat.{name}"), ()) for name in ("add", "mul", "pred", "sub", "div")
}
_HEADING: Final = """(* Exported by hcongr. *)

Require Import Coq.Logic.JMeq.{imports}
Open Scope list_scope.
(* Recursors are defined where they are used. *)
Unset Elimination Schemes."""
_BINARY_IMPORTS: Final = "\nRequire Import Coq.NArith.NArith.\nRequire Coq.micromega.Lia."
_ABOUT_ARITHMETIC: Final = """
(* Arithmetic on nat is hcongr's, which recurses on the second argument. *)
Set Warnings "-notation-overridden"."""

# A declaration with the name that it would like, or the text of a comment.
Item = tuple[Declaration, str] | str


def write(items: list[Item], families: list[Family], *, hides: bool = True) -> str:
    """The items in their order. `families` are all those that the prelude does not declare.

    Without `hides`, Coq is given every argument and infers none.
    """
    known = [*(datatype.family for datatype in PRELUDE_INDEX.datatypes.values()), *families]
    by_former: Families = {family.inductive: family for family in known}
    own = dict(item for item in items if not isinstance(item, str))
    for family in families:
        own.setdefault(family.recursor, family.recursor.name)
    strata, mender = None, Mender()
    while True:
        try:
            return _Theory(Vocabulary(own, by_former, strata, hides), mender).text(items)
        except NeedsStrataError as needed:
            strata = needed.strata


class _Theory:
    def __init__(self, vocabulary: Vocabulary, mender: Mender) -> None:
        self.vocabulary = vocabulary
        self.mender = mender
        self.sentences: dict[Instance, Sentence] = {}
        self.written: set[Instance] = set()
        self.preamble: list[str] = []  # from the prelude
        self.body: list[str] = []
        self.has_binary = False

    def text(self, items: list[Item]) -> str:
        for item in items:
            if isinstance(item, str):
                self.body.append(comment(item))
                continue
            try:
                self._add(self.vocabulary.universes.usual(item[0]))
            except (InexpressibleError, LimitError) as reason:
                self.body.append(comment(f"{item[1]} is left out: {reason}."))
        parts = [_HEADING.format(imports=_BINARY_IMPORTS if self.has_binary else "")]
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
            text = self.sentences[instance].text
            if instance not in self.written and text:
                is_own = instance.declaration in self.vocabulary.own
                (self.body if is_own else self.preamble).append(text)
            self.written.add(instance)

    def _unwritten_needs(self, instance: Instance) -> list[Instance]:
        if instance not in self.sentences:
            self.sentences[instance] = sentence(instance, self.vocabulary, self.mender)
        return [need for need in self.sentences[instance].needs if need not in self.written]

    def _add_binary(self) -> None:
        for operation in _OPERATIONS.values():
            self._add(operation)
        source = resources.files(__package__).joinpath("binary.v").read_text("utf-8")
        names = {name: self.vocabulary.name(operation) for name, operation in _OPERATIONS.items()}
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
