"""The typing rules, and the verdicts that rest on them."""

import pytest

import hcongr
from hcongr.kernel import declare, interning, levels
from hcongr.kernel.checker import check, infer, is_proposition
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import (
    ADMITTED,
    HAS_HOLE,
    PROP,
    TYPE,
    Local,
    Term,
    app,
    apply,
    apply_once,
    arrow,
    const,
    lam,
    numeral,
    pi,
    sort,
    var,
)
from tests.kernel.build import (
    BOOL,
    FALSE,
    NAT,
    TRIVIAL,
    TRUE,
    U,
    V,
    cite,
    equal,
    family,
    refl,
    universe,
)

ONE, TWO = numeral(1), numeral(2)


def anywhere(_):
    return True


def test_a_right_proof_is_accepted_and_a_wrong_one_is_not():
    declare.certify(equal(ONE, ONE), refl(ONE), anywhere)
    with pytest.raises(KernelError, match="stated type"):
        declare.certify(equal(ONE, TWO), refl(ONE), anywhere)


@pytest.mark.parametrize("kind", [PROP, TYPE, sort(U)])
def test_no_sort_is_its_own_type(kind):
    check(kind, sort(levels.plus(kind.level, 1)))
    with pytest.raises(KernelError):
        check(kind, kind)


def test_universes_are_not_cumulative():
    with pytest.raises(KernelError):
        check(NAT, universe(2))


def test_only_prop_is_impredicative():
    assert infer(pi("p", PROP, var(0))) is PROP
    assert infer(pi("A", TYPE, var(0))) is universe(2)
    A, B = Local("A", sort(U)), Local("B", sort(V))
    assert infer(arrow(A, B)) is sort(levels.imax(U, V))
    assert not is_proposition(A)


ILL_TYPED = {
    "a loose variable": var(0),
    "a variable past its binders": lam("x", NAT, var(1)),
    "a variable in its own type": lam("x", var(0), TRIVIAL),
    "a free variable with a loose type": Local("x", var(0)),
    "a free variable whose type is data": Local("x", ONE),
    "a binder whose type is data": lam("x", ONE, TRIVIAL),
    "a function type that ends in data": pi("x", NAT, var(0)),
    "data as a function": app(ONE, ONE),
    "a wrong argument": cite("Nat.succ", TRIVIAL),
    "a wrong argument that is not used": app(lam("x", NAT, TRIVIAL), TRIVIAL),
    "a wrong dependent argument": cite("Eq.symm", NAT, ONE, TWO, refl(ONE), at=[1]),
    "a wrong argument in a step of a proof": apply_once(cite("Nat.succ"), [TRIVIAL]),
    "too few levels": cite("Eq"),
    "too many levels": cite("Nat", at=[0]),
    "a wrong level": cite("Eq", NAT, at=[2]),
    "self-application": lam("x", arrow(NAT, NAT), app(var(0), var(0))),
}


@pytest.mark.parametrize("term", ILL_TYPED.values(), ids=ILL_TYPED)
def test_ill_typed_terms_are_rejected_each_time_and_at_any_depth(term):
    buried = app(lam("x", NAT, TRIVIAL), app(app(lam("t", TRUE, lam("x", NAT, ONE)), term), ONE))
    for _ in range(100):
        buried = app(lam("t", TRUE, var(0)), buried)
    for attempt in (term, term, buried):
        with pytest.raises(KernelError):
            infer(attempt)


def test_the_statement_is_checked_too():
    with pytest.raises(KernelError):
        declare.certify(app(lam("x", NAT, TRUE), TRIVIAL), TRIVIAL, anywhere)


def test_two_variables_of_one_name_are_different():
    first, second = Local("x", NAT), Local("x", NAT)
    with pytest.raises(KernelError):
        check(refl(first), equal(first, second))


def test_an_unsolved_hole_is_rejected():
    unknown = sort(levels.variable(f"{levels.HOLE_PREFIX}1"))
    in_level = app(lam("A", infer(unknown), TRIVIAL), unknown)
    for proof in (Term(HAS_HOLE, 0, 1), in_level):
        with pytest.raises(KernelError, match="unsolved"):
            declare.certify(TRUE, proof, anywhere)
        with pytest.raises(KernelError, match="unsolved"):
            declare.theorem("t", [], TRUE, proof)


def test_a_theorem_cannot_cite_itself():
    """Before it is declared there is nothing to cite but a variable, and that is refused."""
    with pytest.raises(KernelError, match="not in scope"):
        declare.theorem("t", [], FALSE, Local("t", FALSE))


def test_a_variable_cannot_escape():
    h = Local("h", FALSE)
    with pytest.raises(KernelError, match="`h` is not in scope"):
        declare.certify(FALSE, h, lambda local: False)


def test_a_variable_cannot_escape_in_the_type_of_another():
    p = Local("p", PROP)
    h = Local("h", p)
    with pytest.raises(KernelError, match="`p` is not in scope"):
        declare.certify(TRUE, app(lam("x", h.type, TRIVIAL), h), lambda local: local is h)
    with pytest.raises(KernelError):
        declare.certify(forall([p], p), function([p], h), anywhere)


def test_declarations_are_closed():
    with pytest.raises(KernelError, match="not in scope"):
        declare.axiom("a", [], Local("A", TYPE))
    with pytest.raises(KernelError, match="not declared"):
        declare.definition("d", ["v"], infer(sort(U)), sort(U))
    with pytest.raises(KernelError, match="repeated"):
        declare.axiom("a", ["u", "u"], sort(U))


def test_a_theorem_states_a_proposition():
    with pytest.raises(KernelError, match="proposition"):
        declare.theorem("t", [], NAT, ONE)


def test_levels_are_substituted_all_at_once():
    pair = declare.axiom("pair", ["u", "v"], arrow(sort(U), sort(V)))
    assert infer(const(pair, [V, U])) is arrow(sort(V), sort(U))


def test_what_is_admitted_taints_all_that_rests_on_it():
    gap = const(declare.axiom("gap", [], NAT, ADMITTED), [])
    about = equal(gap, gap)
    holder = family(PROP, lambda T: arrow(about, T))
    carriers = [
        gap,
        Local("h", about),
        const(declare.definition("d", [], NAT, gap), []),
        const(declare.theorem("t", [], TRUE, app(lam("x", NAT, TRIVIAL), gap)), []),
        const(declare.axiom("a", [], about), []),
        const(holder.inductive, []),
        const(holder.recursor, [levels.ZERO]),
    ]
    for carrier in carriers:
        with pytest.raises(KernelError, match="sorry"):
            declare.certify(TRUE, app(lam("x", infer(carrier), TRIVIAL), carrier), anywhere)


def test_a_long_proof_is_checked_without_recursion():
    proof = refl(ONE)
    for _ in range(20_000):
        proof = apply_once(cite("Eq.symm", NAT, ONE, ONE, at=[1]), [proof])
    declare.certify(equal(ONE, ONE), proof, anywhere)
    with pytest.raises(KernelError):
        declare.certify(equal(ONE, TWO), proof, anywhere)


def test_sweeping_frees_only_what_no_one_holds():
    def build():
        return apply(lam("held", BOOL, numeral(987_654_321)), [sort(levels.plus(U, 77))])

    held = build()
    Local("dropped", app(held, numeral(123_456_789)))
    hcongr.collect()
    assert build() is held
    values = [term.value for term in interning.table.values() if type(term) is type(ONE)]
    assert (987_654_321 in values, 123_456_789 in values) == (True, False)


@pytest.mark.parametrize("kept", [[], [0], [2], [0, 2], [0, 1, 2]])
def test_an_application_stays_one_object_while_its_siblings_are_freed(kept):
    f, args = Local("f", arrow(BOOL, BOOL)), [Local("x", BOOL) for _ in range(3)]
    made = [app(f, x) for x in args]
    made = {position: made[position] for position in kept}
    hcongr.collect()
    left = [entry for entry in interning.entries if getattr(entry, "fn", None) is f]
    assert left == list(made.values())
    again = [app(f, x) for x in args]
    assert [(term.fn, term.arg) for term in again] == [(f, x) for x in args]
    assert all(again[position] is made[position] for position in kept)
    assert again == [app(f, x) for x in args]
