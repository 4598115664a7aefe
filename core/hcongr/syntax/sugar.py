"""Prints applications that have a syntax of their own: operators, literals, `if` and `match`."""

from typing import Final

from hcongr.context.cases import Matcher
from hcongr.context.notation import APPLICATION, ARGUMENT, COERCION, MAX, REWRITE, Notation
from hcongr.kernel.terms import (
    App,
    Binder,
    Const,
    Declaration,
    Lambda,
    Numeral,
    Term,
    args_of,
    head_of,
)
from hcongr.syntax.arms import arms_of, unfolded
from hcongr.syntax.quotes import quote

ELLIPSIS: Final = "⋯"
_QUANTIFIERS: Final = {"Exists": "∃", "Sigma": "Σ"}
_CONDITIONALS: Final = {"ite": "if", "dite": "if", "cond": "bif"}
_ARITIES: Final = {
    "Function.comp": 2,
    **dict.fromkeys(_CONDITIONALS, 3),
}  # the result may be applied


class Vocabulary:
    """How names and operators are spelt in some scope."""

    def name_of(self, head: Term) -> str:
        raise NotImplementedError

    def is_taken(self, name: str) -> bool:
        raise NotImplementedError

    def is_builtin(self, declaration: Declaration) -> bool:
        raise NotImplementedError

    def notation_for(self, head: Term) -> Notation | None:
        raise NotImplementedError


class SugarPrinter:
    """A method that writes a term says how tightly that binds. `Printer` has the abstract ones."""

    def __init__(self, words: Vocabulary, is_plain: bool) -> None:
        self.words = words
        self._is_plain = is_plain  # syntax that leaves much to be inferred is welcome
        self.aliases: dict[Term, str] = {}  # closed terms to print as names that no binder has
        self._out: list[str] = []
        self._bound: list[tuple[str, Term]] = []  # name and type, the innermost last
        self._left = 0

    def _term(self, term: Term, precedence: int) -> None:
        raise NotImplementedError

    def _bare(self, term: Term) -> int:
        raise NotImplementedError

    def _under(self, name: str, binder: Binder, precedence: int) -> None:
        raise NotImplementedError

    def _binders(self, opening: str, first: Binder, separator: str) -> int:
        raise NotImplementedError

    def _fresh(self, *binders: Binder) -> str:
        raise NotImplementedError

    def _match(self, head: Const, matcher: Matcher, args: list[Term]) -> int:
        arms = arms_of(head, matcher, args) if self._is_plain else None
        if not arms:
            return self._bare(unfolded(head, matcher, args))
        extra = args[matcher.arity :]
        self._out.append("(match " if extra else "match ")
        self._listed(args[matcher.params + 1 : matcher.first_arm])
        self._out.append(" with")
        for arm in arms:
            outer = len(self._bound)
            for binder in arm.binders:
                self._bound.append((self._fresh(binder), binder.domain))
            self._out.append(" | ")
            self._listed(arm.patterns)
            self._out.append(" => ")
            self._term(arm.body, 0 if arm is arms[-1] else 1)
            del self._bound[outer:]
        self._out.append(")" if extra else "")
        for arg in extra:
            self._out.append(" ")
            self._term(arg, ARGUMENT)
        return APPLICATION if extra else 0

    def _listed(self, terms: list[Term]) -> None:
        for position, term in enumerate(terms):
            self._out.append(", " if position else "")
            self._term(term, 1)

    def _sugar(self, term: Term, head: Term, args: list[Term]) -> int:
        """Write `term` in a notation, if it has one. Otherwise the answer is negative."""
        name = self._builtin_name(head)
        if name == "OfNat.ofNat" and len(args) == 1 and isinstance(args[0], Numeral):
            self._out.append(str(args[0].value))
            return MAX
        if name in _CONDITIONALS and len(args) == 3:
            return self._conditional(name, args)
        if name in ("Char.mk", "String.ofList") and len(args) == 1:
            return self._quoted(term, name == "String.ofList")
        if len(args) > _ARITIES.get(name, len(args)) and isinstance(term, App):
            self._term(term.fn, APPLICATION)
            self._out.append(" ")
            self._term(term.arg, ARGUMENT)
            return APPLICATION
        if name == "Prod.mk" and len(args) == 2:
            while self._builtin_name(head_of(args[-1])) == name and len(args_of(args[-1])) == 4:
                if args[-1] in self.aliases or len(args) > self._left:
                    break
                args = args[:-1] + args_of(args[-1])[2:]
            return self._enclosed("()", args)
        if name == "Subtype" and len(args) == 1 and isinstance(args[0], Lambda):
            return self._subtype(args[0])
        if name in _QUANTIFIERS and len(args) == 1 and isinstance(args[0], Lambda):
            return self._binders(_QUANTIFIERS[name], args[0], ", ")
        if name == "List.nil" or name == "List.cons":
            items = self._items(term)
            if items is not None:
                return self._enclosed("[]", items)
        notation = self.words.notation_for(head)
        if notation is None or notation.operands != len(args):
            return -1
        if notation.name in (COERCION, REWRITE) and not self._is_plain:
            return -1  # what these mean depends on the expected type
        return self._operation(notation, args[::-1] if notation.name == REWRITE else args)

    def _operation(self, notation: Notation, args: list[Term]) -> int:
        if notation.fixity == "prefix":
            # `- -x` must not become a comment, nor a word run into its operand.
            self._out.append(notation.symbol)
            gap = len(self._out)
            self._term(args[0], notation.right)
            following = "".join(self._out[gap : gap + 4])[:1]
            if notation.symbol[-1].isalnum() or not (following.isalnum() or following in "([¬"):
                self._out[gap - 1] += " "
        else:
            self._term(args[0], max(notation.left, 1))
            is_tight = notation.fixity == "postfix" and not notation.symbol[0].isalpha()
            self._out.append(notation.symbol if is_tight else f" {notation.symbol}")
            if notation.operands == 2:
                self._out.append(" ")
                self._term(args[1], max(notation.right, 1))
        return notation.precedence

    def _items(self, term: Term) -> list[Term] | None:
        """Those of a list that is written out."""
        items: list[Term] = []
        while self._builtin_name(head_of(term)) == "List.cons" and len(args_of(term)) == 3:
            _, item, term = args_of(term)
            items.append(item)
        return items if self._builtin_name(head_of(term)) == "List.nil" else None

    def _quoted(self, term: Term, is_string: bool) -> int:
        characters = self._items(args_of(term)[0]) if is_string else [term]
        codes = [
            c.arg.value
            for c in characters or []
            if isinstance(c, App) and self._builtin_name(c.fn) == "Char.mk"
            if isinstance(c.arg, Numeral)
        ]
        text = quote(codes, '"' if is_string else "'")
        if characters is None or len(codes) < len(characters) or text is None:
            return -1
        self._out.append(text)
        return MAX

    def _conditional(self, function: str, args: list[Term]) -> int:
        branches = [arg for arg in args[1:] if function == "dite" and isinstance(arg, Lambda)]
        keyword = _CONDITIONALS[function]
        if function == "dite" and len(branches) < 2:
            return -1
        if any(self.words.is_taken(word) for word in (keyword, "then", "else")):
            return -1
        proof = self._fresh(*branches) if branches else ""
        self._out.append(f"{keyword} {proof} : " if proof else f"{keyword} ")
        self._term(args[0], 0)
        for i, word in enumerate((" then ", " else ")):
            self._out.append(word)
            if branches:
                self._under(proof, branches[i], 0)
            else:
                self._term(args[i + 1], 0)
        return 0

    def _subtype(self, predicate: Lambda) -> int:
        name = self._fresh(predicate)
        name = "_x" if name == "_" else name
        self._out.append(f"{{{name} : ")
        self._term(predicate.domain, 0)
        self._out.append(" // ")
        self._under(name, predicate, 0)
        self._out.append("}")
        return MAX

    def _builtin_name(self, head: Term) -> str:
        if isinstance(head, Const) and self.words.is_builtin(head.declaration):
            return head.declaration.name
        return ""

    def _enclosed(self, brackets: str, items: list[Term]) -> int:
        self._out.append(brackets[0])
        for i, item in enumerate(items):
            self._out.append(", " if i else "")
            if self._left < 0:
                self._out.append(ELLIPSIS)
                break
            self._term(item, 0)
        self._out.append(brackets[1])
        return MAX
