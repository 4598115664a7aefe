"""Reads Rocq's terms as ours, which have no cumulativity, no template polymorphism and no `match`.

Every `Set` and `Type` is read as `Type`. A constant that takes a type gets a universe parameter for
it, and each application finds the levels from its arguments. A `match` becomes a recursor. An
argument that still does not fit is converted on trust, or else becomes an atom.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hcongr.hosts.reader import Reader
from hcongr.hosts.wire import BadRequest, Node, parts_of
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function, instantiate
from hcongr.kernel.terms import (
    PROP,
    TYPE,
    Const,
    Declaration,
    Local,
    Pi,
    Sort,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    pi,
    sort,
)

if TYPE_CHECKING:
    from hcongr.hosts.rocq.library import RocqLibrary

Values = tuple[Term, ...]  # of the bound variables, the innermost last


class RocqReader(Reader):
    """Reads the nodes of one request. It opens each binder, so that all terms have types."""

    def __init__(self, library: "RocqLibrary", nodes: list[Node]) -> None:
        super().__init__(library, nodes)
        self.library = library
        self.mentioned: dict[int, None] = {}  # the ids of the constants that it has read
        self.atoms: dict[tuple[int, Term], Local] | None = {}  # a declaration can have none
        self.generalised = 0  # so many leading binders of a type may take a type of any universe
        self._reaches: dict[int, int] = {}

    def term(self, position: int) -> Term:
        return self.read(position)

    def type(self, position: int) -> Term:
        variables, result = self.telescope(position)
        return forall(variables, result)

    def telescope(self, position: int) -> tuple[list[Local], Term]:
        """A type as its leading binders and its result."""
        self._reach(position)
        variables: list[Local] = []
        while len(variables) < self.generalised and self.nodes[position][0] == "pi":
            _, name, domain, position, _ = self.nodes[position]
            type = self._type(domain, tuple(variables))
            variables.append(Local(name, ending_in(type, levels.variable(f"u{len(variables)}"))))
        return variables, self._type(position, tuple(variables))

    def read(self, position: int, values: Values = (), args: Sequence[Term] = ()) -> Term:
        """The term at `position`, applied to `args`."""
        is_closed = self._reach(position) == 0 and not args
        if is_closed and position in self.terms:
            return self.terms[position]
        with meter:
            term = self._read_node(position, values, list(args))
        if is_closed:
            self.terms[position] = term
            if not isinstance(term, Sort):  # each `Type` goes back with a universe of its own
                self.positions.setdefault(term, position)
        return term

    def _reach(self, position: int) -> int:
        """How many binders a node must stand under."""
        if position not in self._reaches:
            if not 0 <= position < len(self.nodes):
                raise BadRequest(f"there is no term at position {position}")
            node = self.nodes[position]
            with meter:
                parts = [self._earlier(position, part, False) for part in parts_of(node)[0]]
                reaches = list(map(self._reach, parts))
            if node[0] in ("fun", "pi"):
                reaches[1] -= 1
            self._reaches[position] = node[1] + 1 if node[0] == "var" else max(reaches, default=0)
        return self._reaches[position]

    def _read_node(self, position: int, values: Values, args: list[Term]) -> Term:
        node = self.nodes[position]
        if node[0] == "fun" and args:
            return self.read(node[3], (*values, args[0]), args[1:])
        if node[0] == "app":
            return self._application(node[1], values, [*node[2], *args])
        if node[0] == "match":
            return self._match(node, values, args)
        if args or node[0] == "const":
            return self._application(position, values, [*args])
        if node[0] in ("fun", "pi"):
            bound = Local(node[1], self._type(node[2], values))
            if node[0] == "pi":
                return forall([bound], self._type(node[3], (*values, bound)))
            return function([bound], self.read(node[3], (*values, bound)))
        if node[0] == "var" and node[1] < len(values):
            return values[-int(node[1]) - 1]
        if node[0] == "sort":
            return PROP if self.nodes[self._earlier(position, node[1], True)][1] == 0 else TYPE
        if node[0] == "local":
            return Local(node[1], self._type(node[2], ()))
        raise BadRequest(f"node {position} has no meaning in a goal of Rocq's")

    def _type(self, position: int, values: Values) -> Term:
        type = self.read(position, values)
        universe_of(type)
        return type

    def _application(self, position: int, values: Values, args: list[int | Term]) -> Term:
        """Each argument is a term, or else a position to read."""

        def argument(i: int) -> Term:
            arg = args[i]
            args[i] = term = self.read(arg, values) if isinstance(arg, int) else arg
            return term

        node = self.nodes[position]
        if node[0] == "fun":
            return self.read(position, values, list(map(argument, range(len(args)))))
        if node[0] != "const":
            fn = self.read(position, values)
        elif node[1] in self.stand_ins:
            fn = self.stand_ins[node[1]]
        else:
            self.mentioned[node[1]] = None
            fn = _at_levels(self.library.declaration(node[1]), len(args), argument)
        type = infer(fn)
        given: list[Term] = []
        for i, arg in enumerate(args):
            if not isinstance(type, Pi):
                fn, given = self.library.exposed(self.library.application(fn, given)), []
                type = whnf(infer(fn))
                if not isinstance(type, Pi):
                    raise KernelError("a term that is not known to be a function is applied")
            expected = instantiate(type.domain, given)
            try:
                given.append(self.library.fit(argument(i), expected))
            except KernelError:
                if self.atoms is None or not isinstance(arg, int) or self._reach(arg):
                    raise
                given.append(self._atom(arg, expected))
            type = type.body
        return self.library.application(fn, given)

    def _atom(self, position: int, type: Term) -> Term:
        assert self.atoms is not None
        if (position, type) not in self.atoms:
            self.atoms[position, type] = Local("_", type)
            self.positions[self.atoms[position, type]] = position
        return self.atoms[position, type]

    def _match(self, node: Node, values: Values, args: list[Term]) -> Term:
        _, motive_at, subject_at, branches = node
        cases = self.library.cases(self.read(subject_at, values))
        order = [constructor.tag for constructor in cases.constructors]
        if len(order) != len(branches):
            raise BadRequest("a `match` must have a branch for each constructor")
        built = as_constructor(cases.subject)
        if isinstance(known := declaration_of(built), Constructor):
            fields = args_of(built)[known.inductive.params :]
            return self.read(branches[order.index(known.tag)], values, [*fields, *args])

        type, recursor = whnf(infer(cases.subject)), cases.family.recursor
        former, given = head_of(type), args_of(type)
        assert isinstance(former, Const)
        params, indices = given[: recursor.inductive.params], given[recursor.inductive.params :]
        targets = Reducer().telescope(infer(apply(former, params)))[0]
        member = Local("x", apply(former, [*params, *targets]))
        result = self.read(motive_at, values, [*targets, cases.unviewed(member)])
        motive = function([*targets, member], result)
        at = [universe_of(result)] * cases.family.eliminates_into_data + former.levels
        term = apply(const(recursor, at), [*params, motive])
        for constructor in cases.family.constructors:
            signature = infer(term)
            assert isinstance(signature, Pi)
            bound, wanted = Reducer().telescope(signature.domain, arity_of(signature.domain))
            branch = branches[order.index(constructor.tag)]
            body = self.read(branch, values, bound[: constructor.fields])
            wanted = beta(head_of(wanted), args_of(wanted))
            term = app(term, function(bound, self.library.fit(body, wanted)))
        term = apply(term, [*indices, cases.subject])
        for arg in args:
            signature = whnf(infer(term))
            if not isinstance(signature, Pi):
                raise KernelError("a `match` that is not known to be a function is applied")
            term = app(term, self.library.fit(arg, signature.domain))
        return term


def arity_of(type: Term) -> int:
    """How many binders a type starts with, as it is written."""
    count = 0
    while isinstance(type, Pi):
        count, type = count + 1, type.body
    return count


def result_of(type: Term) -> Term:
    while isinstance(type, Pi):
        type = type.body
    return type


def ending_in(type: Term, level: Level) -> Term:
    """`… → Type` as `… → Sort level`, and any other type as it is."""
    if result_of(type) is not TYPE:
        return type
    if isinstance(type, Pi):
        return pi(type.name, type.domain, ending_in(type.body, level))
    return sort(level)


def _at_levels(declaration: Declaration, count: int, argument: Callable[[int], Term]) -> Term:
    """The constant at the levels of the types among its arguments, and else at level 1."""
    found: dict[str, Level] = {}
    type = declaration.type
    for position in range(count):
        if len(found) == len(declaration.universes) or not isinstance(type, Pi):
            break
        wanted, type = result_of(type.domain), type.body
        if isinstance(wanted, Sort) and wanted.level.variables:
            actual = Reducer().telescope(infer(argument(position)))[1]
            if isinstance(actual := whnf(actual), Sort):
                found.setdefault(wanted.level.variables[0], actual.level)
    return const(declaration, [found.get(name, levels.ONE) for name in declaration.universes])
