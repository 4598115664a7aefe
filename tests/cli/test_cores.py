"""Sharing a file's goals among processes changes nothing in its report."""

import sys

import pytest

import hcongr
from hcongr.checking.independence import Independence
from hcongr_server.cli import children, cores, report
from hcongr_server.cli.sources import Source

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="needs fork"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]

GOALS = """
variable (f : Nat → Nat) (a b c : Nat) (h : a = b)
theorem cited_# : f a = f b := by cc
example : f b = f a := by cc only [cited_#]
theorem lone_# (k : c = a) : f c = f b := by cc
theorem fails_# : f a = f c := by cc
theorem vacuous_# (k : a ≠ b) : a = c := by cc
example : f a = lone_x := by cc
@[ematch] theorem tagged_# (n : Nat) (e : n = a) : f n = f b := by cc
"""
SOURCE = "".join(f"section{GOALS}end\n".replace("#", str(n)) for n in range(2))


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr(cores, "_SLOW_SECONDS", -1)
    (tmp_path / "a.hcc").write_text(SOURCE, encoding="utf-8")
    return Source(str(tmp_path / "a.hcc"))


def let_the_child_go_first(monkeypatch, dies):
    start = children.start

    def start_and_wait(work):
        child = start((lambda: work() and None) if dies else work)
        assert child.pipe.poll(60)
        return child

    monkeypatch.setattr(children, "start", start_and_wait)


def test_the_report_is_the_same(source):
    alone = report.check(source)[0]
    assert {goal.status for goal in alone.goals} == {"proved", "unproved", "error"}
    assert report.check(source, processes=3)[0] == alone


@pytest.mark.parametrize("dies", [False, True])
def test_also_if_a_child_claims_all_that_it_can(source, monkeypatch, dies):
    let_the_child_go_first(monkeypatch, dies)
    together, document = report.check(source, processes=2)
    assert together == report.check(source)[0]
    assert (document.goals == together.goals) == dies


@pytest.mark.parametrize(
    ("first", "later", "is_independent"),
    [
        ("example", "", True),
        ("theorem t1", "#check t10", True),
        ("theorem t1", "#check t1.symm", False),
        ("theorem N.t₁'", "open N\n#check (t₁')", False),
        ("theorem même", "#check me\u0302me", False),
        ("@[ematch] theorem t1", "", False),
    ],
)
def test_which_goals_may_be_shared(first, later, is_independent):
    document = hcongr.Document(f"{first} : 1 = 1 := by cc\n{later}")
    document.check()
    script = document.script
    assert Independence(script.split(), 0).holds(0, script.context(0)) == is_independent


@pytest.mark.parametrize("processes", [1, 2])
def test_forgetting_contexts_changes_nothing_either(source, monkeypatch, processes):
    monkeypatch.setattr(report, "_LARGE", 0)
    forgetful, document = report.check(source, None, None, report.for_report_only, processes)
    assert forgetful == report.check(source)[0]
    assert document.script.split().commands[1].text == ""
