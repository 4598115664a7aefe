"""What a written name may stand for, given the namespaces, and how to write a full name there."""

from hcongr.context.context import CONSTRUCTOR, NOWHERE, Binding
from hcongr.context.naming import ROOT_PREFIX, Naming, enclosing
from hcongr.context.scope import Scope


def candidates(scope: Scope, naming: Naming, name: str) -> list[Binding]:
    """A variable, or else the innermost namespace's name, or else those at the root and opened."""
    if name.startswith(ROOT_PREFIX):
        return [b for b in scope.homonyms(name[len(ROOT_PREFIX) :]) if b.lasting][:1]
    plain = scope.find(name)
    if plain is not None and not plain.lasting:
        return [plain]
    found: list[Binding] = []
    for namespace in enclosing(naming.namespace):
        member = member_of(scope, namespace, name)
        if member is not None:
            found.append(member)
            # Lean protects many of the prelude's names, so these hide nothing.
            if member.origin != NOWHERE or member.role == CONSTRUCTOR:
                return found
    if plain is not None and plain not in found:
        found.append(plain)
    for opened in naming.opened:
        first = name.partition(".")[0]
        if first in opened.only or not (opened.only or first in opened.hiding):
            member = member_of(scope, opened.namespace, name, bool(opened.only))
            if member is not None and member not in found:
                found.append(member)
    return found


def member_of(scope: Scope, namespace: str, name: str, is_listed: bool = False) -> Binding | None:
    """`namespace.name`, if it may be written as `name`."""
    found = scope.find(f"{namespace}.{name}")
    is_hidden = found is not None and found.is_protected and "." not in name and not is_listed
    return None if is_hidden else found


def shortest_name(scope: Scope, naming: Naming, binding: Binding) -> str:
    """A name for a visible declaration that stands for nothing else here."""
    parts = binding.name.split(".")
    for start in reversed(range(len(parts))):
        name = ".".join(parts[start:])
        if candidates(scope, naming, name) == [binding]:
            return name
    return ROOT_PREFIX + binding.name
