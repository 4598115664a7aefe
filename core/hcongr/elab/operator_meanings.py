"""What an operator means: a document's notation, a function of the prelude, or either."""

from functools import partial

from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import Operator
from hcongr.context.notation import COERCION, REWRITE, Notation
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, SelfTyping
from hcongr.elab.grouping import Chain, groupings
from hcongr.elab.homogeneous import ARITHMETIC, RELATIONS, homogeneous
from hcongr.elab.overloads import Overload, Reading, read_once
from hcongr.elab.references import head_for
from hcongr.elab.rewrite_operator import rewrite
from hcongr.kernel.terms import Term, apply, const
from hcongr.syntax.tree import Expr, Operation


def operation(e: Elaborator, syntax: Operation, expected: Term | None) -> Term:
    notation = syntax.notation
    choices = groupings(e.context.notations, syntax)
    if choices:
        chain = Chain(syntax)
        operands = read_once(e, chain.operands)
        trees: list[Reading] = [partial(_grouped, e, chain, choice, operands) for choice in choices]
        symbol = min(e.context.notations.mixed & {n.symbol for n in choices[0]})
        return Overload(e, symbol, trees, syntax).elaborate(expected)
    if notation.overloads is None:
        return _applied(e, notation, syntax.args, syntax, expected)
    meanings = [meaning for meaning in notation.meanings() if meaning.grouping == notation.grouping]
    args = read_once(e, syntax.args) if len(meanings) > 1 else syntax.args
    readings: list[Reading] = [partial(_applied, e, meaning, args, syntax) for meaning in meanings]
    return Overload(e, notation.symbol, readings, syntax).elaborate(expected)


def _grouped(
    e: Elaborator,
    chain: Chain,
    choice: dict[Notation, Notation],
    operands: list[Expr],
    expected: Term | None,
) -> Term:
    return e.term(chain.grouped(choice, operands), expected)


def _applied(
    e: Elaborator, notation: Notation, args: list[Expr], where: Expr, expected: Term | None
) -> Term:
    name = notation.name
    if isinstance(notation, Operator):
        return e.resolve(apply_to(e, head_for(e, notation.meaning), args, expected, where))
    if name in RELATIONS or name in ARITHMETIC:
        return homogeneous(e, notation, args, where, expected)
    if name == "HEq":
        return _heterogeneous(e, args[0], args[1])
    if name == REWRITE:
        return rewrite(e, args[0], args[1], expected)
    if name != COERCION:
        return apply_to(e, e.fresh_instance_of(PRELUDE[name].term), args, expected, where)
    if expected is None or e.is_unknown(expected):
        return e.postpone(SelfTyping(where, partial(_coerced, e, args[0], where)), expected)
    return _coerced(e, args[0], where, expected)


def _coerced(e: Elaborator, operand: Expr, where: Expr, expected: Term | None) -> Term:
    term = e.term(operand, None)
    e.resume(False)
    return term if expected is None else e.ensure(term, expected, where)


def _heterogeneous(e: Elaborator, left: Expr, right: Expr) -> Term:
    waiting = len(e.postponed)
    lhs, rhs = e.term(left, None), e.term(right, None)
    type, other = e.resolve(e.fill(e.type_of(lhs))), e.resolve(e.fill(e.type_of(rhs)))
    level = e.level_of(type)
    if e.is_unknown(type) or e.is_unknown(other):
        e.agree_if_possible(type, other)
    if not e.unify_levels(level, e.level_of(other)):
        types = f"`{e.show(type)}` and `{e.show(other)}`"
        raise right.error(f"the types {types} lie in different universes")
    if len(e.postponed) > waiting:
        e.resume(False, waiting)
    return e.fill(apply(const(builtin("HEq"), [level]), [type, lhs, other, rhs]))
