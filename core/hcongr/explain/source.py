"""A proof term as source text, with a `let` for each part that is shared, long or deep."""

import re
from collections import Counter
from typing import Final

from hcongr.context.constants import builtin
from hcongr.context.context import SHADOWED, Context
from hcongr.context.variables import variable
from hcongr.elab.vocabulary import printer_in
from hcongr.explain.calc.idioms import tidied
from hcongr.explain.fields import show_with_fields
from hcongr.explain.read_back import proves
from hcongr.explain.visible import explicitness, visible_parts
from hcongr.kernel.checker import infer, is_proof, is_proposition
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import (
    EXPLICIT,
    IMPLICIT,
    INSTANCE,
    App,
    Binder,
    Lambda,
    Local,
    Pi,
    Term,
    args_of,
    declaration_of,
    head_of,
)
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import is_name
from hcongr.syntax.printer import CAREFUL, ELLIPSIS, FULL, NO_LIMIT, PLAIN

# Sizes count the leaves of a term as it is printed.
_MAX_REPEATED: Final = 8  # a larger part is written only once
_MAX_PROOF: Final = 24  # a larger proof gets a line of its own, in the readable forms
_MAX_SIZE: Final = 400  # and so does any larger term, which also bounds the nesting
_MAX_READABLE: Final = 20_000  # parts; reading more than that back takes too long
_MAX_INFERRED: Final = 10**8  # text times statement, since a hidden argument can be that large
_BRACKETS: Final = {EXPLICIT: "()", IMPLICIT: "{}", INSTANCE: "[]"}
_TRANSPORTS: Final = (builtin("Eq.mpr"), builtin("Iff.mpr"))
_WITH_MOTIVES: Final = (builtin("Eq.subst"), builtin("Exists.intro"))
_STYLES: Final = [
    (True, PLAIN, False),
    (True, PLAIN, True),
    (True, CAREFUL, True),
    (False, CAREFUL, True),
]
_OURS: Final = re.compile(r"[st]\d+")


class _TooLong(Exception):
    pass


def source_of(engine: Engine, context: Context, statement: Term, proof: Term) -> str:
    """The most readable text that the kernel accepts again, or else one that leaves nothing out."""
    for is_tidy, detail, is_wary in _STYLES:
        try:
            text = _Writer(engine, detail, is_wary, is_tidy).block(context, proof, "\n  ")
        except _TooLong:
            break
        if len(text) * min(statement.size, _MAX_READABLE // 2) > _MAX_INFERRED:
            break
        if proves(engine.scope, context, text, statement, proof):
            return text
    return explicit_source_of(engine, context, proof)


def explicit_source_of(
    engine: Engine, context: Context, proof: Term, is_one_line: bool = False
) -> str:
    """Text that leaves nothing out, and so elaborates to `proof` itself."""
    return _Writer(engine, FULL, False).block(context, proof, " " if is_one_line else "\n  ")


class _Writer:
    """A wary one gives the implicit arguments that elaboration often fails to find.

    A tidy one leaves out the steps that a person would.
    """

    def __init__(self, engine: Engine, detail: int, is_wary: bool, is_tidy: bool = False) -> None:
        self._is_tidy = is_tidy
        self._spelt_out: set[Term] | None = set() if is_wary else None
        self._engine = engine
        self._detail = detail
        self._aliases: dict[Term, str] = {}
        self._counts: Counter[str] = Counter()
        self._bound: set[str] = set()  # the names of binders that look like ours

    def block(self, context: Context, term: Term, gap: str) -> str:
        """Its binders are opened, so that parts which mention them can be named too."""
        head = ""
        if isinstance(term, Lambda) and term.domain.size <= _MAX_SIZE and gap != " ":
            context, head, term = self._opened(context, term)
        if self._is_tidy and term.size <= _MAX_READABLE and is_proof(term):
            shorter = tidied(term)
            term = shorter if shorter.flags == term.flags else term  # the axioms are as reported
        plan = _Plan(term, self._aliases, self._detail, self._spelt_out)
        self._bound.update(name for name in plan.binder_names if _OURS.fullmatch(name))
        lines = [self._let(context, part, plan) for part in plan.named if part is not term]
        lines.append(self._value(context, term, plan))
        for part in plan.named:
            self._aliases.pop(part, None)
        return (head + gap if head and len(lines) > 1 else head and f"{head} ") + gap.join(lines)

    def _let(self, context: Context, part: Term, plan: "_Plan") -> str:
        type = infer(part)
        ascription = f" : {self._show(context, type)}" if part in plan.typed else ""
        value = self._value(context, part, plan)
        name = self._fresh(context, "s" if is_proposition(type) else "t")
        # Without `@`, a name would be given its implicit arguments at once.
        self._aliases[part] = "@" * (isinstance(type, Pi) and type.mode != EXPLICIT) + name
        return f"let {name}{ascription} := {value};"

    def _value(self, context: Context, term: Term, plan: "_Plan") -> str:
        """One line, since the layout of a `let` depends on the column where it is put."""
        if not isinstance(term, Binder) or term not in plan.opened:
            return self._show(context, term)
        context, head, body = self._opened(context, term)
        with meter:
            return f"{head} {self.block(context, body, ' ')}"

    def _opened(self, context: Context, first: Binder) -> tuple[Context, str, Term]:
        """A large domain is not opened, unless it is the first: that has been planned for."""
        words = ["fun" if isinstance(first, Lambda) else "∀"]
        values: list[Term] = []
        term: Term = first
        while isinstance(term, Binder) and type(term) is type(first):
            if term.domain.size > _MAX_SIZE and values:
                break
            domain = instantiate(term.domain, values)
            shown = self._show(context, domain)
            local = Local(self._name_for(context, term.name, domain), domain, term.mode)
            context = context.extended([variable(self._engine.scope, local.name, local)])
            brackets = _BRACKETS[term.mode]
            words.append(f"{brackets[0]}{local.name} : {shown}{brackets[1]}")
            values.append(local)
            term = term.body
        head = " ".join(words) + (" =>" if isinstance(first, Lambda) else ",")
        return context, head, instantiate(term, values)

    def _is_taken(self, context: Context, name: str) -> bool:
        self._engine.scope.move(context.entries)
        return name in context.notations.symbols or self._engine.scope.find(name) is not None

    def _name_for(self, context: Context, wish: str, domain: Term) -> str:
        stem = wish.rstrip(SHADOWED)
        if not is_name(stem) or _OURS.fullmatch(stem):
            stem = "h" if is_proposition(domain) else "x"
        name = stem
        while self._is_taken(context, name):
            self._counts[stem + "_"] += 1
            name = f"{stem}_{self._counts[stem + '_']}"
        return name

    def _fresh(self, context: Context, stem: str) -> str:
        while True:
            meter.tick()
            self._counts[stem] += 1
            name = f"{stem}{self._counts[stem]}"
            if name not in self._bound and not self._is_taken(context, name):
                return name

    def _show(self, context: Context, term: Term) -> str:
        limit = NO_LIMIT if self._detail == FULL else 20 * _MAX_SIZE
        printer = printer_in(self._engine.scope, context, self._detail, limit)
        printer.aliases, printer.spelt_out = self._aliases, self._spelt_out or set()
        is_plainest = self._detail == PLAIN and self._spelt_out is None
        text = show_with_fields(printer, term) if is_plainest else printer.show(term)
        if self._detail != FULL and ELLIPSIS in text:
            raise _TooLong
        return text


class _Plan:
    """Which closed parts of a term get names, in an order in which they can be defined."""

    def __init__(
        self, root: Term, aliases: dict[Term, str], detail: int, spelt_out: set[Term] | None
    ) -> None:
        self._spelt_out = spelt_out  # it adds to these
        self._aliases = aliases
        self._is_explicit = detail == FULL
        self.typed: set[Term] = set()  # these are written with their types
        self.opened: set[Term] = set()  # binders with large bodies, which get plans of their own
        self.binder_names: set[str] = set()
        self.named = self._choose(root)
        if not self._is_explicit and self.named:
            self.typed = set(self.named) - {root}
            self.named = self._choose(root)

    def _parts(self, term: Term) -> list[Term]:
        if term in self._aliases:
            return []
        if self._spelt_out is not None and _is_hard_to_infer(term):
            self._spelt_out.add(term)
        if isinstance(term, App) and (self._is_explicit or term in (self._spelt_out or ())):
            return [head_of(term), *args_of(term)]
        return visible_parts(term)

    def _survey(self, root: Term) -> tuple[dict[Term, list[Term]], Counter[Term]]:
        """The parts of each part, bottom up, and how often each is used."""
        found: dict[Term, list[Term]] = {}
        uses: Counter[Term] = Counter([root])
        seen: set[Term] = set()
        todo: list[tuple[Term, list[Term] | None]] = [(root, None)]
        while todo:
            meter.tick()
            term, parts = todo.pop()
            if parts is not None:
                found[term] = parts
            elif term not in seen and term.size > 1:
                seen.add(term)
                parts = self._parts(term)
                todo.append((term, parts))
                below = [infer(term), *parts] if term in self.typed else parts
                uses.update(below)
                todo += [(part, None) for part in reversed(below)]
                if len(seen) > _MAX_READABLE and not self._is_explicit:
                    raise _TooLong
        return found, uses

    def _choose(self, root: Term) -> list[Term]:
        found, uses = self._survey(root)
        sizes: dict[Term, int] = {}  # of the parts without names
        needs_name: set[Term] = set()  # `@` cannot stand before a `fun`
        for term, parts in found.items():
            if isinstance(term, App) and parts and _takes_implicits(parts[0]):
                needs_name.add(parts[0])
        named: list[Term] = []
        for term, parts in found.items():
            meter.tick()
            size = min(sum([sizes.get(part, 1) for part in parts]), 1 << 30) or 1
            if isinstance(term, Binder):
                self.binder_names.add(term.name.rstrip(SHADOWED))
                if term.body.loose and sizes.get(term.body, 1) > 2 * _MAX_PROOF:
                    self.opened.add(term)
            is_forced = term in self.opened or term in self.typed or term in needs_name
            if parts and not term.loose and (is_forced or self._deserves(term, size, uses[term])):
                named.append(term)
            else:
                sizes[term] = size
        return named

    def _deserves(self, term: Term, size: int, uses: int) -> bool:
        if size > _MAX_SIZE or (uses > 1 and size > 2 * _MAX_REPEATED):
            return True
        is_worth = uses > 1 and size > _MAX_REPEATED // 2
        is_long = size > _MAX_PROOF and not self._is_explicit
        return (is_worth or is_long) and is_proposition(infer(term))


def _is_hard_to_infer(term: Term) -> bool:
    """A motive, or an instance that holds only by an equation."""
    if not isinstance(term, App):
        return False
    if isinstance(declaration_of(term), Recursor) or declaration_of(term) in _WITH_MOTIVES:
        return True
    hidden = [
        a for a, is_shown in zip(args_of(term), explicitness(term), strict=True) if not is_shown
    ]
    return any(declaration_of(arg) in _TRANSPORTS for arg in hidden)


def _takes_implicits(term: Term) -> bool:
    while isinstance(term, Lambda):
        if term.mode != EXPLICIT:
            return True
        term = term.body
    return False
