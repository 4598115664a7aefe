"""Numerals as big integers.

The prelude defines `Nat` and its operations. The kernel computes one of them natively only after
it has seen the definition satisfy the recursion equations that determine that operation.
"""

from collections.abc import Callable

from hcongr.kernel.checker import check
from hcongr.kernel.conversion import convertible
from hcongr.kernel.declarations import Definition, naturals
from hcongr.kernel.errors import KernelError
from hcongr.kernel.inductive import Family
from hcongr.kernel.terms import TYPE, Local, Term, app, apply, arrow, const, numeral


def adopt(family: Family) -> None:
    """Let numerals stand for the members of `family`."""
    type = const(family.inductive, [])
    types = [constructor.type for constructor in family.constructors]
    fits = len(types) == 2 and types[0] is type and convertible(types[1], arrow(type, type))
    if naturals.adopted or family.inductive.type is not TYPE or not fits:
        raise KernelError("numerals need one type with a zero and a successor")
    naturals.type = type
    naturals.zero = const(family.constructors[0], [])
    naturals.succ = const(family.constructors[1], [])
    naturals.adopted = True


def accelerate(add: Definition, mul: Definition, sub: Definition, div: Definition) -> None:
    """Compute these four on numerals natively, once their recursion equations are seen to hold."""
    nat, zero, one = naturals.type, naturals.zero, numeral(1)
    for definition in (add, mul, sub, div):
        check(const(definition, []), arrow(nat, arrow(nat, nat)))

    def succ(a: Term) -> Term:
        return app(naturals.succ, a)

    def call(definition: Definition) -> Callable[[Term, Term], Term]:
        return lambda a, b: apply(const(definition, []), [a, b])

    plus, times, minus, over = call(add), call(mul), call(sub), call(div)
    x, y = Local("x", nat), Local("y", nat)
    # The quotient goes up by one when the next multiple of a non-zero `y` fits into `x + 1`.
    fits = minus(minus(one, minus(times(succ(over(x, y)), y), succ(x))), minus(one, y))
    equations = [
        (plus(x, zero), x),
        (plus(x, succ(y)), succ(plus(x, y))),
        (times(x, zero), zero),
        (times(x, succ(y)), plus(times(x, y), x)),
        (minus(x, zero), x),
        (minus(zero, one), zero),
        (minus(succ(x), one), x),
        (minus(x, succ(y)), minus(minus(x, y), one)),
        (over(zero, y), zero),
        (over(succ(x), y), plus(over(x, y), fits)),
    ]
    if not all(convertible(lhs, rhs) for lhs, rhs in equations):
        raise KernelError("an arithmetic definition does not satisfy its recursion equations")
    add.native = lambda a, b: a + b
    mul.native = lambda a, b: a * b
    sub.native = lambda a, b: max(a - b, 0)
    div.native = lambda a, b: a // b if b else 0
