"""Operators whose operands share a type: arithmetic, and the relations `=`, `≠`, `<` and `≤`.

As in Lean, a tree of them is read as a whole. Its leaves are elaborated first, then each is
coerced to the widest of their types, so that `x = m - n` subtracts integers if `x` is one.
"""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.context.notation import COERCION, Notation
from hcongr.context.positions import SourceError
from hcongr.context.reducible import unfold_reducible
from hcongr.elab.applications import fill_if_small, resume_recent
from hcongr.elab.coercions import type_name, widen
from hcongr.elab.elaborator import Checkpoint, Elaborator, Ready
from hcongr.elab.grouping import groupings
from hcongr.elab.synthesis import find_instance
from hcongr.kernel import levels
from hcongr.kernel.declarations import naturals
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import HAS_HOLE, Local, Term, app, apply, const, declaration_of, sort
from hcongr.syntax.tree import Expr, Name, Number, Operation

ARITHMETIC: Final = frozenset(
    ["Add.add", "Sub.sub", "Mul.mul", "Div.div", "Mod.mod", "Pow.pow", "Neg.neg", "Append.append"]
)
RELATIONS: Final = frozenset(["Eq", "Ne", "LT.lt", "LE.le"])
_NARROW: Final = ("Bool", "Subtype", "Fin", "Nat")  # each has a coercion to a wider type


def _is_inner(e: Elaborator, syntax: Operation) -> bool:
    """An operator that is overloaded, or may be grouped otherwise, makes a leaf."""
    return syntax.notation.name in ARITHMETIC and not groupings(e.context.notations, syntax)


def _is_flexible(syntax: Expr) -> bool:
    """A numeral or a `↑x`, which takes its type from the others."""
    return isinstance(syntax, Number) or (
        isinstance(syntax, Operation) and syntax.notation.name == COERCION
    )


def _operands(notation: Notation, args: list[Expr]) -> list[Expr]:
    return args[:1] if notation.name == "Pow.pow" else args  # an exponent has its own type


def homogeneous(
    e: Elaborator, notation: Notation, args: list[Expr], where: Expr, expected: Term | None
) -> Term:
    """The commonest terms, equations at a type that is a variable, need no tree."""
    if notation.name != "Eq" or any(isinstance(arg, (Operation, Number)) for arg in args):
        return _OperatorTree(e, notation, args, where).elaborate(expected)
    waiting, lhs = len(e.postponed), e.term(args[0], None)
    type, sides = e.type_of(lhs), [Ready(args[0], lhs), args[1]]
    if isinstance(type, Local):
        rhs = e.term(args[1], type)
        if e.type_of(rhs) is type and len(e.postponed) == waiting:
            return app(app(app(const(builtin("Eq"), [e.level_of(type)]), type), lhs), rhs)
        sides[1] = Ready(args[1], rhs)
    term = _OperatorTree(e, notation, sides, where).elaborate(expected)
    e.resume(False, waiting)
    return e.fill(term)


class _OperatorTree:
    """One tree of operators, with the terms of its leaves and their common type."""

    def __init__(self, e: Elaborator, notation: Notation, args: list[Expr], where: Expr) -> None:
        self.e = e
        self.notation = notation
        self.args = args
        self.where = where
        self.common: Term | None = None
        self.leaves: list[Expr] = []
        self.terms: dict[Expr, Term] = {}
        self._operators: dict[tuple[str, Term], Term] = {}  # each with its type and its instance

    def elaborate(self, expected: Term | None) -> Term:
        e, waiting = self.e, len(self.e.postponed)
        wanted = expected if self.notation.name in ARITHMETIC else None
        if wanted is not None and not e.is_unknown(wanted):
            self.common = wanted
        self._gather(_operands(self.notation, self.args))
        self._read_leaves()
        self.common = self.common or wanted
        term = self._apply(self.notation, self.args, self.where)[0]
        if self.notation.name in ARITHMETIC:
            resume_recent(e, waiting)
            return fill_if_small(e, term)
        e.resume(False, waiting)
        return e.fill(term)

    def _gather(self, operands: list[Expr]) -> None:
        for operand in operands:
            if isinstance(operand, Operation) and _is_inner(self.e, operand):
                with meter:
                    self._gather(_operands(operand.notation, operand.args))
            elif not _is_flexible(operand):
                self.leaves.append(operand)

    def _read_leaves(self) -> None:
        """A leaf that was read with the common type as a hint is read again if that widens."""
        e, position = self.e, 0
        hinted: tuple[int, Checkpoint] | None = None
        while position < len(self.leaves):
            leaf, common = self.leaves[position], self.common
            if common is None or isinstance(common, Local) or isinstance(leaf, (Name, Ready)):
                term = e.term(leaf, common)
            else:
                checkpoint = e.checkpoint()
                hinted = hinted or (position, checkpoint)
                term = self._at_own_type(leaf, common, checkpoint)
            self.terms[leaf] = term
            position += 1
            if self._widens(leaf, term) and hinted is not None:
                wider = e.fill(e.type_of(term))
                if not wider.flags & HAS_HOLE:
                    e.rewind(hinted[1])
                    position, hinted, self.common = hinted[0], None, wider

    def _at_own_type(self, leaf: Expr, hint: Term, start: Checkpoint) -> Term:
        """`max (m - n) k` has the type and the instances of `k`, whatever the hint would give."""
        e, synonym_uses = self.e, self.e.synonym_uses
        if leaf in e.unhinted:  # or nested operands would take exponential time
            return e.term(leaf, None)
        try:
            term = e.term(leaf, hint)
            is_coerced = e.adaptations != start.adaptations and type_name(e, hint) != ""
            if not is_coerced and e.synonym_uses == synonym_uses:
                return term
        except SourceError as error:
            if type_name(e, hint) not in _NARROW or not error.message.startswith("type mismatch"):
                raise
        e.rewind(start)
        e.unhinted.add(leaf)
        return e.term(leaf, None)

    def _widens(self, leaf: Expr, term: Term) -> bool:
        """Make the common type hold `term`. The answer is whether it had to change for that."""
        e, common = self.e, self.common
        type = e.type_of(term)
        if e.is_unknown(type):  # it takes the widest type, which a later leaf may bring
            return False
        if common is None:
            self.common = type
        elif type is not common and not e.unify(type, common):
            if self._is_narrower(type, common):
                return False
            if self._is_narrower(common, type):
                self.common = type
                return True
            if not e.agree(type, common):
                is_equation = self.notation.name in ("Eq", "Ne") and leaf is self.args[1]
                advice = "; `≍` compares terms of different types" if is_equation else ""
                raise leaf.error(e.about_mismatch(term, type, common) + advice)
        return False

    def _is_narrower(self, type: Term, other: Term) -> bool:
        e, count = self.e, self.e.adaptations
        is_narrower = widen(e, e.fresh(type), type, other) is not None
        e.adaptations = count
        return is_narrower

    def _build(self, syntax: Expr, type: Term) -> tuple[Term, Term]:
        """The term and its type, which may be a synonym of `type`."""
        e = self.e
        if isinstance(syntax, Operation) and _is_inner(e, syntax):
            with meter:
                term, type = self._apply(syntax.notation, syntax.args, syntax)
            return e.note(syntax, term), type
        if _is_flexible(syntax):
            return e.check(syntax, type), type
        term = self.terms[syntax]
        actual = e.type_of(term)
        if actual is type or e.unify(actual, type):
            return term, actual
        return e.ensure(term, type, syntax), type

    def _apply(self, notation: Notation, args: list[Expr], where: Expr) -> tuple[Term, Term]:
        e, operands = self.e, _operands(notation, args)
        if self.common is None:
            self.common = e.fresh_type(where, "the type of this term")
        is_swapped = len(operands) == 2 and _is_flexible(operands[0])
        first, type = self._build(operands[is_swapped], self.common)
        type, terms = e.resolve(e.fill(type)), [first]
        if len(operands) == 2:
            second, other = self._build(operands[not is_swapped], type)
            terms = [second, first] if is_swapped != notation.flipped else [first, second]
            if other is not type and notation.name in ARITHMETIC:
                self._require_one_instance(notation, type, e.fill(other), where)
        if notation.name == "Eq" or notation.name == "Ne":
            return apply(app(const(builtin(notation.name), [e.level_of(type)]), type), terms), type
        if (known := self._operators.get((notation.name, type))) is not None:
            return apply(known, terms), type
        types = [type]
        if notation.name == "Pow.pow":
            terms.append(e.term(args[1], naturals.type if isinstance(args[1], Number) else None))
            types.append(e.type_of(terms[1]))
        at = [self._level_of_data(each, where) for each in types]
        wanted = apply(const(builtin(_class_of(notation)), at), types)
        instance = e.instance(wanted, where)
        e.resume(False, len(e.postponed) - 1)
        operator = apply(const(builtin(notation.name), at), [*types, e.fill(instance)])
        if len(types) == 1 and not operator.flags & HAS_HOLE:
            self._operators[notation.name, type] = operator
        return apply(operator, terms), type

    def _level_of_data(self, type: Term, where: Expr) -> Level:
        """The `u` such that `type : Type u`."""
        e = self.e
        level = levels.minus(e.level_of(type), 1)
        if level is None:
            level = e.fresh_level()
            if not e.unify(e.type_of(type), sort(levels.plus(level, 1))):
                shown = f"`{e.show(type)}` has type `{e.show(e.type_of(type))}`"
                raise where.error(f"this operator needs a `Type`, but {shown}")
        return level

    def _require_one_instance(self, notation: Notation, a: Term, b: Term, where: Expr) -> None:
        """A type and its synonym may give the operator two meanings."""
        e, of = self.e, builtin(_class_of(notation))
        is_plain = declaration_of(unfold_reducible(a)) is declaration_of(unfold_reducible(b))
        if is_plain or e.is_unknown(a) or e.is_unknown(b) or not e.scope.index.has_instances(of):
            return
        found = [
            find_instance(e, app(const(of, [self._level_of_data(type, where)]), type), where)
            for type in (a, b)
        ]
        if found[0] is not None and found[1] is not None and not e.unify(found[0], found[1]):
            types = f"`{e.show(a)}` and `{e.show(b)}`"
            raise where.error(f"`{notation.symbol}` is ambiguous here: it differs between {types}")


def _class_of(notation: Notation) -> str:
    return notation.name.partition(".")[0]
