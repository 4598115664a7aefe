"""Terms that bind: `∀`, arrows, `fun`, `∃` and its like, and `let`."""

from hcongr.context.constants import PRELUDE
from hcongr.context.context import LET, Binding, as_local
from hcongr.context.holes import Meta, leaves_with
from hcongr.context.variables import is_class
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.kernel import levels
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import EXPLICIT, HAS_HOLE, Local, Pi, Sort, Term, arrow
from hcongr.syntax.tree import Abstraction, Group, Let, Name


def bind_group(e: Elaborator, group: Group, shares_levels: bool = False) -> list[Binding]:
    """The variables of a group, which do not see each other and are not yet in scope."""
    if not group.names:
        assert group.type is not None
        return [e.variable(None, e.type(group.type), group.mode, group)]
    type = None if group.type is None else e.type(group.type)
    if type is not None and e.postponed:
        e.resume(False)
    bindings: list[Binding] = []
    for name in group.names:
        meter.tick()
        if bindings and type is not None and not shares_levels:
            type = _type_of_next(e, group, type)
        domain = type or e.fresh_type(name, f"the type of `{name.text}`")
        bindings.append(e.variable(name, domain, group.mode, group))
    return bindings


def _type_of_next(e: Elaborator, group: Group, type: Term) -> Term:
    """In `{A B : Sort _}`, each name has a universe of its own."""
    if not type.flags & HAS_HOLE or group.type is None or e.unsolved(type):
        return type
    is_open = any(isinstance(leaf, Sort) for leaf in leaves_with(e.fill(type), HAS_HOLE))
    return e.type(group.type) if is_open else type


def enter_groups(e: Elaborator, groups: list[Group]) -> list[Binding]:
    bindings: list[Binding] = []
    for group in groups:
        for binding in bind_group(e, group):
            e.enter(binding, group.end)
            bindings.append(binding)
    return bindings


def _close(e: Elaborator, variables: list[Local], body: Term, as_pi: bool) -> Term:
    if e.postponed:
        e.resume(False)
    return e.bind(variables, body, as_pi)


def function_type(e: Elaborator, syntax: Abstraction) -> Term:
    outer = e.scope.link
    variables: list[Local] = []
    is_simple = True
    for group in syntax.groups:
        if group.type is not None and not group.names and group.mode == EXPLICIT:
            domain = e.type(group.type)
            if e.level_of(domain) is not levels.ZERO:  # nothing can mention it
                variables.append(Local("_", domain))
                continue
            bindings = [e.variable(None, domain, EXPLICIT, group)]
        else:
            bindings = bind_group(e, group)
        is_simple = False
        for binding in bindings:
            e.enter(binding, group.end)
            variables.append(as_local(binding))
    body = e.type(syntax.body)
    if is_simple:
        for local in reversed(variables):
            body = arrow(local.type, body)
        return body
    body = _close(e, variables, body, True)
    e.go_to(outer, syntax.end)
    return body


def function(e: Elaborator, syntax: Abstraction, expected: Term | None) -> Term:
    outer = e.scope.link
    variables: list[Local] = []
    remaining = sum([max(len(group.names), 1) for group in syntax.groups])
    for group in syntax.groups:
        written = None if group.type is None else e.type(group.type)
        names: list[Name | None] = [*group.names] or [None]
        types = [written and _type_of_next(e, group, written) for _ in names[1:]]
        for name, type in zip(names, [written, *types], strict=True):
            wanted = _function_type_of(e, expected)
            while wanted is not None and _is_skipped(wanted, group.mode, remaining):
                skipped = e.variable(None, wanted.domain, wanted.mode, group)
                e.enter(skipped, group.start)
                variables.append(as_local(skipped))
                wanted = _function_type_of(e, instantiate(wanted.body, [variables[-1]]))
            domain = _domain(e, type, wanted, name or group)
            binding = e.variable(name, domain, group.mode, group)
            e.enter(binding, group.end)
            variables.append(as_local(binding))
            expected = None if wanted is None else instantiate(wanted.body, [variables[-1]])
            remaining -= 1
    body = e.term(syntax.body, None) if expected is None else e.check(syntax.body, expected)
    body = _close(e, variables, body, False)
    e.go_to(outer, syntax.end)
    return body


def _function_type_of(e: Elaborator, expected: Term | None) -> Pi | None:
    reduced = None if expected is None else e.whnf(expected)
    return reduced if isinstance(reduced, Pi) else None


def _is_skipped(wanted: Pi, mode: int, remaining: int) -> bool:
    """An implicit binder may be left out, unless so many are written that it must be one."""
    if wanted.mode == EXPLICIT or mode != EXPLICIT:
        return False
    type: Term = wanted
    while isinstance(type, Pi):
        remaining -= type.mode == EXPLICIT
        type = type.body
    return remaining <= 0


def _domain(e: Elaborator, written: Term | None, wanted: Pi | None, where: Name | Group) -> Term:
    if wanted is None:
        return written or e.fresh_type(where, "the type of this variable")
    if written is not None and not e.agree(written, wanted.domain):
        types = f"`{e.show(wanted.domain)}`, but this one has type `{e.show(written)}`"
        raise where.error(f"type mismatch: expected a variable of type {types}")
    return written or e.resolve(wanted.domain)


def quantified(e: Elaborator, syntax: Abstraction) -> Term:
    """`∃ x y, p` is `Exists fun x => Exists fun y => p`."""
    outer = e.scope.link
    bindings = enter_groups(e, syntax.groups)
    body = e.type(syntax.body)
    for binding in reversed(bindings):
        predicate = Ready(syntax.body, _close(e, [as_local(binding)], body, False))
        former = e.fresh_instance_of(PRELUDE[syntax.former].term)
        body = apply_to(e, former, [predicate], None, syntax)
    e.go_to(outer, syntax.end)
    return body


def let(e: Elaborator, syntax: Let, expected: Term | None) -> Term:
    outer = e.scope.link
    for name, written in syntax.bindings:
        value = e.term(written, None)
        if e.postponed:
            e.resume(False)
        value = value if isinstance(value, Meta) else e.fill(value)  # a hole has the written type
        binding = Binding(name.text, LET, value, e.scope.origin, name.start)
        binding.is_instance = is_class(e.scope, e.fill(e.type_of(binding.term)))
        e.announce(binding, name)
        e.enter(binding, written.end)
    body = e.term(syntax.body, expected)
    e.go_to(outer, syntax.end)
    return body
