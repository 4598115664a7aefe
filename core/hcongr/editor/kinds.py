"""What sort of thing a name is, as far as a reader cares."""

from enum import StrEnum
from typing import Final

from hcongr.context import context
from hcongr.context.context import Binding
from hcongr.kernel.terms import PROP, Const, Local, Pi, Sort, Term


class Kind(StrEnum):
    """The kinds of name that colours, completions and the outline tell apart."""

    TYPE = "type"  # or a family of types
    CLASS = "class"
    CONSTRUCTOR = "constructor"
    FIELD = "field"
    FUNCTION = "function"  # a predicate too
    CONSTANT = "constant"
    VARIABLE = "variable"
    HYPOTHESIS = "hypothesis"
    THEOREM = "theorem"
    KEYWORD = "keyword"
    SYMBOL = "symbol"


_BY_ROLE: Final = {
    context.TYPE_FORMER: Kind.TYPE,
    context.CLASS: Kind.CLASS,
    context.CONSTRUCTOR: Kind.CONSTRUCTOR,
    context.PROJECTION: Kind.FIELD,
    context.RECURSOR: Kind.FUNCTION,
    context.THEOREM: Kind.THEOREM,
    context.LET: Kind.VARIABLE,
    context.BROKEN: Kind.VARIABLE,
}


def kind_of(binding: Binding) -> Kind:
    if binding.is_fact:
        return Kind.HYPOTHESIS
    if binding.role in _BY_ROLE:
        return _BY_ROLE[binding.role]
    term = binding.term
    assert isinstance(term, Local | Const)
    type: Term = term.type if isinstance(term, Local) else term.declaration.type
    result = type
    while isinstance(result, Pi):
        result = result.body
    if isinstance(result, Sort) and result is not PROP:
        return Kind.TYPE
    if isinstance(type, Pi):
        return Kind.FUNCTION
    return Kind.VARIABLE if binding.is_variable else Kind.CONSTANT
