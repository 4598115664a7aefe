"""What checking one command gives. Positions are token numbers, so it survives new spacing."""

from hcongr.context.context import Binding, Context
from hcongr.context.scope import Reads
from hcongr.context.versions import Entry
from hcongr.elab.notes import Notes
from hcongr.results import Severity, Status
from hcongr.syntax.tree import Declaring, Syntax


class Remark:
    """A diagnostic, placed by token numbers."""

    def __init__(
        self, start: int, end: int, message: str, severity: Severity = Severity.ERROR
    ) -> None:
        self.start = start
        self.end = end
        self.message = message
        self.severity = severity
        self.is_about_goal = False


class Judgement:
    """The verdict on a goal."""

    def __init__(self, command: Declaring) -> None:
        self.name = None if command.name is None else command.name.text
        self.name_at: Syntax = command.name or Syntax(command.start, command.end)
        value = command.value
        self.proof_at = None if value is None else Syntax(value.start, value.end)
        self.status = Status.ERROR
        self.message = ""
        self.hypotheses: list[str] = []
        self.axioms: list[str] = []
        self.assumes: list[str] = []
        self.steps = 0  # in the proof that its tactics found
        self.missing: list[str] = []  # statements that would each prove it
        self.theorem: Binding | None = None  # also of an `example`; admitted unless proved


class Outcome:
    """The result of checking a command: what it declares, what is said of it, and what it read."""

    def __init__(self, origin: int) -> None:
        self.origin = origin  # what the bindings that it declares point back with
        self.entries: list[Entry] = []
        self.is_command = False  # and not only comments
        self.ends_section = False
        self.may_be_vacuous = False  # a goal whose search met contradictory facts
        self.remarks: list[Remark] = []
        self.judgement: Judgement | None = None
        # These are kept only where there may be an edit.
        self.reads: Reads | None = None
        self.words: list[str] | None = None
        self.breaks: list[int] | None = None
        self.notes: Notes | None = None  # made on demand
        self._noted_in: Context | None = None

    def notes_in(self, context: Context) -> Notes | None:
        """The notes kept for an editor, if they hold in `context`.

        Error recovery reads more than the check recorded, so its notes hold in one context only.
        """
        notes = self.notes
        return None if notes and notes.has_gaps and self._noted_in is not context else notes

    def keep_notes(self, notes: Notes, context: Context) -> None:
        self.notes, self._noted_in = notes, context
