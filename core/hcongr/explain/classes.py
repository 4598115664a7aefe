"""The equivalence classes of the terms that the hypotheses mention."""

from hcongr.elab.context import Context
from hcongr.results import Classes
from hcongr.search.engine import Engine


def classes_of(engine: Engine, context: Context) -> Classes:
    raise NotImplementedError
