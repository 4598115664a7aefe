"""Learns that `x = y` where every case of a split implies it, though no hypothesis says so.

A conflict may cross from `x` to `y` by one case of a split. If the other cases join `x` and `y`
too, then `x = y` holds outright, and no branch has to pass through that split again. This is
Stålmarck's dilemma rule, aimed by the proof forest. It makes a chain of diamonds linear.
"""

from hcongr.closure.nodes import Node, Pair, path
from hcongr.context.context import Context
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, app
from hcongr.proof import logic
from hcongr.search.conclusion import target_of
from hcongr.search.grind.analysis import Analysis
from hcongr.search.grind.assembly import assemble
from hcongr.search.grind.assumptions import Case, assume
from hcongr.search.grind.branch import Branch, Choice
from hcongr.search.grind.nogoods import Nogood
from hcongr.search.grind.shared import SharedState
from hcongr.search.grind.splits import Split
from hcongr.search.problem import Derivation, generalised


def find_bridges(branch: Branch, reached: Pair) -> dict[Split, Pair]:
    """For each decision that it can, two terms of the conflict that it joins by several edges."""
    decisions = {choice.level: choice.split for choice in reversed(branch.own_choices())}
    found: dict[Split, Pair] = {}
    seen = {reached}
    todo = [reached]
    while todo:
        lhs, rhs = todo.pop()
        for level, first, last in _crossings(branch, lhs, rhs):
            found.setdefault(decisions[level], (first, last))
        for edge in path(lhs, rhs):
            meter.tick()
            for x, y in edge.reason.premises(edge.lhs, edge.rhs):
                if (x, y) not in seen and x.root is y.root and not x.type.holds_proofs:
                    seen.add((x, y))
                    todo.append((x, y))
    return found


def _crossings(branch: Branch, at: Node, end: Node) -> list[tuple[int, Node, Node]]:
    """The ends of each stretch of the path whose edges are of one level, or of the level zero."""
    if at.type.holds_propositions:
        return []
    stretches: list[tuple[int, Node, Node]] = []
    lengths: list[int] = []
    for edge in path(at, end):
        level, after = branch.level_at(edge.time), edge.other(at)
        if stretches and stretches[-1][0] == level:
            stretches[-1] = (level, stretches[-1][1], after)
            lengths[-1] += 1
        elif level:
            stretches.append((level, at, after))
            lengths.append(1)
        at = after
    return [stretch for stretch, length in zip(stretches, lengths, strict=True) if length > 1]


def prove_bridge(
    shared: SharedState, context: Context, split: Split, equation: Term
) -> Derivation | None:
    """Prove the equation by the split or, if that needs the goal `False`, its double negation."""
    closure, sides = shared.closure, logic.as_equality(equation)
    if sides is None or sides.lhs not in closure.nodes or sides.rhs not in closure.nodes:
        return None
    if not split.needs_refutation:
        return _in_each_case(shared, context, split, equation)
    denial = shared.assumptions.hypothesis("denial", app(logic.NOT, equation))
    mark = closure.trail.mark()
    assume(closure, [denial], 0)
    closure.saturate()
    found = _in_each_case(shared, context.extended([denial]), split, logic.FALSE)
    closure.drop_work()
    closure.trail.unwind_to(mark)
    return None if found is None else generalised(context, [denial], found)


def _in_each_case(
    shared: SharedState, context: Context, split: Split, goal: Term
) -> Derivation | None:
    """By the closure alone."""
    target = target_of(shared.closure, goal)
    branch = Branch(shared.closure, context, shared.choices)
    analysis = Analysis(branch, shared.assumptions, goal)
    if shared.solver.is_reached(target):
        return assemble(analysis.leaf(target), context, goal)
    nogoods: dict[Case, Nogood] = {}
    for case in split.cases:
        branch.decide(Choice(split, case, {}))
        shared.closure.saturate(target)
        if shared.solver.is_reached(target):
            nogoods[case] = analysis.leaf(target)
        branch.jump_back(0)
        if case not in nogoods:
            return None
    return assemble(analysis.resolve(split, nogoods, 0), context, goal)
