"""The classes and the path of a proof, for Graphviz."""

from hcongr.elab.context import Context
from hcongr.explain.classes import classes_of
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem


def draw(engine: Engine, context: Context, problem: Problem | None) -> str:
    """Without a problem, as when the goal has an error, it draws the classes of `context`."""
    classes = classes_of(engine, problem.opening.inner if problem else context).classes
    lines = ["graph classes {"]
    for i, members in enumerate(classes):
        lines.append(f"  subgraph cluster_{i} {{")
        lines += [f"    n{i}_{j} [label={_quoted(text)}];" for j, text in enumerate(members)]
        lines.append("  }")
    return "\n".join([*lines, "}", ""])


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
