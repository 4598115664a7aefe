"""A document as one file for Rocq 9: the export to Coq, with the library under its new name."""

from hcongr.budget import Budget
from hcongr.document import Document
from hcongr.export.contents import contents
from hcongr.export.coq.file import write


def export(document: Document, budget: Budget | None = None) -> str:
    """The document's declarations and proved theorems, as a Rocq file.

    Whatever is not proved is only a comment.
    """
    return document.inspect(None, lambda _: write(contents(document), library="Stdlib"), budget)
