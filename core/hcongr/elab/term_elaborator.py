"""Elaborating a term: one case for each kind of syntax."""

from contextlib import suppress
from functools import partial
from typing import Final

from hcongr.context.constants import PRELUDE
from hcongr.context.positions import SourceError, TokenRange
from hcongr.elab import binders, coercions, literals, operator_meanings, references, synthesis
from hcongr.elab.applications import apply_to
from hcongr.elab.elaborator import Elaborator, Ready, SelfTyping, Undecided
from hcongr.kernel import levels
from hcongr.kernel.declare import axiom
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import ADMITTED, Term, app, const, pi, sort, var
from hcongr.syntax.matches import Block, Match
from hcongr.syntax.tree import (
    Abstraction,
    Application,
    Ascription,
    Assignments,
    Bracketed,
    Conditional,
    Dotted,
    Expr,
    Field,
    Hole,
    Let,
    Name,
    Number,
    Operation,
    Quoted,
    Retyping,
    Sorry,
    Syntax,
    Tactic,
    Universe,
)

SORRY: Final = axiom("sorry", ["u"], pi("α", sort(levels.variable("u")), var(0)), ADMITTED)


class TermElaborator(Elaborator):
    def term(self, syntax: Expr, expected: Term | None) -> Term:
        if isinstance(syntax, Ready):
            return syntax.term
        if isinstance(syntax, Undecided):
            return syntax.decide(expected)
        if isinstance(syntax, Name):
            result = references.apply_name(self, syntax, [], expected, syntax)
        else:
            with meter:
                result = self._compound(syntax, expected)
        return self.note(syntax, result)

    def coerce(self, term: Term, actual: Term, expected: Term, where: Syntax) -> Term | None:
        return coercions.coerce(self, term, actual, expected, where)

    def as_proposition(self, term: Term, type: Term) -> Term | None:
        return coercions.as_proposition(self, term, type)

    def synthesise(self, type: Term, where: TokenRange) -> Term:
        return synthesis.synthesise(self, type, where)

    def choose_defaults(self) -> bool:
        return literals.choose_defaults(self)

    def _compound(self, syntax: Expr, expected: Term | None) -> Term:
        if isinstance(syntax, Application):
            if any(isinstance(arg, Dotted) for arg in syntax.args):
                return self._with_dotted_arguments(syntax, expected)
            return self._application(syntax.fn, syntax.args, expected, syntax)
        if isinstance(syntax, Operation):
            return operator_meanings.operation(self, syntax, expected)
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
        if isinstance(syntax, (Field, Dotted)):
            return self._application(syntax, [], expected, syntax)
        if isinstance(syntax, Bracketed):
            return literals.bracketed(self, syntax, expected)
        if isinstance(syntax, Ascription):
            return self._ascribed(syntax)
        if isinstance(syntax, Let):
            return binders.let(self, syntax, expected)
        if isinstance(syntax, Assignments):
            return literals.assignments(self, syntax, expected)
        if isinstance(syntax, Conditional):
            function = self.fresh_instance_of(PRELUDE[syntax.function].term)
            return apply_to(self, function, syntax.args, expected, syntax)
        if isinstance(syntax, Quoted):
            return literals.quoted(syntax)
        is_whole_match = isinstance(syntax, Match) and not syntax.is_partial
        if is_whole_match and (expected is None or self.is_unknown(expected)):
            # A later operand may widen its type, and then the coercions go to its alternatives.
            return self.postpone(SelfTyping(syntax, partial(self._block, syntax)), expected)
        if isinstance(syntax, (Block, Tactic)):
            return self._block(syntax, expected)
        type = expected or self.fresh_type(syntax, "the type of this term")
        if isinstance(syntax, Hole):
            return self.fresh(type, syntax, "this `_`")
        assert isinstance(syntax, Sorry)
        self.first_sorry = self.first_sorry or syntax
        return app(const(SORRY, [self.level_of(type)]), type)

    def _ascribed(self, syntax: Ascription) -> Term:
        """A solved hole has the type that it was made with, so instances are sought for that."""
        type = self.type(syntax.type)
        value = self.check(syntax.value, type)
        if not isinstance(syntax, Retyping) or self.type_of(value) is type:
            return value
        hole = self.fresh(type, syntax)
        self.solve(hole, value)
        return hole

    def _block(self, syntax: Expr, expected: Term | None) -> Term:
        from hcongr.elab.blocks import block  # many documents have none, and start sooner

        return block(self, syntax, expected)

    def _application(self, fn: Expr, args: list[Expr], expected: Term | None, where: Expr) -> Term:
        if isinstance(fn, Name):
            return references.apply_name(self, fn, args, expected, where)
        if isinstance(fn, Field):
            subject = Ready(fn.subject, self.term(fn.subject, None))
            dot = Syntax(fn.end - 1, fn.end)
            return references.apply_field(self, subject, fn.name, args, expected, dot, 1)
        if isinstance(fn, Dotted):
            return references.apply_dotted(self, fn, args, expected, where)
        return apply_to(self, self.term(fn, None), args, expected, where)

    def _with_dotted_arguments(self, syntax: Application, expected: Term | None) -> Term:
        """Where `f x .y` cannot be `f` of two arguments, it is `f x.y`."""
        start, parts = self.checkpoint(), [syntax.fn]
        try:
            return self._application(syntax.fn, syntax.args, expected, syntax)
        except SourceError as error:
            fault = SourceError(error.message, error.start, error.end)
        if any(fault.start == arg.start for arg in syntax.args):  # and not deeper inside
            for arg in syntax.args:
                if isinstance(arg, Dotted):
                    arg = Field(parts[-1].start, arg.end, parts.pop(), arg.name)
                parts.append(arg)
            self.rewind(start)
            with suppress(SourceError):
                return self._application(parts[0], parts[1:], expected, syntax)
        raise fault
