"""How the printer spells names and operators, so that what it prints reads back in a scope."""

from typing import Final

from hcongr.context.constants import ALIASES, is_builtin
from hcongr.context.context import Context, Operator, generic
from hcongr.context.holes import Meta
from hcongr.context.notation import BUILTIN, COERCION, REWRITE, Notation, Notations
from hcongr.context.resolution import candidates, shortest_name
from hcongr.context.scope import Scope
from hcongr.kernel.terms import Const, Declaration, Local, Term
from hcongr.syntax.printer import DEFAULT_LIMIT, PLAIN, Printer
from hcongr.syntax.sugar import Vocabulary


def printer_in(
    scope: Scope, context: Context, detail: int = PLAIN, limit: int = DEFAULT_LIMIT
) -> Printer:
    """A printer for the terms of `context`. It is good until the scope moves."""
    scope.move(context.entries)
    return Printer(Words(scope, context.notations), detail, limit)


class Words(Vocabulary):
    """How the printer is to spell things so that they read back in a scope."""

    def __init__(self, scope: Scope, notations: Notations) -> None:
        self.scope = scope
        self._operators: dict[object, Notation] = {}
        for notation in notations.declared:
            if isinstance(notation, Operator):
                meaning = notation.meaning.term
                key = meaning.declaration if isinstance(meaning, Const) else meaning
                self._operators[key] = notation
        self._notations = notations

    def name_of(self, head: Term) -> str:
        if isinstance(head, Const):
            name, term = head.declaration.name, generic(head.declaration)
            alias = ALIASES.get(name)
            if alias is not None and self._means(alias, term):
                return alias
            naming = self._notations.naming
            binding = self.scope.find(name) if naming.namespace or naming.opened else None
            if binding is not None and binding.stands_for(term):
                return shortest_name(self.scope, naming, binding)
            return self.scope.spell_term(name, term)
        if isinstance(head, Meta):
            return head.name if head.name == "_" else f"?{head.name}"
        assert isinstance(head, Local)
        binding = self.scope.binding_of(head)
        return head.name if binding is None else self.scope.spell(binding)

    def _means(self, name: str, term: Term) -> bool:
        found = candidates(self.scope, self._notations.naming, name)
        return len(found) == 1 and found[0].stands_for(term)

    def is_taken(self, name: str) -> bool:
        notations = self._notations
        return name in notations.symbols or bool(candidates(self.scope, notations.naming, name))

    def is_builtin(self, declaration: Declaration) -> bool:
        return is_builtin(declaration)

    def notation_for(self, head: Term) -> Notation | None:
        found = self._operators.get(head.declaration if isinstance(head, Const) else head)
        if found is None and isinstance(head, Const) and self.is_builtin(head.declaration):
            found = _BY_NAME.get(head.declaration.name)
        current = found and self._notations.current(found.fixity, found.symbol)
        return found if current and found in current.meanings() else None


_BY_NAME: Final = {n.name: n for n in BUILTIN.declared if not n.flipped} | {
    "Int.ofNat": BUILTIN.leading[COERCION],
    "Eq.rec": BUILTIN.trailing[REWRITE],
}
