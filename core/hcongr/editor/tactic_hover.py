"""The hover on a tactic inside a proof: each of its cases, and what holds there."""

from typing import Final

from hcongr.checking.inspection import View, subgoals_in
from hcongr.editor.paragraphs import Paragraph, sentence, source
from hcongr.elab.vocabulary import printer_in
from hcongr.search.engine import Engine
from hcongr.syntax.proofs import CLOSERS, SPLITTERS

_MAX_CASES: Final = 8  # the last ones are shown, as the one that stays open comes last


def describe_tactic(engine: Engine, view: View, token: int) -> list[Paragraph]:
    """Nothing, unless `token` names a tactic that is only a part of its goal's proof."""
    words = view.tokens.words
    if words[token] not in CLOSERS + SPLITTERS or words[token - 1] not in ("by", "<;>"):
        return []
    later = [subgoal for subgoal in subgoals_in(engine, view) if subgoal.where.end > token]
    start = min([subgoal.where.start for subgoal in later], default=0)
    is_reached = "by" not in words[token : start + 1]
    paragraphs: list[Paragraph] = []
    for subgoal in [s for s in later if s.where.start == start and is_reached][-_MAX_CASES:]:
        printer = printer_in(engine.scope, subgoal.problem.opening.outer)
        place = f"In {subgoal.place}" if subgoal.place else "Here"
        paragraphs.append(sentence(f"{place}: {subgoal.result.status}"))
        paragraphs.append(source("\n".join(subgoal.sequent(printer.show))))
    return paragraphs
