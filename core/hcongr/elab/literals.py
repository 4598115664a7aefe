"""Numerals, strings, tuples, lists, anonymous constructors and structures by their fields."""

from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import Datatype
from hcongr.context.holes import Meta
from hcongr.context.reducible import unfold_reducible
from hcongr.elab.applications import apply_to
from hcongr.elab.coercions import type_name
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.synthesis import find_instance
from hcongr.kernel import levels
from hcongr.kernel.declarations import Inductive, naturals
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    EXPLICIT,
    Const,
    Pi,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    numeral,
    sort,
)
from hcongr.syntax.tree import Assignments, Bracketed, Expr, Hole, Number, Quoted


def number(e: Elaborator, syntax: Number, expected: Term | None) -> Term:
    """A `Nat` is a raw numeral. At any other type it goes through `OfNat`."""
    if expected is None or e.is_unknown(expected):
        return e.postpone(syntax, expected)
    value = numeral(syntax.value)
    type = e.fill(expected)
    if type is naturals.type or unfold_reducible(e.resolve(type)) is naturals.type:
        return value
    level = e.fresh_level()
    if not e.unify(e.type_of(type), sort(levels.plus(level, 1))):
        raise syntax.error(f"type mismatch: expected `{e.show(type)}`, but this is a numeral")
    wanted = apply(const(builtin("OfNat"), [level]), [type, value])
    instance = e.instance(e.fill(wanted), syntax)
    e.resume(False, len(e.postponed) - 1)
    is_natural = declaration_of(e.fill(instance)) is builtin("instOfNatNat")
    if is_natural and not e.scope.index.has_instances_for(type):
        return value  # the synonym makes no difference
    return e.fill(apply(const(builtin("OfNat.ofNat"), [level]), [type, value, instance]))


def choose_defaults(e: Elaborator) -> bool:
    """A numeral or an exponent whose type is still open is a `Nat`, or an `Int` under a `-`."""
    numerals = [item.meta.type for item in e.postponed if isinstance(item.syntax, Number)]
    instances = [e.resolve(item.meta.type) for item in e.postponed if item.syntax is None]
    numerals += [args_of(type)[1] for type in instances if type_name(e, type) == "Pow"]
    open_types = dict.fromkeys([e.resolve(type) for type in numerals if e.is_unknown(type)])
    changed = False
    for item in list(e.postponed) if open_types else []:
        wanted = e.resolve(item.meta.type)
        if item.syntax is None and declaration_of(wanted) is builtin("Neg"):
            negated = e.resolve(args_of(wanted)[0])
            if negated in open_types and not _negates_naturals(e, item.meta):
                changed = e.unify(negated, PRELUDE["Int"].term) or changed
    for type in open_types:
        if e.is_unknown(type):
            changed = e.unify(type, naturals.type) or changed
    return changed


def _negates_naturals(e: Elaborator, meta: Meta) -> bool:
    wanted = app(const(builtin("Neg"), [levels.ZERO]), naturals.type)
    return find_instance(e, wanted, meta.where) is not None


def quoted(syntax: Quoted) -> Term:
    characters = [app(PRELUDE["Char.mk"].term, numeral(code)) for code in syntax.codes]
    if not syntax.is_string:
        return characters[0]
    return app(
        PRELUDE["String.ofList"].term, _listed(levels.ZERO, PRELUDE["Char"].term, characters)
    )


def bracketed(e: Elaborator, syntax: Bracketed, expected: Term | None) -> Term:
    if syntax.bracket == "[":
        return _list(e, syntax, expected)
    if syntax.bracket == "⟨":
        return _anonymous(e, syntax, expected)
    if not syntax.items:
        return PRELUDE["Unit.unit"].term
    pair = e.fresh_instance_of(PRELUDE["Prod.mk"].term)
    return apply_to(e, pair, _nested(syntax, 2), expected, syntax)


def _nested(syntax: Bracketed, count: int) -> list[Expr]:
    """The items as `count` of them: `⟨a, b, c⟩` is `⟨a, ⟨b, c⟩⟩`."""
    items = syntax.items
    if len(items) <= count:
        return items
    rest = Bracketed(items[count - 1].start, syntax.end, syntax.bracket, items[count - 1 :])
    return [*items[: count - 1], rest]


def _list(e: Elaborator, syntax: Bracketed, expected: Term | None) -> Term:
    level = e.fresh_level()
    element: Term = e.fresh(sort(levels.plus(level, 1)), syntax, "the type of this list's items")
    if expected is not None:
        e.unify(app(const(builtin("List"), [level]), element), expected)
    items = [e.check(item, e.fill(element)) for item in syntax.items]
    return _listed(e.fill_level(level), e.fill(element), items)


def _listed(level: Level, element: Term, items: list[Term]) -> Term:
    result = app(const(builtin("List.nil"), [level]), element)
    cons = app(const(builtin("List.cons"), [level]), element)
    for item in reversed(items):
        meter.tick()
        result = app(app(cons, item), result)
    return result


def _structure(e: Elaborator, syntax: Expr, expected: Term) -> tuple[Datatype, Term]:
    """The expected datatype, and its one constructor applied to the parameters."""
    type = e.whnf(expected)
    head, former = head_of(type), declaration_of(type)
    datatype = e.scope.index.datatype(former) if isinstance(former, Inductive) else None
    if datatype is None or len(datatype.family.constructors) != 1:
        raise syntax.error(f"this needs a type with one constructor, not `{e.show(expected)}`")
    assert isinstance(head, Const)
    family = datatype.family
    params = args_of(type)[: family.inductive.params]
    return datatype, apply(const(family.constructors[0], head.levels), params)


def _anonymous(e: Elaborator, syntax: Bracketed, expected: Term | None) -> Term:
    if expected is None or e.is_unknown(expected):
        return e.postpone(syntax, expected)
    datatype, constructor = _structure(e, syntax, expected)
    count = _explicit_binders(e.type_of(constructor))
    if len(syntax.items) < count or (count == 0 and syntax.items):
        name = datatype.family.constructors[0].name
        raise syntax.error(f"`{name}` takes {count} fields, and there are {len(syntax.items)}")
    if count == 1 and len(syntax.items) > 1:
        first = e.type_of(constructor)
        if isinstance(first, Pi) and first.mode == EXPLICIT:
            _structure(e, syntax, first.domain)
    return apply_to(e, constructor, _nested(syntax, count), expected, syntax)


def _explicit_binders(type: Term) -> int:
    count = 0
    while isinstance(type, Pi):
        count += type.mode == EXPLICIT
        type = type.body
    return count


def assignments(e: Elaborator, syntax: Assignments, expected: Term | None) -> Term:
    if expected is None or e.is_unknown(expected):
        return e.postpone(syntax, expected)
    datatype, constructor = _structure(e, syntax, expected)
    fields = {p.name.rpartition(".")[2]: p for p in datatype.projections}
    values: dict[str, Expr] = {}
    for name, written in syntax.fields:
        if name.text not in fields:
            raise name.error(f"`{e.show(expected)}` has no field `{name.text}`")
        if name.text in values:
            raise name.error(f"the field `{name.text}` is given twice")
        e.cite(fields[name.text], name, 0, name.text)
        values[name.text] = written
    type = e.type_of(constructor)
    args: list[Expr] = []
    for field in fields:
        assert isinstance(type, Pi)
        if field not in values and type.mode == EXPLICIT:
            raise syntax.error(f"the field `{field}` is missing")
        args.append(values.get(field) or Hole(syntax.start, syntax.end))
        type = type.body
    return apply_to(e, constructor, args, expected, syntax, True)
