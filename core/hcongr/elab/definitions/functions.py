"""Definitions and theorems that are by cases or call themselves, and their equation lemmas."""

from functools import partial
from typing import Final

from hcongr.context.cases import ByCases, Clause, Fork, Tree, as_built, clauses_of
from hcongr.context.constants import builtin
from hcongr.context.context import DEFINITION, THEOREM, VARIABLE, Binding, as_local, generic
from hcongr.context.index import ContextIndex
from hcongr.context.scope import Scope
from hcongr.elab.definitions.clauses import Case, Splitter, as_match, calls_of
from hcongr.elab.definitions.recursion import DescentError, Recursion
from hcongr.elab.definitions.splitting import Branch, Sequent, Split, SplitError
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.signatures import Signature
from hcongr.kernel import declare
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.substitution import beta, forall, free_variables, function, replace
from hcongr.kernel.terms import (
    EXPLICIT,
    Declaration,
    Lambda,
    Local,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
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
    if any(last == bound.text for group in command.groups for bound in group.names):
        return False
    is_new = e.find(last) is None and e.scope.find(name.text) is None
    return "|" in words or (is_new and command.type is not None)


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
        self.cases: list[tuple[Case, Clause]] = []
        self.tree = Tree()
        self.value = value
        self.descending = -1  # the position of that argument
        try:
            self._compile()
        except DescentError as fault:
            raise where.error(_about_descent(e, fault)) from None
        except SplitError as reason:
            raise where.error(
                f"the argument that descends cannot be used, since {reason}"
            ) from None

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
        cases = [case for case, _ in self.cases]
        if any(calls_of(self.itself, case.body) for case in cases):
            recursion = Recursion(self.index, self.itself, whole, cases)
            body, self.descending = recursion.body(splits_inside), recursion.position
        elif not calls_of(self.itself, whole.body):
            return
        self.value = function(self.variables, body)

    def _leaf(self, case: Case) -> tuple[Term, Tree]:
        used = set(free_variables(case.patterns))
        variables = [v for v in case.sequent.variables if v in used]
        clause = Clause(self.itself, variables, case.patterns, case.body)
        clause.arms = case.arms
        self.cases.append((case, clause))
        return case.body, clause

    def prove_clauses(self) -> None:
        """The recursor computes only on a constructor. Other equations are proved by cases."""
        for case, clause in self.cases if self.descending >= 0 else []:
            subject = case.patterns[self.descending]
            if as_built(subject) is None and isinstance(subject, Local):
                call = apply(self.itself, case.patterns)
                claim = Sequent(clause.variables, _equality(call, case.body))
                proof = Split(self.index, claim, subject, []).run(_by_reflexivity)
                clause.proof = function([self.itself, *clause.variables], proof)


def _arity(value: Term) -> int:
    count = 0
    while isinstance(value, Lambda):
        count, value = count + 1, value.body
    return count


def _equality(lhs: Term, rhs: Term) -> Term:
    type = infer(lhs)
    return apply(const(builtin("Eq"), [universe_of(type)]), [type, lhs, rhs])


def _reflexivity(equality: Term) -> Term:
    type, lhs, _ = args_of(equality)
    return apply(const(builtin("Eq.refl"), [universe_of(type)]), [type, lhs])


def _by_reflexivity(branch: Branch) -> Term:
    return _reflexivity(branch.target)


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
    compiled.prove_clauses()
    definition = ByCases(checked, len(compiled.variables), compiled.tree)
    definition.is_recursive = compiled.descending >= 0
    return definition


def equation_lemmas(binding: Binding) -> list[Binding]:
    """`f.eq_1`, `f.eq_2`, … for a definition by cases. Each is checked when first cited."""
    definition = declaration_of(binding.term) if binding.role == DEFINITION else None
    if not isinstance(definition, ByCases):
        return []
    lemmas: list[Binding] = []
    for number, clause in enumerate(clauses_of(definition.tree), 1):
        name = f"{binding.name}.eq_{number}"
        lemmas.append(Binding(name, THEOREM, None, binding.origin, binding.token))
        lemmas[-1].defer(partial(_equation_lemma, name, definition, clause))
    return lemmas


def equations_in(scope: Scope, binding: Binding) -> list[Binding]:
    """The equation lemmas of a definition that is in scope."""
    definition = declaration_of(binding.term)
    count = len(clauses_of(definition.tree)) if isinstance(definition, ByCases) else 0
    named = [scope.homonyms(f"{binding.name}.eq_{i + 1}") for i in range(count)]
    return [lemma for found in named for lemma in found if lemma.origin == binding.origin]


def _equation_lemma(name: str, definition: ByCases, clause: Clause) -> Declaration:
    images: dict[Term, Term] = {}
    variables: list[Local] = []
    unsplit = [pattern for pattern in clause.patterns if isinstance(pattern, Local)]
    for old in free_variables([*unsplit, *clause.patterns]):
        mode = old.mode if old in clause.patterns else EXPLICIT
        variables.append(Local(old.name, replace(old.type, images), mode))
        images[old] = variables[-1]
    args = [generic(definition), *[images[old] for old in clause.variables]]
    statement = _equality(beta(clause.call, args), beta(clause.body, args))
    proof = _reflexivity(statement) if clause.proof is None else beta(clause.proof, args)
    type, value = forall(variables, statement), function(variables, proof)
    return declare.theorem(name, definition.universes, type, value)
