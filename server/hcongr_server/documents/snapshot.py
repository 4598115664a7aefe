"""One version of an open document, as handlers see it."""

import threading
from typing import Any

from lsprotocol import types
from pygls.capabilities import get_capability

import hcongr
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.documents.text import PositionLike, Text
from hcongr_server.process.memory import Effort

_POLL_SECONDS = 0.02


class Snapshot:
    """A version of a document. Its text never changes, so any thread may use it."""

    def __init__(
        self,
        uri: str,
        version: int,
        text: Text,
        document: hcongr.Document,
        capabilities: types.ClientCapabilities,
        options: dict[str, Any],
        effort: Effort,
        budget: hcongr.Budget,
    ) -> None:
        self.uri = uri
        self.version = version
        self.text = text
        self.document = document  # checked in the background, perhaps not yet to its end
        self.capabilities = capabilities
        self.options = options  # the client's `initializationOptions`
        self.effort = effort  # of checking all versions of the document
        self.budget = budget  # of the background check; the next edit cancels it
        self.reached = 0  # the offset that it has got to
        self.settled = threading.Event()  # it is over, for whatever reason
        self.published = False  # its diagnostics went out in full
        self.failure: RpcError | None = None

    def offset(self, position: PositionLike) -> int:
        return self.text.offset(position)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.text.locate(offset))

    def range(self, span: tuple[int, int]) -> types.Range:
        return types.Range(self.position(span[0]), self.position(span[1]))

    def capability(self, path: str, default: Any = None) -> Any:
        """One of the client's capabilities, such as `"text_document.hover.content_format"`."""
        found = get_capability(self.capabilities, path, default)
        return default if found is None else found

    def wait(self, budget: hcongr.Budget) -> None:
        """Wait until the background check is over. Raises if it ended in a fault."""
        while not self.settled.wait(_POLL_SECONDS):
            budget.check()
        if failure := self.failure:
            raise RpcError(failure.code, failure.message)

    def checked(self, budget: hcongr.Budget) -> hcongr.Document:
        """The document, once it is checked to its end."""
        self.wait(budget)
        if not self.document.is_checked:
            raise RpcError(ErrorCode.CONTENT_MODIFIED, "the document has changed")
        return self.document
