"""A document as one file for Lean 4."""

from hcongr.budget import Budget
from hcongr.document import Document
from hcongr.export.contents import contents
from hcongr.export.lean.file import write


def export(document: Document, budget: Budget | None = None) -> str:
    """The document's declarations and proved theorems, as a Lean file.

    Whatever is not proved is only named in a comment.

    >>> text = export(Document("theorem t (p : Prop) (h : p) : p := by cc"))
    >>> print(text[text.index("theorem") : text.rindex("end")].strip())
    theorem t (p : Prop) (h : p) : p :=
      h
    """
    return document.inspect(None, lambda _: write(contents(document)), budget)
