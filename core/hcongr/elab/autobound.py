"""`set_option autoImplicit true`: an unknown name in a signature is an implicit variable."""

from hcongr.context.context import SHADOWED, VARIABLE, Binding, as_local
from hcongr.context.positions import SourceError
from hcongr.elab.binders import enter_groups
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel.terms import IMPLICIT
from hcongr.syntax.tree import Expr, Group, Name


def enter_auto_bound(e: Elaborator, groups: list[Group], type: Expr | None) -> list[Binding]:
    """Bind the unknown names of a signature in the order of their first use, if that is allowed."""
    bindings: list[Binding] = []
    while e.naming.auto_implicit and (name := _first_unknown(e, groups, type)) is not None:
        domain = e.fresh_type(name, f"the type of `{name.text}`")
        bindings.append(e.variable(name, domain, IMPLICIT, name))
        e.enter(bindings[-1], 0)
    e.auto_bound += bindings
    return bindings


def enter_signature(e: Elaborator, groups: list[Group], type: Expr | None) -> list[Binding]:
    """The binders that stand before `type`, the auto-bound ones first."""
    return enter_auto_bound(e, groups, type) + enter_groups(e, groups)


def _first_unknown(e: Elaborator, groups: list[Group], type: Expr | None) -> Name | None:
    """Found by a trial elaboration. Any other error is left for the real one to report."""
    start = e.checkpoint()
    unbound: list[Name] = []
    e.unbound = unbound
    try:
        enter_groups(e, groups)
        if type is not None:
            e.type(type)
        e.resume(True)
    except SourceError:
        pass
    finally:
        e.unbound = None
    e.rewind(start)
    return next((n for n in unbound if "." not in n.text and SHADOWED not in n.text), None)


def with_open_types(e: Elaborator, drafts: list[Binding]) -> list[Binding]:
    """`drafts`, and a variable for each type that nothing decides, as that of `a` in `a = a`."""
    bindings: list[Binding] = []
    count = 0
    for draft in drafts:
        for meta in e.unsolved(as_local(draft).type) if draft in e.auto_bound else []:
            name = e.scope.unused("α", count + 1)
            count = int(name.rpartition("_")[2])
            local = e.open(name, meta.type, IMPLICIT)
            e.solve(meta, local)
            bindings.append(Binding(name, VARIABLE, local, draft.origin, draft.token))
        bindings.append(draft)
    return bindings
