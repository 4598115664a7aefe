"""Reads printed text back, to find out whether it means what it was printed from."""

from hcongr.context.context import Context
from hcongr.context.positions import SourceError
from hcongr.context.scope import Scope
from hcongr.elab.signatures import Signature
from hcongr.elab.terms import TermElaborator
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import Term
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_term


def read_back(scope: Scope, context: Context, text: str, type: Term) -> Term | None:
    """None if the text does not elaborate to a term of that type."""
    try:
        syntax = parse_term(Tokens(text, context.notations), context.notations)
        e = TermElaborator(scope, context)
        return Signature(e, [], syntax).finish([e.check(syntax, type)], False)[0]
    except (SourceError, KernelError, LimitError):
        return None
