"""Each kind of declaration as Coq sentences."""

from dataclasses import dataclass
from typing import Final

from hcongr.context.cases import ByCases
from hcongr.context.constants import builtin
from hcongr.export.coq import counterparts
from hcongr.export.coq.numerals import NumeralMender
from hcongr.export.coq.symbol_table import UIP, SymbolTable
from hcongr.export.coq.translation import Translator
from hcongr.export.coq.universes import Instance, holds_data
from hcongr.export.dag_printer import LONG_PROOF, PROOF, STATEMENT, Printer, style_for
from hcongr.export.expressions import ATOM
from hcongr.export.walks import (
    InexpressibleError,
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
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Constructor, Definition, Inductive, Recursor
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import PROP, Const, Lambda, Local, Pi, Term

# Coq is slow to infer an argument among many variables, and to take many before the colon.
_FEW_VARIABLES: Final = 60
_IFF_INTRO: Final = builtin("Iff.intro")
_HEQ: Final = builtin("HEq")
_HEQ_REFL: Final = builtin("HEq.refl")


@dataclass(frozen=True)
class Sentence:
    text: str  # empty for a constructor, which its family declares
    needs: list[Instance]
    needs_binary: bool = False


def sentence(instance: Instance, symbols: SymbolTable, mender: NumeralMender) -> Sentence:
    writer = _Writer(instance, symbols, mender)
    text, translator = writer.text(), writer.translator
    return Sentence(
        text, [need for need in translator.needs if need != instance], translator.needs_binary
    )


def _has_recursive_predicate(proof: Term) -> bool:
    """Coq would infer it folded here and unfolded there, and may never finish comparing the two."""
    seen: set[Term] = set()
    for term in postorder(proof, subterms, seen):
        seen.add(term)
        found = term.declaration if isinstance(term, Const) else None
        is_recursive = isinstance(found, ByCases) and found.is_recursive
        if found and is_recursive and Reducer().telescope(found.type)[1] is PROP:
            return True
    return False


class _Writer:
    def __init__(self, instance: Instance, symbols: SymbolTable, mender: NumeralMender) -> None:
        self.instance = instance
        self.symbols = symbols
        self.mender = mender
        self.name = symbols.name(instance)
        self.translator = Translator(symbols)
        self.printer = Printer(self.translator, symbols.names)
        self.is_crowded = len(binders_of(instance.declaration.type, Pi)) > _FEW_VARIABLES
        if self.is_crowded:
            self.translator.may_hide = False

    def text(self) -> str:
        instance, declaration = self.instance, self.instance.declaration
        if declaration in self.mender.facts:
            return self._fact(self.mender.facts[declaration])
        self.mender.require_plain(instance.type)
        if declaration is _IFF_INTRO:
            return self._iff_intro()
        if declaration is UIP and instance != self.symbols.uip:
            return self._lowered_uip()
        if isinstance(declaration, Constructor):
            self.translator.need(Instance(declaration.inductive, instance.levels))
            return ""
        if isinstance(declaration, Inductive):
            return self._inductive(declaration)
        if isinstance(declaration, Recursor):
            return self._recursor(declaration)
        if isinstance(declaration, Definition):
            return self._definition(instance.specialise(declaration.value))
        if (value := value_of(declaration)) is not None:
            if _has_recursive_predicate(value):
                self.translator.may_hide = False
            return self._theorem(instance.specialise(value))
        _, binders, result = self._header(len(self.symbols.hiding(instance).positions) > 0)
        quantifier = ["forall", " ".join(binders) + ","] if binders else []
        return paragraph("Axiom", self.name, ":", *quantifier, f"{result}.")

    def _header(self, is_wanted: bool = True) -> tuple[list[Term], list[str], str]:
        """The arguments that have names, as variables and as binders, and the type that remains."""
        type, hidden = self.instance.type, self.symbols.hiding(self.instance).positions
        names = [binder.name for binder in binders_of(type, Pi)]
        count = max(
            [*names, "_"].index("_") if is_wanted and not self.is_crowded else 0,
            max(hidden, default=-1) + 1,
            self.symbols.universes.of(self.instance.declaration).needs * is_wanted,
        )
        variables, result = opened(type, count)
        return [*variables], self._binders(variables, hidden), self.printer.text(result)

    def _binders(self, variables: list[Local], hidden: tuple[int, ...] = ()) -> list[str]:
        brackets = ["{}" if i in hidden else "()" for i in range(len(variables))]
        return self.printer.binders(variables, brackets)

    def _theorem(self, value: Term) -> str:
        mended = self.mender.mend(value, self.instance.type)
        variables, binders, result = self._header()
        style = style_for(value) if mended is value else LONG_PROOF
        proof = self.printer.text(beta(mended, variables), style, ATOM)
        return self._proved(binders, result, f"exact {proof}.")

    def _proved(self, binders: list[str], statement: str, script: str) -> str:
        keyword = "Theorem" if self.instance.declaration in self.symbols.own else "Lemma"
        opening = paragraph(keyword, self.name, *binders, ":", f"{statement}.")
        return f"{opening}\nProof.\n{paragraph(script, indent='  ')}\nQed."

    def _definition(self, value: Term) -> str:
        mended = self.mender.mend(value, self.instance.type)
        variables, binders, result = self._header()
        style = PROOF if is_proposition(self.instance.type) else STATEMENT
        body = self.printer.text(beta(mended, variables), style if mended is value else LONG_PROOF)
        text = paragraph("Definition", self.name, *binders, ":", result, ":=", f"{body}.")
        notation = counterparts.notation(self.instance.declaration)
        if notation is not None and counterparts.has_redefined_notation(self.instance.declaration):
            text += f'\nInfix "{notation.template.strip("{} ")}" := {self.name} : nat_scope.'
        return text

    def _inductive(self, inductive: Inductive) -> str:
        printer, symbols = self.printer, self.symbols
        self.translator.declaring = self.instance
        cases = self._constructors(inductive, self.instance.levels)
        params, arity = opened(self.instance.type, inductive.params)
        head = [self.name, *self._binders(params), ":", printer.text(exposed(arity)), ":="]
        lines = [paragraph("Inductive", *head)]
        for case in cases:
            self.mender.require_plain(case.type)
            type = printer.text(exposed(at_parameters(case.type, params)))
            lines.append(paragraph("|", symbols.name(case), ":", type))
        text = "\n".join(lines) + "."
        for declared in [self.instance, *cases]:
            if hidden := symbols.hiding(declared).positions:
                modes = ["{_}" if i in hidden else "_" for i in range(hidden[-1] + 1)]
                text += "\n" + paragraph("Arguments", symbols.name(declared), *modes) + "."
        return text

    def _constructors(self, inductive: Inductive, levels: tuple[int, ...]) -> list[Instance]:
        return [Instance(c, levels) for c in self.symbols.families[inductive].constructors]

    def _recursor(self, recursor: Recursor) -> str:
        """A `match` on the last argument, with one of the recursor's rules in each branch."""
        printer, instance, inductive = self.printer, self.instance, recursor.inductive
        own = instance.levels[len(instance.levels) - len(inductive.universes) :]
        cases = self._constructors(inductive, own)
        is_large = own != instance.levels and instance.levels[0] > 0
        if is_large and any(holds_data(case.type, inductive.params) for case in cases):
            raise InexpressibleError(f"Coq does not eliminate `{inductive.name}` into data")
        variables, result = opened(instance.type, recursor.major + 1)
        prefix, indices = variables[: recursor.first_index], variables[recursor.first_index : -1]
        binders = self._binders(variables)
        subject, type = printer.variables[variables[-1]], printer.text(result)
        params = ["_"] * inductive.params
        heading = ["match", subject]
        if indices:
            # A pattern takes any name that is a constructor for that constructor, so these are new.
            former = self._pattern_head(Instance(inductive, own))
            heading += ["in", former, *params, *(printer.declare(i, "i") for i in indices)]
        lines = [paragraph(*heading, "return", printer.text(result), "with", indent="  ")]
        for case, rule in zip(cases, recursor.rules, strict=True):
            branch = beta(instance.specialise(rule), [instance.term, *prefix])
            fields, body = opened(branch, len(binders_of(branch, Lambda)))
            names = [printer.declare(field, "x") for field in fields]
            pattern = [self._pattern_head(case), *params, *names]
            lines.append(paragraph("|", *pattern, "=>", printer.text(body), indent="  "))
        if instance in self.translator.needs:
            head = ["Fixpoint", self.name, *binders, f"{{struct {subject}}}"]
        else:
            head = ["Definition", self.name, *binders]
        return "\n".join([paragraph(*head, ":", type, ":="), *lines, "  end."])

    def _pattern_head(self, instance: Instance) -> str:
        if instance.declaration is _IFF_INTRO:
            return "@" + self.symbols.names.of_library(counterparts.CONJ)
        return self.translator.explicit_name(self.symbols.instance(instance.term))

    def _iff_intro(self) -> str:
        """Coq defines `<->` as a conjunction."""
        variables, binders, result = self._header()
        conj = self.symbols.names.of_library(counterparts.CONJ)
        halves = " ".join(self.printer.variables[half] for half in variables[2:])
        return paragraph("Definition", self.name, *binders, ":", result, ":=", conj, f"{halves}.")

    def _lowered_uip(self) -> str:
        """`eq_of_heq` for the `HEq` of a lower level follows from the axiom."""
        variables, binders, result = self._header()
        type, a, _, h = (self.printer.variables[variable] for variable in variables)
        other, b = self.printer.names.fresh("B"), self.printer.names.fresh("y")
        name, top = self.translator.explicit_name, self.symbols.uip
        low, high = (name(Instance(_HEQ, at.levels)) for at in (self.instance, top))
        low_refl, high_refl = (name(Instance(_HEQ_REFL, at.levels)) for at in (self.instance, top))
        lifted = (
            f"match {h} in {low} _ _ {other} {b} return {high} {type} {a} {other} {b} "
            f"with {low_refl} _ _ => {high_refl} {type} {a} end"
        )
        return self._proved(binders, result, f"exact ({name(top)} _ _ _ ({lifted})).")

    def _fact(self, operation: str) -> str:
        self.translator.needs_binary = True
        statement = self.printer.text(self.instance.type)
        return self._proved([], statement, f"Binary.compute_by Binary.{operation}_spec.")
