"""Elaborates the terms of a query or an assumption, which stand outside any command."""

import unicodedata

from hcongr.checking.checked import fresh_origin
from hcongr.checking.script import MAX_SOURCE_LENGTH, TOO_LONG
from hcongr.context.context import HYPOTHESIS, SHADOWED, Binding, Context
from hcongr.context.positions import SourceError
from hcongr.context.scope import Scope
from hcongr.context.variables import is_instance
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.first_order import first_order_term
from hcongr.elab.generalisation import Signature
from hcongr.elab.proofs.tactics import listed
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import HAS_HOLE, PROP, Local, Term
from hcongr.results import Error, Span
from hcongr.search.problem import Opening
from hcongr.syntax.lexer import Tokens, is_name
from hcongr.syntax.lines import Lines
from hcongr.syntax.parser import parse_term
from hcongr.syntax.tree import Expr, Name


def refusal(text: str, message: str, span: Span | None = None, field: str | None = None) -> Error:
    return Error([Lines(text).diagnostic(span or Span(0, len(text)), message)], field)


class _TermText:
    """The text of one term, with the field of the request that it came from."""

    def __init__(self, text: str, context: Context, field: str | None = None) -> None:
        if len(text) > MAX_SOURCE_LENGTH:
            raise refusal("", TOO_LONG, None, field)
        self.text = text
        self.field = field
        self.tokens = Tokens(text, context.notations)
        self._notations = context.notations

    def parse(self) -> Expr:
        try:
            return parse_term(self.tokens, self._notations)
        except (SourceError, LimitError) as fault:
            raise self.refusal(fault) from None

    def refusal(self, fault: Exception) -> Error:
        if not isinstance(fault, SourceError):
            return refusal(self.text, str(fault), None, self.field)
        start, end = self.tokens.span(fault.start, fault.end)
        return refusal(self.text, fault.message, Span(start, end), self.field)


def _elaborator(scope: Scope, context: Context) -> Elaborator:
    scope.origin = fresh_origin()
    return TermElaborator(scope, context)


def proposition(scope: Scope, context: Context, text: str) -> Term:
    written = _TermText(text, context)
    term = first_order_term(scope, context, written.tokens)
    if term is not None and infer(term) is PROP:
        return term
    syntax, e = written.parse(), _elaborator(scope, context)
    try:
        term = Signature(e, [], syntax).finish([e.type(syntax)])[0]
        if not is_proposition(term):
            raise syntax.error(f"expected a proposition, but `{e.show(term)}` is a type")
    except (SourceError, KernelError, LimitError) as fault:
        raise written.refusal(fault) from None
    return term


def hypothesis(scope: Scope, context: Context, text: str, name: str | None) -> Binding:
    statement = proposition(scope, context, text)
    if name is None:
        name = scope.unused("h", context.facts.depth + 1)
    else:
        name = unicodedata.normalize("NFC", name)
        if not is_name(name) or SHADOWED in name or name in context.notations.symbols:
            raise refusal(name, f"`{name[:80]}` cannot be the name of a hypothesis", None, "name")
    local = Local(name, statement)
    binding = Binding(name, HYPOTHESIS, local, fresh_origin())
    binding.is_instance = is_instance(scope, local)
    return binding


def sides(scope: Scope, context: Context, lhs: str, rhs: str) -> list[Term]:
    """Elaborate the two terms of a query, whose types need not agree.

    Each side may give the other its type, as in `n` and `0`.
    """
    left, right = _TermText(lhs, context, "lhs"), _TermText(rhs, context, "rhs")
    a = first_order_term(scope, context, left.tokens)
    b = None if a is None else first_order_term(scope, context, right.tokens)
    if a is not None and b is not None:
        return [a, b]
    written = [left.parse(), right.parse()]
    try:
        return _together(_elaborator(scope, context), written)
    except (SourceError, KernelError, LimitError) as fault:
        try:
            _together(_elaborator(scope, context), written[:1])
        except (SourceError, KernelError, LimitError) as own:
            if str(own) == str(fault):
                raise left.refusal(fault) from None
        raise right.refusal(fault) from None


def _together(e: Elaborator, written: list[Expr]) -> list[Term]:
    terms = [e.term(syntax, None) for syntax in written]
    types = [e.type_of(term) for term in terms]
    if (types[0].flags | types[-1].flags) & HAS_HOLE:
        e.agree_if_possible(types[0], types[-1])
    return Signature(e, [], written[-1]).finish(terms, False)


def lemmas(scope: Scope, opening: Opening, names: list[str], field: str) -> list[Binding]:
    found: list[Binding] = []
    for name in names:
        try:
            found += listed(_elaborator(scope, opening.inner), opening, [Name(0, name)])
        except SourceError as fault:
            raise refusal(name, fault.message, None, field) from None
    return found
