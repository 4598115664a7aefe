"""Are these equal, and why? Congruence closure for dependent type theory, with checked proofs."""

import hcongr.prelude  # noqa: F401  (first, since other modules look up its constants)

# isort: split
from hcongr.budget import Budget, Cancelled, Interrupted, TimedOut
from hcongr.checking.script import MAX_SOURCE_LENGTH
from hcongr.document import Document
from hcongr.results import (
    Classes,
    Diagnostic,
    Error,
    Explanation,
    Goal,
    Severity,
    Span,
    Status,
    Step,
    Verdict,
)
from hcongr.runtime import COMPILED, collect
from hcongr.state import State, load

__version__ = "0.2.0"

__all__ = [
    "COMPILED",
    "MAX_SOURCE_LENGTH",
    "Budget",
    "Cancelled",
    "Classes",
    "Diagnostic",
    "Document",
    "Error",
    "Explanation",
    "Goal",
    "Interrupted",
    "Severity",
    "Span",
    "State",
    "Status",
    "Step",
    "TimedOut",
    "Verdict",
    "collect",
    "load",
]
