"""Names with their universe levels, and fields such as `p.1` and `h.symm`."""

from hcongr.context.context import LET, Binding
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.kernel import levels
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT, Const, Declaration, Local, Pi, Term, const, declaration_of
from hcongr.syntax.term_parser import MAX_NESTING
from hcongr.syntax.tree import Expr, Hole, LevelSyntax, Name, Syntax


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
    while (binding := e.scope.find(text)) is None:
        text, dot, field = text.rpartition(".")
        if not fields and text.count(".") > MAX_NESTING:
            raise name.error(f"this term is nested past the limit of {MAX_NESTING:,} levels")
        if not dot:
            raise e.unknown(name, name.text)
        fields.append(field)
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
    while len(fields) > 1:
        subject = apply_field(e, Ready(name, subject), fields[-1], [], None, name, offset)
        offset += len(fields.pop()) + 1
    return apply_field(e, Ready(name, subject), fields[0], args, expected, name, offset)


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
    """`s.f x` is `T.f` with `s` as its first explicit argument of the type `T`."""
    if e.postponed and e.is_unknown(e.type_of(subject.term)):
        e.resume(True)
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
    head = head_for(e, binding)
    signature, position = e.type_of(head), 0
    holes: list[Expr] = []
    while isinstance(signature, Pi):
        if declaration_of(signature.domain) is former:
            if signature.mode != EXPLICIT:  # the `self` of a class
                return apply_to(e, head, [*holes, subject, *args], expected, where, True)
            if position > len(args):
                break
            return apply_to(e, head, [*args[:position], subject, *args[position:]], expected, where)
        position += signature.mode == EXPLICIT
        holes.append(Hole(where.start, where.end))
        signature = signature.body
    raise where.error(f"`{binding.name}` has no place here for a `{former.name}`")


def _member(e: Elaborator, type: Term, field: str) -> tuple[Declaration | None, Binding | None]:
    reducer = Reducer()
    while (former := declaration_of(type)) is not None:
        datatype = e.scope.index.datatype(former) if field.isdigit() else None
        if datatype is not None and len(field) < 9 and 1 <= int(field) <= len(datatype.projections):
            return former, datatype.projections[int(field) - 1]
        for binding in e.scope.homonyms(f"{former.name}.{field}"):
            return former, binding
        reduced = reducer.contract(reducer.unfold(type) or type)
        if reduced is type:
            break
        type = reduced
    return None, None
