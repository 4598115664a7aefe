"""Walks that the exports share. None recurses, since a proof may be 100,000 steps long."""

from collections.abc import Callable, Container, Iterator, Sequence
from typing import TypeVar

from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Axiom, Definition, Theorem
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, instantiate
from hcongr.kernel.terms import App, Binder, Declaration, Local, Pi, Term

T = TypeVar("T")


class InexpressibleError(Exception):
    """The other prover has no way to say or to check this. The message gives the reason."""


def postorder(root: T, parts: Callable[[T], Sequence[T]], done: Container[T]) -> Iterator[T]:
    """Each node of a DAG after its parts. The caller adds to `done` each node that it is given."""
    todo = [(root, False)]
    while todo:
        meter.tick()
        node, parts_are_done = todo.pop()
        if parts_are_done:
            yield node
        elif node not in done:
            todo.append((node, True))
            todo += [(part, False) for part in reversed(parts(node))]


def subterms(term: Term) -> list[Term]:
    if isinstance(term, App):
        return [term.fn, term.arg]
    return [term.domain, term.body] if isinstance(term, Binder) else []


def value_of(declaration: Declaration) -> Term | None:
    """A declaration's body, its proof, or the member of its type that lets it be `opaque`."""
    if isinstance(declaration, (Definition, Theorem)):
        return declaration.value
    return declaration.witness if isinstance(declaration, Axiom) else None


def binders_of(term: Term, kind: type[Binder]) -> list[Binder]:
    """The run of `fun`s or of `∀`s that `term` starts with."""
    binders: list[Binder] = []
    while isinstance(term, kind):
        binders.append(term)
        term = term.body
    return binders


def opened(term: Term, count: int) -> tuple[list[Local], Term]:
    """A variable for each of the first `count` binders of `term`, and what they bind."""
    variables: list[Local] = []
    bound: list[Term] = []
    for _ in range(count):
        meter.tick()
        assert isinstance(term, Binder)
        variables.append(Local(term.name, instantiate(term.domain, bound), term.mode))
        bound.append(variables[-1])
        term = term.body
    return variables, instantiate(term, bound)


def at_parameters(type: Term, params: list[Local]) -> Term:
    """The type of a constructor, past the parameters of its family."""
    for _ in params:
        assert isinstance(type, Pi)
        type = type.body
    return instantiate(type, [*params])


def exposed(type: Term) -> Term:
    """With every binder and the result in plain sight, as the declaration of a family has them."""
    variables, result = Reducer().telescope(type)
    return forall(variables, whnf(result))
