"""`induction x <;> t` and `cases x <;> t`: a goal for each constructor, in a context of its own."""

from collections.abc import Callable

from hcongr.context.context import LET, Binding, Context
from hcongr.context.variables import variable
from hcongr.context.versions import Entry
from hcongr.elab.definitions.splitting import (
    Branch,
    ForcedIndexError,
    Member,
    Sequent,
    Split,
    SplitError,
    member_of,
    recursive_fields,
)
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature, in_order
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.substitution import beta, forall, free_variables, function, replace
from hcongr.kernel.terms import Local, Term, apply
from hcongr.proof import logic
from hcongr.syntax.proofs import CaseSplit

Solve = Callable[[str, Context, Term], Term]  # from a constructor's name, a context and a goal


def split_goal(e: Elaborator, base: Context, goal: Term, syntax: CaseSplit, solve: Solve) -> Term:
    """Prove `goal` in the context of `e`, which is `base` with the command's own variables."""
    written = syntax.subject
    subject = Signature(e, [], written).finish([e.term(written, None)], False)[0]
    member = member_of(e.scope.index, infer(subject))
    if member is None:
        shown = f"`{e.show(subject)}` has type `{e.show(infer(subject))}`"
        raise written.error(f"`{syntax.keyword}` needs a member of an inductive type, but {shown}")
    cases = _Cases(e, base, syntax, solve)
    try:
        if syntax.keyword == "induction":
            return cases.induction(subject, goal)
        return cases.inversion(subject, member, goal)
    except SplitError as reason:
        e.scope.move(e.context.entries)
        message = f"`{syntax.keyword}` cannot take `{e.show(subject)}` apart, since {reason}"
        raise written.error(message) from None


class _Cases:
    def __init__(self, e: Elaborator, base: Context, syntax: CaseSplit, solve: Solve) -> None:
        self.e = e
        self.base = base
        self.syntax = syntax
        self.solve = solve
        self.own = [x for x in e.context.entries.since(base.entries) if isinstance(x, Binding)]
        self.bindings: dict[Term, Binding] = {}  # of the variables that the split may replace
        self.subject: Term | None = None
        self.premises = 0  # equations that each branch's target starts with

    def _sequent(self, moving: list[Term], goal: Term) -> Sequent:
        """The command's variables, and the section's too if one of those is to change."""
        scope = self.e.scope
        self.bindings = {b.term: b for b in self.own if b.is_variable}
        variables = [v for v in self.bindings if isinstance(v, Local)]
        if any(v not in self.bindings for v in free_variables(moving)):
            variables = in_order(scope, [v for v in scope.variables if isinstance(v, Local)])
            self.bindings = {v: b for v in variables if (b := scope.binding_of(v)) is not None}
        return Sequent(variables, goal)

    def induction(self, subject: Term, goal: Term) -> Term:
        e, names = self.e, self.syntax.generalised
        if not isinstance(subject, Local):
            raise SplitError("it is not a variable")
        generalised: list[Local] = []
        for name in names:
            local = e.lookup(name).term
            if not isinstance(local, Local) or local in free_variables([subject]):
                raise name.error(f"`{name.text}` cannot vary in an induction on `{subject.name}`")
            generalised.append(local)
        sequent = self._sequent([subject, *generalised], goal)
        split = Split(e.scope.index, sequent, subject, generalised)
        if not split.is_direct:
            raise SplitError("an index of its type is not a variable; `cases` does not need that")
        self.subject = subject
        return split.run(self._branch)

    def inversion(self, subject: Term, member: Member, goal: Term) -> Term:
        """By substitution where that can be, and otherwise with equations as hypotheses."""
        index, sequent = self.e.scope.index, self._sequent([subject], goal)
        if isinstance(subject, Local) and self.syntax.equation is None:
            try:
                split = Split(index, sequent, subject, [])
                split.run(lambda branch: Local("_", branch.target))  # see that it can be done
            except ForcedIndexError:
                pass
            else:
                self.subject = subject
                return split.run(self._branch)
        targets, actual = member.targets(), [*member.indices, subject]
        count = len(actual) - is_proof(subject)
        equations = [Local("h", logic.equality(actual[i], targets[i])) for i in range(count)]
        self.premises = count
        general = Sequent([*sequent.variables, *targets], forall(equations, goal))
        proof = function(targets, Split(index, general, targets[-1], []).run(self._branch))
        reflexive = [
            logic.cite_at(_reflexivity(equation.type), infer(term), [term])
            for equation, term in zip(equations, actual, strict=False)
        ]
        return apply(beta(proof, actual), reflexive)

    def _branch(self, branch: Branch) -> Term:
        premises, goal = Reducer().telescope(branch.target, self.premises)
        hypotheses = branch.hypotheses if self.syntax.keyword == "induction" else []
        context = self._context(branch, hypotheses, premises)
        name = branch.constructor.name.rpartition(".")[2]
        return function(premises, self.solve(name, context, goal))

    def _context(self, branch: Branch, hypotheses: list[Local], premises: list[Local]) -> Context:
        """What the split leaves alone, then the fields, then what it restates."""
        kept = [b for b in self.own if b.is_variable and b.term not in branch.images]
        context = self.base.extended([*kept])
        restated = {
            new: self.bindings[old] for old, new in branch.images.items() if old in self.bindings
        }
        fresh = [v for v in branch.variables if v not in self.bindings]
        fields = [v for v in fresh if v not in restated or v in branch.fields]
        moved = [v for v in fresh if v not in fields]
        taken = {binding.name for v, binding in restated.items() if v in fresh}
        for local in [*fields, *hypotheses, *moved, *premises]:
            self.e.scope.move(context.entries)
            like = restated.get(local)
            if like is None:
                local.name = self._unused(self._stem(local, branch, premises), taken)
            binding = variable(self.e.scope, like.name if like else local.name, local)
            binding.token = self.syntax.token
            if like is not None:
                local.name, binding.origin, binding.token = like.name, like.origin, like.token
            elif self.syntax.equation is not None and local in premises[-1:]:
                binding.token = self.syntax.equation.start
                self.e.announce(binding, self.syntax.equation)
            context = context.extended([binding])
        lets: list[Entry] = [
            Binding(b.name, LET, replace(b.term, branch.images), b.origin, b.token)
            for b in self.own
            if b.role == LET and self.e.scope.find(b.name) is None
        ]
        return context.extended(lets)

    def _stem(self, local: Local, branch: Branch, premises: list[Local]) -> str:
        """The one recursive field is named as the subject was, and its hypothesis is `ih`."""
        recursive = [branch.fields[i] for i in recursive_fields(branch.constructor)]
        if self.syntax.equation is not None and local in premises[-1:]:
            return self.syntax.equation.text
        if local in branch.hypotheses:
            field = recursive[branch.hypotheses.index(local)]
            return f"{field.name}_ih" if recursive[1:] and isinstance(field, Local) else "ih"
        if recursive == [local] and isinstance(self.subject, Local) and self.subject.name != "_":
            return self.subject.name
        return local.name if local.name != "_" else "h" if is_proof(local) else "a"

    def _unused(self, stem: str, taken: set[str]) -> str:
        is_given = self.syntax.equation is not None and stem == self.syntax.equation.text
        name, count = stem, 0
        while not is_given and (name in taken or self.e.find(name) is not None):
            count += 1
            name = f"{stem}_{count}"
        return name


def _reflexivity(equation: Term) -> str:
    sides = logic.as_equality(equation)
    return "HEq.refl" if sides and sides.is_heterogeneous else "Eq.refl"
