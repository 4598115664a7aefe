"""Explanations and hints in Rocq's words and symbols."""

import re
from typing import Final

from hcongr.hosts.host import foreign
from hcongr.hosts.rocq import counterparts
from hcongr.hosts.rocq.writer import RocqWriter
from hcongr.hosts.wire import Text
from hcongr.kernel.checker import infer
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import Lambda, Term, apply, args_of, declaration_of, head_of

_LEAF: Final = re.compile(r" = +by (computation|lemma|the definition)")
_REWORDINGS: Final = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"`set_option ([\w.]+) (\d+)`", r'`Set Hcongr Limits "\1=\2"`'),
        (r"^`grind` ", ""),
        (r"which `grind.classical` forbids", "which is used only once `Classical` is loaded"),
        (r"↔", "<->"),
        (r"≠", "<>"),
        (r"¬", "~"),
    ]
]


def in_rocq(lines: list[Text], writer: RocqWriter) -> list[Text]:
    kept = [line for line in lines if not _only_respells(line, writer)] or lines
    return [_reworded(line, writer) for line in kept]


def reworded(words: str) -> str:
    for pattern, replacement in _REWORDINGS:
        words = pattern.sub(replacement, words)
    return words


def _reworded(line: Text, writer: RocqWriter) -> Text:
    pieces: Text = []
    for piece in line:
        if isinstance(piece, str):
            pieces.append(reworded(piece))
            continue
        term, before = writer.term_at(piece[0]), pieces[-1] if pieces else ""
        declaration = declaration_of(term)
        is_equation = declaration is not None and declaration in writer.rocq.repairs.witnesses
        if declaration and is_equation and isinstance(before, str) and before.endswith("lemma "):
            return [*pieces[:-1], before.replace("lemma ", f"the definition of {declaration.name}")]
        if before == " ≍ " and len(pieces) > 1 and isinstance(left := pieces[-2], tuple):
            # As one term, so that Rocq prints it with the user's notation for `JMeq`.
            other = writer.term_at(left[0])
            claim = apply(
                foreign(counterparts.CONNECTIVES["HEq"], []),
                [infer(other), other, infer(term), term],
            )
            pieces[-2:] = [(writer.term(claim), 0)]
        else:
            pieces.append(piece)
    return pieces


def _only_respells(line: Text, writer: RocqWriter) -> bool:
    """Whether it is a step such as `S 0 = 1`, whose sides are one term in Rocq."""
    sides = [writer.term_at(piece[0]) for piece in line if isinstance(piece, tuple)][:2]
    words = "".join(piece for piece in line if isinstance(piece, str))
    is_leaf = len(sides) == 2 and _LEAF.search(words) is not None
    return is_leaf and _as_sent(sides[0], writer) == _as_sent(sides[1], writer)


def _as_sent(term: Term, writer: RocqWriter) -> tuple[object, list[Term]]:
    """Its head and arguments, without the views and the spellings that only we tell apart."""
    library = writer.rocq
    term = library.host.read_application(head_of(term), args_of(term))
    while (head := declaration_of(term)) is not None and head in library.repairs.witnesses:
        witness = library.repairs.witnesses[head]
        if not isinstance(witness, Lambda):
            break
        term = beta(witness, args_of(term))
    sent = head_of(term) if head is None else library.origins.get(head, head)
    return sent, args_of(term)
