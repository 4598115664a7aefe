"""Structural recursion, compiled to the recursor of the one argument that descends.

A call on a field of that argument becomes the field's induction hypothesis. For a call on a deeper
part, as in `fib (n + 2)`, the recursor builds a table instead: the result for the argument, paired
with the tables of its fields.
"""

from functools import partial

from hcongr.context.cases import Tree, as_built
from hcongr.context.constants import builtin
from hcongr.context.index import ContextIndex
from hcongr.elab.definitions.clauses import Case, Splitter, calls_of
from hcongr.elab.definitions.splitting import (
    Branch,
    Minor,
    Split,
    SplitError,
    recursive_fields,
)
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import Rewriter, beta, function
from hcongr.kernel.terms import (
    HAS_LOCAL,
    Local,
    Pi,
    Term,
    apply,
    args_of,
    arrow,
    const,
    head_of,
    sort,
)


class DescentError(Exception):
    """No argument descends in every call. `call` is the one that stops the likeliest."""

    def __init__(self, call: Term, patterns: list[Term], position: int) -> None:
        super().__init__()
        self.call = call
        self.patterns = patterns  # the arguments in its case
        self.position = position  # of the argument that descends in the other calls, or -1


def _depth(arg: Term, pattern: Term) -> int:
    """How many constructors down in `pattern` it is. Zero if it is no proper part."""
    todo = [(pattern, 1)]
    for term, depth in todo:
        meter.tick()
        for part in _parts(term):
            if _is_part(arg, part):
                return depth
            todo.append((part, depth + 1))
    return 0


def _parts(term: Term) -> list[Term]:
    built = as_built(term)
    return [built.fields[i] for i in recursive_fields(built.constructor)] if built else []


def _is_part(arg: Term, part: Term) -> bool:
    """A field that is a function stands for all its values."""
    if head_of(arg) is part or arg is part:
        return True
    return not arg.loose and as_built(part) is not None and convertible(arg, part)


class Recursion:
    """The argument of a function that descends, found from the cases that it is written with."""

    def __init__(self, index: ContextIndex, itself: Local, whole: Case, cases: list[Case]) -> None:
        self.index = index
        self.itself = itself
        self.whole = whole
        self.variables = whole.sequent.variables
        self.calls = [(call, case) for case in cases for call in calls_of(itself, case.body)]
        self.position, self.depth, self.split = self._descent()
        self._top: Term | None = None  # takes the result out of a table

    def _descent(self) -> tuple[int, int, Split]:
        varying = [v for i, v in enumerate(self.variables) if not self._is_fixed(i)]
        best, most = DescentError(self.calls[0][0], self.calls[0][1].patterns, -1), 0
        refusal: SplitError | None = None
        # An index descends whenever its member does, and the member is the better choice.
        for position in sorted(range(len(self.variables)), key=self._is_index):
            depths = [self._depth_of(position, call, case) for call, case in self.calls]
            if all(depths):
                try:
                    return position, max(depths), self._split(position, varying)
                except SplitError as error:
                    refusal = refusal or SplitError(str(error))
            elif len(depths) - depths.count(0) > most:
                call, case = self.calls[depths.index(0)]
                best = DescentError(call, case.patterns, position)
                most = len(depths) - depths.count(0)
        raise refusal or best

    def _is_fixed(self, position: int) -> bool:
        passed = [(args_of(call)[position:], case.patterns[position]) for call, case in self.calls]
        return all(args and args[0] is pattern for args, pattern in passed)

    def _is_index(self, position: int) -> bool:
        variable = self.variables[position]
        return any(variable in args_of(later.type) for later in self.variables[position + 1 :])

    def _depth_of(self, position: int, call: Term, case: Case) -> int:
        args = args_of(call)
        return _depth(args[position], case.patterns[position]) if position < len(args) else 0

    def _split(self, position: int, varying: list[Local]) -> Split:
        split = Split(self.index, self.whole.sequent, self.variables[position], varying)
        if not split.is_direct:
            raise SplitError("the indices of its type are not distinct variables")
        return split

    def body(self, splits_inside: bool) -> Term:
        """The function's body, with no call of itself."""
        splitter = Splitter(self.index, self._leaf, self.itself if splits_inside else None)
        solve = partial(self._branch, splitter)
        if self.depth == 1:
            return self.split.run(solve)
        split, member = self.split, self.split.member
        table, level = self._table_type(), universe_of(split.claim)
        targets = member.targets()
        result = beta(function(split.pivots, split.claim), [*targets])
        reader = function(targets, arrow(beta(table, [*targets]), result))
        self._top = member.eliminate(reader, level, partial(_read_result, table))

        def entry(minor: Minor) -> Term:
            return _tuple([split.case(solve, minor), *minor.hypotheses])

        built = apply(member.eliminate(table, level, entry), [*split.pivots])
        return apply(self._top, [*split.pivots, built, *split.reverted])

    def _table_type(self) -> Term:
        """As a function of the indices and the argument."""
        split, member = self.split, self.split.member
        level, result = universe_of(split.claim), function(split.pivots, split.claim)
        if not member.family.eliminates_into_data:
            raise SplitError("it is a proof, and a call skips one of its constructors")
        if level is not levels.ZERO and levels.minus(level, 1) is None:
            raise SplitError("a call skips a constructor, and the result is not in a `Type`")

        def row(minor: Minor) -> Term:
            if any(isinstance(hypothesis.type, Pi) for hypothesis in minor.hypotheses):
                raise SplitError("a call skips a constructor, and its type branches infinitely")
            return _product([beta(result, [*minor.indices, minor.built]), *minor.hypotheses])

        targets = member.targets()
        type = member.eliminate(function(targets, sort(level)), levels.plus(level, 1), row)
        return function(targets, apply(type, [*targets]))

    def _branch(self, splitter: Splitter, branch: Branch) -> Term:
        case = self.whole.within(branch)
        branch.variables = [*branch.variables, *branch.hypotheses]
        case.parts = [branch.fields[i] for i in recursive_fields(branch.constructor)]
        case.results = [*branch.hypotheses]
        return splitter.run(case)[0]

    def _leaf(self, case: Case) -> tuple[Term, Tree]:
        return _CallReplacer(self, case).rewrite(case.body), Tree()

    def result_for(self, args: list[Term], case: Case) -> Term:
        """What stands for the call with these arguments."""
        arg = args[self.position]
        varying = [
            a for a, v in zip(args, self.variables, strict=False) if v in self.split.reverted
        ]
        rest = [*varying, *args[len(self.variables) :]]
        todo = list(zip(case.parts, case.results, strict=True))
        for part, result in todo:
            meter.tick()
            if _is_part(arg, part) and self._top is not None:
                indices = args_of(whnf(infer(part)))[len(self.split.member.params) :]
                return apply(self._top, [*indices, part, result, *rest])
            if _is_part(arg, part):
                premises = args_of(arg) if isinstance(part, Local) and arg is not part else []
                return apply(result, [*premises, *rest])
            parts = _parts(part) if self._top is not None else []
            if parts:
                todo += zip(parts, _components(result, len(parts) + 1)[1:], strict=True)
        raise DescentError(apply(self.itself, args), case.patterns, self.position)


class _CallReplacer(Rewriter):
    def __init__(self, recursion: Recursion, case: Case) -> None:
        self.recursion = recursion
        self.case = case

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_LOCAL:
            return term
        if head_of(term) is not self.recursion.itself:
            return None
        with meter:
            args = [self.rewrite(arg) for arg in args_of(term)]
        return self.recursion.result_for(args, self.case)


def _read_result(table: Term, minor: Minor) -> Term:
    entry = Local("table", beta(table, [*minor.indices, minor.built]))
    return function([entry], _components(entry, len(minor.hypotheses) + 1)[0])


# Tuples are nested pairs: `And` for proofs and `Prod` for data. A tuple of one is its member.


def _pairing(first: Term, second: Term, proofs: str, data: str) -> Term:
    """One of two constants, as suits the types, applied to them."""
    level = levels.minus(universe_of(first), 1)
    if level is None:
        return apply(const(builtin(proofs), []), [first, second])
    return apply(const(builtin(data), [level, level]), [first, second])


def _product(types: list[Term]) -> Term:
    result = types[-1]
    for type in reversed(types[:-1]):
        result = _pairing(type, result, "And", "Prod")
    return result


def _tuple(members: list[Term]) -> Term:
    result = members[-1]
    for member in reversed(members[:-1]):
        pair = _pairing(infer(member), infer(result), "And.intro", "Prod.mk")
        result = apply(pair, [member, result])
    return result


def _components(value: Term, count: int) -> list[Term]:
    found: list[Term] = []
    while len(found) < count - 1:
        first, second = args_of(whnf(infer(value)))
        found.append(apply(_pairing(first, second, "And.left", "Prod.fst"), [value]))
        value = apply(_pairing(first, second, "And.right", "Prod.snd"), [value])
    return [*found, value]
