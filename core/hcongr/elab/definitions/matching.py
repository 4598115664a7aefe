"""Elaborating `match`, and functions that are written as equations."""

from hcongr.context.cases import Matcher, clauses_of
from hcongr.context.constants import PRELUDE
from hcongr.context.context import LET, Binding, as_local
from hcongr.context.holes import Meta
from hcongr.elab.applications import apply_to
from hcongr.elab.definitions.freezing import variables_of
from hcongr.elab.definitions.match_patterns import PatternReader, has_test
from hcongr.elab.definitions.matchers import MissingCaseError, PatternError, matcher_of
from hcongr.elab.definitions.splitting import SplitError
from hcongr.elab.definitions.subjects import Subject, Subjects
from hcongr.elab.elaborator import Elaborator, Ready
from hcongr.kernel import levels
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import (
    beta,
    free_variables,
    instantiate,
    instantiate_levels,
    level_variables,
    replace,
)
from hcongr.kernel.terms import EXPLICIT, Local, Pi, Term, apply, args_of, arrow, const, sort
from hcongr.syntax.matches import Alternative, Equations, Match
from hcongr.syntax.tree import Ascription, Expr, Hole, Name, Syntax


def equations(e: Elaborator, syntax: Equations, expected: Term | None) -> Term:
    """`fun x y => match x, y with …`, for as many arguments as there are patterns."""
    outer, first = e.scope.link, syntax.alternatives[0]
    if expected is None or e.is_unknown(expected):
        types = [pattern.type for pattern in first.patterns if isinstance(pattern, Ascription)]
        if len(types) < len(first.patterns):
            return e.postpone(syntax, expected)
        expected = e.fresh_type(syntax, "the type of this function's result")
        for type in reversed(types):
            expected = arrow(e.type(type), expected)
    variables: list[Local] = []
    subjects: list[Expr] = []
    while len(subjects) < len(first.patterns):
        wanted, where = e.whnf(expected), first.patterns[len(subjects)]
        if not isinstance(wanted, Pi):
            raise where.error(f"too many patterns: `{e.show(expected)}` takes no argument")
        binding = e.variable(None, wanted.domain, wanted.mode, syntax)
        e.enter(binding, syntax.start)
        variables.append(as_local(binding))
        variables[-1].name = "x" if wanted.name == "_" else wanted.name
        if wanted.mode == EXPLICIT or not syntax.is_fun:
            subjects.append(Ready(where, variables[-1]))
        expected = instantiate(wanted.body, [variables[-1]])
    body = e.check(Match(syntax.start, syntax.end, subjects, syntax.alternatives), expected)
    e.go_to(outer, syntax.end)
    return e.bind(variables, body, False)


def match(e: Elaborator, syntax: Match, expected: Term | None) -> Term:
    terms = [e.term(subject, None) for subject in syntax.subjects]
    if e.postponed:
        e.resume(False)
    syntax = _variant(syntax, terms, syntax.alternatives)
    for term in terms:
        if e.unsolved(e.type_of(term)):
            hole = e.postpone(syntax, expected)
            e.postponed[-1].awaited = e.type_of(term)
            return hole
    for alternative in syntax.alternatives:
        if len(alternative.patterns) != len(terms):
            raise alternative.error(f"this needs {len(terms)} patterns, one for each subject")
    result = expected or e.fresh_type(syntax, "the type of this `match`")
    return _Match(e, syntax, [e.fill(term) for term in terms], result).term()


def _variant(syntax: Match, subjects: list[Term], alternatives: list[Alternative]) -> Match:
    ready: list[Expr] = [Ready(s, t) for s, t in zip(syntax.subjects, subjects, strict=True)]
    variant = Match(syntax.start, syntax.end, ready, alternatives)
    variant.equations, variant.is_partial = syntax.equations, syntax.is_partial
    return variant


class _Arm:
    """An alternative, elaborated. `value` is a function of the `variables` of its `patterns`."""

    def __init__(self, variables: list[Local], patterns: list[Term], value: Term) -> None:
        self.variables = variables
        self.patterns = patterns
        self.value = value


class _Match:
    """One `match` whose subjects have known types."""

    def __init__(self, e: Elaborator, syntax: Match, written: list[Term], result: Term) -> None:
        self.e = e
        self.syntax = syntax
        self.head = Syntax(syntax.start, syntax.start + 1)
        self.alternatives = syntax.alternatives
        self.otherwise: Term | None = None  # the result when a literal's test fails
        self._set_aside_tests(written, result)
        subjects = Subjects(e, syntax, written, result)
        self.subjects = subjects.all
        self.variables = [subject.variable for subject in self.subjects]
        self.result = subjects.result
        self.named = [s for s in self.subjects if s.column >= 0 and syntax.equations[s.column]]
        self.premises = [Local("h", self._equation(subject)) for subject in self.named]
        self.motive = e.bind(self.variables, e.bind(self.premises, self.result, True), False)

    def _set_aside_tests(self, written: list[Term], result: Term) -> None:
        """`| "a" => x | rest` is `| s => if s = "a" then x else (match … with | rest)`."""
        for position, alternative in enumerate(self.alternatives):
            if any(map(has_test, alternative.patterns)):
                before, after = self.alternatives[:position], self.alternatives[position + 1 :]
                rest = _variant(self.syntax, written, before + after)
                rest.is_partial = True
                self.otherwise = self.e.check(rest, result)
                holes: list[Expr] = [Hole(alternative.start, alternative.end) for _ in written]
                last = Alternative(rest.start, rest.end, holes, Ready(rest, self.otherwise))
                self.alternatives = [*before, alternative, last]
                return

    def _equation(self, subject: Subject) -> Term:
        e, sides = self.e, [subject.term, subject.variable]
        is_plain = subject.variable.type is e.resolve(e.fill(e.type_of(subject.term)))
        return self._call("Eq" if is_plain else "HEq", [Ready(self.head, t) for t in sides], None)

    def _call(self, name: str, args: list[Expr], expected: Term | None) -> Term:
        fn = self.e.fresh_instance_of(PRELUDE[name].term)
        return self.e.fill(apply_to(self.e, fn, args, expected, self.head))

    def term(self) -> Term:
        e = self.e
        arms = [self._arm(alternative) for alternative in self.alternatives]
        head, params = self._matcher(arms)
        terms = [subject.term for subject in self.subjects]
        result = apply(head, [*params, self.motive, *terms, *[arm.value for arm in arms]])
        for subject, premise in zip(self.named, self.premises, strict=True):
            reflexivity = "Eq.refl" if len(args_of(premise.type)) == 3 else "HEq.refl"
            result = apply(
                result, [self._call(reflexivity, [Ready(self.head, subject.term)], None)]
            )
        return e.fill(result)

    # An alternative.

    def _arm(self, alternative: Alternative) -> _Arm:
        e, outer = self.e, self.e.scope.link
        reader = PatternReader(e)
        patterns = self._patterns(reader, alternative)
        variables = _Variables(e, alternative, reader.names, self.subjects, patterns).enter()
        patterns = [e.fill(pattern) for pattern in patterns]
        target = beta(e.fill(self.motive), patterns)
        premises: list[Local] = []
        for subject in self.named:
            assert isinstance(target, Pi)
            name = self.syntax.equations[subject.column]
            binding = e.variable(name, target.domain, EXPLICIT, alternative)
            e.enter(binding, alternative.end)
            premises.append(as_local(binding))
            target = instantiate(target.body, [premises[-1]])
        body = e.check(alternative.body, target)
        for variable, literal in reader.tests:
            assert self.otherwise is not None
            test = self._call("Eq", [Ready(literal, e.fill(variable)), literal], None)
            parts = [test, body, self.otherwise]
            body = self._call("ite", [Ready(alternative, part) for part in parts], target)
        if e.postponed:
            e.resume(False)
        e.go_to(outer, alternative.body.end)
        return _Arm(variables, patterns, e.bind(variables + premises, body, False))

    def _patterns(self, reader: PatternReader, alternative: Alternative) -> list[Term]:
        e, waiting = self.e, len(self.e.postponed)
        images: dict[Term, Term] = {}
        for subject in self.subjects:
            type = replace(subject.variable.type, images)
            if subject.column < 0:
                images[subject.variable] = e.fresh(type, alternative)
            else:
                images[subject.variable] = reader.check(alternative.patterns[subject.column], type)
        e.resume(False, waiting)
        for item in e.postponed[waiting:]:
            raise item.meta.where.error("cannot infer the type of this pattern")
        return list(images.values())

    # The matcher.

    def _matcher(self, arms: list[_Arm]) -> tuple[Term, list[Local]]:
        """The constant, and the variables that the subjects' types mention."""
        e = self.e
        level = e.level_of(self.result)
        generic = level if level is levels.ZERO else levels.variable("✝")
        motive = Local("motive", e.bind(self.variables, sort(generic), True))
        premises = [
            Local("_", e.bind(arm.variables, apply(motive, arm.patterns), True)) for arm in arms
        ]
        binders = [motive, *self.variables, *premises]
        type = e.bind(binders, apply(motive, [*self.variables]), True)
        params = variables_of(e, [type])
        type = e.bind(params, type, True)
        e.require_solved(type)
        names = level_variables([type])
        canonical = [levels.variable(f"u_{i + 1}") for i in range(len(names))]
        matcher = self._compiled(instantiate_levels(type, names, canonical), len(params))
        actual = [level if name == "✝" else levels.variable(name) for name in names]
        return const(matcher, actual), params

    def _compiled(self, type: Term, params: int) -> Matcher:
        try:
            matcher = matcher_of(self.e.scope.index, type, params, len(self.subjects))
        except MissingCaseError as missing:
            raise self.head.error(f"a case is missing: `{self._shown(missing.values)}`") from None
        except PatternError as fault:
            message = "these patterns are not made of constructors and distinct variables"
            raise self.alternatives[fault.arm].error(message) from None
        except SplitError as reason:
            raise self.head.error(f"a subject cannot be taken apart, since {reason}") from None
        used = {clause.arms[0] for clause in clauses_of(matcher.tree)}
        is_partial = self.syntax.is_partial or self.otherwise is not None
        for position, alternative in enumerate(self.alternatives):
            meter.tick()
            if position not in used and not is_partial:
                raise alternative.error("this alternative is never used: earlier ones cover it")
        return matcher

    def _shown(self, values: list[Term]) -> str:
        for variable in free_variables(values):
            variable.name = "_"
        pairs = zip(values, self.subjects, strict=True)
        return ", ".join([self.e.show(value) for value, subject in pairs if subject.column >= 0])


class _Variables:
    """Turns the holes that are left in an alternative's patterns into its variables."""

    def __init__(
        self,
        e: Elaborator,
        alternative: Alternative,
        names: list[tuple[Name, Term]],
        subjects: list[Subject],
        patterns: list[Term],
    ) -> None:
        self.e = e
        self.where = alternative
        self.patterns = patterns
        self.found: list[Local] = []
        # What each name is to mean. Its binding gives only the name and the place.
        self.names = [(Binding(n.text, LET, None, e.scope.origin, n.start), t) for n, t in names]
        self.written = {name.start: name for name, _ in names}
        taken = {"_", *[name.text for name, _ in names]}
        for subject, pattern in zip(subjects, patterns, strict=True):
            if subject.binding is not None and subject.binding.name not in taken:
                self.names.append((subject.binding, pattern))

    def enter(self) -> list[Local]:
        e = self.e
        for pattern in self.patterns:
            self._replace_holes(pattern)
        for like, value in self.names:
            self._bring(Binding(like.name, LET, e.fill(value), like.origin, like.token))
        return self.found

    def _replace_holes(self, term: Term) -> None:
        for hole in self.e.unsolved(term):
            with meter:
                self._replace_holes(hole.type)
            if hole.value is None:
                self._replace(hole)

    def _replace(self, hole: Meta) -> None:
        e = self.e
        binding = draft = e.variable(None, hole.type, EXPLICIT, self.where)
        local = as_local(draft)
        owner = next((pair for pair in self.names if e.resolve(pair[1]) is hole), None)
        if owner is not None:
            self.names.remove(owner)
            like = owner[0]
            binding = Binding(like.name, draft.role, local, like.origin, like.token)
        elif hole.name != "_":  # an implicit field
            name = e.scope.unused(hole.name)
            binding = Binding(name, draft.role, local, draft.origin, draft.token)
        local.name = binding.name if binding.token in self.written else hole.name
        binding.is_instance = draft.is_instance
        e.solve(hole, local)
        self.found.append(local)
        self._bring(binding)

    def _bring(self, binding: Binding) -> None:
        name = self.written.get(binding.token)
        if name is not None and name.text == binding.name:
            self.e.announce(binding, name)
        self.e.enter(binding, self.where.start)
