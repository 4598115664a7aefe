"""Terms for the kernel's tests, built without the elaborator."""

from hcongr.context.constants import builtin
from hcongr.kernel import levels
from hcongr.kernel.inductive import Case, declare_family
from hcongr.kernel.terms import Local, apply, const, sort

U, V = levels.variable("u"), levels.variable("v")


def cite(name, *args, at=()):
    """A constant of the prelude, with all its arguments."""
    chosen = [levels.constant(level) if isinstance(level, int) else level for level in at]
    return apply(const(builtin(name), chosen), list(args))


def universe(level):
    return sort(levels.constant(level))


NAT, BOOL, TRUE, FALSE = cite("Nat"), cite("Bool"), cite("True"), cite("False")
TRIVIAL = cite("True.intro")


def equal(a, b):
    return cite("Eq", NAT, a, b, at=[1])


def refl(a):
    return cite("Eq.refl", NAT, a, at=[1])


def family(arity, *cases, params=(), universes=()):
    """Each case is a function from the family to the type of a constructor."""
    former = Local("T", arity)
    built = [Case(f"T.c{tag}", case(former)) for tag, case in enumerate(cases)]
    return declare_family("T", list(universes), list(params), former, built)
