"""Elaborating a term: one case for each kind of syntax, and the operators."""

from typing import Final

from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import Operator
from hcongr.context.notation import Notation
from hcongr.context.positions import SourceError
from hcongr.elab import binders, literals, references
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.elab.notes import Occurrence
from hcongr.kernel import levels
from hcongr.kernel.declare import axiom
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, HAS_HOLE, Term, app, const, pi, sort, var
from hcongr.syntax.tree import (
    Abstraction,
    Application,
    Ascription,
    Assignments,
    Bracketed,
    Expr,
    Field,
    Hole,
    Let,
    Name,
    Number,
    Operation,
    Sorry,
    Syntax,
    Universe,
)

SORRY: Final = axiom("sorry", ["u"], pi("α", sort(levels.variable("u")), var(0)), ADMITTED)


class TermElaborator(Elaborator):
    def term(self, syntax: Expr, expected: Term | None) -> Term:
        if isinstance(syntax, Ready):
            return syntax.term
        if isinstance(syntax, Name):
            result = references.apply_name(self, syntax, [], expected, syntax)
        else:
            with meter:
                result = self._compound(syntax, expected)
        if self.notes is not None:
            self.notes.occurrences.append(Occurrence(syntax, result, self.scope.link))
        return result

    def _compound(self, syntax: Expr, expected: Term | None) -> Term:
        if isinstance(syntax, Application):
            return self._application(syntax.fn, syntax.args, expected, syntax)
        if isinstance(syntax, Operation):
            return self._operation(syntax, expected)
        if isinstance(syntax, Abstraction):
            if syntax.former == "fun":
                return binders.function(self, syntax, expected)
            if syntax.former == "∀":
                return binders.function_type(self, syntax)
            return binders.quantified(self, syntax)
        if isinstance(syntax, Number):
            return literals.number(self, syntax, expected)
        if isinstance(syntax, Universe):
            return sort(references.level(self, syntax.level))
        if isinstance(syntax, Field):
            return self._application(syntax, [], expected, syntax)
        if isinstance(syntax, Bracketed):
            return literals.bracketed(self, syntax, expected)
        if isinstance(syntax, Ascription):
            return self.check(syntax.value, self.type(syntax.type))
        if isinstance(syntax, Let):
            return binders.let(self, syntax, expected)
        if isinstance(syntax, Assignments):
            return literals.assignments(self, syntax, expected)
        type = expected or self.fresh_type(syntax, "the type of this term")
        if isinstance(syntax, Hole):
            return self.fresh(type, syntax, "this `_`")
        assert isinstance(syntax, Sorry)
        self.first_sorry = self.first_sorry or syntax
        return app(const(SORRY, [self.level_of(type)]), type)

    def _application(
        self, fn: Expr, args: list[Expr], expected: Term | None, where: Syntax
    ) -> Term:
        if isinstance(fn, Name):
            return references.apply_name(self, fn, args, expected, where)
        if isinstance(fn, Field):
            subject = Ready(fn.subject, self.term(fn.subject, None))
            dot = Syntax(fn.end - 1, fn.end)
            return references.apply_field(self, subject, fn.name, args, expected, dot, 1)
        return apply_to(self, self.term(fn, None), args, expected, where)

    def _operation(self, syntax: Operation, expected: Term | None) -> Term:
        notation = syntax.notation
        if notation.overloads is None:
            return self._operator(notation, syntax.args, expected, syntax)
        # The operands are read once, or nested overloads would take exponential time.
        terms = [self.term(arg, None) for arg in syntax.args]
        operands: list[Expr] = [Ready(arg, terms[i]) for i, arg in enumerate(syntax.args)]
        meanings = [notation]
        while (earlier := meanings[-1].overloads) is not None:
            meanings.append(earlier)
        is_open = expected is None or self.is_unknown(expected)
        if is_open and all(self.is_unknown(self.type_of(term)) for term in terms):
            meanings.reverse()  # nothing says that `2 + 2` is not about `Nat`
        first_error: SourceError | None = None
        for meaning in meanings:
            mark, link, waiting = self.mark(), self.scope.link, list(self.postponed)
            try:
                result = self._operator(meaning, operands, expected, syntax)
                type = self.type_of(result)
                if expected is None or self.unify(type, expected):
                    return result
                raise syntax.error(self.about_mismatch(result, type, expected))
            except SourceError as error:
                first_error = first_error or SourceError(error.message, error.start, error.end)
            self.restore(mark)
            self.scope.move(link)
            self.postponed = waiting
        assert first_error is not None
        raise first_error

    def _operator(
        self, notation: Notation, args: list[Expr], expected: Term | None, where: Syntax
    ) -> Term:
        if isinstance(notation, Operator):
            head = references.head_for(self, notation.meaning)
            return self.resolve(apply_to(self, head, args, expected, where))
        if notation.name == "Eq" or notation.name == "HEq" or notation.name == "Ne":
            return self.equation(notation.name, args[0], args[1])
        head = self.fresh_instance_of(PRELUDE[notation.name].term)
        return apply_to(self, head, args[::-1] if notation.flipped else args, expected, where)

    def equation(self, relation: str, left: Expr, right: Expr) -> Term:
        """The commonest terms need no metavariable: the left side gives the type."""
        waiting = len(self.postponed)
        lhs = self.term(left, None)
        type = self._type_for_equation(lhs)
        level = self.level_of(type)
        start = app(app(const(builtin(relation), [level]), type), lhs)
        if relation == "HEq":
            rhs = self.term(right, None)
            other = self._type_for_equation(rhs)
            if self.is_unknown(type) or self.is_unknown(other):
                self.agree_if_possible(type, other)
            if not self.unify_levels(level, self.level_of(other)):
                types = f"`{self.show(type)}` and `{self.show(other)}`"
                raise right.error(f"the types {types} lie in different universes")
            start = app(start, other)
        else:
            rhs = self.term(right, type)
            other = self.type_of(rhs)
            if other is not type and not self.agree(other, type):
                advice = "; `≍` compares terms of different types"
                raise right.error(self.about_mismatch(rhs, other, type) + advice)
        if len(self.postponed) > waiting:
            self.resume(False, waiting)
        return self.fill(app(start, rhs))

    def _type_for_equation(self, term: Term) -> Term:
        type = self.type_of(term)
        return self.resolve(self.fill(type) if type.flags & HAS_HOLE else type)
