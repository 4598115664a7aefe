"""Tests are sources with a `$0` for the cursor. Spans come back as `«…»` in the text."""

from textwrap import dedent

from hcongr import Document
from hcongr.editor.edits import applied, insertion

CONTEXT = "variable (A : Type) (f g : A → A) (a b c : A) (p q : Prop)\n"


def opened(source, context=CONTEXT):
    """An unchecked document, and the offset of its cursor."""
    text = context + dedent(source)
    return Document(text.replace("$0", ""), editable=True), text.find("$0")


def unmarked(source):
    return source.replace("«", "").replace("»", "")


def marked(document, spans, context=CONTEXT):
    marks = [insertion(span.start, "«") for span in spans]
    marks += [insertion(span.end, "»") for span in spans]
    return applied(document.text, marks).removeprefix(context)


def check_spans(find, source, context=CONTEXT):
    """`find(document, offset)` gives just the spans that `source` marks."""
    document, offset = opened(unmarked(source), context)
    assert marked(document, find(document, offset), context) == dedent(source).replace("$0", "")
