"""Work is interrupted at each polling point in turn, and nothing may answer differently after."""

import itertools

import pytest

import hcongr
from hcongr.kernel.meter import meter

SOURCE = """
variable (A : Type) (B : A → Type) (f : A → A) (g : ∀ x, B x) (a b c : A) (xs : List A)
variable (h : a :: xs = [b]) (inverse : ∀ x, f (f x) = x) (k : f c ≠ f a) (n m : Nat)
"""


class StopAt(hcongr.Budget):
    def __init__(self, point):
        super().__init__()
        self.left = point

    def check(self):
        self.left -= 1
        if self.left < 0:
            self.cancel()
        super().check()


@pytest.fixture(autouse=True)
def poll_at_every_tick():
    period, meter.period, meter.countdown = meter.period, 1, 1
    yield
    meter.period = period


def answers(state):
    pairs = [("g a", "g b"), ("c", "b"), ("f (f c)", "c"), ("xs", "[]"), ("m", "n + 300")]
    return [state.query(*pair) for pair in pairs]


def points():
    """Every one of the first few hundred, and then ever fewer."""
    point = 0
    while True:
        yield point
        point += 1 + point // 300 * 7


@pytest.mark.parametrize(
    "work",
    [
        lambda s, budget: s.assume("f b = c", budget=budget).compare("f a", "c", budget=budget),
        lambda s, budget: s.explain("g a ≍ g b", budget=budget).hypotheses,
        lambda s, budget: s.explain("f (f a) = b", "ematch", budget=budget).status,
        lambda s, budget: s.declare("theorem t : b ≠ c := by cc", budget=budget).goals,
        lambda s, budget: s.classes(budget=budget),
        lambda s, budget: s.explain("m = n + 300 → m + 1 = n + 301", budget=budget).status,
    ],
    ids=["query", "explain", "ematch", "declare", "classes", "offsets"],
)
def test_a_state_answers_as_before(work):
    state = hcongr.load(SOURCE)
    expected, before = work(hcongr.load(SOURCE), None), answers(state)
    assert before == ["equal", "distinct", "unknown", "equal", "unknown"]
    for point in points():
        try:
            result = work(state, StopAt(point))
        except hcongr.Cancelled:
            assert answers(state) == before, point
        else:
            break
    assert point > 10
    assert result == expected


def test_a_check_goes_on_where_it_was_stopped():
    text = f"{SOURCE}theorem t : g a ≍ g b := by cc\nexample : a = c := by cc\n#check t"
    fresh, document = hcongr.Document(text), hcongr.Document(text, editable=True)
    fresh.check()
    for point in points():
        try:
            document.check(budget=StopAt(point))
            break
        except hcongr.Cancelled:
            assert document.goals == fresh.goals[: len(document.goals)]
    assert (document.goals, document.diagnostics) == (fresh.goals, fresh.diagnostics)


def test_a_deadline_stops_deep_work():
    state = hcongr.load(SOURCE)
    with pytest.raises(hcongr.TimedOut, match="after 0 ms"):
        state.query("a", "b", budget=hcongr.Budget(0))
    with pytest.raises(hcongr.Cancelled):
        state.query("f (" * 1000 + "a" + ")" * 1000, "b", budget=StopAt(3000))
    assert state.query("a", "b") == "equal"


class Faulty(hcongr.Budget):
    """Raises, once, what a fault in hcongr itself would."""

    def __init__(self, point):
        super().__init__()
        self.count = itertools.count(-point)

    def check(self):
        if next(self.count) == 0:
            raise ZeroDivisionError


def test_an_internal_fault_proves_nothing_and_poisons_nothing():
    text = f"{SOURCE}example : a = c := by cc\nexample : a = b := by cc"
    faults = 0
    for point in range(1, 4000, 61):
        document = hcongr.Document(text, editable=True)
        try:
            document.check(budget=Faulty(point))
        except ZeroDivisionError:
            document.check()
        faults += any("internal error" in found.message for found in document.diagnostics)
        assert document.goals[0].status != "proved"
        again = document.edit(text + "\n")
        again.check()
        assert [goal.status for goal in again.goals] == ["unproved", "proved"], point
    assert faults > 3
