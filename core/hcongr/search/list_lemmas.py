"""The prelude's lemmas about lists, which `grind` knows without being told, as Lean's does."""

from typing import Final

from hcongr.context.constants import PRELUDE, is_builtin
from hcongr.context.context import Lemma
from hcongr.ematch.catalogue import LemmaSource
from hcongr.kernel.terms import Declaration

_BY_FUNCTION: Final = {
    "List.length": ("List.length_append", "List.length_map"),
    "List.map": ("List.map_append", "List.map_map"),
}


def _about(constants: list[Declaration]) -> list[Lemma]:
    names = [name for c in constants if is_builtin(c) for name in _BY_FUNCTION.get(c.name, ())]
    return [Lemma(PRELUDE[name], [], "=") for name in names]


LIST_LEMMAS: Final = LemmaSource(_about)
