"""The pieces of a hover, each in Markdown and in plain text."""

from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from hcongr.explain import markdown, render
from hcongr.results import Step

_MAX_STEPS: Final = 16


class Paragraph(NamedTuple):
    """A piece of a hover, in both forms."""

    markdown: str
    text: str


def heading(title: str, rest: str = "") -> Paragraph:
    return Paragraph(f"**{title}**{markdown.prose(rest)}", title + rest)


def sentence(text: str) -> Paragraph:
    """A paragraph of prose, from a text that quotes terms in backticks."""
    return Paragraph(markdown.prose(text), text)


def source(text: str) -> Paragraph:
    return Paragraph(markdown.block(text), text)


def listing(lead: str, terms: list[str], more: int) -> Paragraph:
    rest = f" and {more:,} more" if more > 0 else ""
    quoted = ", ".join(map(markdown.code, terms))
    return Paragraph(f"{lead} {quoted}{rest}", f"{lead} {', '.join(terms)}{rest}")


def bullets(hints: list[str]) -> Paragraph:
    return Paragraph(render.hints_as_markdown(hints), "\n".join(f"- {hint}" for hint in hints))


def calculation(steps: list[Step]) -> Paragraph:
    lines = list(islice(_lines(steps, ""), _MAX_STEPS + 1))
    text = "\n".join(lines[:_MAX_STEPS] + ["…"] * (len(lines) > _MAX_STEPS))
    return Paragraph(render.steps_as_markdown(steps, _MAX_STEPS), text)


def _lines(steps: list[Step], indent: str) -> Iterator[str]:
    for step in steps:
        label = "" if step.label is None else f"({step.label}) "
        yield f"{indent}- {label}{render.statement_of(step)}  by {step.reason}"
        yield from _lines(step.steps, indent + "  ")
