"""Each kind of declaration as a Lean command."""

from dataclasses import dataclass
from typing import Final

from hcongr.export.contents import Families
from hcongr.export.dag_printer import LONG_PROOF, STATEMENT, Printer, style_for
from hcongr.export.lean import counterparts, identifiers
from hcongr.export.lean.redefinitions import OperationMender
from hcongr.export.lean.symbol_table import SHADOWING, SymbolTable
from hcongr.export.lean.translation import Translator
from hcongr.export.walks import (
    at_parameters,
    binders_of,
    exposed,
    opened,
    postorder,
    subterms,
    value_of,
)
from hcongr.export.wrapping import paragraph
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor, Definition, Inductive, Recursor, Theorem
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import (
    EXPLICIT,
    INSTANCE,
    Const,
    Declaration,
    Local,
    Pi,
    Sort,
    Term,
    declaration_of,
)

_FEW_VARIABLES: Final = 60  # more than these stay behind the colon


class UnsupportedFamilyError(Exception):
    """Lean's `inductive` does not take this family."""


@dataclass(frozen=True)
class Sentence:
    text: str  # empty for a constructor or a recursor, which its family declares
    needs: list[Declaration]


class SentenceWriter:
    """Writes declarations as Lean commands.

    Without a mender, the operations are our own and no proof needs mending.
    """

    def __init__(self, symbols: SymbolTable, families: Families, mender: OperationMender | None):
        self._symbols = symbols
        self._families = families
        self._mender = mender

    def sentence(self, declaration: Declaration) -> Sentence:
        if isinstance(declaration, (Constructor, Recursor)):
            return Sentence("", [declaration.inductive])
        types = [declaration.type]
        if isinstance(declaration, Inductive):
            types += [constructor.type for constructor in self._constructors(declaration)]
        if self._mender is not None:
            for type in types:
                self._mender.require_plain(type)
        values = [*filter(None, [value_of(declaration)])]
        translator = Translator(
            self._symbols, declaration, not self._binds_operators(types + values)
        )
        printer = Printer(translator, self._symbols.names)
        name = self._symbols.name(declaration)
        short = name.removeprefix(f"{SHADOWING}.")
        text = self._command(declaration, _with_universes(short, declaration), printer)
        if short != name:
            text = f"namespace {SHADOWING}\n{text}\nend {SHADOWING}"
        return Sentence(text, [need for need in translator.needs if need is not declaration])

    def _command(self, declaration: Declaration, name: str, printer: Printer) -> str:
        if isinstance(declaration, Inductive):
            return self._inductive(declaration, name, printer)
        if self._mender and declaration in self._mender.unfoldings:
            statement = paragraph("theorem", name, ":", printer.text(declaration.type), ":=")
            return f"{statement}\n  {self._mender.unfoldings[declaration]}"
        variables, signature = self._signature(declaration.type, printer)
        value = value_of(declaration)
        if value is None:
            return paragraph("axiom", name, *signature)
        mended = self._mender.mend(value, declaration.type) if self._mender else value
        is_proof = is_proposition(declaration.type)
        style = LONG_PROOF if mended is not value else style_for(value) if is_proof else STATEMENT
        body = printer.text(beta(mended, [*variables]), style).strip()
        keyword = "noncomputable " + ("def" if isinstance(declaration, Definition) else "opaque")
        keyword = "theorem" if isinstance(declaration, Theorem) else keyword
        return f"{paragraph(keyword, name, *signature, ':=')}\n{paragraph(body, indent='  ')}"

    def _signature(
        self, type: Term, printer: Printer, count: int = -1
    ) -> tuple[list[Local], list[str]]:
        """The variables before the colon, which include all implicit ones, and the words."""
        binders = binders_of(type, Pi)
        if count < 0:
            named = [*(binder.name for binder in binders), "_"].index("_")
            implicit = [i + 1 for i, binder in enumerate(binders) if binder.mode != EXPLICIT]
            count = max([named if named <= _FEW_VARIABLES else 0, *implicit])
        variables, result = opened(type, count)
        brackets = [self._brackets(variable) for variable in variables]
        return variables, [*printer.binders(variables, brackets), ":", printer.text(result)]

    def _brackets(self, variable: Local) -> str:
        if variable.mode == EXPLICIT:
            return "()"
        head = declaration_of(variable.type)
        is_class = head is not None and self._symbols.counterpart(head) in counterparts.CLASSES
        return "[]" if variable.mode == INSTANCE and is_class else "{}"

    def _inductive(self, inductive: Inductive, name: str, printer: Printer) -> str:
        if self._is_recursive(inductive) and _may_be_a_proposition(inductive):
            raise UnsupportedFamilyError(
                f"Lean does not take a recursive `{inductive.name}` that may or may not be a `Prop`"
            )
        params, signature = self._signature(exposed(inductive.type), printer, inductive.params)
        lines = [paragraph("inductive", name, *signature, "where")]
        for constructor in self._constructors(inductive):
            last = identifiers.component(self._symbols.name(constructor).rpartition(".")[2])
            type = exposed(at_parameters(constructor.type, params))
            lines.append(paragraph("|", last, *self._signature(type, printer)[1], indent="  "))
        return "\n".join(lines)

    def _constructors(self, inductive: Inductive) -> list[Constructor]:
        return self._families[inductive].constructors

    def _is_recursive(self, inductive: Inductive) -> bool:
        fields = [
            field.type
            for constructor in self._constructors(inductive)
            for field in Reducer().telescope(constructor.type)[0]
        ]
        ends = [whnf(Reducer().telescope(field)[1]) for field in fields]
        return inductive in map(declaration_of, ends)

    def _binds_operators(self, roots: list[Term]) -> bool:
        """Whether a variable in these terms may be an instance of `Add`, `OfNat` or the like."""
        seen: set[Term] = set()
        for root in roots:
            for term in postorder(root, subterms, seen):
                seen.add(term)
                name = isinstance(term, Const) and self._symbols.counterpart(term.declaration)
                if name in counterparts.OPERATOR_CLASSES:
                    return True
        return False


def _may_be_a_proposition(inductive: Inductive) -> bool:
    sort = whnf(Reducer().telescope(inductive.type)[1])
    return isinstance(sort, Sort) and not sort.level.least and bool(sort.level.variables)


def _with_universes(name: str, declaration: Declaration) -> str:
    text = ".".join(map(identifiers.component, name.split(".")))
    universes = ", ".join(map(identifiers.component, declaration.universes))
    return f"{text}.{{{universes}}}" if universes else text
