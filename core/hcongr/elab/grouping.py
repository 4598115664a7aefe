"""The ways to group a chain of operators, where the meanings of a symbol differ in precedence.

The parser groups by each symbol's latest meaning. Every meaning is read at its own precedence,
so the chain is taken apart and grouped again for each choice.
"""

from itertools import islice, product
from typing import Final

from hcongr.context.notation import ARROW, MAX, Notation, Notations
from hcongr.kernel.meter import meter
from hcongr.syntax.tree import Abstraction, Expr, Operation

MAX_GROUPINGS: Final = 64


def groupings(notations: Notations, root: Operation) -> list[dict[Notation, Notation]]:
    return Chain(root).choices() if notations.mixed and not root.is_grouped else []


class Chain:
    """The operators that no bracket parts from `root`, and their operands, as they are written."""

    def __init__(self, root: Operation) -> None:
        self.root = root
        self.operands: list[Expr] = []
        self.operators: list[Operation] = []
        self._items: list[Operation | None] = []  # each operator, and None for each operand
        self._has_arrow = root.is_beside_arrow
        self._add(root)

    def _add(self, operation: Operation) -> None:
        is_prefix = operation.notation.fixity == "prefix"
        if not is_prefix:
            self._add_operand(operation.args[0], operation.args[0].start == operation.start)
        self._items.append(operation)
        self.operators.append(operation)
        if is_prefix or len(operation.args) == 2:
            self._add_operand(operation.args[-1], operation.args[-1].end == operation.end)

    def _add_operand(self, operand: Expr, is_bare: bool) -> None:
        if is_bare and isinstance(operand, Operation):
            with meter:
                self._add(operand)
        else:
            self._has_arrow = self._has_arrow or (is_bare and isinstance(operand, Abstraction))
            self._items.append(None)
            self.operands.append(operand)

    def choices(self) -> list[dict[Notation, Notation]]:
        """Each gives the operators one of their precedences. Empty if that cannot move the root."""
        parsed = list(dict.fromkeys([operation.notation for operation in self.operators]))
        options = [self._options(notation) for notation in parsed]
        varying = [n.precedence for option in options if len(option) > 1 for n in option]
        if not varying or self.root.notation.precedence < min(varying):
            return []
        chosen = list(islice(product(*options), MAX_GROUPINGS + 1))
        if len(chosen) > MAX_GROUPINGS:
            raise self.root.error("too many of these operators have several precedences")
        return [dict(zip(parsed, choice, strict=True)) for choice in chosen]

    def _options(self, parsed: Notation) -> list[Notation]:
        """One meaning for each way to group. The arrows around the chain stay as they are."""
        found: dict[tuple[int, int, int], Notation] = {}
        for meaning in parsed.meanings():
            if not self._has_arrow or (meaning.precedence > ARROW) == (parsed.precedence > ARROW):
                found.setdefault(meaning.grouping, meaning)
        return list(found.values())

    def grouped(self, choice: dict[Notation, Notation], operands: list[Expr]) -> Expr:
        return _Grouper(self._items, choice, operands).term(0)


class _Grouper:
    """Precedence climbing, as in the parser."""

    def __init__(
        self, items: list[Operation | None], choice: dict[Notation, Notation], operands: list[Expr]
    ) -> None:
        self.items = items[::-1]
        self.choice = choice
        self.operands = operands[::-1]

    def term(self, precedence: int) -> Expr:
        prefix = self.items.pop()
        left = self.operands.pop() if prefix is None else self._applied(prefix, [])
        binds = MAX
        while self.items and (operator := self.items[-1]) is not None:
            notation = self.choice[operator.notation]
            if notation.precedence < precedence:
                break
            if binds < notation.left:
                message = f"`{notation.symbol}` does not chain with this operator; add parentheses"
                raise operator.error(message)
            self.items.pop()
            left, binds = self._applied(operator, [left]), notation.precedence
        return left

    def _applied(self, operator: Operation, args: list[Expr]) -> Expr:
        notation, token = self.choice[operator.notation], operator.token
        if len(args) < notation.operands:
            with meter:
                args.append(self.term(notation.right))
        start, end = min(token, args[0].start), max(token + 1, args[-1].end)
        result = Operation(start, end, token, notation, args)
        result.is_grouped = True
        return result
