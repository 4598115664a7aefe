"""How much an edit rechecks, and that the result is what a fresh check gives."""

import random
from contextlib import suppress

import pytest

from hcongr import Budget, Cancelled, Document, Error
from hcongr.checking import checked as checking
from hcongr.editor.actions import actions
from hcongr.editor.colours import colours
from hcongr.editor.completion import completions
from hcongr.editor.highlight import highlights
from hcongr.editor.hover import hover
from hcongr.editor.hypotheses import notices
from hcongr.editor.navigation import definition, references
from hcongr.editor.outline import symbols
from hcongr.editor.rename import Refusal, rename
from tests.editor.typist import SOURCE as RICH_SOURCE
from tests.editor.typist import edited

SOURCE = """\
variable (A : Type) (f : A → A) (a b c : A)
theorem first (h : a = b) : f a = f b := by cc
theorem unrelated : a = a := by cc
def twice (x : A) := f (f x)
section
variable (ab : a = b)
theorem middle : b = a := by cc -- a remark
theorem wrong : a = c := by cc
end
theorem cites (h : a = b) : f a = f b := first A f a b h
theorem cites_that (h : a = b) : f b = f a := by ematch [cites]
variable (bc : b = c)
theorem last : f b = f c := by cc
"""


def checked(text):
    document = Document(text, editable=True)
    document.check()
    return document


def results(document):
    return document.diagnostics, document.goals


def rechecked(old, new):
    assert SOURCE.count(old) == 1
    document = checked(SOURCE).edit(SOURCE.replace(old, new))
    document.check()
    assert results(document) == results(checked(document.text))
    return document.rechecked


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a remark", "another theorem"),
        ("variable (A", "/- A header,\n   in two lines. -/\n\nvariable (A"),
        ("(ab : a = b)", "( ab  :\n    a /- left -/ = b )"),
        ("wrong : a = c", "wrong :\n  a=c"),
        ("(f : A → A)", "(f : A → A)\r\n "),
        ("end\n", "end -- of the section\n\n"),
    ],
)
def test_comments_and_spacing_recheck_nothing(old, new):
    assert rechecked(old, new) == 0


def test_comments_at_both_ends_recheck_nothing():
    document = checked(SOURCE).edit(f"-- top\n{SOURCE}-- bottom")
    document.check()
    assert document.rechecked == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("unrelated : a = a", "unrelated : b = b"),
        ("unrelated : a = a", "renamed : a = a"),
        ("unrelated : a = a := by cc", "unrelated : a = ("),
        ("middle : b = a", "middle : c = a"),
        ("wrong : a = c", "wrong : a = b"),
        ("last : f b", "last : f c"),
        ("section\n", "example : c = c := by cc\nsection\n"),
    ],
)
def test_an_edit_in_a_goal_rechecks_only_that_goal(old, new):
    assert rechecked(old, new) == 1


def test_it_rechecks_those_that_cite_the_goal_too():
    assert rechecked("f a = f b := by cc", "f a = f b := sorry") == 3


def test_deleting_a_goal_that_nothing_cites_rechecks_nothing():
    assert rechecked("theorem unrelated : a = a := by cc\n", "") == 0


def test_an_edit_to_a_hypothesis_rechecks_only_the_goals_in_its_scope():
    assert rechecked("(ab : a = b)", "(ab : a = c)") == 3
    assert rechecked("(bc : b = c)", "(bc : c = b)") == 2


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("@[ematch] axiom l (x : A) : f x = x\nexample : f a = a := by ematch", "@[ematch]", ""),
        ("@[ematch] axiom l (x : A) : f x = x\nexample : f a = a := by cc", "@[ematch]", ""),
        ("section S\nend S", "section S", "section T"),
        ("section\nend", "section\nend", "end"),
        ("set_option ematch.rounds 9\nexample (h : ∀ x, f x = x) : f a = a := by ematch", "9", "0"),
        ("axiom colour : Nat\n#check color", "colour", "shade"),
        ("variable (x : A)\nvariable (y : A)\n#check x", "y : A", "x : Nat"),
        ("variable (x : A)\nvariable (x : Nat)\n#check x✝", "x : A", "x : Prop"),
        ('prefix:9 "∼" => f\n#check ∼a', "=> f", "=> Nat.succ"),
        ("variable [i : Add A]\n#check a + a", "Add", "Mul"),
    ],
)
def test_a_command_is_rechecked_when_what_it_read_changes(text, old, new):
    before = checked(SOURCE + text)
    after = before.edit(SOURCE + text.replace(old, new))
    after.check()
    assert results(after) == results(checked(after.text))
    assert [d.message for d in after.diagnostics] != [d.message for d in before.diagnostics]


def test_only_the_edited_command_is_lexed_and_parsed(monkeypatch):
    if not checking.__file__.endswith(".py"):
        pytest.skip("compiled code cannot be watched")
    document, read, tokens = checked(SOURCE), [], checking.Tokens
    monkeypatch.setattr(checking, "Tokens", lambda text, n: read.append(text) or tokens(text, n))
    document.edit(SOURCE.replace("middle : b", "middle : a")).check()
    assert read == ["theorem middle : a = a := by cc -- a remark\n"]


def test_an_edit_to_a_goal_that_nothing_cites_leaves_the_rest_unvisited():
    document = checked(SOURCE).edit(SOURCE.replace("unrelated : a = a", "unrelated : b = b"))
    document.check()
    assert document.is_checked and document.script.split().placed == 3
    assert results(document) == results(checked(document.text))
    assert (
        document.state_at().declare("example : b = b := unrelated A b").goals[0].status == "proved"
    )


def test_an_old_version_keeps_its_results():
    old = checked(SOURCE)
    before = results(old)
    old.edit(SOURCE.replace("(ab : a = b)", "(ab : a = c)")).check()
    assert results(old) == before
    assert old.state_at(SOURCE.index("theorem middle")).query("a", "b") == "equal"


class Fuse(Budget):
    """Cancels the work when it has been asked so often, which may be deep inside a command."""

    def __init__(self, polls):
        super().__init__()
        self.polls = polls

    def check(self):
        self.polls -= 1
        if self.polls < 0:
            raise Cancelled("cancelled")


def answers_at(document, offset):
    """All that an editor can ask at a position."""
    state = document.state_at(offset)
    found = [
        ask(document, offset)
        for ask in (hover, definition, references, highlights, completions, actions)
    ]
    found.append(state.classes())
    for question in (
        lambda: rename(document, offset, "fresh"),
        lambda: state.explain("f a = f b").status,
    ):
        try:
            found.append(question())
        except (Refusal, Error) as refusal:
            found.append(str(refusal))
    return found


def test_a_broken_command_sees_an_edit_to_what_it_reads():
    old = checked("def c : Nat := 1\nexample (b : Nat) (h : c = b) : b = ")
    inside = old.text.rindex("b =")
    assert old.state_at(inside).explain("b = 1").status == "proved"
    answers_at(old, inside)
    new = old.edit(old.text.replace("1", "2"))
    new.check()
    assert new.state_at(inside).explain("b = 1").status == "unproved"
    assert new.state_at(inside).explain("b = 2").status == "proved"
    assert answers_at(new, inside) == answers_at(checked(new.text), inside)
    assert old.state_at(inside).explain("b = 1").status == "proved"


@pytest.mark.parametrize("seed", range(6))
def test_questions_between_random_edits_get_the_answers_of_a_fresh_document(seed):
    """Each edit is made above some broken commands, and the questions are asked inside those."""
    rng = random.Random(seed)
    lines = rng.sample([line for line in RICH_SOURCE.splitlines() if ":= by" in line], 3)
    tail = "".join("\n" + line[: line.index(":= by") - rng.randrange(1, 4)] for line in lines)
    places = [rng.randrange(len(tail)) for _ in range(3)]
    head, document = RICH_SOURCE, checked(RICH_SOURCE + tail)
    for _ in range(6):
        fresh = checked(document.text)
        for offset in [rng.randrange(len(head) + 1), *(len(head) + place for place in places)]:
            assert answers_at(document, offset) == answers_at(fresh, offset), (
                document.text,
                offset,
            )
        assert colours(document) == colours(fresh)
        head = rng.choice(
            [edited(head, rng), head.replace("(a b c : G)", "(c a b : G)"), RICH_SOURCE]
        )
        document = document.edit(head + tail)
        document.check()


@pytest.mark.parametrize("seed", range(8))
def test_random_edits_give_what_a_fresh_check_gives(seed):
    rng = random.Random(seed)
    document = checked(RICH_SOURCE)
    history = [RICH_SOURCE]
    for _ in range(20):
        text = rng.choice(history) if rng.random() < 0.2 else edited(document.text, rng)
        history.append(text)
        document = document.edit(text)
        if rng.random() < 0.3:
            with suppress(Cancelled):
                document.check(budget=Fuse(rng.randrange(20)))
            if rng.random() < 0.7:
                continue
        document.check()
        fresh = checked(text)
        assert results(document) == results(fresh), text
        if rng.random() < 0.7:
            count = document.rechecked
            assert document.state_at().classes() == fresh.state_at().classes(), text
            assert document.rechecked == count
        if rng.random() < 0.3:
            for ask in (notices, colours, symbols):
                assert ask(document) == ask(fresh), text
