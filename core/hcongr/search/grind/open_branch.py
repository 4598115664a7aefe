"""The report of a failed search: the assumptions of a branch on which nothing more follows."""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, path
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Binder, Const, Term, app, args_of, declaration_of
from hcongr.proof import logic
from hcongr.search.grind.branch import Branch
from hcongr.search.grind.splits import SPECULATIVE, OnFact, Split
from hcongr.search.problem import ON_CONSTRUCTORS, Failure


def describe(branch: Branch, splits: list[Split], start: int, failure: Failure) -> None:
    """Tell the failure how each split went, first those that speak only of what its goal does.

    What the closure knew at the time `start` follows from the facts, and is left out.
    """
    closure = branch.closure
    outcomes: dict[Split, list[Term]] = {}
    for choice in branch.own_choices():
        if choice.split.kind != ON_CONSTRUCTORS or len(choice.split.cases) > 1:
            outcomes[choice.split] = logic.operands(logic.AND, choice.case.statement)
    for split in splits:
        meter.tick()
        if isinstance(split, OnFact) and not split.makes_witnesses and split.is_called_for(closure):
            known = _known_disjuncts(closure, split.subject, start)
            outcomes[split] = outcomes.get(split, []) + known
    symbols = _symbols(failure.goal)

    def distance(split: Split) -> tuple[bool, int]:
        return split.tier == SPECULATIVE, len(_symbols(split.subject) - symbols)

    ranked = [
        _readable(case) for split in sorted(outcomes, key=distance) for case in outcomes[split]
    ]
    failure.branch = list(dict.fromkeys(ranked))
    failure.branch_context = branch.context()
    failure.symbols = [term.declaration for term in closure.nodes if isinstance(term, Const)]


def _known_disjuncts(closure: Closure, disjunction: Term, start: int) -> list[Term]:
    """The first that has become true, and the negations of those before it that are false."""
    denials: list[Term] = []
    for disjunct in logic.operands(logic.OR, disjunction):
        node = closure.nodes[disjunct]
        if node.root is closure.true:
            return [*logic.operands(logic.AND, disjunct), *denials] if _is_new(node, start) else []
        if node.root is closure.false and _is_new(node, start):
            denials.append(app(logic.NOT, disjunct))
    return []


def _readable(case: Term) -> Term:
    """`a ≠ b` for `¬ a = b`."""
    if isinstance(case, App) and case.fn is logic.NOT and declaration_of(case.arg) is logic.EQ:
        type, lhs, rhs = args_of(case.arg)
        return logic.cite_at("Ne", type, [lhs, rhs])
    return case


def _is_new(node: Node, start: int) -> bool:
    return any(edge.time > start for edge in path(node, node.root))


def _symbols(term: Term) -> set[Term]:
    seen: set[Term] = set()
    todo = [term]
    while todo:
        meter.tick()
        if (term := todo.pop()) not in seen:
            seen.add(term)
            if isinstance(term, App):
                todo += [term.fn, term.arg]
            elif isinstance(term, Binder):
                todo.append(term.body)
    return {term for term in seen if not isinstance(term, (App, Binder))}
