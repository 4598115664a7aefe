"""Patterns. Each is elaborated as a term, with a hole for each of its variables.

Unification fills the holes that the types determine, as the `n` of `Vec.cons`. Those that are left
become the variables of the alternative.
"""

from typing import Final

from hcongr.context.constants import PRELUDE, is_builtin
from hcongr.context.context import CONSTRUCTOR, Operator
from hcongr.context.holes import Meta
from hcongr.context.notation import Notation
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, args_of, declaration_of
from hcongr.syntax.matches import Alias, Block
from hcongr.syntax.tree import (
    Application,
    Ascription,
    Bracketed,
    Dotted,
    Expr,
    Hole,
    Name,
    NamedArgument,
    Number,
    Operation,
    Quoted,
)

_MAX_SPELLED: Final = 64  # a larger numeral is tested with `=`, and not taken apart
_NOT_A_PATTERN: Final = (
    "this is not a pattern: write a constructor with patterns for its fields, a variable, `_`, "
    "a literal, or `n + k` with a numeral `k`"
)


class NumberPattern(Block):
    def __init__(self, number: Number) -> None:
        super().__init__(number.start, number.end)
        self.number = number


def number(e: Elaborator, syntax: NumberPattern, expected: Term | None) -> Term:
    """At a `Fin`, `k` is `⟨k, _⟩`."""
    if expected is None or e.is_unknown(expected):
        return e.postpone(syntax, expected)
    type = e.whnf(expected)
    former = declaration_of(type)
    if former is None or former.name != "Fin" or not is_builtin(former):
        return e.term(syntax.number, expected)
    bound = Reducer().evaluate(args_of(type)[0])
    if syntax.number.value and (bound is None or syntax.number.value >= bound):
        raise syntax.error(f"this numeral may be too large for `{e.show(type)}`; write `⟨k, _⟩`")
    fields: list[Expr] = [syntax.number, Hole(syntax.start, syntax.end)]
    return e.term(Bracketed(syntax.start, syntax.end, "⟨", fields), expected)


def has_test(pattern: Expr) -> bool:
    """Whether it holds a literal that is matched by `=`."""
    todo = [pattern]
    while todo:
        meter.tick()
        syntax = todo.pop()
        if _is_tested(syntax):
            return True
        if isinstance(syntax, Operation):
            todo += syntax.args[:1] if _is_offset(syntax) else syntax.args
        elif isinstance(syntax, (Application, Bracketed)):
            todo += syntax.args if isinstance(syntax, Application) else syntax.items
        elif isinstance(syntax, (Ascription, NamedArgument, Alias)):
            todo.append(syntax.pattern if isinstance(syntax, Alias) else syntax.value)
    return False


def _is_tested(syntax: Expr) -> bool:
    if isinstance(syntax, Operation) and syntax.notation.name == "Neg.neg":
        syntax = syntax.args[0]
    return isinstance(syntax, Quoted) or (
        isinstance(syntax, Number) and syntax.value > _MAX_SPELLED
    )


def _is_offset(syntax: Operation) -> bool:
    return syntax.notation.symbol == "+" and isinstance(syntax.args[-1], Number)


def _builds(notation: Notation | None) -> bool:
    """Whether one of the meanings of an operator is a constructor."""
    while notation is not None:
        meaning = notation.meaning if isinstance(notation, Operator) else PRELUDE.get(notation.name)
        if meaning is not None and meaning.role == CONSTRUCTOR:
            return True
        notation = notation.overloads
    return False


class PatternReader:
    """Reads the patterns of one alternative."""

    def __init__(self, e: Elaborator) -> None:
        self.e = e
        self.names: list[tuple[Name, Term]] = []
        self.tests: list[tuple[Term, Expr]] = []  # each hole that must equal a literal
        self._aliased: list[tuple[Term, Expr]] = []

    def check(self, pattern: Expr, type: Term) -> Term:
        e = self.e
        value = e.check(self._read(pattern), type)
        while self._aliased:
            hole, inner = self._aliased.pop()
            if not e.unify(hole, e.check(inner, e.type_of(hole))):
                raise inner.error("this pattern does not fit the types of the others")
        return value

    def _hole(self, where: Expr) -> Meta:
        return self.e.fresh(self.e.fresh_type(where, "the type of this pattern"), where)

    def _is_constructor(self, name: Name) -> bool:
        found = self.e.candidates(name.text)
        return any(b.role == CONSTRUCTOR or b is PRELUDE["rfl"] for b in found)

    def _variable(self, name: Name) -> Ready:
        if "." in name.text or name.explicit:
            self.e.lookup(name)
            raise name.error(f"`{name.text}` is not a constructor")
        if any(name.text == earlier.text for earlier, _ in self.names):
            raise name.error(f"`{name.text}` occurs twice in these patterns")
        self.names.append((name, self._hole(name)))
        return Ready(name, self.names[-1][1])

    def _read(self, syntax: Expr) -> Expr:
        if isinstance(syntax, Name):
            return syntax if self._is_constructor(syntax) else self._variable(syntax)
        if isinstance(syntax, (Hole, Dotted)):
            return syntax
        if _is_tested(syntax):
            self.tests.append((self._hole(syntax), syntax))
            return Ready(syntax, self.tests[-1][0])
        if isinstance(syntax, Number):
            return NumberPattern(syntax)
        with meter:
            return self._compound(syntax)

    def _compound(self, syntax: Expr) -> Expr:
        start, end = syntax.start, syntax.end
        if isinstance(syntax, Application):
            return self._application(syntax)
        if isinstance(syntax, Bracketed):
            return Bracketed(start, end, syntax.bracket, [self._read(i) for i in syntax.items])
        if isinstance(syntax, Ascription):
            return Ascription(start, end, self._read(syntax.value), syntax.type)
        if isinstance(syntax, NamedArgument):
            return NamedArgument(start, end, syntax.name, self._read(syntax.value))
        if isinstance(syntax, Operation):
            notation, args = syntax.notation, syntax.args
            if _is_offset(syntax) and len(args) == 2:
                if _is_tested(args[1]):
                    raise args[1].error(f"this offset is past the limit of {_MAX_SPELLED}")
                return Operation(start, end, syntax.token, notation, [self._read(args[0]), args[1]])
            if _builds(notation):
                return Operation(start, end, syntax.token, notation, [self._read(a) for a in args])
            if notation.name == "Neg.neg" and isinstance(args[0], Number):
                return syntax
        raise syntax.error(_NOT_A_PATTERN)

    def _application(self, syntax: Application) -> Expr:
        parts = [syntax.fn, *syntax.args]
        read: list[Expr] = []
        for position, part in enumerate(parts):
            following = parts[position + 1] if position + 1 < len(parts) else None
            if isinstance(part, Name) and isinstance(following, Alias):
                variable = self._variable(part)
                self._aliased.append((variable.term, self._read(following.pattern)))
                read.append(variable)
            elif position == 0:
                read.append(self._constructor(part))
            elif not (isinstance(part, Alias) and isinstance(parts[position - 1], Name)):
                read.append(self._read(part))
        return Application(syntax.start, syntax.end, read[0], read[1:]) if read[1:] else read[0]

    def _constructor(self, head: Expr) -> Expr:
        if isinstance(head, Name) and not self._is_constructor(head):
            advice = "" if "." in head.text else f"; for one of this type, write `.{head.text}`"
            raise head.error(f"`{head.text}` is not a constructor{advice}")
        if not isinstance(head, (Name, Dotted)):
            raise head.error(_NOT_A_PATTERN)
        return head
