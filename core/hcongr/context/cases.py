"""Definitions by cases: the `match`es of a document, and its functions that start with one.

To the kernel each is a plain definition made of recursors. Each also keeps the tree of cases that
it was written with, so that the closure can rewrite a call to the right-hand side as written, and
no one has to read the recursors. Those steps hold by conversion, which the kernel checks.
"""

from hcongr.context.constants import builtin
from hcongr.kernel.conversion import as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Definition, naturals
from hcongr.kernel.levels import ZERO
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, instantiate_levels
from hcongr.kernel.terms import (
    App,
    Const,
    Local,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    numeral,
)


class Tree:
    """A tree of cases. An instance of this class itself is a case about which nothing is known."""


class Fork(Tree):
    """A choice by constructor. `path` is the position of an argument, and then of its fields."""

    def __init__(self, path: list[int]) -> None:
        self.path = path
        self.branches: dict[Constructor, Tree] = {}  # without those that the types rule out


class Clause(Tree):
    """One equation: at `patterns`, the definition is `body` of itself and the `variables`."""

    def __init__(self, variables: list[Local], patterns: list[Term], body: Term) -> None:
        self.variables = variables
        self.patterns = patterns
        self.body = body


class ByCases(Definition):
    """A definition that the kernel has accepted, with its tree of cases."""

    def __init__(self, checked: Definition, arity: int, is_recursive: bool) -> None:
        super().__init__(checked.name, checked.universes, checked.type, checked.value, checked.age)
        self.arity = arity
        self.is_recursive = is_recursive
        self.tree = Tree()


class Matcher(ByCases):
    """One `match`. It takes parameters, a motive, the subjects, and a function for each `|`."""

    def __init__(self, checked: Definition, params: int, is_written: list[bool], arms: int) -> None:
        super().__init__(checked, params + 1 + len(is_written) + arms, False)
        self.params = params
        self.first_arm = params + 1 + len(is_written)
        self.is_written = is_written  # by subject; the others are indices, or depend on a subject
        self.arms: list[Arm] = []


class Arm:
    """The left side of a `|`: a pattern for each subject, over the variables that it binds."""

    def __init__(self, variables: list[Local], patterns: list[Term]) -> None:
        self.variables = variables
        self.patterns = patterns


class Built:
    """A term seen as a constructor and its fields."""

    def __init__(self, constructor: Constructor, fields: list[Term]) -> None:
        self.constructor = constructor
        self.fields = fields


def as_built(term: Term, reduces: bool = False) -> Built | None:
    """Numerals and `n + k` count as built. With `reduces`, so does whatever computes to one."""
    base, amount = as_offset(term)
    if amount:
        term = app(naturals.succ, plus(base, amount - 1))
    elif isinstance(base, Numeral):
        term = as_constructor(base)
    constructor = declaration_of(term)
    if isinstance(constructor, Constructor):
        args, params = args_of(term), constructor.inductive.params
        if len(args) == params + constructor.fields:
            return Built(constructor, args[params:])
    elif reduces:
        return as_built(whnf(term))
    return None


def as_offset(term: Term) -> tuple[Term, int]:
    """`n + 2 + 1` on `Nat` as `(n, 3)`. Any other term has the offset zero."""
    amount = 0
    while isinstance(term, App) and isinstance(term.arg, Numeral) and isinstance(term.fn, App):
        if term.fn.fn is not _addition():
            break
        amount += term.arg.value
        term = term.fn.arg
    return term, amount


def plus(term: Term, amount: int) -> Term:
    """`term + amount` on `Nat`, with one numeral at most."""
    base, earlier = as_offset(term)
    amount += earlier
    if isinstance(base, Numeral):
        return numeral(base.value + amount)
    return apply(_addition(), [base, numeral(amount)]) if amount else base


def _addition() -> Term:
    instance = const(builtin("instAddNat"), [])
    return apply(const(builtin("Add.add"), [ZERO]), [naturals.type, instance])


def values_of(variables: list[Local], patterns: list[Term], terms: list[Term]) -> list[Term] | None:
    """What the variables must be for the patterns to be the terms, which are taken to fit them."""
    wanted: set[Term] = set(variables)
    values: dict[Term, Term] = {}
    for reduces in (False, True):  # an index that the types force may need computing
        todo = list(zip(patterns, terms, strict=True))
        while todo and len(values) < len(variables):
            meter.tick()
            pattern, term = todo.pop()
            if pattern in wanted:
                values.setdefault(pattern, term)
            elif (left := as_built(pattern)) is not None:
                right = as_built(term, reduces)
                if right is not None and right.constructor is left.constructor:
                    todo += zip(left.fields, right.fields, strict=True)
    return [values[v] for v in variables] if len(values) == len(variables) else None


class Selection:
    """How far the arguments of a call lead into its tree."""

    def __init__(self, head: Const, definition: ByCases, args: list[Term]) -> None:
        self.head = head
        self.definition = definition
        self.args = args
        self.tested: list[Term] = []  # the subterms whose constructors it asked for
        self.place = definition.tree
        while isinstance(fork := self.place, Fork):
            meter.tick()
            subject = _at(args, fork.path)
            if subject is None:
                self.place = Tree()
                break
            self.tested.append(subject)
            built = as_built(subject)
            if built is None:
                break
            self.place = fork.branches.get(built.constructor) or Tree()

    @property
    def subject(self) -> Term | None:
        """The subterm whose constructor decides the next case, if that is what is missing."""
        return self.tested[-1] if isinstance(self.place, Fork) else None

    def reduct(self) -> Term | None:
        """The right-hand side for the call, if its arguments show which one applies."""
        clause, definition = self.place, self.definition
        if not isinstance(clause, Clause):
            return None
        values = values_of(clause.variables, clause.patterns, self.args[: definition.arity])
        if values is None:
            return None
        body = instantiate_levels(clause.body, definition.universes, self.head.levels)
        result = apply(beta(body, [self.head, *values]), self.args[definition.arity :])
        return beta(head_of(result), args_of(result))


def _at(args: list[Term], path: list[int]) -> Term | None:
    term = args[path[0]]
    for position in path[1:]:
        built = as_built(term)
        if built is None:
            return None
        term = built.fields[position]
    return term


def select(term: Term) -> Selection | None:
    """None unless `term` is a call, with enough arguments, of a definition by cases."""
    head = head_of(term)
    if isinstance(head, Const) and isinstance(head.declaration, ByCases):
        args = args_of(term)
        if len(args) >= head.declaration.arity:
            return Selection(head, head.declaration, args)
    return None


def stuck_subject(term: Term) -> Term | None:
    """The subterm to split into constructors, if `term` is a call that is stuck on one."""
    selection = select(term)
    return None if selection is None else selection.subject
