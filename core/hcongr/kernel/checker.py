"""The typing rules. `infer` checks all of a term, and remembers the type on it.

The rules name no context Γ, because a free variable carries its own type. `A ≡ B` is conversion.
"""

from hcongr.kernel import levels
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.declarations import naturals
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, instantiate, instantiate_levels
from hcongr.kernel.terms import (
    SMALL,
    App,
    Const,
    Lambda,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    Var,
    sort,
)


def infer(term: Term) -> Term:
    """The type of `term`. Raises `KernelError` if it has none."""
    if term.inferred is not None:
        return term.inferred
    if term.loose:
        raise KernelError("a bound variable occurs outside its binder")
    if term.size <= SMALL and isinstance(term, App):
        term.inferred = _application(term)
        return term.inferred
    # A proof can be a DAG 100,000 applications deep, so its parts wait on a list.
    todo = [term]
    while True:
        meter.tick()
        top = todo[-1]
        if top.inferred is None:
            if isinstance(top, App):
                if _postpone(top, todo):
                    continue
                top.inferred = _application(top)
            else:
                with meter:
                    top.inferred = _other(top)
        todo.pop()
        if not todo:
            return top.inferred


def _postpone(term: Term, todo: list[Term]) -> bool:
    """List the parts of an application that have no type yet."""
    before = len(todo)
    while isinstance(term, App) and term.inferred is None:
        if term.arg.inferred is None and term.arg.size > SMALL:
            todo.append(term.arg)
        term = term.fn
    if term.inferred is None:
        todo.append(term)
    return len(todo) > before


def _application(term: Term) -> Term:
    """f : (Π x : A, B)  and  a : A′  with  A′ ≡ A  give  f a : B[a].

    The arguments of a spine are substituted together at the end, and not one at a time.
    """
    args: list[Term] = []
    while isinstance(term, App) and term.inferred is None:
        args.append(term.arg)
        term = term.fn
    type = infer(term)
    given: list[Term] = []
    while args:
        arg = args.pop()
        if not isinstance(type, Pi):
            type = whnf(instantiate(type, given))
            if not isinstance(type, Pi):
                raise KernelError("a term that is not a function is applied to an argument")
        actual = infer(arg)
        if not _is_instance(actual, type.domain, given) and not convertible(
            actual, instantiate(type.domain, given)
        ):
            raise KernelError("an argument does not have the type that its function takes")
        given.append(arg)
        type = type.body
    return instantiate(type, given)


def _is_instance(term: Term, body: Term, values: list[Term]) -> bool:
    """Whether `instantiate(body, values)` is plainly `term`, without building it."""
    if body.loose == 0:
        return term is body
    if isinstance(body, Var):
        return term is values[-body.index - 1]  # index 0 is the innermost binder: the last value
    if body.size > SMALL or not isinstance(body, App) or not isinstance(term, App):
        return False
    return _is_instance(term.arg, body.arg, values) and _is_instance(term.fn, body.fn, values)


def _other(term: Term) -> Term:
    """The rules for all that is not an application.

    A : Sort u                 gives  x : A, for a variable x of type A
    c.{us} : A is declared     gives  c.{ls} : A[ls/us]
    Sort u : Sort (u + 1)
    n : Nat, for a numeral n
    """
    if isinstance(term, Local):
        universe_of(term.type)
        return term.type
    if isinstance(term, Const):
        declaration = term.declaration
        if len(term.levels) != len(declaration.universes):
            raise KernelError(f"`{declaration.name}` has the wrong number of universe levels")
        return instantiate_levels(declaration.type, declaration.universes, term.levels)
    if isinstance(term, Sort):
        return sort(levels.plus(term.level, 1))
    if isinstance(term, Numeral) and naturals.adopted:
        return naturals.type
    if isinstance(term, Lambda):
        return _function(term)
    if isinstance(term, Pi):
        return _function_type(term)
    raise KernelError("the term has an unsolved `_`")


def _function(term: Term) -> Term:
    """A : Sort u  and  x : A ⊢ e : B  give  (fun x : A => e) : Π x : A, B."""
    variables: list[Local] = []
    bound: list[Term] = []
    while isinstance(term, Lambda) and term.inferred is None:
        variables.append(Local(term.name, instantiate(term.domain, bound), term.mode))
        bound.append(variables[-1])
        infer(variables[-1])
        term = term.body
    return forall(variables, infer(instantiate(term, bound)))


def _function_type(term: Term) -> Term:
    """A : Sort u  and  x : A ⊢ B : Sort v  give  (Π x : A, B) : Sort (imax u v)."""
    bound: list[Term] = []
    universes: list[Level] = []
    while isinstance(term, Pi) and term.inferred is None:
        domain = instantiate(term.domain, bound)
        universes.append(universe_of(domain))
        bound.append(Local(term.name, domain))
        term = term.body
    level = universe_of(instantiate(term, bound))
    while universes:
        level = levels.imax(universes.pop(), level)
    return sort(level)


def universe_of(type: Term) -> Level:
    """The `u` such that `type : Sort u`."""
    kind = whnf(infer(type))
    if not isinstance(kind, Sort):
        raise KernelError("a term that is not a type is used as one")
    return kind.level


def check(term: Term, type: Term) -> None:
    """e : A′  and  A : Sort u  with  A′ ≡ A  give  e : A."""
    universe_of(type)
    if not convertible(infer(term), type):
        raise KernelError("the term does not have the stated type")


def is_proposition(type: Term) -> bool:
    """Whether `type : Prop`."""
    return universe_of(type) is levels.ZERO


def is_proof(term: Term) -> bool:
    """Whether `term : p` for some `p : Prop`."""
    return is_proposition(infer(term))
