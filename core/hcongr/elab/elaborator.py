"""The state of elaborating one command: its binders, its holes, and the work that must wait."""

from collections.abc import Callable
from typing import Final

from hcongr.context import resolution
from hcongr.context.constants import PRELUDE, is_builtin
from hcongr.context.context import (
    BROKEN,
    CONSTRUCTOR,
    HYPOTHESIS,
    THEOREM,
    VARIABLE,
    Binding,
    Context,
    generic,
)
from hcongr.context.holes import Meta
from hcongr.context.positions import SourceError, TokenRange
from hcongr.context.scope import Scope
from hcongr.context.unify import Unifier
from hcongr.context.variables import is_instance
from hcongr.context.versions import Link
from hcongr.elab.notes import Mention, Notes, Occurrence, Region
from hcongr.elab.suggestions import about_ambiguity, about_unknown
from hcongr.elab.vocabulary import Words
from hcongr.kernel import levels
from hcongr.kernel.declarations import Constructor, Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import HAS_HOLE, INSTANCE, Sort, Term, declaration_of, head_of, sort
from hcongr.syntax.printer import FULL, PLAIN, Printer
from hcongr.syntax.tree import Expr, Hole, Name, Syntax

_SHOWN: Final = 80  # subterms in a message


class Ready(Expr):
    """A term that is already elaborated, in the place of its syntax."""

    def __init__(self, where: Syntax, term: Term) -> None:
        super().__init__(where.start, where.end)
        self.term = term


class Undecided(Expr):
    """Syntax that waits for a type to decide its meaning. In the end it is read without that."""

    def __init__(self, where: Syntax, decide: Callable[[Term | None], Term]) -> None:
        super().__init__(where.start, where.end)
        self.decide = decide


class SelfTyping(Undecided):
    """A `match` or a `↑x`. If nothing gives its type, it gives its own, before numerals default."""


Kind = type[Undecided]


class Postponed:
    """A term whose elaboration is put off.

    `syntax` waits until more is known of its type. Without syntax, an instance is wanted.
    """

    def __init__(self, meta: Meta, syntax: Expr | None, link: Link) -> None:
        self.meta = meta
        self.syntax = syntax
        self.link = link
        self.awaited: Term | None = None  # if set, it waits instead until this has no hole


class Checkpoint:
    """An elaborator's state, to go back to after trying one reading of some syntax."""

    def __init__(self, e: "Elaborator") -> None:
        self.mark = e.mark()
        self.link = e.scope.link
        self.postponed = list(e.postponed)
        self.obligations = len(e.obligations)
        self.warnings = len(e.warnings)
        self.adaptations = e.adaptations
        self.first_sorry = e.first_sorry
        self.notes = None if e.notes is None else e.notes.size()


class Elaborator(Unifier):
    """The state and the basic steps. `TermElaborator` adds what each kind of syntax means."""

    def __init__(self, scope: Scope, context: Context, notes: Notes | None = None) -> None:
        super().__init__()
        scope.move(context.entries)
        scope.index.follow(context.facts)
        self.scope = scope
        self.context = context
        self.naming = context.notations.naming
        self.has_match = False  # then the names of the declaration's own namespace come first
        self.notes = notes
        self.warnings: list[SourceError] = []
        self.adaptations = 0  # coercions so far, and instances found by unfolding a `def`
        self.synonym_uses = 0  # terms so far that fit their place only by unfolding a synonym
        self.unhinted: set[Expr] = set()  # operands that an expected type has misled
        self.qualified: set[Name] = set()  # in `def T.f`, the names that fit only as `T.name`
        self.auto_bound: list[Binding] = []
        self.unbound: list[Name] | None = None  # if set, it collects unknown names
        self.postponed: list[Postponed] = []
        self.obligations: list[Postponed] = []  # the holes that tactics are to fill
        self.discharge: Callable[[Elaborator], None] | None = None  # runs those tactics
        self.cited: dict[Binding, None] | None = None  # filled in if someone sets it
        self.first_sorry: Syntax | None = None
        self.instances: list[Binding] = []  # among the binders of this command
        self._last_numbers: dict[str, int] = {}
        if notes is not None:
            notes.begin(self, context.entries)

    def term(self, syntax: Expr, expected: Term | None) -> Term:
        """`expected` is a hint, which the result need not meet."""
        raise NotImplementedError

    def coerce(self, term: Term, actual: Term, expected: Term, where: Syntax) -> Term | None:
        """`term` made into a member of `expected`, if a coercion does that."""
        raise NotImplementedError

    def as_proposition(self, term: Term, type: Term) -> Term | None:
        raise NotImplementedError

    def synthesise(self, type: Term, where: TokenRange) -> Term:
        """An instance of `type`, or an error."""
        raise NotImplementedError

    def choose_defaults(self) -> bool:
        """Decide the types that nothing else has. The answer is whether there were any."""
        raise NotImplementedError

    def check(self, syntax: Expr, expected: Term) -> Term:
        return self.ensure(self.term(syntax, expected), expected, syntax)

    def ensure(self, term: Term, expected: Term, where: Syntax) -> Term:
        """`term` as a member of `expected`."""
        actual = self.type_of(term)
        if actual is expected:
            return term
        if self.unify(actual, expected):
            a, b = self.resolve(actual), self.resolve(expected)
            if head_of(a) is not head_of(b) and (self._is_synonym(a) or self._is_synonym(b)):
                self.synonym_uses += 1
            return term
        coerced = self.coerce(term, actual, expected, where)
        if coerced is not None:
            return coerced
        if not self.agree(actual, expected):
            raise where.error(self.about_mismatch(term, actual, expected))
        return term

    def _is_synonym(self, type: Term) -> bool:
        """Whether it is a `def` with instances of its own, which the type beneath it lacks."""
        head = declaration_of(type)
        is_opaque = isinstance(head, Definition) and not head.is_reducible and not is_builtin(head)
        return is_opaque and self.scope.index.has_instances_for(type)

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self)

    def rewind(self, checkpoint: Checkpoint) -> None:
        self.restore(checkpoint.mark)
        self.scope.move(checkpoint.link)
        self.postponed = list(checkpoint.postponed)
        del self.obligations[checkpoint.obligations :]
        del self.warnings[checkpoint.warnings :]
        self.adaptations, self.first_sorry = checkpoint.adaptations, checkpoint.first_sorry
        if self.notes is not None and checkpoint.notes is not None:
            self.notes.truncate(checkpoint.notes)

    def warn(self, where: TokenRange, message: str) -> None:
        if all(warning.message != message for warning in self.warnings):
            self.warnings.append(where.error(message))

    def note(self, syntax: Expr, term: Term) -> Term:
        if self.notes is not None:
            self.notes.occurrences.append(Occurrence(syntax, term, self.scope.link))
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
        checkpoint = self.checkpoint()
        try:
            if self.unify(a, b):
                self.resume(False)
        except SourceError:
            self.rewind(checkpoint)

    def type(self, syntax: Expr) -> Term:
        if isinstance(syntax, Hole):
            return self.fresh_type(syntax, "this type")
        term = self.term(syntax, None)
        if self.postponed and self.postponed[-1].meta is term and self._force(SelfTyping, -1):
            term = self.fill(term)
        kind = self.type_of(term)
        if isinstance(kind, Sort):
            return term
        proposition = self.as_proposition(term, kind)
        if proposition is None and not self.agree(kind, sort(self.fresh_level())):
            shown = f"`{self.show(term)}` has type `{self.show(kind)}`"
            raise syntax.error(f"expected a type or a proposition, but {shown}")
        return proposition or term

    # Names.

    def candidates(self, name: str) -> list[Binding]:
        """All that `name` may stand for here."""
        found = resolution.candidates(self.scope, self.naming, name)
        if found and self.is_in_implied_namespace():
            plain = self.scope.find(name)
            if plain is not None and plain is not found[0]:
                return [plain, found[0]]
        if not found and name.endswith(".inj"):
            return [b for c in self.candidates(name.removesuffix(".inj")) for b in self._inj(c)]
        return found

    def _inj(self, binding: Binding) -> list[Binding]:
        """`C.inj` for a constructor `C`. It is proved when first named."""
        from hcongr.proof.injectivity import has_inj, inj_lemma  # it needs the prelude loaded

        constructor = declaration_of(binding.term) if binding.role == CONSTRUCTOR else None
        if not isinstance(constructor, Constructor):
            return []
        datatype = self.scope.index.datatype(constructor.inductive)
        if datatype is None or not has_inj(datatype.family, constructor):
            return []
        lemma = inj_lemma(datatype.family, constructor)
        return [Binding(lemma.name, THEOREM, generic(lemma), binding.origin, binding.token)]

    def is_in_implied_namespace(self) -> bool:
        """Whether only the name of the declaration, as in `def T.f`, opens a namespace."""
        outer = self.context.notations.naming
        is_implied = self.naming.namespace != "" and not outer.namespace and not outer.opened
        return is_implied and not self.has_match

    def find(self, name: str) -> Binding | None:
        found = self.candidates(name)
        return found[0] if found else None

    def lookup(self, name: Name) -> Binding:
        """The one meaning of a name that no type helps to resolve."""
        found = self.candidates(name.text)
        if not found:
            raise self.unknown(name, name.text)
        if len(found) > 1 and not self.is_in_implied_namespace():
            raise name.error(about_ambiguity(name.text, [b.name for b in found]))
        self.cite(found[0], name, 0, name.text)
        return found[0]

    def cite(self, binding: Binding, where: Syntax, offset: int, text: str) -> None:
        if self.notes is not None:
            self.notes.mentions.append(Mention(where.start, offset, text, binding, False))
        if self.cited is not None:
            self.cited[binding] = None
        if binding.role == BROKEN:
            raise where.error(f"`{binding.name}` cannot be used, as its declaration has an error")

    def unknown(self, where: Syntax, name: str, is_bindable: bool = False) -> SourceError:
        if self.unbound is not None:
            self.unbound += [Name(where.start, name)] if is_bindable else []
            return where.error("unknown name")
        if self.scope.reads is not None:
            self.scope.reads.spelling = True
        return where.error(about_unknown(name, self.scope.names, PRELUDE.library.names()))

    def announce(self, binding: Binding, name: Name | None) -> None:
        if self.notes is not None and name is not None and name.text != "_":
            self.notes.mentions.append(Mention(name.start, 0, name.written, binding, True))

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
            self.instances.append(binding)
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
        return self._force(SelfTyping) or self.choose_defaults() or self._force(Undecided)

    def _force(self, kind: Kind, start: int = 0) -> bool:
        """Read the first waiting syntax of this kind, if there is one, without its type."""
        for item in self.postponed[start:]:
            if isinstance(item.syntax, kind):
                self.postponed.remove(item)
                self._finish(item, self.fill(item.meta.type))
                return True
        return False

    def _attempt(self, item: Postponed) -> bool:
        meta, syntax = item.meta, item.syntax
        type = self.fill(meta.type)
        awaited = item.awaited if syntax else type
        if self.is_unknown(type) if awaited is None else self.unsolved(awaited):
            return False
        if syntax is not None or self.is_unknown(meta):
            self._finish(item, type)
        return True

    def _finish(self, item: Postponed, type: Term) -> None:
        meta, syntax, here = item.meta, item.syntax, self.scope.link
        self.scope.move(item.link)
        value = self.check(syntax, type) if syntax else self.synthesise(type, meta.where)
        if not self.unify(meta, value):
            found = f"`{self.show(value)}`, but its place needs `{self.show(meta)}`"
            raise meta.where.error(f"this term is {found}")
        self.scope.move(here)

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
        if self.obligations and self.discharge is not None:
            self.discharge(self)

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
