"""The classes and the path of a proof, for Graphviz."""

from typing import Final

from hcongr.context.context import Context
from hcongr.explain.argument import CASE
from hcongr.explain.classes import grouped, hypotheses_in, mentioned
from hcongr.explain.explanation import explain
from hcongr.explain.settings import DRAWING, nowhere
from hcongr.explain.spelling import Speller
from hcongr.explain.steps import HAVE
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.results import Explanation, Status, Step
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem

# Graphviz takes minutes over more, and no one could read it.
_MAX_STEPS: Final = 200
_MAX_CLASSES: Final = 30  # beside those on the path
_MAX_MEMBERS: Final = 12  # of a class, beside those on the path
_MAX_LABEL: Final = 160

_PATH: Final = 'color="#1f5fbf", fontcolor="#1f5fbf", penwidth=2'
_UNUSED: Final = 'color="#999999", fontcolor="#777777"'
_OPEN: Final = 'color="#c0392b", fontcolor="#c0392b", style=dotted, penwidth=2'
_STYLE: Final = [
    '  graph [fontname="sans-serif", labelloc=t, rankdir=TB, nodesep=0.5];',
    '  node [fontname="monospace", shape=box, style="rounded,filled", fillcolor=white];',
    '  edge [fontname="sans-serif", fontsize=11];',
]


def draw(engine: Engine, context: Context, problem: Problem | None) -> str:
    """Without a problem, as when the goal has an error, it draws the classes of `context`."""
    is_searched = problem is not None and problem.tactic != "sorry"
    explanation = explain(engine, problem, nowhere, DRAWING) if problem and is_searched else None
    picture = _Picture()
    if explanation is not None:
        picture.follow(explanation)
    inner, goal = (problem.opening.inner, problem.opening.body) if problem else (context, None)
    is_proved = explanation is not None and explanation.status == Status.PROVED
    speller = Speller(engine)
    if goal is not None and (sides := logic.as_equality(goal)) is not None:
        speller.tell_apart(inner, sides.lhs, sides.rhs)
        left, right = speller.side(inner, sides.lhs), speller.side(inner, sides.rhs)
        picture.mark_goal(left, right, is_proved)
    _add_context(picture, engine, speller, inner, goal)
    return picture.text()


def _add_context(
    picture: "_Picture", engine: Engine, speller: Speller, context: Context, goal: Term | None
) -> None:
    hypotheses = hypotheses_in(context)
    terms = mentioned([*([] if goal is None else [goal]), *hypotheses.values()])
    solver = engine.solver()
    mark = solver.visit(context)
    try:
        if goal is not None:
            solver.pair(goal, logic.TRUE)
        solver.reach((solver.closure.false, solver.closure.true))
        groups = grouped(solver.closure, terms)
    finally:
        solver.back_to(mark)
    for group in groups:
        picture.add_class(list(dict.fromkeys([speller.side(context, term) for term in group])))
    for binding, statement in hypotheses.items():
        meter.tick()
        if (sides := logic.as_equality(statement)) is not None:
            left, right = speller.side(context, sides.lhs), speller.side(context, sides.rhs)
            picture.add_hypothesis(left, right, speller.name(context, binding))


class _Picture:
    """Terms are known by their text, which is the same in the steps and in the classes."""

    def __init__(self) -> None:
        self._title: list[str] = []
        self._leaders: dict[str, str] = {}  # a union-find over the terms that are drawn
        self._edges: dict[frozenset[str], tuple[str, str, str, str]] = {}  # with label and style
        self._ends: list[str] = []
        self._others = 0  # classes that the proof does not touch
        self._omitted = 0

    def _leader(self, term: str) -> str:
        leader = self._leaders.setdefault(term, term)
        while self._leaders[leader] != leader:
            leader = self._leaders[leader]
        return leader

    def _join(self, a: str, b: str) -> None:
        leader = self._leader(a)
        self._leaders[self._leader(b)] = leader

    def _connect(self, a: str, b: str, label: str, style: str) -> None:
        self._edges.setdefault(frozenset((a, b)), (a, b, label, style))

    def follow(self, explanation: Explanation) -> None:
        self._title = [explanation.goal, explanation.status.value]
        steps = list(explanation.steps)
        for step in steps:  # the list grows meanwhile
            steps += [] if step.kind == CASE else step.steps  # these hold only in that case
        links = [s for s in steps if s.relation and s.kind != HAVE and s.ref is None]
        for step in links[:_MAX_STEPS]:
            self._join(step.lhs, step.rhs)
            self._connect(
                step.lhs, step.rhs, _label(step), _PATH + ", style=dashed" * (not step.name)
            )
        if len(links) > _MAX_STEPS:
            self._title.append(f"the first {_MAX_STEPS} of {len(links):,} steps")

    def mark_goal(self, left: str, right: str, is_proved: bool) -> None:
        self._ends = [left, right]
        for end in self._ends:
            self._leader(end)
        if not is_proved:
            self._connect(left, right, "?", _OPEN)

    def add_class(self, members: list[str]) -> None:
        drawn = [member for member in members if member in self._leaders]
        others = [member for member in members if member not in self._leaders]
        if not drawn and len(members) < 2:
            return
        self._others += not drawn
        kept = others[: _MAX_MEMBERS if drawn or self._others <= _MAX_CLASSES else 0]
        self._omitted += len(others) - len(kept)
        for member in drawn + kept:
            self._join((drawn + kept)[0], member)

    def add_hypothesis(self, left: str, right: str, name: str) -> None:
        if left != right and left in self._leaders and right in self._leaders:
            self._connect(left, right, name, _UNUSED)

    def text(self) -> str:
        names = {term: f"n{i}" for i, term in enumerate(self._leaders)}
        classes: dict[str, list[str]] = {}
        for term in self._leaders:
            classes.setdefault(self._leader(term), []).append(term)
        title = self._title + [f"{self._omitted:,} more terms are not drawn"] * bool(self._omitted)
        lines = ["graph classes {", *_STYLE, f"  label={_quoted(*title)};"]
        for i, members in enumerate(classes.values()):
            lines.append(f"  subgraph cluster_{i} {{")
            lines.append('    label=""; style="rounded,filled"; color="#eef1f6";')
            for term in members:
                emphasis = ', fillcolor="#ffe9a8"' if term in self._ends else ""
                lines.append(f"    {names[term]} [label={_quoted(term)}{emphasis}];")
            lines.append("  }")
        for a, b, label, style in self._edges.values():
            lines.append(f"  {names[a]} -- {names[b]} [label={_quoted(f' {label} ')}, {style}];")
        return "\n".join([*lines, "}", ""])


def _label(step: Step) -> str:
    return step.name or (step.kind if step.kind == "congruence" else step.reason)


def _quoted(*lines: str) -> str:
    """Graphviz reads escapes and entities in a label, and these must stay text."""
    cut = [line if len(line) <= _MAX_LABEL else line[: _MAX_LABEL - 1] + "…" for line in lines]
    plain = [line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in cut]
    return '"' + "\\n".join(plain) + '"'
