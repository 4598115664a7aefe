"""Which families may be declared, and what their recursors may do."""

import pytest

from hcongr import runtime
from hcongr.context.constants import PRELUDE
from hcongr.context.index import PRELUDE_INDEX
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import check, infer
from hcongr.kernel.conversion import Reducer, convertible, whnf
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import (
    PROP,
    TYPE,
    Local,
    app,
    apply,
    args_of,
    arrow,
    const,
    lam,
    numeral,
    pi,
    sort,
    var,
)
from tests.kernel.build import BOOL, FALSE, NAT, TRUE, U, V, cite, family, universe

NEGATION = const(
    declare.definition("no", [], arrow(TYPE, PROP), lam("A", TYPE, arrow(var(0), FALSE))), []
)
ZERO = numeral(0)

NOT_POSITIVE = {
    "left of an arrow": lambda T: arrow(T, NAT),
    "left of two arrows": lambda T: arrow(arrow(T, PROP), PROP),
    "on both sides": lambda T: arrow(T, T),
    "behind a definition": lambda T: app(NEGATION, T),
    "behind a redex": lambda T: app(lam("A", TYPE, arrow(var(0), T)), T),
    "under a variable": lambda T: app(const(declare.axiom("F", [], arrow(TYPE, TYPE)), []), T),
    "nested": lambda T: cite("List", T, at=[0]),
}


@pytest.mark.parametrize("field", NOT_POSITIVE.values(), ids=NOT_POSITIVE)
def test_a_field_must_be_strictly_positive(field):
    with pytest.raises(KernelError, match=r"strictly positive|nested"):
        family(TYPE, lambda T: arrow(field(T), T))


def test_a_family_may_not_be_its_own_index():
    arity = arrow(PROP, PROP)
    with pytest.raises(KernelError, match="must build"):
        family(arity, lambda T: app(T, app(T, TRUE)))
    with pytest.raises(KernelError, match="inside another term"):
        family(arity, lambda T: arrow(app(T, app(T, TRUE)), app(T, TRUE)))


def test_a_constructor_builds_its_own_family():
    with pytest.raises(KernelError, match="must build"):
        family(PROP, lambda T: FALSE)
    with pytest.raises(KernelError, match="must end in"):
        family(NAT)
    with pytest.raises(KernelError, match="not in scope"):
        family(TYPE, lambda T: arrow(Local("A", TYPE), T))


@pytest.mark.parametrize(
    ("kind", "field", "fits"),
    [
        (TYPE, TYPE, False),
        (TYPE, PROP, True),
        (TYPE, arrow(TYPE, NAT), False),
        (TYPE, arrow(TYPE, TRUE), True),
        (universe(2), TYPE, True),
        (PROP, universe(5), True),
        (sort(U), NAT, False),
        (sort(U), TRUE, True),
        (sort(levels.plus(U, 1)), sort(U), True),
        (sort(levels.plus(U, 1)), sort(V), False),
        (sort(levels.imax(levels.plus(U, 1), V)), sort(U), False),
    ],
)
def test_a_field_must_fit_the_universe(kind, field, fits):
    if fits:
        assert family(kind, lambda T: arrow(field, T), universes="uv").constructors[0].fields == 1
    else:
        with pytest.raises(KernelError, match="too large a universe"):
            family(kind, lambda T: arrow(field, T), universes="uv")


A = Local("A", sort(U))
PREDICATE = arrow(NAT, PROP)
ELIMINATION = {
    "no constructor": (True, PROP, []),
    "proofs only": (True, PROP, [lambda T: arrow(TRUE, arrow(T, T))]),
    "data that is an index": (True, PREDICATE, [lambda T: pi("n", NAT, app(T, var(0)))]),
    "never a proposition": (True, sort(levels.maximum(levels.ONE, U)), [lambda T: T] * 2),
    "two constructors": (False, PROP, [lambda T: T] * 2),
    "data": (False, PROP, [lambda T: arrow(NAT, T)]),
    "a proposition as data": (False, PROP, [lambda T: arrow(PROP, T)]),
    "what may be data": (False, PROP, [lambda T: arrow(A, T)]),
    "data inside an index": (
        False,
        PREDICATE,
        [lambda T: pi("n", NAT, app(T, cite("Nat.pred", var(0))))],
    ),
    "two constructors of what may be a proposition": (False, sort(U), [lambda T: T] * 2),
    "a field of what may be a proposition": (False, sort(U), [lambda T: arrow(A, T)]),
}


@pytest.mark.parametrize(("is_large", "arity", "cases"), ELIMINATION.values(), ids=ELIMINATION)
def test_elimination_into_data(is_large, arity, cases):
    declared = family(arity, *cases, params=[A], universes="u")
    motive = Reducer().telescope(declared.recursor.type, 2)[0][1]
    assert (Reducer().telescope(motive.type)[1] is not PROP) == is_large
    assert declared.eliminates_into_data == is_large


def test_or_does_not_eliminate_into_data():
    either = cite("Or", TRUE, TRUE)
    infer(cite("Or.rec", TRUE, TRUE, lam("_", either, TRUE)))
    for at in ([], [1]):
        with pytest.raises(KernelError):
            infer(cite("Or.rec", TRUE, TRUE, lam("_", either, BOOL), at=at))


def test_the_level_of_the_motive_is_none_of_the_familys():
    declared = family(sort(levels.plus(V, 1)), lambda T: T, universes=["v", "v'"])
    assert len(set(declared.recursor.universes)) == 3


runtime.run(PRELUDE.everything, None)
FAMILIES = [
    *sorted(
        {d.family for d in PRELUDE_INDEX.datatypes.values() if d.family.constructors},
        key=lambda family: family.inductive.name,
    ),
    family(TYPE, lambda T: T, lambda T: arrow(arrow(NAT, T), arrow(BOOL, arrow(T, T)))),
    family(TYPE, lambda T: arrow(cite("id", TYPE, T, at=[2]), T)),
    family(PREDICATE, lambda T: arrow(pi("n", NAT, app(T, var(0))), app(T, ZERO))),
]


@pytest.mark.parametrize("declared", FAMILIES, ids=lambda declared: declared.inductive.name)
def test_each_rule_fires_and_keeps_the_type(declared):
    recursor, count = declared.recursor, declared.inductive.params
    head = const(recursor, [levels.variable(name) for name in recursor.universes])
    prefix = Reducer().telescope(recursor.type, recursor.first_index)[0]
    own = [levels.variable(name) for name in declared.inductive.universes]
    for constructor, rule in zip(declared.constructors, recursor.rules, strict=True):
        builder = apply(const(constructor, own), prefix[:count])
        fields, result = Reducer().telescope(infer(builder))
        redex = apply(head, [*prefix, *args_of(whnf(result))[count:], apply(builder, fields)])
        reduct = whnf(redex)
        assert args_of(reduct)[: len(fields)] == fields
        assert convertible(reduct, beta(rule, [head, *prefix, *fields]))
        check(reduct, infer(redex))
