"""Definitions by cases: the `match`es of a document, and its functions that start with one.

To the kernel each is a plain definition made of recursors. Each also keeps the tree of cases that
it was written with, so that the closure can rewrite a call to the right-hand side as written, and
no one has to read the recursors. The kernel checks those steps like any other.
"""

from hcongr.context.constants import builtin
from hcongr.context.shifting import open_beta
from hcongr.kernel.conversion import as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Definition, naturals
from hcongr.kernel.levels import ZERO
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import function, instantiate_levels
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
    """One equation: `call` equals `body`. Both are functions of the definition and `variables`."""

    def __init__(
        self, itself: Local, variables: list[Local], patterns: list[Term], body: Term
    ) -> None:
        self.variables = variables
        self.patterns = patterns
        self.call = function([itself, *variables], apply(itself, patterns))
        self.body = function([itself, *variables], body)
        self.proof: Term | None = None  # a function like `body`; None if it holds by conversion
        self.arms: list[int] = []  # the position of each `|` on the way to it


class ByCases(Definition):
    """A definition that the kernel has accepted, with its tree of cases."""

    def __init__(self, checked: Definition, arity: int, tree: Tree) -> None:
        super().__init__(checked.name, checked.universes, checked.type, checked.value, checked.age)
        self.arity = arity
        self.tree = tree
        self.is_recursive = False


class Matcher(ByCases):
    """One `match`. It takes parameters, a motive, the subjects, and a function for each `|`."""

    def __init__(self, checked: Definition, params: int, subjects: int, arms: int) -> None:
        super().__init__(checked, params + 1 + subjects + arms, Tree())
        self.params = params
        self.subjects = subjects
        self.first_arm = params + 1 + subjects


def clauses_of(tree: Tree) -> list[Clause]:
    """The equations of a tree, in the order in which they are written."""
    found: list[Clause] = []
    todo = [tree]
    while todo:
        meter.tick()
        tree = todo.pop()
        if isinstance(tree, Fork):
            todo += reversed(tree.branches.values())
        elif isinstance(tree, Clause):
            found.append(tree)
    return sorted(found, key=lambda clause: clause.arms)


class Built:
    """A term seen as a constructor and its fields."""

    def __init__(self, constructor: Constructor, head: Term, fields: list[Term]) -> None:
        self.constructor = constructor
        self.head = head  # with the parameters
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
            return Built(constructor, apply(head_of(term), args[:params]), args[params:])
    elif reduces and not term.loose:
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
        self.subject: Term | None = None  # the subterm whose constructor is missing, if any
        self.place = definition.tree
        while isinstance(fork := self.place, Fork):
            meter.tick()
            subject = _at(args, fork.path)
            if subject is None:
                self.place = Tree()
                break
            built = as_built(subject)
            if built is None:
                self.subject = subject
                break
            self.place = fork.branches.get(built.constructor) or Tree()

    def assuming(self, value: Term) -> "Selection":
        """With `value` in the place of `subject`. The arguments' types may no longer agree."""
        fork = self.place
        assert isinstance(fork, Fork)
        args = list(self.args)
        args[fork.path[0]] = _put(args[fork.path[0]], fork.path[1:], value)
        return Selection(self.head, self.definition, args)

    def as_written(self) -> Term | None:
        """The call as its clause states it, so with the indices that go with its constructors."""
        clause, values = self.place, self.values()
        if not isinstance(clause, Clause) or values is None:
            return None
        return self.instance(clause.call, values)

    def values(self) -> list[Term] | None:
        """The values of the variables of the clause that applies, if the arguments show which."""
        clause = self.place
        if not isinstance(clause, Clause):
            return None
        return values_of(clause.variables, clause.patterns, self.args[: self.definition.arity])

    def instance(self, template: Term, values: list[Term]) -> Term:
        """A function of the definition and a clause's variables, for this call."""
        template = instantiate_levels(template, self.definition.universes, self.head.levels)
        return open_beta(template, [self.head, *values])

    def proof(self) -> Term | None:
        """That the call equals its `reduct`, if that does not hold by conversion."""
        template = self.place.proof if isinstance(self.place, Clause) else None
        values = None if template is None else self.values()
        return None if template is None or values is None else self.instance(template, values)

    def reduct(self) -> Term | None:
        """The right-hand side for the call, if its arguments show which one applies."""
        clause, values = self.place, self.values()
        if not isinstance(clause, Clause) or values is None:
            return None
        result = apply(self.instance(clause.body, values), self.args[self.definition.arity :])
        return open_beta(head_of(result), args_of(result))


def _at(args: list[Term], path: list[int]) -> Term | None:
    term = args[path[0]]
    for position in path[1:]:
        built = as_built(term, True)
        if built is None:
            return None
        term = built.fields[position]
    return term


def _put(term: Term, path: list[int], value: Term) -> Term:
    built = as_built(term, True)
    if not path or built is None:
        return value
    fields = list(built.fields)
    with meter:
        fields[path[0]] = _put(fields[path[0]], path[1:], value)
    return apply(built.head, fields)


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
