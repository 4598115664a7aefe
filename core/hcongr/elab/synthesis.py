"""Filling an instance argument.

As in Lean, the search does not unfold a `def`, since a synonym may have instances of its own.
If it finds nothing, an instance that fits after unfolding is taken, provided that no other does.
"""

from hcongr.context.context import DEFINITION, Binding
from hcongr.context.instances import InstanceSearch
from hcongr.context.positions import TokenRange
from hcongr.context.unify import NEVER
from hcongr.elab.coercions import type_name
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel import levels
from hcongr.kernel.terms import App, Term


def synthesise(e: Elaborator, type: Term, where: TokenRange) -> Term:
    found = find_instance(e, type, where)
    if found is None:
        raise where.error(f"no instance of `{e.show(type)}` was found{_advice(e, type)}")
    return found


def _advice(e: Elaborator, type: Term) -> str:
    if type_name(e, type) != "Decidable" or not isinstance(type, App):
        return ""
    if type_name(e, type.arg) == "HEq":
        return "; `==` is `≍` here, so write `=`"
    return f"; take it as a binder, `[{e.show(type)}]`"


def find_instance(e: Elaborator, type: Term, where: TokenRange) -> Term | None:
    if e.level_of(type) is levels.ZERO:  # any proof will do
        entries = e.scope.link.since(e.context.entries)
        variables = [b for b in entries if isinstance(b, Binding) and b.is_variable]
        return InstanceSearch(e, e.scope.index, variables[::-1]).find(type)
    e.kept_folded.clear()
    found = _search(e).find(type, NEVER)
    if found is not None:
        return found
    synonyms = [b.name for d in e.kept_folded for b in [e.scope.find(d.name)] if b and _is_def(b)]
    found = _search(e).find(type)
    if found is not None and synonyms:
        _require_no_rival(e, type, found, where)
        e.adaptations += 1
        unfolding = f"only by unfolding `{synonyms[0]}`, which Lean does not do"
        advice = "declare it with `abbrev`, or give the instance"
        e.warn(where, f"an instance is found {unfolding}; {advice}")
    return found


def _search(e: Elaborator) -> InstanceSearch:
    nearby = [binding for binding in e.instances if e.scope.holds(binding)]
    return InstanceSearch(e, e.scope.index, nearby[::-1])


def _is_def(binding: Binding) -> bool:
    """Whether it is a plain `def` of the document."""
    return binding.role == DEFINITION and bool(binding.origin) and not binding.is_instance


def _require_no_rival(e: Elaborator, type: Term, found: Term, where: TokenRange) -> None:
    mark, search = e.mark(), _search(e)
    search.oldest_first = True
    rival = search.find(type)
    if rival is not None and not e.unify(rival, found):
        both = f"`{e.show(found)}` and `{e.show(rival)}`"
        raise where.error(
            f"no instance of `{e.show(type)}` was found; after unfolding a `def`, {both} "
            "both fit, so declare the one that you mean"
        )
    e.restore(mark)
