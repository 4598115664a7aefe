"""The `hcongr/*` methods, each with the types of its params and its result."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from hcongr_protocol import messages

P = TypeVar("P", bound=messages.Params)
R = TypeVar("R")


@dataclass(frozen=True)
class Method(Generic[P, R]):
    """A method's name, with the types of its params and its result."""

    name: str
    params: type[P]
    result: type[R]


DECLARE = Method("hcongr/declare", messages.DeclareParams, messages.DeclareResult)
ASSERT = Method("hcongr/assert", messages.AssertParams, messages.AssertResult)
QUERY = Method("hcongr/query", messages.QueryParams, messages.QueryResult)
EXPLAIN = Method("hcongr/explain", messages.ExplainParams, messages.ExplainResult)
CLASSES = Method("hcongr/classes", messages.ClassesParams, messages.ClassesResult)
GOALS = Method("hcongr/goals", messages.GoalsParams, messages.GoalsResult)
EXPORT = Method("hcongr/export", messages.ExportParams, messages.ExportResult)
RELEASE = Method("hcongr/release", messages.ReleaseParams, messages.ReleaseResult)

ALL: list[Method[Any, Any]] = [DECLARE, ASSERT, QUERY, EXPLAIN, CLASSES, GOALS, EXPORT, RELEASE]
