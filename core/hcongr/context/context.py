"""What is in scope at a point, as immutable data."""

from collections.abc import Callable
from typing import Final

from hcongr.context.naming import AUTO_IMPLICIT, SOFT_KEYWORDS, Naming, Opened, qualified
from hcongr.context.notation import BUILTIN, Notation, Notations
from hcongr.context.options import DEFAULTS, Options
from hcongr.context.versions import ROOT, Entry, Link, reuse
from hcongr.kernel import levels
from hcongr.kernel.inductive import Family
from hcongr.kernel.terms import Const, Declaration, Local, Term, const

# What a name stands for.
VARIABLE: Final = "variable"
HYPOTHESIS: Final = "hypothesis"  # a variable whose type is a proposition
LET: Final = "let"
AXIOM: Final = "axiom"
DEFINITION: Final = "definition"
THEOREM: Final = "theorem"
TYPE_FORMER: Final = "type"
CLASS: Final = "class"
CONSTRUCTOR: Final = "constructor"
PROJECTION: Final = "projection"
RECURSOR: Final = "recursor"
BROKEN: Final = "broken"  # its declaration has an error

SHADOWED: Final = "✝"  # `x✝` is the `x` that the nearest `x` hides
NOWHERE: Final = 0  # the origin of a name that no command in a document declares

# The names of two sections that no `section` command opens.
ONE_COMMAND: Final = "… in"  # it ends by itself, after the next command
MUTUAL: Final = "mutual"


class Binding(Entry):
    def __init__(
        self, name: str, role: str, term: Term | None, origin: int = NOWHERE, token: int = 0
    ) -> None:
        self.is_variable = role in (VARIABLE, HYPOTHESIS)
        super().__init__(not self.is_variable and role != LET)
        self.name = name
        self.role = role
        self.origin = origin  # identifies the command that declares it
        self.token = token  # of the name within that command
        self.is_fact = role == HYPOTHESIS  # the closure assumes it
        self.is_instance = False
        self.is_protected = role == RECURSOR  # its namespace must be written
        self.was_read = False  # it is in the `Reads` of some command
        self._term = term
        self._declare: Callable[[], Declaration] | None = None

    def defer(self, declare: Callable[[], Declaration]) -> None:
        """Make the declaration only when someone cites it."""
        self._declare = declare

    @property
    def term(self) -> Term:
        """A variable, the value of a `let`, or a constant at its own universe parameters."""
        if self._term is None:
            assert self._declare is not None
            declaration = self._declare()
            # Another thread may have got there first, at a polling point.
            self._term, self._declare = self._term or generic(declaration), None
        return self._term

    @property
    def is_ambient(self) -> bool:
        """An instance that no list of hypotheses names, and that `only` does not hide."""
        term = self._term
        is_named = isinstance(term, Local) and term.name not in ("inst", "_")
        return self.is_instance and not (self.role == HYPOTHESIS and is_named)

    def stands_for(self, term: Term) -> bool:
        return self._term is term

    def declares(self, declaration: Declaration) -> bool:
        term = self._term
        return isinstance(term, Const) and term.declaration is declaration


def as_local(binding: Binding) -> Local:
    local = binding.term
    assert isinstance(local, Local)
    return local


def generic(declaration: Declaration) -> Term:
    return const(declaration, [levels.variable(name) for name in declaration.universes])


class Fact(Entry):
    """An axiom applied to the section variables that it was stated with."""

    def __init__(self, binding: Binding, proof: Term) -> None:
        super().__init__(False)
        self.binding = binding
        self.proof = proof


class Lemma(Entry):
    """Tagged `@[ematch]` or `@[grind]`. Each pattern is a function of its leading binders.

    `direction` is the modifier of `@[grind]`, which says where to look for patterns: `=` on the
    left of the conclusion, `=_` on its right, `_=_` on both, `→` in the premises, `←` in the
    conclusion, and anywhere if it is empty.
    """

    def __init__(self, binding: Binding, patterns: list[list[Term]], direction: str = "") -> None:
        super().__init__(True)
        self.binding = binding
        self.patterns = patterns
        self.direction = direction


class Tag(Entry):
    """An attribute that a theory reads: `cases` on a type, or `refl`, `symm`, `trans`, `congr`."""

    def __init__(self, kind: str, binding: Binding) -> None:
        super().__init__(True)
        self.kind = kind
        self.binding = binding


class Datatype(Entry):
    def __init__(self, family: Family, projections: list[Binding]) -> None:
        super().__init__(True)
        self.family = family
        self.projections = projections  # by field; empty unless it is a structure


class Operator(Notation):
    """A document's own notation."""

    def __init__(self, fixity: str, precedence: int, symbol: str, meaning: Binding) -> None:
        super().__init__(fixity, precedence, symbol)
        self.meaning = meaning


class NewNotation(Entry):
    def __init__(self, operator: Operator, lasting: bool) -> None:
        super().__init__(lasting)
        self.operator = operator


class Setting(Entry):
    def __init__(self, name: str, value: int) -> None:
        super().__init__(False)
        self.name = name
        self.value = value


class Open(Entry):
    def __init__(self, opened: Opened) -> None:
        super().__init__(False)
        self.opened = opened


class Section(Entry):
    def __init__(self, name: str, is_namespace: bool = False) -> None:
        super().__init__(False)
        self.name = name
        self.is_namespace = is_namespace


class Context:
    """Three versions, so that a command can tell whether what it depends on has changed."""

    def __init__(self, like: "Context | None" = None) -> None:
        self.entries: Link = like.entries if like else ROOT  # all of them
        self.facts: Link = like.facts if like else ROOT  # what `cc` and instance search see
        self.lemmas: Link = like.lemmas if like else ROOT  # what only `ematch` sees
        self.notations: Notations = like.notations if like else BUILTIN
        self.options: Options = like.options if like else DEFAULTS
        self.spelling: int = like.spelling if like else 0  # a digest of the names
        self.outer: Context | None = like.outer if like else None  # before the open `section`
        self.section: str = like.section if like else ""

    def extended(self, entries: list[Entry], former: "Context | None" = None) -> "Context":
        """The result shares with `former` each part that comes out the same."""
        if not entries:
            return self
        new = Context(self)
        for entry in entries:
            if isinstance(entry, Section):
                new.outer, new.section = self, entry.name
                new._enter(entry)
            else:
                new._add(entry)
        if former is not None:
            new.facts = reuse(new.facts, former.facts, self.facts)
            new.lemmas = reuse(new.lemmas, former.lemmas, self.lemmas)
            new.entries = reuse(new.entries, former.entries, self.entries)
            mine, theirs = new.notations, former.notations
            if mine is not theirs and (mine.declared, mine.naming) == (
                theirs.declared,
                theirs.naming,
            ):
                new.notations = former.notations
        return new

    def _enter(self, section: Section) -> None:
        naming = self.notations.naming
        if section.is_namespace:
            self._read_by(naming._replace(namespace=qualified(naming.namespace, section.name)))
        elif section.name == MUTUAL:
            self._read_by(naming._replace(in_mutual=True))

    def _read_by(self, naming: Naming) -> None:
        self.notations = self.notations.with_naming(naming)

    def _add(self, entry: Entry) -> None:
        self.entries = Link(self.entries, entry)
        naming = self.notations.naming
        if isinstance(entry, Binding):
            self.spelling = hash((self.spelling, entry.name)) >> 4
            if entry.name in SOFT_KEYWORDS and entry.role != BROKEN:
                self._read_by(naming._replace(keywords_taken=naming.keywords_taken | {entry.name}))
            if entry.is_fact or entry.is_instance:
                self.facts = Link(self.facts, entry)
            elif entry.role == VARIABLE or entry.role == AXIOM:
                self.lemmas = Link(self.lemmas, entry)  # it may fill a variable of a lemma
        elif isinstance(entry, Lemma):
            self.lemmas = Link(self.lemmas, entry)
        elif isinstance(entry, NewNotation):
            self.notations = self.notations.extended(entry.operator)
        elif isinstance(entry, Open):
            self._read_by(naming._replace(opened=(*naming.opened, entry.opened)))
        elif isinstance(entry, Setting) and entry.name == AUTO_IMPLICIT:
            self._read_by(naming._replace(auto_implicit=bool(entry.value)))
        elif isinstance(entry, Setting):
            self.options = {**self.options, entry.name: entry.value}
        else:
            self.facts = Link(self.facts, entry)

    def after_command(self, entries: list[Entry], former: "Context | None" = None) -> "Context":
        """As `extended`, and a `variable … in` or its like that stood before the command ends."""
        new = self.extended(entries, former)
        return new.settled(former) if new.outer is self.outer else new

    def settled(self, former: "Context | None" = None) -> "Context":
        """Without what holds for one command only."""
        return self.after_section(former) if self.section == ONE_COMMAND else self

    def after_section(self, former: "Context | None" = None) -> "Context":
        outer = self.outer
        while outer is not None and outer.section == ONE_COMMAND:
            outer = outer.outer
        assert outer is not None
        lasting = [entry for entry in self.entries.since(outer.entries) if entry.lasting]
        return outer.extended(lasting, former)


EMPTY: Final = Context()
