"""A term as Lean will see it. Nothing is left to instance search or to higher-order unification.

Only the leading binders of a declaration are ever implicit, so Lean inserts no `fun` of its own.
"""

from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.export.expressions import APPLICATION, Abstraction, Expression, Mixfix, application
from hcongr.export.lean import counterparts, identifiers
from hcongr.export.lean.symbol_table import SymbolTable
from hcongr.export.walks import binders_of, opened
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.declarations import naturals
from hcongr.kernel.levels import Level
from hcongr.kernel.terms import (
    EXPLICIT,
    HAS_LOCAL,
    Binder,
    Const,
    Declaration,
    Lambda,
    Numeral,
    Pi,
    Sort,
    Term,
    args_of,
    declaration_of,
    head_of,
)

_MAX_REPEATED: Final = 5_000  # nodes of a closed term
_UNGUIDED: Final = "({} :)"  # elaborated without an expected type


def level_text(level: Level) -> str:
    """In brackets, unless it is a name or a number."""
    parts = [str(level.floor)] if level.floor or not level.offsets else []
    for atom, offset in level.offsets:
        if atom.operands is None:
            base = identifiers.component(atom.name)
        else:
            base = f"(imax {' '.join(map(level_text, atom.operands))})"
        parts.append(f"({base} + {offset})" if offset else base)
    return parts[0] if len(parts) == 1 else f"(max {' '.join(parts)})"


def _sort(level: Level) -> Mixfix:
    if level is levels.ZERO:
        return Mixfix("Prop")
    if level is levels.ONE:
        return Mixfix("Type", APPLICATION)  # it would take the next word for its level
    below = levels.minus(level, 1)
    keyword, level = ("Sort", level) if below is None else ("Type", below)
    return Mixfix(f"{keyword} {level_text(level)}", APPLICATION)


class Translator:
    """Translates the terms of the declaration `inside`, and notes what they need declared.

    Without `has_operators`, `+` and numerals are spelled out: an instance in scope could take them.
    """

    def __init__(self, symbols: SymbolTable, inside: Declaration, has_operators: bool) -> None:
        self.end_of_let = ";"
        self.needs: dict[Declaration, None] = {}
        self._symbols = symbols
        self._inside = inside
        self._has_operators = has_operators

    def may_name(self, term: Term) -> bool:
        """Lean's kernel computes natively only with closed terms, and a `let` is a variable."""
        return bool(term.flags & HAS_LOCAL) or term.size > _MAX_REPEATED or is_proof(term)

    def citation(self, name: str, value: Term) -> str:
        """A constant that lacks arguments may lack implicit ones, which Lean would supply."""
        is_partial = not isinstance(value, Binder) and isinstance(infer(value), Pi)
        return f"(@{name})" if is_partial else name

    def translate(self, term: Term, hides: bool) -> Expression:
        if isinstance(term, Sort):
            return _sort(term.level)
        if isinstance(term, Numeral):
            if not self._has_operators:
                return Mixfix(f"nat_lit {term.value}", APPLICATION)
            return Mixfix(f"({term.value} : {{}})", parts=[naturals.type], bounds=[APPLICATION])
        if isinstance(term, Pi):
            return Abstraction("∀", ",", *opened(term, len(binders_of(term, Pi))), "→")
        if isinstance(term, Lambda):
            return Abstraction("fun", " =>", *opened(term, len(binders_of(term, Lambda))))
        head, args = head_of(term), args_of(term)
        if not isinstance(head, Const):
            return application("{}", [head, *args])
        return (hides and self._operator(head, args)) or self._constant(head, args, hides)

    def _operator(self, head: Const, args: list[Term]) -> Mixfix | None:
        """`a + b` for `@Add.add Nat instAddNat a b`."""
        instance = declaration_of(args[1]) if len(args) == 4 and self._has_operators else None
        if instance is None or not is_builtin(head.declaration) or args[0] is not naturals.type:
            return None
        notation, operands = counterparts.OPERATORS.get(instance.name), args[2:]
        if notation is None or self._symbols.counterpart(instance) is None:
            return None
        if any(infer(operand) is not naturals.type for operand in operands):
            return None
        left, right = operands
        if isinstance(right, Numeral) and not isinstance(left, Numeral):
            template = notation.template.format("{}", right.value)
            return Mixfix(template, notation.level, [left], [notation.operands[0]])
        return notation.applied(operands)

    def _constant(self, head: Const, args: list[Term], hides: bool) -> Expression:
        declaration, symbols = head.declaration, self._symbols
        counterpart = symbols.counterpart(declaration)
        if counterpart is None:
            self.needs[declaration] = None
        name = symbols.reference(declaration, self._inside)
        if declaration is not self._inside and not _levels_follow(declaration, len(args)):
            name += ".{{" + ", ".join(map(level_text, head.levels)) + "}}"
        binders, hiding = binders_of(declaration.type, Pi), symbols.hiding(declaration)
        places = [_UNGUIDED if _takes_implicits(binder.domain) else "{}" for binder in binders]
        places += ["{}"] * len(args)
        if hiding is None or (hiding.positions and not (hides and len(args) >= hiding.needs)):
            return _applied(f"@{name}", places, args)
        shown = [i for i in range(len(args)) if i not in hiding.positions]
        operands = [args[i] for i in shown]
        if counterpart == "Exists" and operands and isinstance(operands[0], Lambda):
            return Abstraction("∃", ",", *opened(operands[0], 1))
        notation = counterparts.NOTATIONS.get(counterpart or "")
        if notation is not None and len(operands) == len(notation.operands):
            return notation.applied(operands)
        return _applied(name, [places[i] for i in shown], operands)


def _applied(head: str, places: list[str], args: list[Term]) -> Mixfix:
    node = application(head, args)
    node.template = " ".join([head, *places[: len(args)]])
    return node


def _takes_implicits(type: Term) -> bool:
    return any(binder.mode != EXPLICIT for binder in binders_of(type, Pi))


def _levels_follow(declaration: Declaration, count: int) -> bool:
    """Whether the first `count` arguments determine its universes.

    Then Lean infers them. That is safer than giving them, as it normalises levels otherwise.
    """
    known: set[str] = set()
    for binder in binders_of(declaration.type, Pi)[:count]:
        inner = binders_of(binder.domain, Pi)
        end = inner[-1].body if inner else binder.domain
        if isinstance(end, Sort) and not end.level.floor and len(end.level.variables) == 1:
            known.update(end.level.variables)
    return known.issuperset(declaration.universes)
