"""Makes the context's entry for a bound variable, and finds whether it is a class instance."""

from hcongr.context.context import HYPOTHESIS, VARIABLE, Binding
from hcongr.context.index import key_of
from hcongr.context.scope import Scope
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.declarations import Inductive
from hcongr.kernel.terms import INSTANCE, Local, Term


def is_instance(scope: Scope, local: Local) -> bool:
    return local.mode == INSTANCE or is_class(scope, local.type)


def is_class(scope: Scope, type: Term) -> bool:
    key = key_of(type)
    return isinstance(key, Inductive) and scope.is_class(key)


def variable(scope: Scope, name: str, local: Local) -> Binding:
    """For a variable that the command at hand introduces without declaring it."""
    binding = Binding(name, _role(local), local, scope.origin)
    binding.is_instance = is_instance(scope, local)
    return binding


def variable_like(draft: Binding, local: Local) -> Binding:
    """`draft`, now that its type has no holes."""
    if draft.stands_for(local):
        return draft
    binding = Binding(draft.name, _role(local), local, draft.origin, draft.token)
    binding.is_instance = draft.is_instance
    return binding


def _role(local: Local) -> str:
    return HYPOTHESIS if is_proposition(local.type) else VARIABLE
