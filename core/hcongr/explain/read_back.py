"""Reads printed text back, to find out whether it means what it was printed from."""

from hcongr.context.constants import axioms_of
from hcongr.context.context import Context
from hcongr.context.positions import SourceError
from hcongr.context.scope import Scope
from hcongr.elab.generalisation import Signature
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import Term
from hcongr.search.attempt import judge
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_term


def read_back(scope: Scope, context: Context, text: str, type: Term | None) -> Term | None:
    """The term that a printed text elaborates to.

    None if the text does not elaborate to a term, of `type` if that is given.
    """
    try:
        syntax = parse_term(Tokens(text, context.notations), context.notations)
        e = TermElaborator(scope, context)
        term = e.term(syntax, None) if type is None else e.check(syntax, type)
        return Signature(e, [], syntax).finish([term], False)[0]
    except (SourceError, KernelError, LimitError):
        return None


def proves(scope: Scope, context: Context, text: str, statement: Term, like: Term) -> bool:
    """Whether the kernel accepts `text` as a proof, with no axiom that `like` does without."""
    again = read_back(scope, context, text, statement)
    if again is None or not set(axioms_of(like)).issuperset(axioms_of(again)):
        return False
    return judge(scope, context, statement, again).proof is not None
