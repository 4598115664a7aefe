"""The state of elaborating one command: its binders, its holes, and the work that must wait."""

from typing import Final

from hcongr.context.constants import PRELUDE
from hcongr.context.context import BROKEN, HYPOTHESIS, VARIABLE, Binding, Context
from hcongr.context.holes import Meta
from hcongr.context.instances import InstanceSearch
from hcongr.context.positions import SourceError, TokenRange
from hcongr.context.scope import Scope
from hcongr.context.unify import Unifier
from hcongr.context.variables import is_instance
from hcongr.context.versions import Link
from hcongr.elab.notes import Mention, Notes, Region
from hcongr.elab.suggestions import about_unknown
from hcongr.elab.vocabulary import Words
from hcongr.kernel import levels
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import HAS_HOLE, INSTANCE, Sort, Term, sort
from hcongr.syntax.printer import FULL, PLAIN, Printer
from hcongr.syntax.tree import Expr, Hole, Name, Number, Syntax

_SHOWN: Final = 80  # subterms in a message


class Ready(Expr):
    """A term that is already elaborated, in the place of its syntax."""

    def __init__(self, where: Syntax, term: Term) -> None:
        super().__init__(where.start, where.end)
        self.term = term


class Postponed:
    """`syntax` waits until more is known of its type. Without syntax, an instance is wanted."""

    def __init__(self, meta: Meta, syntax: Expr | None, link: Link) -> None:
        self.meta = meta
        self.syntax = syntax
        self.link = link


class Elaborator(Unifier):
    def __init__(self, scope: Scope, context: Context, notes: Notes | None = None) -> None:
        super().__init__()
        scope.move(context.entries)
        scope.index.follow(context.facts)
        self.scope = scope
        self.context = context
        self.notes = notes
        self.postponed: list[Postponed] = []
        self.cited: dict[Binding, None] | None = None  # filled in if someone sets it
        self.first_sorry: Syntax | None = None
        self._instances: list[Binding] = []
        self._last_numbers: dict[str, int] = {}
        if notes is not None:
            notes.begin(self, context.entries)

    def term(self, syntax: Expr, expected: Term | None) -> Term:
        """`expected` is a hint, which the result need not meet."""
        raise NotImplementedError

    def check(self, syntax: Expr, expected: Term) -> Term:
        term = self.term(syntax, expected)
        actual = self.type_of(term)
        if actual is not expected and not self.agree(actual, expected):
            raise syntax.error(self.about_mismatch(term, actual, expected))
        return term

    def agree(self, actual: Term, expected: Term) -> bool:
        if self.unify(actual, expected):
            return True
        for default in (False, True):
            if self.postponed and (actual.flags | expected.flags) & HAS_HOLE:
                self.resume(default)
                if self.unify(actual, expected):
                    return True
        return False

    def agree_if_possible(self, a: Term, b: Term) -> None:
        """For two types that may differ: `0` has the type of `n` only if that has numerals."""
        mark, link, waiting = self.mark(), self.scope.link, list(self.postponed)
        try:
            if self.unify(a, b):
                self.resume(False)
        except SourceError:
            self.restore(mark)
            self.scope.move(link)
            self.postponed = waiting

    def type(self, syntax: Expr) -> Term:
        if isinstance(syntax, Hole):
            return self.fresh_type(syntax, "this type")
        term = self.term(syntax, None)
        kind = self.type_of(term)
        if not isinstance(kind, Sort) and not self.agree(kind, sort(self.fresh_level())):
            shown = f"`{self.show(term)}` has type `{self.show(kind)}`"
            raise syntax.error(f"expected a type or a proposition, but {shown}")
        return term

    # Names.

    def lookup(self, name: Name) -> Binding:
        binding = self.scope.find(name.text)
        if binding is None:
            raise self.unknown(name, name.text)
        self.cite(binding, name, 0, name.text)
        return binding

    def cite(self, binding: Binding, where: Syntax, offset: int, text: str) -> None:
        if self.notes is not None:
            self.notes.mentions.append(Mention(where.start, offset, text, binding, False))
        if self.cited is not None:
            self.cited[binding] = None
        if binding.role == BROKEN:
            raise where.error(f"`{binding.name}` cannot be used, as its declaration has an error")

    def unknown(self, where: Syntax, name: str) -> SourceError:
        if self.scope.reads is not None:
            self.scope.reads.spelling = True
        # Which `hcongr_n` exist by now depends on what was checked before.
        builtin = list(PRELUDE.everything())
        return where.error(about_unknown(name, self.scope.names, builtin))

    def announce(self, binding: Binding, name: Name | None) -> None:
        if self.notes is not None and name is not None and name.text != "_":
            self.notes.mentions.append(Mention(name.start, 0, name.text, binding, True))

    def variable(self, name: Name | None, type: Term, mode: int, where: Syntax) -> Binding:
        """A new variable, not yet in scope. One without a name gets a name to be cited by."""
        is_hypothesis = self.level_of(type) is levels.ZERO
        if name is not None and name.text != "_":
            text = name.text
            local = self.open(text, type, mode)
        else:
            local = self.open("inst" if mode == INSTANCE else "_", type, mode)
            stem = "inst" if mode == INSTANCE else "premise" if is_hypothesis else ""
            text = self._next_name(stem) if stem else "_"
        role = HYPOTHESIS if is_hypothesis else VARIABLE
        binding = Binding(text, role, local, self.scope.origin, (name or where).start)
        binding.is_instance = is_instance(self.scope, local)
        self.announce(binding, name)
        return binding

    def _next_name(self, stem: str) -> str:
        """It looks near the last one, as a statement may have thousands of premises."""
        count = self._last_numbers.get(stem, 0)
        while count and self.scope.find(f"{stem}_{count}") is None:
            count -= 1
        name = self.scope.unused(stem, count + 1)
        self._last_numbers[stem] = int(name.rpartition("_")[2])
        return name

    def enter(self, binding: Binding, token: int) -> None:
        """Bring `binding` into scope, from `token` on."""
        if binding.is_instance:
            self._instances.append(binding)
        self.go_to(Link(self.scope.link, binding), token)

    def go_to(self, link: Link, token: int) -> None:
        self.scope.move(link)
        if self.notes is not None:
            self.notes.regions.append(Region(token, link))

    # Work that waits.

    def postpone(self, syntax: Expr, expected: Term | None) -> Term:
        type = expected or self.fresh_type(syntax, "the type of this term")
        meta = self.fresh(type, syntax, "this term")
        self.postponed.append(Postponed(meta, syntax, self.scope.link))
        return meta

    def instance(self, type: Term, where: Syntax) -> Term:
        meta = self.fresh(type, where, "an instance here")
        self.postponed.append(Postponed(meta, None, self.scope.link))
        return meta

    def resume(self, default: bool, start: int = 0) -> None:
        """Do what can be done. With `default`, a numeral whose type is still open is a `Nat`."""
        while len(self.postponed) > start:
            waiting = self.postponed[start:]
            del self.postponed[start:]
            done = 0
            for item in waiting:
                meter.tick()
                if self._attempt(item):
                    done += 1
                else:
                    self.postponed.append(item)
            if not done and not (default and self._default()):
                return

    def _default(self) -> bool:
        changed = False
        for item in self.postponed:
            if isinstance(item.syntax, Number) and self.is_unknown(item.meta.type):
                changed = self.unify(item.meta.type, naturals.type) or changed
        return changed

    def _attempt(self, item: Postponed) -> bool:
        meta, syntax = item.meta, item.syntax
        type = self.fill(meta.type)
        if self.is_unknown(type) if syntax else self.unsolved(type):
            return False
        if syntax is None and not self.is_unknown(meta):
            return True
        here = self.scope.link
        self.scope.move(item.link)
        value = self.check(syntax, type) if syntax else self._search(type, meta.where)
        if not self.unify(meta, value):
            found = f"`{self.show(value)}`, but its place needs `{self.show(meta)}`"
            raise meta.where.error(f"this term is {found}")
        self.scope.move(here)
        return True

    def _search(self, type: Term, where: TokenRange) -> Term:
        scope = self.scope
        if self.level_of(type) is levels.ZERO:
            entries = scope.link.since(self.context.entries)
            nearby = [e for e in entries if isinstance(e, Binding) and e.is_variable]
        else:
            nearby = [binding for binding in self._instances if binding.term in scope.variables]
        nearby.reverse()
        found = InstanceSearch(self, scope.index, nearby).find(type)
        if found is None:
            raise where.error(f"no instance of `{self.show(type)}` was found")
        return found

    def conclude(self, where: Syntax) -> None:
        """Do all that waits, or say why it cannot be done."""
        if self.postponed:
            self.resume(True)
            for item in self.postponed:
                if item.syntax is not None:
                    raise item.syntax.error("cannot infer the type of this term; write `(… : T)`")
            for item in self.postponed:
                for meta in self.unsolved(item.meta.type):
                    raise meta.where.error(f"cannot infer {meta.what}")
        if self.stuck_levels and not self.settle_levels():
            raise where.error("the universe levels here do not agree")

    def require_solved(self, term: Term) -> None:
        if term.flags & HAS_HOLE:
            for meta in self.unsolved(term):
                raise meta.where.error(f"cannot infer {meta.what}")

    # Messages.

    def show(self, term: Term, detail: int = PLAIN) -> str:
        words = Words(self.scope, self.context.notations)
        return Printer(words, detail, _SHOWN).show(self.fill(term))

    def about_mismatch(self, term: Term, actual: Term, expected: Term) -> str:
        actual, expected = self.resolve(actual), self.resolve(expected)
        detail = FULL if self.show(actual) == self.show(expected) else PLAIN
        return (
            f"type mismatch: expected `{self.show(expected, detail)}`, "
            f"but `{self.show(term)}` has type `{self.show(actual, detail)}`"
        )
