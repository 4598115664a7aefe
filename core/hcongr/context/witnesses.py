"""Finds a term of a given type among the variables and axioms, to show that it is inhabited."""

from hcongr.context.context import Binding
from hcongr.context.versions import ROOT
from hcongr.kernel.terms import HAS_LEVEL_VARIABLE, Local, Term


class Witnesses:
    """The terms of the context at hand that show a type to have a member.

    They belong to one question and not to the facts, so a theory reads them only in `final_check`.
    """

    def __init__(self) -> None:
        self.link = ROOT  # the context's `lemmas`
        self.were_read = False  # so the answer depends on them

    def terms(self) -> list[Term]:
        self.were_read = True
        terms = [entry.term for entry in self.link.since(ROOT) if isinstance(entry, Binding)]
        return [t for t in terms if isinstance(t, Local) or not t.flags & HAS_LEVEL_VARIABLE]
