"""An explanation as plain text and as Markdown."""

from dataclasses import replace
from itertools import pairwise
from typing import Final

from hcongr.explain.argument import CASE
from hcongr.explain.markdown import code, mixed, prose
from hcongr.explain.steps import HAVE
from hcongr.results import Explanation, Status, Step

_BULLET: Final = "· "
_MAX_ALIGNED: Final = 24  # a longer left side gets a line to itself
_MAX_COLUMN: Final = 60  # reasons line up, unless a statement is longer than this
_MAX_NAMES: Final = 20
_NEEDED_UNCITED: Final = "Not cited, but the search needs their terms:"


def as_text(explanation: Explanation) -> str:
    """The goal, its hypotheses, steps and axioms, or else its hints."""
    lines = [f"Goal: {explanation.goal}"]
    if explanation.status != Status.PROVED:
        lines.append(f"Not proved: {explanation.message}")
        return "\n".join(lines + [f"  - {hint}" for hint in explanation.hints])
    lines.append(f"Proved {_grounds(explanation, explanation.hypotheses)}.")
    main, shared = _split(explanation.steps)
    if main:
        lines += ["", *_aligned(_rows(main, "  "))]
    if shared:
        lines += ["", "where", *_aligned(_rows(shared, "  "))]
    if uncited := _uncited(explanation):
        lines += ["", f"{_NEEDED_UNCITED} {', '.join(uncited)}"]
    return "\n".join([*lines, "", f"Axioms: {', '.join(explanation.axioms) or 'none'}"])


def steps_as_lines(steps: list[Step]) -> list[str]:
    """As in `as_text`, but not aligned: for steps whose terms someone else will print."""
    lines: list[str] = []
    main, shared = _split(steps)
    todo = [(step, "") for step in reversed(main + shared)]
    while todo:
        step, indent = todo.pop()
        label = "" if step.label is None else f"({step.label}) "
        lines.append(f"{indent}{label}{'   '.join(filter(None, _row(step)))}")
        todo += [
            (inner, indent.replace("·", " ") + "  " * (not indent) + _BULLET)
            for inner in reversed(grounds_of(step))
        ]
    return lines


def as_markdown(explanation: Explanation) -> str:
    """The goal, its hypotheses, steps and axioms, or else its hints."""
    goal = code(explanation.goal)
    if explanation.status != Status.PROVED:
        heading = f"**Not proved:** {goal}\n\n{prose(explanation.message)}"
        return "\n\n".join(filter(None, [heading, hints_as_markdown(explanation.hints)]))
    names = [code(name) for name in explanation.hypotheses]
    axioms = ", ".join([code(axiom) for axiom in explanation.axioms]) or "none"
    heading = f"**Proved:** {goal} {_grounds(explanation, names)}."
    uncited = ", ".join([code(name) for name in _uncited(explanation)])
    note = uncited and f"{_NEEDED_UNCITED} {uncited}"
    parts = [heading, steps_as_markdown(explanation.steps), note, f"Axioms: {axioms}"]
    return "\n\n".join(filter(None, parts))


def hints_as_markdown(hints: list[str]) -> str:
    return "\n".join([f"- {prose(hint)}" for hint in hints])


def steps_as_markdown(steps: list[Step], limit: int | None = None) -> str:
    """A nested list, of at most `limit` steps."""
    main, shared = _split(steps)
    items, others = _items(main, ""), _items(shared, "")
    hidden = 0 if limit is None else len(items) + len(others) - limit
    if hidden > 0:
        items, others = items[:limit], others[: len(others) - min(hidden, len(others))]
    parts = ["\n".join(items), "where" if others else "", "\n".join(others)]
    parts.append(f"… and {hidden:,} more step{'s' * (hidden > 1)}" if hidden > 0 else "")
    return "\n\n".join(filter(None, parts))


def statement_of(step: Step) -> str:
    return f"{step.lhs} {step.relation} {step.rhs}" if step.relation else step.lhs


def _grounds(explanation: Explanation, names: list[str]) -> str:
    if not names:
        return "without hypotheses"
    rest = len(names) - _MAX_NAMES
    listed = ", ".join(names[:_MAX_NAMES]) + (f" and {rest:,} more" if rest > 0 else "")
    return f"from {listed}" + ("" if explanation.minimal else " (perhaps not all are needed)")


def _uncited(explanation: Explanation) -> list[str]:
    steps = list(explanation.steps)
    for step in steps:  # the list grows meanwhile
        steps += step.steps
    cited = {step.name for step in steps}
    return [name for name in explanation.hypotheses if name not in cited]


def _split(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """The main steps, and those that stand apart. One with a single step is shown as that step."""
    apart = [step for step in steps if step.kind == HAVE]
    shown = [replace(s.steps[0], label=s.label) if len(s.steps) == 1 else s for s in apart]
    return [step for step in steps if step.kind != HAVE], shown


def _continues(before: Step, after: Step) -> bool:
    are_links = all(step.relation and step.kind != HAVE for step in (before, after))
    return are_links and before.rhs == after.lhs and after.label is None


def _calculations(steps: list[Step]) -> list[list[Step]]:
    runs: list[list[Step]] = []
    for step in steps:
        if runs and _continues(runs[-1][-1], step):
            runs[-1].append(step)
        else:
            runs.append([step])
    return runs


def _row(step: Step) -> tuple[str, str]:
    """A step's statement and its reason. A case is a heading, and says only what it binds."""
    if step.kind == CASE:
        return f"case {step.lhs}", step.reason.partition(", ")[2]
    return statement_of(step), f"by {step.reason}"


def _rows(steps: list[Step], indent: str, bullet: str = "") -> list[tuple[str, str]]:
    """Each line's statement and reason. What a reason rests on is listed under it."""
    rows: list[tuple[str, str]] = []
    for run in _calculations(steps):
        first = run[0]
        start = indent + (bullet if first.label is None else f"({first.label}) ")
        is_compact = len(first.lhs) <= _MAX_ALIGNED and not any(map(grounds_of, run))
        if len(run) == 1 or is_compact:
            statement, reason = _row(first)
            rows.append((start + statement, reason))
            rows += _rows(grounds_of(first), " " * len(start) + "  " * (start == indent), _BULLET)
            margin, run = " " * len(f"{start}{first.lhs} "), run[1:]
        else:
            rows.append((start + first.lhs, ""))
            margin = " " * len(start) + "  "
        for step in run:
            rows.append((f"{margin}{step.relation} {step.rhs}", f"by {step.reason}"))
            rows += _rows(grounds_of(step), margin + "  ", _BULLET)
    return rows


def _aligned(rows: list[tuple[str, str]]) -> list[str]:
    widths = [len(text) for text, reason in rows if reason and len(text) <= _MAX_COLUMN]
    column = max(widths, default=0)
    return [f"{text:<{column}}   {reason}".rstrip() for text, reason in rows]


def _items(steps: list[Step], indent: str) -> list[str]:
    items: list[str] = []
    for step in steps:
        label = "" if step.label is None else f"({step.label}) "
        statement, reason = code(statement_of(step)), _reason(step)
        if step.kind == CASE:
            items.append(f"{indent}- case {statement} {reason.partition(', ')[2]}".rstrip())
        else:
            items.append(f"{indent}- {label}{statement} by {reason}")
        items += _items(grounds_of(step), indent + "  ")
    return items


def _reason(step: Step) -> str:
    cuts = [0, *[cut for span in step.quoted for cut in span], len(step.reason)]
    return mixed([step.reason[start:end] for start, end in pairwise(cuts)])


def grounds_of(step: Step) -> list[Step]:
    """The steps to list under it: none if its reason names them all, as in "from h₁, h₂"."""
    is_summary = step.quoted and step.reason[: step.quoted[-1].start].endswith((" from ", ", "))
    named = {step.reason[start:end].partition(" ")[0] for start, end in step.quoted}
    is_said = is_summary and all(inner.name in named and not inner.steps for inner in step.steps)
    return [] if is_said else step.steps
