"""Answers about single commands, kept from one version of a document to the next."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from hcongr.document import Document

T = TypeVar("T")


def remembered(
    document: Document, topic: str, key: Hashable, work: Callable[[], T], room: int = 0
) -> T:
    """`key` must hold all that the answer depends on. Call this inside `runtime.run`.

    There is `room` for an answer about each command, unless less is asked for.
    """
    answers: dict[Hashable, T] = document.memos.setdefault(topic, {})
    answer = answers.pop(key) if key in answers else work()
    answers[key] = answer  # the least recently used come first
    room = room or len(document.script.split().commands) + 16
    if len(answers) > 2 * room:
        for stale in list(answers)[:-room]:
            del answers[stale]
    return answer
