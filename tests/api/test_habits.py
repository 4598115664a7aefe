"""What a Python programmer tries without reading the manual."""

import copy
import pickle
import subprocess
import sys
import warnings

import pytest

import hcongr

SOURCE = "variable (a b c : Nat) (h : a = b) (k : b = c) (all : ∀ x : Nat, x * x = a)"


@pytest.fixture(scope="module")
def state():
    return hcongr.load(SOURCE)


def test_a_verdict_in_an_if_warns_and_stays_true(state):
    with pytest.warns(RuntimeWarning, match='== "equal"') as caught:
        assert state.query("a", "0")
    assert caught[0].filename == __file__


def test_only_an_unproved_explanation_in_an_if_warns(state):
    with pytest.warns(RuntimeWarning, match='== "proved"'):
        assert state.explain("a = 0")
    with warnings.catch_warnings(action="error"):
        assert state.explain("a = c")


@pytest.mark.parametrize("what", ["goals", "diagnostics"])
def test_an_unchecked_document_warns(what):
    document = hcongr.Document("example : 0 = 1 := by cc")
    with pytest.warns(RuntimeWarning, match=r"check\(\)"):
        assert getattr(document, what) == []
    document.check()
    with warnings.catch_warnings(action="error"):
        assert len(getattr(document, what)) == 1


def test_one_name_is_a_list_of_one():
    state = hcongr.load("axiom f : Nat → Nat\naxiom fixed : ∀ x, f x = x")
    assert state.explain("f 1 = 1", "ematch", lemmas="fixed").status == "proved"


def test_only_hides_the_other_hypotheses(state):
    statuses = [state.explain("b = a", only=only).status for only in (["h"], "h", ["k"], [])]
    assert statuses == ["proved", "proved", "unproved", "unproved"]


def test_reprs_say_what_matters(state):
    assert state.hypotheses == ["h", "k", "all"]
    assert repr(state) == "<State with h, k, all>"
    assert repr(state.explain("a = c")) == "<Explanation of 'a = c': proved from h, k>"
    assert repr(hcongr.Budget(5)) == "Budget(timeout_ms=5)"
    document = hcongr.Document("example : 0 = 1 := by cc\ntheorem t : 0 = 0 := rfl")
    assert "not yet checked" in repr(document)
    document.check()
    assert "1 of 2" in repr(document)
    assert repr(document.goals) == "[<Goal example, line 1: unproved>, <Goal t, line 2: proved>]"


def test_a_notebook_gets_markdown(state):
    assert "`a = b`" in state.explain("a = c")._repr_markdown_()
    assert "- `a`, `b`, `c`" in state.classes()._repr_markdown_()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_loading_from_a_path(tmp_path, encoding):
    path = tmp_path / "a.hcc"
    path.write_text(SOURCE, encoding)
    assert hcongr.load(path).query("a", "c") == "equal"
    assert hcongr.Document(path).text == SOURCE


def test_a_file_that_is_no_text_is_named(tmp_path):
    (tmp_path / "a.hcc").write_bytes(b"%PDF-1.4")
    with pytest.raises(hcongr.Error, match=r"a\.hcc: this is a PDF"):
        hcongr.load(tmp_path / "a.hcc")


@pytest.mark.parametrize(
    ("argument", "call"),
    [
        ("source", lambda s: hcongr.load(b"")),
        ("source", lambda s: s.declare(None)),
        ("text", lambda s: hcongr.Document(7)),
        ("rhs", lambda s: s.query("a", 0)),
        ("name", lambda s: s.assume("a = a", 1)),
        ("lemmas", lambda s: s.explain("a = a", lemmas=[1])),
        ("options", lambda s: s.explain("a = a", options=["cc.unfold"])),
        ("budget", lambda s: s.query("a", "b", budget=100)),
        ("budget", lambda s: hcongr.Document("").check(budget=100)),
        ("timeout_ms", lambda s: hcongr.Budget("100")),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(state, argument, call):
    with pytest.raises(TypeError, match=f"`{argument}` must be"):
        call(state)


def test_a_state_is_copied_but_not_pickled(state):
    assert copy.deepcopy([state])[0].query("a", "c") == "equal"
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(state)


def test_the_package_runs_as_the_command_and_the_protocol_has_its_client():
    from hcongr_protocol import Client, client

    assert Client is client.Client
    done = subprocess.run([sys.executable, "-m", "hcongr", "--version"], capture_output=True)
    assert done.stdout.decode().startswith(f"hcongr {hcongr.__version__}")
