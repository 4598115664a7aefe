"""No question fails, wherever it is put and whatever state the text is in."""

import random
from contextlib import suppress
from itertools import pairwise

import pytest

from hcongr import Document
from hcongr.editor.actions import actions
from hcongr.editor.colours import colours
from hcongr.editor.completion import completions
from hcongr.editor.highlight import highlights
from hcongr.editor.hover import hover
from hcongr.editor.hypotheses import notices
from hcongr.editor.navigation import definition, references
from hcongr.editor.outline import folds, symbols
from hcongr.editor.rename import Refusal, rename
from tests.editor.typist import SOURCE, edited


def spans_of(found):
    for symbol in found:
        assert symbol.name and symbol.span.start <= symbol.name_span.start
        assert symbol.name_span.end <= symbol.span.end
        yield from (symbol.span, *spans_of(symbol.children))


def ask_everything(text, offsets):
    document = Document(text, editable=True)
    spans = [*spans_of(symbols(document)), *(fold.span for fold in folds(document))]
    for offset in offsets:
        spans += [shown.span] if (shown := hover(document, offset)) else []
        spans += [completions(document, offset).span, *highlights(document, offset)]
        spans += filter(None, [definition(document, offset)])
    for offset in offsets[:3]:
        spans += [reference.span for reference in references(document, offset)]
        spans += [edit.span for action in actions(document, offset) for edit in action.edits]
        with suppress(Refusal):
            spans += [edit.span for edit in rename(document, offset, "fresh")]
    spans += [notice.span for notice in notices(document)]
    assert all(0 <= start <= end <= len(text) for start, end in spans)
    assert all(left.end <= right.start for left, right in pairwise(colours(document)))
    assert not any("internal error" in found.message for found in document.diagnostics)


@pytest.mark.parametrize("seed", range(10))
def test_damaged_text(seed):
    rng, text = random.Random(seed), SOURCE
    for _ in range(8):
        text = edited(text, rng)
    ask_everything(text, rng.sample(range(len(text) + 1), 25))


@pytest.mark.parametrize("text", ["", " ", "\ufeff", "/-", "-- a", "(", "theorem", "@[", "\0"])
def test_almost_no_text(text):
    ask_everything(text, list(range(len(text) + 1)))


def test_a_line_as_it_is_typed():
    line = "@[ematch (g x)] theorem t.{u} {A : Sort u} (g : A → A) : ∀ x, g x = x := by cc only [t]"
    for length in range(len(line) + 1):
        ask_everything(line[:length], [length])


def test_a_deep_term():
    text = "example (f : Nat → Nat) : " + "f (" * 400 + "0" + ")" * 400 + " = 0 := by cc"
    ask_everything(text, [text.rindex("f ("), text.rindex("= 0"), 30])
