"""Checking a text, and asking what became of it."""

from textwrap import dedent

from hcongr import Document

HEADER = """\
set_option autoImplicit true
inductive Vec (α : Type u) : Nat → Type u where
  | nil : Vec α 0
  | cons : α → Vec α n → Vec α (n + 1)
"""


def checked(text, header=HEADER):
    document = Document(header + dedent(text))
    document.check()
    return document


def faults(document):
    """Each error in the text itself, as the text that it marks and its message."""
    errors = [d for d in document.diagnostics if d.severity == "error" and not d.about_goal]
    return [(document.text[d.span.start : d.span.end], d.message) for d in errors]


def known_answer(goal):
    name = (goal.name or "").rpartition(".")[2]
    return (
        "unproved" if name.startswith("no_") else "error" if name.startswith("bad_") else "proved"
    )


def assert_known_answers(document):
    """A goal named `no_…` is unproved, one named `bad_…` is an error, and all else is well."""
    wrong = [(g.name or g.line, g.message) for g in document.goals if g.status != known_answer(g)]
    assert document.goals and wrong == []
    assert len(faults(document)) == sum(goal.status == "error" for goal in document.goals)
