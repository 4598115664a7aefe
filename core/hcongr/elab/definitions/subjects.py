"""What a `match` splits: its written subjects, their indices, and what depends on those."""

from hcongr.context.cases import as_built
from hcongr.context.context import HYPOTHESIS, Binding
from hcongr.elab.definitions.freezing import Freezer, variables_of
from hcongr.elab.definitions.splitting import member_of
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel.checker import infer
from hcongr.kernel.errors import KernelError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import replace
from hcongr.kernel.terms import HAS_HOLE, Local, Term
from hcongr.syntax.matches import Match


class Subject:
    """A term that is matched, and the variable that stands for it in the motive."""

    def __init__(self, term: Term, variable: Local, column: int) -> None:
        self.term = term
        self.variable = variable
        self.column = column  # of its patterns, or -1 if it is not written
        self.binding: Binding | None = None  # in each alternative, this name means the pattern


class Subjects:
    """The subjects as a telescope, each after those that its type mentions."""

    def __init__(self, e: Elaborator, syntax: Match, written: list[Term], result: Term) -> None:
        self.e = e
        self.all: list[Subject] = []
        self._images: dict[Term, Term] = {}
        self._refined: dict[Term, Term] = {}  # the variables among them that have no `h :`
        for column, term in enumerate(written):
            self._add(term, column, syntax.equations[column] is None)
        if self._refined:
            self._add_dependents(variables_of(e, [result, *self._mentioned(syntax)]))
        self.result = self._abstracted(result)

    def _add(self, term: Term, column: int, is_refined: bool) -> None:
        e = self.e
        type = e.resolve(e.fill(e.type_of(term)))
        with meter:
            self._add_dependents(variables_of(e, [type]))
            for index in self._open_indices(type) if column >= 0 else []:
                # One that mentions an earlier subject must go on following that.
                if replace(index, self._images) is index:
                    self._add(index, -1, is_refined)
        subject = Subject(term, Local("x", replace(type, self._images)), column)
        if term not in self._images:
            self._images[term] = subject.variable
            if is_refined and isinstance(term, Local):
                self._refined[term] = subject.variable
                subject.binding = e.scope.binding_of(term)
        self.all.append(subject)

    def _add_dependents(self, variables: list[Local]) -> None:
        for variable in variables:
            mentioned = [] if variable in self._images else variables_of(self.e, [variable.type])
            if any(other in self._refined for other in mentioned):
                self._add(variable, -1, True)

    def _open_indices(self, type: Term) -> list[Term]:
        """The parts of its indices that are not constructors, and that a case may determine."""
        member = member_of(self.e.scope.index, type)
        if member is None:
            return []
        fixed = variables_of(self.e, member.params)
        found: list[Term] = []
        todo = member.indices[::-1]
        while todo:
            meter.tick()
            term = todo.pop()
            built = as_built(term, True)
            if built is not None:
                todo += built.fields[::-1]
            elif term not in fixed:
                found.append(term)
        return found

    def _mentioned(self, syntax: Match) -> list[Term]:
        """The variables that the alternatives name. A tactic may use any hypothesis or instance."""
        e, scope = self.e, self.e.scope
        words = dict.fromkeys([w for a in syntax.alternatives for w in a.words])
        found = [scope.names.get(word.partition(".")[0]) for word in words]
        for entry in scope.link.since(e.context.entries):
            if isinstance(entry, Binding):
                is_wanted = entry.is_instance or (entry.role == HYPOTHESIS and "by" in words)
                found.append(entry if is_wanted else None)
        return [binding.term for binding in found if binding and binding.is_variable]

    def _abstracted(self, result: Term) -> Term:
        """Over the variables, and over the other subjects too if that is well-typed."""
        result = self.e.fill(result)
        safe, general = replace(result, self._refined), replace(result, self._images)
        if general is not safe:
            frozen = Freezer(self.e).finish(general)
            try:
                if not frozen.flags & HAS_HOLE:
                    infer(frozen)
            except KernelError:
                return safe
        return general
