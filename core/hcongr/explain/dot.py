"""The classes and the path of a proof, for Graphviz."""

from hcongr.elab.context import Context
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem


def draw(engine: Engine, context: Context, problem: Problem | None) -> str:
    """Without a problem, as when the goal has an error, it draws the classes of `context`."""
    raise NotImplementedError
