"""Definitions and theorems that are by cases or call themselves."""

from typing import Final

from hcongr.context.cases import ByCases, Clause, Fork, Tree, clauses_of
from hcongr.context.context import VARIABLE, Binding, as_local
from hcongr.context.index import ContextIndex
from hcongr.elab.definitions.clauses import Case, Splitter, as_match, calls_of
from hcongr.elab.definitions.equation_lemmas import prove_by_cases
from hcongr.elab.definitions.recursion import DescentError, Recursion
from hcongr.elab.definitions.splitting import Sequent, SplitError
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature
from hcongr.kernel import declare
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.substitution import beta, forall, free_variables, function, replace
from hcongr.kernel.terms import (
    Lambda,
    Local,
    Term,
    apply,
    args_of,
)
from hcongr.syntax.tree import Declaring, Syntax

_STRUCTURAL: Final = (
    "Well-founded recursion is not supported; for that, use the `hcongr` tactic inside Lean"
)


def may_recurse(e: Elaborator, command: Declaring) -> bool:
    """Whether its name, in its body, means itself. Without a `match`, an older meaning stays."""
    name, value = command.name, command.value
    if name is None or value is None or command.keyword == "opaque":
        return False
    words, last = command.words[value.start : value.end], name.text.rpartition(".")[2]
    if not any(last in word and last in word.split(".") for word in words):
        return False
    if any(name.text == bound.text for group in command.groups for bound in group.names):
        return False
    is_new = e.find(last) is None and e.scope.find(name.text) is None
    return command.has_alternatives() or (is_new and command.type is not None)


def check_body(e: Elaborator, command: Declaring, signature: Signature, type: Term) -> list[Term]:
    """A definition's body. If that may cite the definition, a variable for it comes first."""
    assert command.value is not None
    if not may_recurse(e, command):
        return [e.check(command.value, type)]
    if e.auto_bound and command.type is not None:
        signature.finish([type])  # it may bind more variables
    return check_recursive(e, command, [as_local(draft) for draft in signature.drafts], type)


def check_recursive(e: Elaborator, command: Declaring, own: list[Local], type: Term) -> list[Term]:
    """A variable that stands for the declaration, and its body. No tactic may assume the first."""
    name, value, outer = command.name, command.value, e.scope.link
    assert name is not None and value is not None
    itself = Local(name.text, e.bind(own, type, True))
    binding = Binding(name.text, VARIABLE, itself, e.scope.origin, name.start)
    binding.is_protected = command.is_protected
    e.enter(binding, value.start)
    body = e.check(value, type)
    e.go_to(outer, value.end)
    return [itself, body]


class Function:
    """A function's value, compiled. In what it is given, the variable `itself` stands for it."""

    def __init__(self, e: Elaborator, where: Syntax, itself: Local, value: Term) -> None:
        self.index: ContextIndex = e.scope.index
        self.itself = itself
        self.variables, target = Reducer().telescope(itself.type, _arity(value))
        body = beta(value, [*self.variables])
        self.whole = Case(Sequent(self.variables, target), [*self.variables], body)
        self.cases: list[Case] = []
        self.tree = Tree()
        self.value = value
        self.descending = -1  # the position of that argument
        try:
            self._compile()
        except DescentError as fault:
            raise where.error(_about_descent(e, fault)) from None
        except SplitError as reason:
            message = f"the argument that descends cannot be used, since {reason}"
            raise where.error(message) from None

    def _compile(self) -> None:
        """An inner `match` is split only if a call needs that, as it makes more equations."""
        try:
            self._attempt(False)
        except DescentError:
            self._attempt(True)

    def _attempt(self, splits_inside: bool) -> None:
        self.cases = []
        splitter = Splitter(self.index, self._leaf, self.itself if splits_inside else None)
        whole = self.whole
        body, self.tree = splitter.run(Case(whole.sequent, whole.patterns, whole.body))
        if any(calls_of(self.itself, case.body) for case in self.cases):
            recursion = Recursion(self.index, self.itself, whole, self.cases)
            body, self.descending = recursion.body(splits_inside), recursion.position
        elif not calls_of(self.itself, whole.body):
            return
        self.value = function(self.variables, body)

    def _leaf(self, case: Case) -> tuple[Term, Tree]:
        used = set(free_variables(case.patterns))
        variables = [v for v in case.sequent.variables if v in used]
        clause = Clause(self.itself, variables, case.patterns, case.body)
        clause.arms = case.arms
        self.cases.append(case)
        return case.body, clause


def _arity(value: Term) -> int:
    count = 0
    while isinstance(value, Lambda):
        count, value = count + 1, value.body
    return count


def _about_descent(e: Elaborator, fault: DescentError) -> str:
    call = f"the call `{e.show(fault.call)}` does not descend"
    args = args_of(fault.call)
    if 0 <= fault.position < len(args):
        part, whole = e.show(args[fault.position]), e.show(fault.patterns[fault.position])
        return f"{call}: `{part}` is not a proper part of `{whole}`. {_STRUCTURAL}"
    return f"{call}: none of its arguments is a proper part of a matched one. {_STRUCTURAL}"


def define(
    e: Elaborator,
    command: Declaring,
    itself: Term,
    outer: list[Local],
    universes: list[str],
    value: Term,
) -> Definition:
    """The definition of `itself`, as a function of the section variables `outer`."""
    assert isinstance(itself, Local)
    name, type = itself.name, forall(outer, itself.type)
    body = value
    while isinstance(body, Lambda):
        body = body.body
    if as_match(body) is None and value.newest < itself.newest:
        return declare.definition(name, universes, type, function(outer, value))
    general = Local(name, type)
    value = function(outer, replace(value, {itself: apply(general, [*outer])}))
    compiled = Function(e, command.name or command, general, value)
    checked = declare.definition(name, universes, type, compiled.value)
    if not isinstance(compiled.tree, Fork) or is_proposition(type):
        return checked
    for clause in clauses_of(compiled.tree) if compiled.descending >= 0 else []:
        prove_by_cases(compiled.index, general, clause, compiled.descending)
    definition = ByCases(checked, len(compiled.variables), compiled.tree)
    definition.is_recursive = compiled.descending >= 0
    return definition
