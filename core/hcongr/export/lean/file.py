"""A Lean file that grows by one declaration at a time, with whatever that rests on before it."""

from typing import Final

from hcongr.context.context import generic
from hcongr.export.contents import Contents, Named, Omission
from hcongr.export.lean.redefinitions import OPERATION, OperationMender
from hcongr.export.lean.sentences import Sentence, SentenceWriter, UnsupportedFamilyError
from hcongr.export.lean.symbol_table import SHADOWING, SymbolTable
from hcongr.export.walks import InexpressibleError, postorder
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import Declaration

_HEADING: Final = """-- Exported by hcongr.

section
-- A name that is not declared is an error, and a family keeps its parameters, indices and sort.
set_option autoImplicit false
set_option inductive.autoPromoteIndices false
set_option bootstrap.inductiveCheckResultingUniverse false
-- Lean cannot derive these for a family that may be a proposition.
set_option genSizeOf false
set_option genInjectivity false
-- The elaborator unfolds what the kernel would, for as long as that takes.
set_option smartUnfolding false
-- But it would count through the numeral in `(n + 1000000) % k`.
set_option allowUnsafeReducibility true
attribute [local irreducible] Nat.mod Nat.div
set_option maxRecDepth 1000000
set_option maxHeartbeats 0
set_option linter.all false
set_option warn.classDefReducibility false"""
_ABOUT_COPIES: Final = "-- A type here is right only by hcongr's arithmetic, so it is copied."


def write(contents: Contents) -> str:
    mender = OperationMender()
    try:
        return _File(contents, SymbolTable(contents.names(), lambda _: False), mender).text([])
    except (InexpressibleError, LimitError):
        symbols = SymbolTable(
            contents.names(), lambda declared: bool(mender.features(generic(declared)) & OPERATION)
        )
        return _File(contents, symbols, None).text([_ABOUT_COPIES])


class _File:
    def __init__(self, contents: Contents, symbols: SymbolTable, mender: OperationMender | None):
        self._items = contents.items
        self._symbols = symbols
        self._writer = SentenceWriter(symbols, contents.families(), mender)
        self._sentences: dict[Declaration, Sentence] = {}
        self._written: set[Declaration] = set()

    def text(self, notes: list[str]) -> str:
        parts = [_HEADING, *notes]
        for item in self._items:
            parts += self._with_needs(item) if isinstance(item, Named) else [_comment(item)]
        parts.append("end")
        if any(part.startswith(f"namespace {SHADOWING}") for part in parts):
            parts.append(f"open {SHADOWING}")
        return "\n\n".join(filter(None, parts)) + "\n"

    def _with_needs(self, item: Named) -> list[str]:
        """Nothing is written unless all of it can be."""
        found: dict[Declaration, None] = {}
        try:
            for declaration in postorder(item.declaration, self._unwritten_needs, found):
                found[declaration] = None
        except UnsupportedFamilyError as reason:
            return [f"-- {item.name} is left out: {reason}."]
        texts = [self._sentences[d].text for d in found if d not in self._written]
        self._written.update(found)
        return texts

    def _unwritten_needs(self, declaration: Declaration) -> list[Declaration]:
        if declaration not in self._sentences:
            self._sentences[declaration] = self._writer.sentence(declaration)
        return [need for need in self._sentences[declaration].needs if need not in self._written]


def _comment(omission: Omission) -> str:
    """Only names go into it, and a name holds no line break."""
    return f"-- {omission.reason}: {', '.join([*omission.names[:1], f'line {omission.line}'])}"
