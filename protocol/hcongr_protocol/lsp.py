"""The few LSP shapes that hcongr's own methods and its client need."""

from typing import Annotated

from msgspec import Meta, Struct

Natural = Annotated[int, Meta(ge=0)]


class Message(Struct, rename="camel", omit_defaults=True, kw_only=True):
    """The base of all messages. Fields are camelCase, and defaults are left out."""


class Position(Message):
    """A place in a text. Both count from 0; `character` is in the negotiated encoding."""

    line: Natural
    character: Natural


class Range(Message):
    """A stretch of text. The end is exclusive."""

    start: Position
    end: Position


class TextDocumentIdentifier(Message):
    """An open document."""

    uri: str


class VersionedTextDocumentIdentifier(Message):
    uri: str
    version: int


class TextDocumentItem(Message):
    uri: str
    version: int
    text: str
    language_id: str = ""


class ContentChange(Message):
    text: str
    range: Range | None = None  # None replaces the whole text


class DidOpenParams(Message):
    text_document: TextDocumentItem


class DidChangeParams(Message):
    text_document: VersionedTextDocumentIdentifier
    content_changes: list[ContentChange]


class DidCloseParams(Message):
    text_document: TextDocumentIdentifier


class CancelParams(Message):
    id: int | str
