import doctest
import gc
import importlib
import random
import sys
import threading
import weakref

import pytest

import hcongr
from benchmarks import workloads
from hcongr import runtime
from hcongr.kernel import interning
from hcongr.runtime.sweeper import sweeper
from tests.search.goals import ROOT

BASE = "variable (A : Type) (f : A → A) (a b c : A) (n : Nat)"


def modules_with_examples():
    for folder in (ROOT / name for name in ("core", "protocol", "server")):
        for path in sorted(folder.rglob("*.py")):
            if ">>> " in path.read_text(encoding="utf-8"):
                parts = path.relative_to(folder).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_the_examples_in_the_docstrings(name):
    result = doctest.testmod(importlib.import_module(name))
    assert result.attempted > 0
    assert result.failed == 0


def test_branches_do_not_see_each_other():
    root = hcongr.load(BASE)
    left, right = root.assume("a = b"), root.assume("f a ≠ f b")
    for _ in range(2):
        assert [s.query("a", "b") for s in (left, root, right)] == ["equal", "unknown", "distinct"]


def test_under_a_contradiction_all_is_equal():
    broken = hcongr.load(BASE).assume("n + 1 = 0")
    assert not broken.consistent
    assert broken.compare("a", "n") == ("equal", False)


def test_the_two_sides_help_to_type_each_other():
    loaded = hcongr.load(f"{BASE} (xs : List A) [OfNat A 0] (h : xs = []) (k : a = 0)")
    assert loaded.query("[]", "xs") == loaded.query("0", "a") == "equal"
    assert loaded.query("a", "A") == "unknown"


def test_a_hypothesis_without_a_name_gets_a_new_one():
    first = hcongr.load(f"{BASE} (h_2 : n = n)").assume("a = b")
    second = first.assume("b = c")
    assert len({"h_2", first.name, second.name}) == 3
    assert second.explain("a = c").hypotheses == [first.name, second.name]


def test_declare_reports_goals_and_raises_only_for_errors():
    after = hcongr.load(BASE).declare("theorem t : a = a := by cc\nexample : a = b := by cc")
    assert [(goal.name, goal.status) for goal in after.goals] == [
        ("t", "proved"),
        (None, "unproved"),
    ]
    with pytest.raises(hcongr.Error) as raised:
        after.declare("axiom x : A\naxiom y : Missing")
    assert [(d.line, d.column) for d in raised.value.diagnostics] == [(2, 11)]
    with pytest.raises(hcongr.Error, match="unknown name `x`"):
        after.query("x", "x")


def test_a_section_may_span_calls():
    inside = hcongr.load(BASE).declare("section").assume("a = b")
    assert inside.query("a", "b") == "equal"
    assert inside.declare("end").query("a", "b") == "unknown"


@pytest.mark.parametrize(
    ("ask", "field", "column", "message"),
    [
        (lambda s: s.query("f n", "a"), "lhs", 3, "type mismatch"),
        (lambda s: s.query("a", "f (f z)"), "rhs", 6, "unknown name `z`"),
        (lambda s: s.query("a", ""), "rhs", 1, "expected a term"),
        (lambda s: s.assume("A"), None, 1, "expected a proposition"),
        (lambda s: s.assume("a = b) (k : False"), None, 6, "expected the end of the term"),
        (lambda s: s.assume("a = b", "two words"), "name", 1, "cannot be the name"),
        (lambda s: s.explain("a = b", "ematch", lemmas=["none"]), "lemmas", 1, "or a lemma"),
    ],
)
def test_bad_text_is_refused_with_its_place(ask, field, column, message):
    with pytest.raises(hcongr.Error, match=message) as raised:
        ask(hcongr.load(BASE))
    assert (raised.value.field, raised.value.diagnostics[0].column) == (field, column)


def test_a_state_outlives_edits_to_its_document():
    text = f"{BASE}\nexample (h : a = b) : b = c → a = c := by cc"
    old = hcongr.Document(text, editable=True)
    at_binder, at_goal = old.state_at(text.index("b = c")), old.state_at(text.index("a = c"))
    old.edit("-- nothing").check()
    assert (at_binder.query("a", "b"), at_binder.query("a", "c")) == ("equal", "unknown")
    assert at_goal.query("a", "c") == "equal"
    assert old.state_at().query("a", "b") == "unknown"


def test_threads_share_states():
    names = [f"x{i}" for i in range(12)]
    root = hcongr.load(f"{BASE} ({' '.join(names)} : A)")
    wrong = []

    def walk(seed):
        rng, current, group = random.Random(seed), root, {name: name for name in names}
        for _ in range(40):
            x, y = rng.sample(names, 2)
            if (current.query(f"f {x}", f"f {y}") == "equal") != (group[x] == group[y]):
                wrong.append((seed, x, y))
            if rng.random() < 0.25:
                current = current.assume(f"{x} = {y}")
                group = {k: group[x] if v == group[y] else v for k, v in group.items()}
        finished.append(seed)

    finished = []
    threads = [threading.Thread(target=walk, args=(seed,)) for seed in range(6)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert (wrong, len(finished)) == ([], 6)


def test_what_is_released_is_freed():
    root = hcongr.load(BASE)
    root.query("a", "b")
    hcongr.collect()
    before = len(interning.entries)
    branch = root
    for i in range(150):
        branch = branch.assume(f"n + {1000 + i} = {5000 + i} * n")
        branch.query(f"(f a, {i})", "a")
    assert len(interning.entries) > before + 600
    watched = weakref.ref(branch)
    del branch
    root.query("a", "b")
    hcongr.collect()
    assert watched() is None
    assert len(interning.entries) < before + 150


def test_a_dropped_closure_is_freed_without_the_collector():
    hcongr.collect()
    gc.disable()
    runtime.leave_freeing_to_caller()
    try:
        before = sys.getallocatedblocks()
        state = hcongr.load(workloads.write("dependent", 1_500, "hcc"))
        grown = sys.getallocatedblocks() - before
        assert not runtime.has_dropped_closures()
        del state
        assert runtime.has_dropped_closures()
        runtime.tidy()
        assert sys.getallocatedblocks() - before < grown / 8
    finally:
        sweeper.teardowns = None
        gc.enable()


def test_passing_terms_are_freed_without_being_asked():
    root = hcongr.load(f"{BASE} (g : Nat → A)")
    hcongr.collect()
    before, most = len(interning.entries), 0
    for i in range(400):
        root.assume("[" + ", ".join(f"g {i * 50 + k}" for k in range(50)) + "] = []")
        most = max(most, len(interning.entries))
    assert most < max(2 * before, 20_000) + 10_000  # they made 80,000


def test_the_process_is_left_as_it_was():
    settings = (gc.isenabled(), sys.getrecursionlimit(), threading.stack_size())
    assert hcongr.load(BASE).query("f (" * 500 + "a" + ")" * 500, "b") == "unknown"
    assert (gc.isenabled(), sys.getrecursionlimit(), threading.stack_size()) == settings


def test_propositions_that_imply_each_other_are_equal():
    state = hcongr.load("variable (p q r : Prop)")
    assert state.query("p ∧ q ∧ r", "(p ∧ q) ∧ r") == "equal"
    assert state.query("p ∧ q", "p") == "unknown"
    assert state.assume("p → q").query("p ∧ q", "p") == "equal"


def test_two_long_branches_each_get_an_engine():
    base = hcongr.load("variable (A : Type) (f : A → A) (a b c : A)")
    left, right = base, base
    for _ in range(60):
        left, right = left.assume("a = b"), right.assume("a = c")

    def alternate():
        assert (left.query("f a", "f b"), left.query("a", "c")) == ("equal", "unknown")
        assert (right.query("f a", "f c"), right.query("a", "b")) == ("equal", "unknown")
        return sum(engine.solver().closure.clock for engine in base._pool._idle)

    merges = [alternate() for _ in range(6)]
    assert merges[-1] - merges[-2] < 20  # replaying the branches would take 120
