"""Answers about single commands, kept from one version of a document to the next."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from hcongr.checking.checked import CheckedCommand
from hcongr.checking.inspection import has_fault
from hcongr.document import Document

T = TypeVar("T")


def meaning_key(checked: CheckedCommand) -> Hashable:
    """A key that changes whenever a name in the command may mean something else.

    The check reads no name that comes after a fault, so then any change of context counts.
    """
    return checked.outcome.origin, checked.text, has_fault(checked.outcome) and checked.before


def remembered(
    document: Document, topic: str, key: Hashable, work: Callable[[], T], room: int = 0
) -> T:
    """The result of `work`, computed once for each `key`, which must hold all that it depends on.

    Call this inside `runtime.run`.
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
