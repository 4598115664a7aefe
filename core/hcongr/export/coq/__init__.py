"""A document as one file for Coq 8."""

from hcongr.budget import Budget
from hcongr.document import Document
from hcongr.export.contents import contents
from hcongr.export.coq.file import write


def export(document: Document, budget: Budget | None = None) -> str:
    """The document's declarations and proved theorems, as a Coq file.

    Whatever is not proved is only a comment.

    >>> print(export(Document("theorem t (p : Prop) (h : p) : p := by cc")).split("*)")[-1].strip())
    Theorem t (p : Prop) (h : p) : p.
    Proof.
      exact h.
    Qed.
    """
    return document.inspect(None, lambda _: write(contents(document)), budget)
