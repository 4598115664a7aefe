"""The doc comment of a name, read from the text as it stands."""

import re

from hcongr.context.context import Binding
from hcongr.document import Document
from hcongr.syntax.docstrings import doc_comment
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Declaring


def documentation_of(document: Document, binding: Binding) -> str:
    """The doc comment of a declaration, a constructor or a field. Call it inside `inspect`."""
    place = document.locate(binding) if "/--" in document.text else None
    if place is None:
        return ""
    layout = document.script.split()
    index = layout.index_at(place.start)
    checked, start = layout.commands[index], layout.starts[index]
    tokens = checked.tokens()
    command = parse_command(tokens, checked.before.notations).command
    if not isinstance(command, Declaring):
        return ""
    if any(member.start == binding.token for member in command.members):
        return doc_comment(document.text[start : place.start].removesuffix("("))
    short = binding.name.rpartition(".")[2]
    if command.name is None or command.name.text.rpartition(".")[2] != short:
        return ""  # a binder, or something that comes with the declaration, such as its recursor
    if command.name.start != binding.token:
        return ""
    before = layout.starts[max(index - 1, 0)]  # the comment ends the previous command's text
    return doc_comment(document.text[before : start + tokens.span(0, 1)[0]])


def paragraphs_of(comment: str) -> list[str]:
    """The paragraphs of a doc comment, each on one line."""
    return [" ".join(part.split()) for part in re.split(r"\n\s*\n", comment) if part]
