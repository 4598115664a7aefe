"""Names with their universe levels, fields such as `p.1` and `h.symm`, and `.name`."""

from functools import partial

from hcongr.context.constants import is_builtin
from hcongr.context.context import BROKEN, LET, NOWHERE, PROJECTION, Binding
from hcongr.context.positions import SourceError
from hcongr.context.reducible import unfold_reducible
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, Ready, Undecided
from hcongr.elab.overloads import Overload, Reading, attempt, read_once
from hcongr.kernel import levels
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import EXPLICIT, Const, Declaration, Local, Pi, Term, const, declaration_of
from hcongr.syntax.term_parser import MAX_NESTING
from hcongr.syntax.tree import Dotted, Expr, Hole, LevelSyntax, Name, NamedArgument, Syntax


def level(e: Elaborator, syntax: LevelSyntax) -> Level:
    """A universe variable needs no declaration, as in Lean."""
    if syntax.operands:
        combine = levels.maximum if syntax.head == "max" else levels.imax
        with meter:
            parts = [level(e, operand) for operand in syntax.operands]
        result = parts.pop()
        while parts:
            result = combine(parts.pop(), result)
    elif syntax.head == "_":
        result = e.fresh_level()
    else:
        result = levels.variable(syntax.head) if syntax.head else levels.ZERO
    return levels.plus(result, syntax.offset)


def head_for(e: Elaborator, binding: Binding) -> Term:
    term = binding.term
    return term if binding.role == LET else e.fresh_instance_of(term)


def apply_name(
    e: Elaborator, name: Name, args: list[Expr], expected: Term | None, where: Syntax
) -> Term:
    """`a.b.c` is a name if there is one, and otherwise a field of `a.b`."""
    text = name.text
    fields: list[str] = []
    variable = e.scope.find(text)
    if variable is not None and variable.is_variable:  # the commonest case
        return _apply_binding(e, variable, name, text, fields, args, where, expected)
    while not (found := _meanings(e, text)):
        text, dot, field = text.rpartition(".")
        if not fields and text.count(".") > MAX_NESTING:
            raise name.error(f"this term is nested past the limit of {MAX_NESTING:,} levels")
        if not dot:
            raise e.unknown(name, name.text, not args)
        fields.append(field)
    if len(found) == 1:
        return _apply_binding(e, found[0], name, text, fields, args, where, expected)
    is_ordered = e.is_in_implied_namespace()
    args = args if is_ordered else read_once(e, args)
    readings: list[Reading] = [
        partial(_apply_binding, e, binding, name, text, fields, args, where) for binding in found
    ]
    if is_ordered:
        return _outer_first(e, name, found[1], readings, expected)
    return Overload(e, text, readings, where).elaborate(expected)


def _meanings(e: Elaborator, text: str) -> list[Binding]:
    """An `x` with a field `f` hides a declared `x.f`, if `x` is local or `x.f` the prelude's."""
    found = e.candidates(text)
    if found and found[0].lasting and "." in text:
        subject, field = text.split(".")[:2]
        own = e.find(subject)
        if own is None or own.origin == NOWHERE or own.role == BROKEN:
            return found
        may_hide = not own.lasting or found[0].origin == NOWHERE
        if may_hide and _member(e, e.resolve(e.type_of(own.term)), field)[1] is not None:
            return []
    return found


def _outer_first(
    e: Elaborator, name: Name, inner: Binding, readings: list[Reading], expected: Term | None
) -> Term:
    """In `def T.f`, a name stands for `T.name` only where the plain one does not fit."""
    if name in e.qualified:  # or nested calls would take exponential time
        return readings[1](expected)
    start = e.checkpoint()
    try:
        term = attempt(e, readings[0], expected, name)
    except SourceError:
        e.rewind(start)
        e.qualified.add(name)
        return readings[1](expected)
    if inner.lasting and e.level_of(e.type_of(term)) is not levels.ZERO:
        advice = f"write `_root_.{name.text}` to say so"
        e.warn(
            name, f"`{name.text}` is not read as `{inner.name}` here, as it is in Lean; {advice}"
        )
    return term


def _apply_binding(
    e: Elaborator,
    binding: Binding,
    name: Name,
    text: str,
    fields: list[str],
    args: list[Expr],
    where: Syntax,
    expected: Term | None,
) -> Term:
    """`text` is the part of the name that stands for `binding`. The last field comes first."""
    e.cite(binding, name, 0, text)
    if not args and not fields and name.levels is None:
        term = binding.term
        if isinstance(term, Local) and not isinstance(term.type, Pi):
            return term
    head = head_for(e, binding) if name.levels is None else _at_levels(e, binding, name)
    if not fields:
        return apply_to(e, head, args, expected, where, name.explicit)
    if isinstance(head, Const) and declaration_of(e.whnf(e.type_of(head))) is None:
        raise e.unknown(name, name.text)
    subject = apply_to(e, head, [], None, name)
    offset = len(text) + 1
    for field in reversed(fields[1:]):
        subject = apply_field(e, Ready(name, subject), field, [], None, name, offset)
        offset += len(field) + 1
    return apply_field(e, Ready(name, subject), fields[0], args, expected, name, offset)


def apply_dotted(
    e: Elaborator, name: Dotted, args: list[Expr], expected: Term | None, where: Expr
) -> Term:
    """`.c x` is `T.c x`, where the expected type ends in a `T`."""
    result = None if expected is None else e.resolve(expected)
    while isinstance(result, Pi):
        result = e.resolve(instantiate(result.body, [e.open(result.name, result.domain)]))
    if result is None or e.is_unknown(result):
        if expected is not None and not e.is_unknown(expected):
            raise name.error(f"`.{name.name}` needs its type to be known; write the name in full")
        return e.postpone(where, expected)
    binding = _member(e, e.fill(result), name.name)[1]
    if binding is None:
        raise name.error(f"the expected type `{e.show(result)}` has no `.{name.name}`")
    e.cite(binding, name, 1, name.name)
    return apply_to(e, head_for(e, binding), args, expected, where)


def _at_levels(e: Elaborator, binding: Binding, name: Name) -> Term:
    term, given = binding.term, name.levels or []
    count = len(term.levels) if isinstance(term, Const) and binding.role != LET else 0
    if not isinstance(term, Const) or len(given) > count:
        raise name.error(f"too many universe levels: `{binding.name}` takes {count}")
    missing = [e.fresh_level() for _ in range(count - len(given))]
    return const(term.declaration, [level(e, syntax) for syntax in given] + missing)


def apply_field(
    e: Elaborator,
    subject: Ready,
    field: str,
    args: list[Expr],
    expected: Term | None,
    where: Syntax,
    offset: int,
) -> Term:
    """Elaborate `subject.field args`.

    It waits for the type of the subject, which in `map (·.1) pairs` comes later.
    """
    type = e.type_of(subject.term)
    if e.is_unknown(type):
        e.resume(False)
    if not e.is_unknown(type):
        return _field(e, subject, field, args, where, offset, expected)
    later = Undecided(where, partial(_field, e, subject, field, args, where, offset))
    hole = e.postpone(later, expected)
    e.postponed[-1].awaited = type
    return hole


def _field(
    e: Elaborator,
    subject: Ready,
    field: str,
    args: list[Expr],
    where: Syntax,
    offset: int,
    expected: Term | None,
) -> Term:
    """`s.f x` is `T.f` with `s` as its first explicit argument of the type `T`."""
    type = e.resolve(e.fill(e.type_of(subject.term)))
    former, binding = _member(e, type, field)
    if former is None or binding is None:
        if e.is_unknown(type):
            raise where.error(f"cannot take the field `{field}` of a term whose type is not known")
        e.resume(True)  # so that its numerals can be shown
        shown = f"`{e.show(subject.term)}` has type `{e.show(type)}`"
        raise where.error(f"{shown}, which has no field `{field}`")
    if not field.isdigit():
        e.cite(binding, where, offset, field)
    if binding.role == PROJECTION and not args and expected is not None:
        # The subject decides the type, which may then be coerced.
        expected = expected if isinstance(e.resolve(expected), Pi) else None
    head = head_for(e, binding)
    signature, position = e.type_of(head), 0
    holes: list[Expr] = []
    named = [arg.name.text for arg in args if isinstance(arg, NamedArgument)]
    args = sorted(args, key=lambda arg: isinstance(arg, NamedArgument)) if named else args
    while isinstance(signature, Pi):
        if _is_headed_by(signature.domain, former) and signature.name not in named:
            if signature.mode != EXPLICIT:  # the `self` of a class
                return apply_to(e, head, [*holes, subject, *args], expected, where, True)
            if position > len(args) - len(named):
                given = NamedArgument(where.start, where.end, Name(0, signature.name), subject)
                return apply_to(e, head, [*args, given], expected, where)
            return apply_to(e, head, [*args[:position], subject, *args[position:]], expected, where)
        position += signature.mode == EXPLICIT and signature.name not in named
        holes.append(Hole(where.start, where.end))
        signature = signature.body
    raise where.error(f"`{binding.name}` has no place here for a `{former.name}`")


def _is_headed_by(type: Term, former: Declaration) -> bool:
    return declaration_of(type) is former or declaration_of(unfold_reducible(type)) is former


def _member(e: Elaborator, type: Term, field: str) -> tuple[Declaration | None, Binding | None]:
    """The `T` that `type` is or unfolds to, with the declaration `T.field`."""
    reducer = Reducer()
    itself: tuple[Declaration, Binding] | None = None
    while (former := declaration_of(type)) is not None:
        datatype = e.scope.index.datatype(former) if field.isdigit() else None
        if datatype is not None and len(field) < 9 and 1 <= int(field) <= len(datatype.projections):
            return former, datatype.projections[int(field) - 1]
        for binding in e.scope.homonyms(f"{former.name}.{field}"):
            if binding.is_variable and not e.has_match:  # the definition at hand, which would loop
                itself = itself or (former, binding)
            elif binding.origin != NOWHERE or is_builtin(former) or e.scope.origin == NOWHERE:
                return former, binding
        reduced = reducer.contract(reducer.unfold(type) or type)
        if reduced is type:
            break
        type = reduced
    return itself or (None, None)
