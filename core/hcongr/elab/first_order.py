"""Reads first-order text straight from its tokens, without a syntax tree or a hole.

Generated files, and the questions that programs ask, are mostly of this form:

    command  ::=  variable ( name … : term )
    term     ::=  side  |  side = side
    side     ::=  name atom …  |  ( term )
    atom     ::=  name  |  ( term )

A name is a variable or an axiom of the document. Each argument is explicit and has the very type
that its function takes, so nothing is left to infer. On any other text the answer is None, and the
elaborator reads it from the start. Tests check that the two agree.
"""

from typing import Final

from hcongr.context import variables
from hcongr.context.context import AXIOM, Context
from hcongr.context.naming import SOFT_KEYWORDS
from hcongr.context.scope import Scope
from hcongr.context.versions import Entry
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import EXPLICIT, Const, Local, Pi, Sort, Term, app
from hcongr.proof.logic import cite_at
from hcongr.syntax.cursor import Cursor
from hcongr.syntax.lexer import END, Tokens

_MAX_TOKENS: Final = 100  # so few that the reader's recursion needs no meter


def first_order_term(scope: Scope, context: Context, tokens: Tokens) -> Term | None:
    """The term that is all of `tokens`."""
    if not _is_worth_trying(context, tokens):
        return None
    reader = _Reader(scope, context, tokens)
    term = reader.term()
    return term if reader.word == END else None


def first_order_variables(scope: Scope, context: Context, tokens: Tokens) -> list[Entry] | None:
    """What a `variable` command declares."""
    if tokens.words[0] != "variable" or not _is_worth_trying(context, tokens):
        return None
    return _Reader(scope, context, tokens).variables()


def _is_worth_trying(context: Context, tokens: Tokens) -> bool:
    return len(tokens.words) <= _MAX_TOKENS and not context.notations.has_own


class _Reader(Cursor):
    def __init__(self, scope: Scope, context: Context, tokens: Tokens) -> None:
        super().__init__(tokens, context.notations)
        scope.move(context.entries)
        scope.index.follow(context.facts)
        self._scope = scope

    def variables(self) -> list[Entry] | None:
        if not (self.accept("variable") and self.accept("(")):
            return None
        first = self.index
        while self._at_ordinary_name():
            self.advance()
        after = self.index
        type = self.term() if after > first and self.accept(":") else None
        if type is None or not self.accept(")") or self.word != END:
            return None
        if not isinstance(infer(type), Sort):
            return None
        entries: list[Entry] = []
        for token in range(first, after):
            name = self.words[token]
            binding = variables.variable(self._scope, name, Local(name, type))
            binding.token = token
            entries.append(binding)
        return entries

    def term(self) -> Term | None:
        lhs = self._side()
        if lhs is None or not self.accept("="):
            return lhs
        rhs, type = self._side(), infer(lhs)
        if rhs is None or infer(rhs) is not type or not isinstance(type, (Local, Const)):
            return None
        return cite_at("Eq", type, [lhs, rhs])

    def _side(self) -> Term | None:
        is_name = self.word != "("
        term = self._atom()
        if term is None:
            return None
        type = infer(term)
        while is_name and (self.word == "(" or self.at_name()):
            if not isinstance(type, Pi) or type.body.loose:
                return None
            arg = self._atom()
            if arg is None or infer(arg) is not type.domain or _takes_implicit(type.body):
                return None
            term, type = app(term, arg), type.body
        return term

    def _atom(self) -> Term | None:
        if self.accept("("):
            inner = self.term()
            return inner if self.accept(")") else None
        term = self._named() if self._at_ordinary_name() else None
        if term is None or _takes_implicit(infer(term)):
            return None
        self.advance()
        return term

    def _at_ordinary_name(self) -> bool:
        return self.at_name() and self.word not in SOFT_KEYWORDS

    def _named(self) -> Term | None:
        """The document's variable or axiom that the word here names, if it can mean nothing else.

        An axiom's name may have a second meaning inside a namespace, or as a field if it has a dot.
        """
        binding = self._scope.find(self.word) if self.word in self._scope.names else None
        if binding is None or binding.is_variable:
            return None if binding is None else binding.term
        naming = self.notations.naming
        if binding.role != AXIOM or naming.namespace or naming.opened or "." in self.word:
            return None
        term = binding.term
        return term if isinstance(term, Const) and not term.levels else None


def _takes_implicit(type: Term) -> bool:
    return isinstance(type, Pi) and type.mode != EXPLICIT
