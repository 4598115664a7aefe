"""Terms as source text."""

from typing import Final

from hcongr.context.cases import Matcher
from hcongr.context.naming import SOFT_KEYWORDS
from hcongr.context.notation import APPLICATION, ARGUMENT, ARROW, MAX
from hcongr.context.shifting import mentions, shift
from hcongr.kernel import levels
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    EXPLICIT,
    IMPLICIT,
    INSTANCE,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    Var,
)
from hcongr.syntax.lexer import is_name
from hcongr.syntax.sugar import ELLIPSIS as ELLIPSIS
from hcongr.syntax.sugar import SugarPrinter, Vocabulary

DEFAULT_LIMIT: Final = 400
NO_LIMIT: Final = 1 << 60

# How much to spell out.
PLAIN: Final = 0  # no implicit arguments
CAREFUL: Final = 1  # those that the explicit arguments do not determine
FULL: Final = 2  # all of them, and universe levels where they cannot be inferred

_GROUPED: Final = 100  # binders share their type, as in `(x y : A)`, if it is smaller than this
_BRACKETS: Final = {EXPLICIT: "()", IMPLICIT: "{}", INSTANCE: "[]"}
_RESERVED: Final = (*SOFT_KEYWORDS, "then", "else")


class Printer(SugarPrinter):
    """Prints terms as source text.

    `limit` bounds the subterms shown, since a small DAG can be an enormous tree.
    """

    def __init__(self, words: Vocabulary, detail: int = PLAIN, limit: int = DEFAULT_LIMIT) -> None:
        super().__init__(words, detail == PLAIN)
        self.detail = detail
        self.limit = limit
        self.spelt_out: set[Term] = set()  # applications to print with their implicit arguments

    def show(self, term: Term, precedence: int = 0) -> str:
        self._out, self._bound, self._left = [], [], self.limit
        self._term(term, precedence)
        return "".join(self._out)

    def _term(self, term: Term, precedence: int) -> None:
        self._left -= 1
        if term in self.aliases:
            self._out.append(self.aliases[term])
        elif self._left < 0 and term.size > 1:
            self._out.append(ELLIPSIS)
        else:
            opening = len(self._out)
            self._out.append("")
            with meter:
                binds = self._bare(term)
            if binds < precedence:
                self._out[opening] = "("
                self._out.append(")")

    def _bare(self, term: Term) -> int:
        """Write `term` without brackets, and say how tightly that binds."""
        if isinstance(term, Sort):
            text = _universe(term.level)
            self._out.append(text)
            return APPLICATION if " " in text else MAX
        if isinstance(term, Numeral):
            self._out.append(str(term.value))
            return MAX
        if isinstance(term, Pi) and term.mode == EXPLICIT and not mentions(term.body):
            self._term(term.domain, ARROW + 1)
            self._out.append(" → ")
            self._under("_", term, ARROW if not isinstance(term.body, Pi) else 0)
            return ARROW
        if isinstance(term, Pi):
            return self._binders("∀", term, ", ")
        if isinstance(term, Lambda):
            return self._binders("fun", term, " => ")
        return self._application(term)

    def _under(self, name: str, binder: Binder, precedence: int) -> None:
        self._bound.append((name, binder.domain))
        self._term(binder.body, precedence)
        self._bound.pop()

    def _binders(self, opening: str, first: Binder, separator: str) -> int:
        outer = len(self._bound)
        self._out.append(opening)
        term: Term = first
        while isinstance(term, Binder) and self._continues(first, term, opening):
            brackets, domain = _BRACKETS[term.mode], term.domain
            group = [term]
            while isinstance(after := group[-1].body, Binder) and domain.size < _GROUPED:
                if after.mode != term.mode or after.domain is not shift(domain, len(group)):
                    break
                if not self._continues(first, after, opening):
                    break
                group.append(after)
            self._out.append(f" {brackets[0]}")
            names = len(self._out)
            self._out.append("")
            self._term(domain, 0)
            self._out.append(brackets[1])
            for binder in group:
                self._bound.append((self._fresh(binder), domain))
            self._out[names] = " ".join([name for name, _ in self._bound[-len(group) :]]) + " : "
            term = group[-1].body
        self._out.append(separator)
        self._term(term, 0)
        del self._bound[outer:]
        return 0

    def _continues(self, first: Binder, binder: Binder, opening: str) -> bool:
        if binder is first:
            return True
        if type(binder) is not type(first) or opening not in ("∀", "fun") or self._left < 0:
            return False
        if binder in self.aliases:
            return False
        return isinstance(binder, Lambda) or binder.mode != EXPLICIT or mentions(binder.body)

    def _fresh(self, *binders: Binder) -> str:
        """One name for the binders, that captures nothing."""
        written = binders[0].name
        if not is_name(written) and not any(mentions(binder.body) for binder in binders):
            return "_"
        base = written.rstrip("✝") if is_name(written) else "x"
        name, count = base, 0
        taken = {*_RESERVED, *[bound for bound, _ in self._bound]}
        while name in taken or (self.words.is_taken(name) and self._shows(binders, name)):
            count += 1
            name = f"{base}_{count}"
        return name

    def _shows(self, binders: tuple[Binder, ...], name: str) -> bool:
        """Whether a variable or constant under the binders might be spelt with `name`."""
        seen: set[Term] = set()
        todo = [binder.body for binder in binders]
        while todo:
            meter.tick()
            term = todo.pop()
            if term in seen or term in self.aliases:
                continue
            seen.add(term)
            if isinstance(term, App):
                todo += [term.fn, term.arg]
            elif isinstance(term, Binder):
                todo += [term.domain, term.body]
            elif (isinstance(term, Local) and term.name == name) or (
                isinstance(term, Const) and self.words.name_of(term).partition(".")[0] == name
            ):
                return True
        return not is_name(name) or self.detail == FULL

    def _application(self, term: Term) -> int:
        args: list[Term] = []
        head = term
        while isinstance(head, App) and (head is term or head not in self.aliases):
            args.append(head.arg)
            head = head.fn
        args.reverse()
        if isinstance(head, Const) and isinstance(head.declaration, Matcher):
            return self._match(head, head.declaration, args)
        binders = self._signature(head)
        hidden = [i < len(binders) and binders[i].mode != EXPLICIT for i in range(len(args))]
        spelt_out = self._needs_implicits(binders, len(args)) or head in self.aliases
        spelt_out = spelt_out or term in self.spelt_out
        shown = args if spelt_out else [arg for i, arg in enumerate(args) if not hidden[i]]
        if not spelt_out and isinstance(head, (Const, Local)):
            binds = self._sugar(term, head, shown)
            if binds >= 0:
                return binds
        if head in self.aliases and head is not term:
            self._out.append("@" + self.aliases[head].lstrip("@"))
        elif isinstance(head, (Const, Local, Var)):
            # Where its type has to be unfolded, more of them may come to light.
            has_implicits = len(args) > len(binders) or any(b.mode != EXPLICIT for b in binders)
            self._out.append(("@" if spelt_out and has_implicits else "") + self._name(head))
        elif isinstance(head, Binder):
            self._term(head, MAX)
        else:
            self._out.append(self.words.name_of(head))
            return MAX
        for arg in shown:
            self._out.append(" ")
            self._term(arg, ARGUMENT)
        return APPLICATION if shown else MAX

    def _name(self, head: Term) -> str:
        if isinstance(head, Var):
            return self._bound[-head.index - 1][0] if head.index < len(self._bound) else "_"
        name = self.words.name_of(head)
        if isinstance(head, Const) and head.levels and self.detail == FULL:
            name += ".{" + ", ".join([_level(level) for level in head.levels]) + "}"
        return name

    def _signature(self, head: Term) -> list[Pi]:
        type: Term | None = None
        if isinstance(head, Const):
            type = head.declaration.type
        elif isinstance(head, Local):
            type = head.type
        elif isinstance(head, Var) and head.index < len(self._bound):
            type = self._bound[-head.index - 1][1]
        binders: list[Pi] = []
        while isinstance(type, Pi):
            binders.append(type)
            type = type.body
        return binders

    def _needs_implicits(self, binders: list[Pi], given: int) -> bool:
        if self.detail == FULL:
            return True
        if given < len(binders) and binders[given].mode != EXPLICIT:
            return True  # written plainly, it would get that argument too
        for i, binder in enumerate(binders[:given] if self.detail == CAREFUL else []):
            later = range(i + 1, min(given, len(binders)))
            if binder.mode == IMPLICIT and not any(
                binders[j].mode == EXPLICIT and mentions(binders[j].domain, j - i - 1)
                for j in later
            ):
                return True
        return False


def _level(level: Level) -> str:
    return "_" if level.has_hole else str(level)


def _universe(level: Level) -> str:
    if level is levels.ZERO:
        return "Prop"
    if level is levels.ONE:
        return "Type"
    below = levels.minus(level, 1)
    if below is None:
        return f"Sort {levels.bracket(_level(level))}"
    return f"Type {levels.bracket(_level(below))}"
